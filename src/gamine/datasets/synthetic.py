"""The paper's random graphs: SU links nodes uniformly, SH links nodes of similar cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from gamine.arrays import Floats, Nodes
from gamine.errors import InputError
from gamine.model.graph import Graph
from gamine.options import Shape

DEGREE = 5
MODELS = ("SU", "SH")
ALPHAS = (0.05, 0.1, 0.2)
SHAPES: tuple[Shape, ...] = ("uniform", "skewed")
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

    def build(self, seed: int) -> tuple[Graph, Floats]:
        rng = np.random.default_rng([seed, *repr(tuple(vars(self).values())).encode()])
        harmful = rng.permutation(self.nodes) < round(self.harmful_fraction * self.nodes)
        costs = harmful.astype(float)
        if self.cost == "R":
            draws = rng.beta(*HARMFUL_BETA, self.nodes), rng.beta(*BENIGN_BETA, self.nodes)
            costs = np.where(harmful, *draws)
        lists = similar_lists(costs if self.model == "SH" else np.zeros(self.nodes), DEGREE, rng)
        return Graph.regular(lists, self.alpha, self.shape), costs


def configurations(sizes: Sequence[int]) -> Iterator[Synthetic]:
    for values in product(MODELS, sizes, ALPHAS, SHAPES, HARMFUL_FRACTIONS, COST_FUNCTIONS):
        yield Synthetic(*values)


def similar_lists(costs: Floats, degree: int, rng: np.random.Generator) -> Nodes:
    """For each node i, distinct targets j ≠ i, drawn in turn with weight 1 - |c_i - c_j|.

    Rejection sampling is exact: propose j uniformly, and accept with that weight. A draw takes
    n / (the node's total weight) proposals, which is under 4 in the paper's configurations.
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
            accepted &= (proposed != waiting) & (lists[waiting, :slot].T != proposed).all(axis=0)
            lists[waiting[accepted], slot] = proposed[accepted]
            waiting = waiting[~accepted]
    return lists
