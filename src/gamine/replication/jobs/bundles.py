"""Bundle cells into jobs, so that they share their start-up, and on one graph their solves."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from gamine.replication.experiments.cell import Cell
from gamine.replication.experiments.methods import without_seed

# A larger bundle would save little more start-up, and lose more work when a run is killed.
LARGEST = 120  # cells
LONGEST_NAME = 120  # characters, since a bundle's name is also that of its log


def bundles(
    purposes: Mapping[str, Iterable[Cell]], own_methods: Mapping[str, bool] = {}
) -> dict[str, list[Cell]]:
    """Put cells into bundles, and return the bundles by name. Any other cell is a job of its own.

    `purposes` gives the cells of the "figures", of the "grid", and of each experiment.
    `own_methods` says for each of a preset's methods whether it is the user's code.

    A bundle runs whole if one of its cells is missing or stale. So a bundle has a single dataset,
    and all its cells serve the same purposes. An algorithm that a preset can add or change has
    bundles of its own.
    """
    served: dict[Cell, dict[str, None]] = defaultdict(dict)
    for purpose, cells in purposes.items():
        for cell in cells:
            served[cell][purpose] = None
    alike = defaultdict(list)
    for cell in sorted(served, key=lambda cell: (cell.graph, cell.name)):
        method = cell.algorithm if cell.algorithm in own_methods else without_seed(cell.algorithm)
        # If a job fails, Snakemake deletes all its outputs. A new method will fail now and then,
        # and that must not cost an experiment the cells that are finished.
        if own_methods.get(method) and served[cell].keys() - {"figures", "grid"}:
            continue
        shared = [*served[cell]] == ["figures"] and method not in own_methods and not _is_slow(cell)
        alike[cell.dataset, "" if shared else method, *served[cell]].append(cell)
    named, counts = {}, Counter[str]()
    for key, alike_cells in alike.items():
        name = re.sub(r"[^\w.-]+", "-", "_".join(filter(None, key)))[:LONGEST_NAME]
        for bundle in _by_whole_graphs(alike_cells):
            counts[name] += 1
            named[f"{name}{counts[name]}"] = bundle
    return named


def _is_slow(cell: Cell) -> bool:
    """A refinement takes minutes, and soon leaves the graph that it could share."""
    return cell.algorithm == "refined"


def _by_whole_graphs(cells: list[Cell]) -> Iterator[list[Cell]]:
    """Fill bundles in order. The cells of one graph are split only if no bundle could hold them."""
    largest = 1 if _is_slow(cells[0]) else LARGEST
    bundle: list[Cell] = []
    for on_one_graph in (list(group) for _, group in groupby(cells, lambda cell: cell.graph)):
        for first in range(0, len(on_one_graph), largest):
            part = on_one_graph[first : first + largest]
            if bundle and len(bundle) + len(part) > largest:
                yield bundle
                bundle = []
            bundle = bundle + part
    yield bundle
