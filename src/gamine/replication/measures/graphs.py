"""Statistics of the datasets' graphs before any rewiring."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.kernels.updates import dot
from gamine.model.exposure import node_exposures, node_visits, safe_nodes
from gamine.model.graph import Graph
from gamine.model.segregation import segregation
from gamine.model.solver import Solver
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.store import Folders, each_dataset
from gamine.replication.degrees import WEIGHTED
from gamine.replication.measures.saved import Keys, quantiles
from gamine.replication.paper import ALPHAS, SHAPES

NOISE_SHARES = (0.001, 0.005, 0.01)  # of all nodes


def overview(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield the size and exposure of each graph, with a row for each cost function.

    Segregation (at μ = 1) and safe nodes are computed only for the usual α and shape.
    """
    for keys, dataset in each_dataset(folders):
        for d, alpha, (name, shape) in product(dataset.degrees, ALPHAS, dataset.shapes.items()):
            graph = dataset.graph(d, alpha, shape)
            visits = node_visits(graph, dataset.walks)
            size = {"nodes": graph.node_count, "edges": graph.edge_count}
            rows = []
            for cost, costs in dataset.costs.items():
                rows.append({"cost": cost, "exposure": dot(visits, costs)})
                if (alpha, shape) == (Cell.alpha, Cell.shape):
                    z = segregation(graph, costs, 1.0)
                    rows[-1] |= {"total_segregation": z.sum(), "max_segregation": z.max(initial=0)}
                    rows[-1] |= _safe_and_needed(graph, costs)
            yield pd.DataFrame(rows).assign(**keys, d=d, alpha=alpha, shape=name, **size)


def safety(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield the numbers of harmful and of safe nodes, for each d and cost function."""
    for keys, dataset in each_dataset(folders):
        for d in dataset.degrees:
            graph = dataset.graph(d, Cell.alpha, Cell.shape)
            rows = [
                {"cost": name, "harmful": np.sum(costs > 0), **_safe_and_needed(graph, costs)}
                for name, costs in dataset.costs.items()
            ]
            yield pd.DataFrame(rows).assign(**keys, d=d, nodes=graph.node_count)


def _safe_and_needed(graph: Graph, costs: Floats) -> Keys:
    """Count the safe nodes, and those that the guarantee needs: an unsafe node's longest list."""
    is_safe = safe_nodes(graph, costs)
    return {"safe": is_safe.sum(), "needed": graph.degrees[~is_safe].max(initial=1)}


def exposure_distributions(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield quantiles of node exposure for each d: under B2 if skewed, under R1 if uniform."""
    for keys, dataset in each_dataset(folders):
        skewed, uniform = (WEIGHTED,) * 2 if dataset.is_weighted else SHAPES[::-1]
        panels = {(dataset.cost_for("B2"), skewed): None, (dataset.cost_for("R1"), uniform): None}
        for (cost, shape), d in product(panels, dataset.degrees):
            graph = dataset.graph(d, Cell.alpha, dataset.shapes[shape])
            values = quantiles(node_exposures(graph, dataset.costs[cost]))
            yield pd.DataFrame(keys | {"cost": cost, "shape": shape, "d": d, "value": values})


def in_degrees(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield how many nodes have each in-degree, for each dataset and d."""
    for keys, dataset in each_dataset(folders):
        for d in dataset.degrees:
            graph = dataset.graph(d, Cell.alpha, Cell.shape)
            degrees, counts = np.unique(graph.in_degrees(), return_counts=True)
            columns = {"d": d, "edges": graph.edge_count, "in_degree": degrees, "count": counts}
            yield pd.DataFrame(keys | columns)


def relevance_scores(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield the quantiles of each dataset's relevance scores."""
    for keys, dataset in each_dataset(folders):
        yield pd.DataFrame(keys | {"value": quantiles(dataset.relevance.scores)})


def cost_noise(folders: Folders, seed: int, draws: dict[str, list[int]]) -> Iterator[pd.DataFrame]:
    """Yield quantiles of the change in node exposure when some costs are flipped or swapped.

    The costs are R1, or the dataset's first cost function if it lacks R1. The noise is drawn once
    for each of a dataset's `draws`, which are added to `seed`.
    """
    for keys, dataset in each_dataset(folders):
        d, cost = dataset.usual_degree, dataset.cost_for("R1")
        solvers = {
            name: Solver.for_columns(dataset.graph(d, Cell.alpha, shape))
            for name, shape in dataset.shapes.items()
        }
        for draw in draws[keys["dataset"]]:
            rng = np.random.default_rng(seed + draw)
            for changes in _changes(solvers, dataset.costs[cost], rng):
                yield pd.DataFrame(keys | {"d": d, "cost": cost, "draw": draw} | changes)


def _changes(solvers: dict[str, Solver], costs: Floats, rng: np.random.Generator) -> Iterator[Keys]:
    """Yield the change for each kind and amount of noise. Both shapes get the same noise."""
    before = {shape: solver.solve(costs) for shape, solver in solvers.items()}
    for (noise, disturb), share in product(
        (("flips", _flipped), ("swaps", _swapped)), NOISE_SHARES
    ):
        noisy = disturb(costs, max(round(share * len(costs)), 2), rng)
        for shape, solver in solvers.items():
            yield {
                "noise": noise,
                "share": share,
                "shape": shape,
                "mean_exposure": before[shape].mean(),
                "value": quantiles(solver.solve(noisy) - before[shape], "linear"),
            }


def _flipped(costs: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Replace the cost c of `count` random nodes by 1 − c."""
    return np.where(rng.permutation(len(costs)) < count, 1 - costs, costs)


def _swapped(costs: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Swap the costs of random pairs of a harmful and a benign node, up to `count` nodes."""
    harmful, benign = (rng.permutation(np.flatnonzero(side)) for side in (costs > 0, costs == 0))
    pairs = min(count // 2, len(harmful), len(benign))
    noisy = costs.copy()
    noisy[benign[:pairs]], noisy[harmful[:pairs]] = costs[harmful[:pairs]], 0
    return noisy
