"""Save and load built datasets: memory-mapped arrays, and a record of their origin."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.errors import InputError, warn
from gamine.io.atomic import replacing
from gamine.io.checksums import checksum
from gamine.io.records import read_record, write_record
from gamine.model.graph import Graph
from gamine.model.relevance import Relevance
from gamine.options.model import Shape
from gamine.replication.datasets.integrity import check_dataset
from gamine.replication.paper import DEGREES
from gamine.replication.stored import read_stored

if TYPE_CHECKING:
    import pandas as pd

RECORD = "dataset.json"
_LIST_ARRAYS = ("list_offsets", "list_targets", "list_weights")

StoredLists = tuple[Indices, Nodes, Floats | None]  # offsets, targets, and weights if given


@dataclass(frozen=True, eq=False)
class Dataset:
    """Items with their ranked candidates. Graphs of any d, α and shape are cheap views of it."""

    record: dict[str, Any]  # parameters, input checksums, dropped rows; `simulated`
    costs: dict[str, Floats]
    relevance: Relevance
    lists: StoredLists | None = None  # a prepared graph's edges; others list their best candidates

    @property
    def node_count(self) -> int:
        return len(self.relevance.offsets) - 1

    @property
    def degrees(self) -> list[int]:
        """The paper's values of d that do not exceed this dataset's longest list."""
        longest = np.diff(self.lists[0] if self.lists else self.relevance.offsets).max()
        return [degree for degree in DEGREES if degree <= longest]

    def costs_named(self, name: str) -> Floats:
        if name not in self.costs:
            raise InputError(f"there is no cost function {name!r}, only {', '.join(self.costs)}")
        return self.costs[name]

    def costs_or_first(self, name: str) -> Floats:
        """Return the costs of this name, or the dataset's first costs if it has no such name."""
        return self.costs[name if name in self.costs else next(iter(self.costs))]

    def graph(self, degree: int, alpha: float, shape: Shape) -> Graph:
        """Build the graph in which every node keeps the first `degree` entries of its list."""
        ranked = (self.relevance.offsets, self.relevance.candidates, None)
        starts, targets, weights = self.lists or ranked
        lengths = np.diff(starts)
        if degree > lengths.max():
            raise InputError(f"d = {degree} is too large: the longest list has {lengths.max()}")
        lengths = np.minimum(lengths, degree)
        offsets = np.append(0, np.cumsum(lengths))
        positions = np.repeat(starts[:-1] - offsets[:-1], lengths) + np.arange(offsets[-1])
        kept_weights = None if weights is None else weights[positions]
        return Graph.from_lists(offsets, targets[positions], alpha, shape, kept_weights)

    def save(self, folder: Path, items: Any) -> None:
        save_relevance(folder, self.relevance)
        save_items(folder, items, self.costs, self.record, self.lists)

    @classmethod
    def load(cls, folder: Path) -> Self:
        record = read_stored(read_record, folder / RECORD)
        # The arrays are mapped copy-on-write, because the kernels are compiled for writable arrays.
        arrays = {
            name: np.asarray(read_stored(np.load, folder / f"{name}.npy", mmap_mode="c"))
            for name in record["arrays"]
        }
        check_dataset(folder, record, arrays)
        costs = dict(zip(record["cost_functions"], arrays["costs"], strict=True))
        relevance = Relevance(arrays["offsets"], arrays["candidates"], arrays["scores"])
        if "list_offsets" not in arrays:
            return cls(record, costs, relevance)
        lists = (arrays["list_offsets"], arrays["list_targets"], arrays.get("list_weights"))
        return cls(record, costs, relevance, lists)

    def labels(self, name: str) -> dict[str, Any]:
        """Return the columns that identify this dataset in a result table."""
        kind, simulated = self.record["parameters"]["kind"], self.record["simulated"]
        return {"dataset": name, "kind": kind, "simulated": simulated}


def save_relevance(folder: Path, relevance: Relevance) -> None:
    _save_arrays(folder, vars(relevance))


def save_items(
    folder: Path,
    items: Any,
    costs: dict[str, Floats],
    record: dict[str, Any],
    lists: StoredLists | None = None,
) -> None:
    """Save the rest of a dataset whose relevance is saved. `items` has a row for each node."""
    arrays: dict[str, Any] = {"costs": np.stack(list(costs.values()))}
    arrays |= {n: a for n, a in zip(_LIST_ARRAYS, lists or (), strict=False) if a is not None}
    # A rule's outputs must always be there, so lists without weights get an empty file of them.
    _save_arrays(folder, ({"list_weights": np.empty(0)} if lists else {}) | arrays)
    with replacing(folder / "items.parquet") as scratch:
        items.to_parquet(scratch, index=False)
    stored = ["offsets", "candidates", "scores", *arrays]
    layout = {"nodes": arrays["costs"].shape[1], "cost_functions": list(costs), "arrays": stored}
    files = ["items.parquet", *(f"{name}.npy" for name in stored)]
    checksums = {name: checksum(folder / name) for name in files}
    write_record(folder / RECORD, layout | record | {"checksums": checksums})


def _save_arrays(folder: Path, arrays: dict[str, Any]) -> None:
    for name, array in arrays.items():
        with replacing(folder / f"{name}.npy") as scratch:
            np.save(scratch, array)


def each_dataset(folders: Iterable[Path]) -> Iterator[tuple[dict[str, Any], Dataset]]:
    """Load the datasets one at a time, and yield each after its `labels`."""
    for folder in folders:
        dataset = Dataset.load(folder)
        yield dataset.labels(folder.name), dataset


def items_in(folder: Path) -> "pd.DataFrame":
    import pandas as pd  # Imported late, so that jobs that compute cells start without pandas.

    return read_stored(pd.read_parquet, folder / "items.parquet")


def item_ids(folder: Path) -> "pd.Index":
    return items_in(folder).set_index("id").index


def compare_size(nodes: int, expected: int | None) -> None:
    """Warn if a dataset does not have the number of nodes that the preset expects."""
    if expected is not None and nodes != expected:
        warn(f"the dataset has {nodes:,} nodes where {expected:,} were expected")
