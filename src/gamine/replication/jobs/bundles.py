"""Pack cells into jobs, so that those on one graph share their start-up and their solves.

A rule cannot have a varying number of outputs, so a batch's output is a receipt that lists its
cells. Whatever reads a cell waits for that receipt.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from gamine.errors import InputError
from gamine.io.checksums import checksums
from gamine.io.records import read_record, write_record
from gamine.replication.experiments.cell import Cell
from gamine.replication.jobs.recipe import Step

USUAL_SIZE = 20  # cells; a graph of the paper's grid has this many
LARGEST = 50  # a graph with more is split
ALONE = ("refined",)  # these take minutes, and soon leave the graph that they could share


class Batch(NamedTuple):
    dataset: str
    algorithm: str
    name: str


def batches(purpose: str, cells: Iterable[Cell]) -> dict[Batch, list[Cell]]:
    graphs: dict[tuple[str, str], dict[object, list[Cell]]] = defaultdict(dict)
    for cell in sorted(dict.fromkeys(cells), key=lambda cell: cell.graph):
        graphs[cell.dataset, cell.algorithm].setdefault(cell.graph, []).append(cell)
    return {
        Batch(dataset, algorithm, f"{purpose}-{number}"): packed
        for (dataset, algorithm), by_graph in graphs.items()
        for number, packed in enumerate(_packed(by_graph.values(), algorithm in ALONE), 1)
    }


def _packed(graphs: Iterable[list[Cell]], alone: bool) -> Iterator[list[Cell]]:
    """Whole graphs, as many as fit the usual size."""
    usual, largest = (1, 1) if alone else (USUAL_SIZE, LARGEST)
    packed: list[Cell] = []
    for cells in graphs:
        for first in range(0, len(cells), largest):
            part = cells[first : first + largest]
            if packed and len(packed) + len(part) > usual:
                yield packed
                packed = []
            packed = packed + part
    yield packed


def write_cell_settings(path: Path, step: Step) -> None:
    """With the time, or Snakemake would miss settings that changed and then changed back."""
    write_record(path, {"step": repr(step), "since": datetime.now(UTC).isoformat()})


def write_receipt(receipt: Path, cells: Iterable[Path]) -> None:
    """With checksums, since Snakemake reruns nothing for a new file that has the old content."""
    write_record(receipt, {"cells": checksums(cells)})


def void_receipts(receipts: Iterable[Path]) -> None:
    """Remove those with a deleted cell. Snakemake then makes it again when a job needs it."""
    for receipt in filter(Path.exists, receipts):
        try:
            complete = all(Path(cell).exists() for cell in read_record(receipt)["cells"])
        except InputError:
            complete = False
        if not complete:
            receipt.unlink(missing_ok=True)
