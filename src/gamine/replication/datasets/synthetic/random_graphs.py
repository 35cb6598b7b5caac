"""The paper's random graphs: SU links nodes uniformly, SH links nodes of similar cost."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from gamine.arrays import Floats, Mask, Nodes
from gamine.errors import InputError
from gamine.io.atomic import replacing
from gamine.io.records import Record, parse_record, record_text
from gamine.model.graph import Graph
from gamine.options.model import Shape
from gamine.replication.paper import ALPHAS, SHAPES
from gamine.replication.stored import read_stored

DEGREE = 5
HARMFUL_FRACTIONS = (0.3, 0.5, 0.7)
COST_FUNCTIONS = ("B", "R")
BENIGN_BETA, HARMFUL_BETA = (1, 10), (7, 1)


@dataclass(frozen=True)
class Synthetic:
    """One configuration of Table 6. Each has a graph of its own, fixed by the seed."""

    model: str
    nodes: int
    alpha: float
    shape: Shape
    harmful_fraction: float
    cost: str

    def draw(self, seed: int) -> tuple[Nodes, Floats]:
        """Draw this configuration's graph, and return its lists and its costs."""
        rng = np.random.default_rng([seed, *repr(tuple(vars(self).values())).encode()])
        lists, costs, _ = draw_graph(
            self.model, self.nodes, self.harmful_fraction, self.cost, DEGREE, rng
        )
        return lists, costs


def draw_graph(
    model: str,
    nodes: int,
    harmful_fraction: float,
    cost: str,
    degree: int,
    rng: np.random.Generator,
) -> tuple[Nodes, Floats, Mask]:
    """Return the lists, the costs, and which nodes are latently harmful."""
    harmful = rng.permutation(nodes) < round(harmful_fraction * nodes)
    costs = harmful.astype(float)
    if cost == "R":
        costs = np.where(harmful, rng.beta(*HARMFUL_BETA, nodes), rng.beta(*BENIGN_BETA, nodes))
    alike = costs if model == "SH" else np.zeros(nodes)
    return similar_lists(alike, degree, rng), costs, harmful


def most_similar_first(lists: Nodes, costs: Floats) -> Nodes:
    """Sort each block of five targets by how close their cost is to that of the list's node.

    No target leaves its block, so the lists of 5, 10 or 20 keep the targets that the model drew.
    """
    fives = lists.reshape(len(lists), -1, DEGREE)
    order = np.argsort(np.abs(costs[fives] - costs[:, None, None]), kind="stable")
    return np.take_along_axis(fives, order, axis=-1).reshape(lists.shape)


def configurations(model: str, nodes: int) -> list[Synthetic]:
    axes = product(ALPHAS, SHAPES, HARMFUL_FRACTIONS, COST_FUNCTIONS)
    return [Synthetic(model, nodes, *values) for values in axes]


def build_synthetic(model: str, nodes: int, seed: int, output: Path) -> None:
    """Draw all 36 graphs of one model and size, and save them in one file."""
    to_draw = configurations(model, nodes)
    lists, costs = zip(*(configuration.draw(seed) for configuration in to_draw), strict=True)
    record = record_text({"seed": seed, "configurations": list(map(vars, to_draw))})
    with replacing(output) as scratch:
        np.savez(scratch, record=record, lists=lists, costs=costs)


def load_synthetic(path: Path) -> Iterator[tuple[Synthetic, Graph, Floats]]:
    """Yield the configuration, graph and costs of each graph that `build_synthetic` saved."""
    for fields, lists, costs in zip(*read_stored(_read_graphs, path), strict=True):
        configuration = Synthetic(**fields)
        yield configuration, Graph.regular(lists, configuration.alpha, configuration.shape), costs


def _read_graphs(path: Path) -> tuple[list[Record], Nodes, Floats]:
    with np.load(path) as stored:
        described = parse_record(str(stored["record"]), path)["configurations"]
        return described, stored["lists"], stored["costs"]


def similar_lists(costs: Floats, degree: int, rng: np.random.Generator) -> Nodes:
    """Draw `degree` distinct targets j ≠ i for each node i, in turn, with weight 1 - |c_i - c_j|.

    Rejection sampling is exact: propose j uniformly, and accept with that weight. A draw takes n /
    (the node's total weight) proposals, which is under 4 in the paper's configurations.
    """
    count = len(costs)
    for extreme in (0, 1):
        if extreme in costs and np.sum(costs != 1 - extreme) <= degree:
            raise InputError(f"a node of cost {extreme} has fewer than {degree} possible targets")
    lists = np.empty((count, degree), dtype=np.int32)
    for slot in range(degree):
        waiting = np.arange(count)
        while len(waiting):
            proposed = rng.integers(count, size=len(waiting))
            accepted = rng.random(len(waiting)) < 1 - np.abs(costs[waiting] - costs[proposed])
            accepted &= (proposed != waiting) & (proposed != lists[waiting, :slot].T).all(axis=0)
            lists[waiting[accepted], slot] = proposed[accepted]
            waiting = waiting[~accepted]
    return lists
