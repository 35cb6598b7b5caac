"""Bundle cells into jobs, so that those on one graph share their start-up and their solves."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from gamine.replication.experiments.cell import Cell

USUAL_SIZE = 20  # cells; a graph of the paper's grid has this many
LARGEST = 50  # a graph with more is split


def bundles(for_figures: Iterable[Cell], for_grid: Iterable[Cell]) -> dict[str, list[Cell]]:
    """Each cell is in one bundle, and neither the figures nor the grid get cells of the other."""
    figures, grid = set(for_figures), set(for_grid)
    purposes = {"figures": figures - grid, "grid": grid - figures, "both": figures & grid}
    alike = defaultdict(list)
    for purpose, cells in purposes.items():
        for cell in sorted(cells, key=lambda cell: (cell.graph, cell.name)):
            family = re.sub(r"^bl\d(-seed\d+)?$", "bl", cell.algorithm)  # baselines are quick
            alike[f"{cell.dataset}_{family}_{purpose}"].append(cell)
    return {
        f"{name}{number}": bundle
        for name, cells in alike.items()
        for number, bundle in enumerate(_by_whole_graphs(cells), 1)
    }


def _by_whole_graphs(cells: list[Cell]) -> Iterator[list[Cell]]:
    # A refinement takes minutes, and soon leaves the graph that it could share.
    usual, largest = (1, 1) if cells[0].algorithm == "refined" else (USUAL_SIZE, LARGEST)
    bundle: list[Cell] = []
    for on_one_graph in (list(group) for _, group in groupby(cells, lambda cell: cell.graph)):
        for first in range(0, len(on_one_graph), largest):
            part = on_one_graph[first : first + largest]
            if bundle and len(bundle) + len(part) > usual:
                yield bundle
                bundle = []
            bundle = bundle + part
    yield bundle
