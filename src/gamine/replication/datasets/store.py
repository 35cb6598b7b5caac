"""Save and load built datasets: memory-mapped arrays, and a record of their origin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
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
from gamine.replication.degrees import WEIGHTED, WHOLE, Degree, most_edges, usual_among
from gamine.replication.paper import DEGREES, SHAPES
from gamine.replication.stored import read_stored

if TYPE_CHECKING:
    import pandas as pd

RECORD = "dataset.json"
_LIST_ARRAYS = ("list_offsets", "list_targets", "list_weights")

Folders = Mapping[Path, Sequence[Degree]]  # datasets, each with the lengths of list to study
StoredLists = tuple[Indices, Nodes, Floats | None]  # offsets, targets, and weights if given


@dataclass(frozen=True, eq=False)
class Dataset:
    """Items with their ranked candidates. Graphs of any d, α and shape are cheap views of it."""

    record: dict[str, Any]  # parameters, input checksums, dropped rows; `simulated`
    costs: dict[str, Floats]
    relevance: Relevance
    lists: StoredLists | None = None  # a prepared graph's edges; others list their best candidates
    start: Floats | None = None  # as in `Problem`
    degrees: Sequence[Degree] = DEGREES  # the lengths of list that a measure is to study

    @property
    def node_count(self) -> int:
        return len(self.relevance.offsets) - 1

    @property
    def longest_list(self) -> int:
        return int(np.diff(self.lists[0] if self.lists else self.relevance.offsets).max())

    @property
    def is_weighted(self) -> bool:
        return bool(self.lists and self.lists[2] is not None)

    @property
    def usual_degree(self) -> Degree:
        return usual_among(self.degrees)

    @property
    def shapes(self) -> dict[str, Shape]:
        """The shapes that give different graphs, by their names in a table of results."""
        return {WEIGHTED: SHAPES[0]} if self.is_weighted else {shape: shape for shape in SHAPES}

    @property
    def walks(self) -> Floats:
        return np.ones(self.node_count) if self.start is None else self.start

    def at_degrees(self, wanted: Sequence[Degree]) -> Self:
        """Return a copy to study at these lengths. Of those that cut no list, one is enough."""
        uncut = [d for d in wanted if most_edges(d) >= self.longest_list]
        return replace(self, degrees=[d for d in wanted if d not in uncut[1:]])

    def costs_named(self, name: str) -> Floats:
        if name not in self.costs:
            raise InputError(f"there is no cost function {name!r}, only {', '.join(self.costs)}")
        return self.costs[name]

    def cost_for(self, name: str) -> str:
        """Return this name of a cost function, or the dataset's first if it has no such name."""
        return name if name in self.costs else next(iter(self.costs))

    def costs_or_first(self, name: str) -> Floats:
        return self.costs[self.cost_for(name)]

    def graph(self, degree: Degree, alpha: float, shape: Shape) -> Graph:
        offsets, targets, weights = self.lists_at(degree)
        return Graph.from_lists(offsets, targets, alpha, shape, weights)

    def lists_at(self, degree: Degree) -> StoredLists:
        """Return the first `degree` entries of each node's list."""
        ranked = (self.relevance.offsets, self.relevance.candidates, None)
        starts, targets, weights = self.lists or ranked
        lengths = np.diff(starts)
        if not self.lists and most_edges(degree) > lengths.max():
            raise InputError(f"d = {degree} is too large: the longest list has {lengths.max()}")
        lengths = lengths if degree == WHOLE else np.minimum(lengths, degree)
        offsets = np.append(0, np.cumsum(lengths))
        positions = np.repeat(starts[:-1] - offsets[:-1], lengths) + np.arange(offsets[-1])
        return offsets, targets[positions], None if weights is None else weights[positions]

    def save(self, folder: Path, items: Any) -> None:
        save_relevance(folder, self.relevance)
        save_items(folder, items, self.costs, self.record, self.lists, self.start)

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
        lists: Any = tuple(map(arrays.get, _LIST_ARRAYS)) if "list_offsets" in arrays else None
        return cls(record, costs, relevance, lists, arrays.get("start"))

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
    start: Floats | None = None,
) -> None:
    """Save the rest of a dataset whose relevance is saved. `items` has a row for each node."""
    given = dict(zip(_LIST_ARRAYS, lists or (), strict=False)) | {"start": start}
    arrays: dict[str, Any] = {"costs": np.stack(list(costs.values()))}
    arrays |= {name: array for name, array in given.items() if array is not None}
    # A rule's outputs must always be there, so absent weights or starts get an empty file.
    _save_arrays(folder, dict.fromkeys(given, np.empty(0)) | arrays)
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


def each_dataset(folders: Folders) -> Iterator[tuple[dict[str, Any], Dataset]]:
    """Load the datasets one at a time, and yield each after its `labels`."""
    for folder, degrees in folders.items():
        dataset = Dataset.load(folder).at_degrees(degrees)
        yield dataset.labels(folder.name), dataset


def items_in(folder: Path) -> "pd.DataFrame":
    import pandas as pd  # Imported late, so that jobs that compute cells start without pandas.

    return read_stored(pd.read_parquet, folder / "items.parquet")


def categories_in(folder: Path, dataset: Dataset, cost: str) -> "np.ndarray":
    """Return each node's category. A graph that has none is divided by cost, in tenths."""
    if dataset.record["parameters"]["kind"] in ("video", "news"):
        return items_in(folder).category.to_numpy()
    return np.char.mod("cost %g", dataset.costs[cost].round(1))


def item_ids(folder: Path) -> "pd.Index":
    return items_in(folder).set_index("id").index


def compare_size(nodes: int, expected: int | None) -> None:
    """Warn if a dataset does not have the number of nodes that the preset expects."""
    if expected is not None and nodes != expected:
        warn(f"the dataset has {nodes:,} nodes where {expected:,} were expected")
