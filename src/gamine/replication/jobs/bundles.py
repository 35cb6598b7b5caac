"""Bundle cells into jobs, so that they share their start-up, and on one graph their solves."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from itertools import groupby

from gamine.replication.experiments.cell import Cell

# A larger bundle would save little more start-up, and lose more work when a run is killed.
LARGEST = 120  # cells


def bundles(
    for_figures: Iterable[Cell], for_grid: Iterable[Cell], own_methods: Container[str] = ()
) -> dict[str, list[Cell]]:
    """Put each cell into one bundle, and return the bundles by name.

    A bundle runs whole if one of its cells is missing or stale. So a bundle has a single dataset,
    and neither the figures nor the grid get cells of the other. An algorithm that a preset can add
    or change has bundles of its own.
    """
    figures, grid = set(for_figures), set(for_grid)
    purposes = {"figures": figures - grid, "grid": grid - figures, "both": figures & grid}
    alike = defaultdict(list)
    for purpose, cells in purposes.items():
        for cell in sorted(cells, key=lambda cell: (cell.graph, cell.name)):
            apart = purpose != "figures" or cell.algorithm in own_methods or _is_slow(cell)
            alike[cell.dataset, cell.algorithm if apart else "", purpose].append(cell)
    named, counts = {}, Counter[str]()
    for key, alike_cells in alike.items():
        name = "_".join(filter(None, key))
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
