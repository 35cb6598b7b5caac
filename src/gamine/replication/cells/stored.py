"""Read finished cells, and check that each file holds the cell that its path names."""

from pathlib import Path

from gamine.io.records import Record, read_record
from gamine.replication.cells.cell import Cell
from gamine.replication.stored import damaged, read_stored


def read_cell(path: Path, usual_budget: int) -> Record:
    """Return a cell's record. `usual_budget` is the preset's, which a path does not name."""
    record, cell = read_stored(read_record, path), Cell.stored_at(path)
    found = record.get("cell", {}) | {"budget": record.get("budget")}
    for key, wanted in (cell.coordinates | {"budget": cell.budget or usual_budget}).items():
        if found.get(key) != wanted:
            raise damaged(path, f"it holds a run whose {key} is {found.get(key)}, not {wanted}")
    return record
