"""Group cells into bundles, each of which is one job.

The cells of a bundle start Python only once, and those on the same graph share linear solves.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby

from gamine.replication.catalogue import Catalogue
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.methods import without_seed
from gamine.replication.degrees import most_edges
from gamine.replication.study import Inputs

# A larger bundle would save little more start-up, and lose more work when a run is killed.
LARGEST = 120  # cells
LONGEST_NAME = 120  # characters, since a bundle's name is also that of its log


def cells_by_purpose(
    catalogue: Catalogue, cells_of: Callable[[Inputs], list[Cell]]
) -> dict[str, list[Cell]]:
    """Return the cells of the default target's figures, of the grid, and of each experiment."""
    shown = [file for exhibit in catalogue.shown for file in exhibit["inputs"]]
    wanted = catalogue.behind([*shown, *catalogue.findings])
    jobs = catalogue.measures if catalogue.settings.complete else wanted
    figures = [cell for job in jobs.values() for cell in job.inputs.cells]
    return {"figures": figures} | {
        name.removesuffix("_runs"): cells_of(job.inputs)
        for name, job in catalogue.measures.items()
        if job.inputs.grids and not job.measure.timed
    }


def bundles(
    purposes: Mapping[str, Iterable[Cell]], has_own_code: Mapping[str, bool] = {}
) -> dict[str, list[Cell]]:
    """Put cells into bundles, and return the bundles by name. Any other cell is a job of its own.

    `purposes` gives the cells of the "figures", of the "grid", and of each experiment.
    `has_own_code` says for each of a preset's methods whether it is the user's code.

    A bundle runs whole if one of its cells is missing or stale. So a bundle has a single dataset,
    and all its cells serve the same purposes. An algorithm that a preset can add or change has
    bundles of its own.
    """
    purposes_of: dict[Cell, dict[str, None]] = defaultdict(dict)
    for purpose, cells in purposes.items():
        for cell in cells:
            purposes_of[cell][purpose] = None
    groups = defaultdict(list)
    for cell in sorted(purposes_of, key=_by_graph):
        method = cell.algorithm if cell.algorithm in has_own_code else without_seed(cell.algorithm)
        # If a job fails, Snakemake deletes all its outputs. A new method will fail now and then,
        # and that must not cost an experiment the cells that are finished.
        if has_own_code.get(method) and purposes_of[cell].keys() - {"figures", "grid"}:
            continue
        shared = (
            [*purposes_of[cell]] == ["figures"]
            and method not in has_own_code
            and not _is_slow(cell)
        )
        groups[cell.dataset, "" if shared else method, *purposes_of[cell]].append(cell)
    by_name, counts = {}, Counter[str]()
    for key, group in groups.items():
        name = re.sub(r"[^\w.-]+", "-", "_".join(filter(None, key)))[:LONGEST_NAME]
        for bundle in _by_whole_graphs(group):
            counts[name] += 1
            by_name[f"{name}{counts[name]}"] = bundle
    return by_name


def _by_graph(cell: Cell) -> tuple[float, float, str, str]:
    return most_edges(cell.d), cell.alpha, cell.shape, cell.name


def _is_slow(cell: Cell) -> bool:
    """Tell whether a cell should be a job of its own.

    A refinement takes minutes, and soon changes the graph whose solves it could share.
    """
    return cell.algorithm == "refined"


def _by_whole_graphs(cells: list[Cell]) -> Iterator[list[Cell]]:
    """Fill bundles in order. The cells of one graph are split only if no bundle could hold them."""
    largest = 1 if _is_slow(cells[0]) else LARGEST
    bundle: list[Cell] = []
    for on_one_graph in (list(group) for _, group in groupby(cells, lambda cell: cell.graph)):
        for first in range(0, len(on_one_graph), largest):
            chunk = on_one_graph[first : first + largest]
            if bundle and len(bundle) + len(chunk) > largest:
                yield bundle
                bundle = []
            bundle = bundle + chunk
    yield bundle
