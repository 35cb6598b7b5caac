"""MMS (Fabbri et al., WWW 2022): greedily lower the maximum segregation.

A harmful node's segregation z is the expected length of a walk from it until the walk leaves
harmful nodes. A move sends an edge between two harmful nodes to its source's most relevant benign
candidate that is not yet listed. Within the harmful part of the graph, the move cuts that edge.
"""

from abc import abstractmethod

import numpy as np

from gamine.algorithms.rewired_graph import Move
from gamine.algorithms.search import Search
from gamine.arrays import Floats, Indices
from gamine.errors import InputError
from gamine.kernels.dense import cut_in_place, maxima_after_cuts
from gamine.kernels.scans import NO_TARGET
from gamine.kernels.updates import CUT
from gamine.model.problem import Problem
from gamine.model.segregation import HarmfulPart
from gamine.model.solver import Solver
from gamine.options.search import SearchOptions

# Both are relative to the maximum segregation.
LEAST_GAIN = 1e-9
TIE_WIDTH = 1e-7

MOST_UNPRUNED = 12_000  # harmful nodes; their F takes 1.2 GB


def _grades(gains: Floats, highest: float) -> Floats:
    """Convert gains to whole multiples of the tie width, so that near-equal gains tie.

    A grade is positive only if its gain exceeds `LEAST_GAIN`. `highest` is the maximum segregation.
    """
    return np.ceil((gains / highest - LEAST_GAIN) / TIE_WIDTH)


class Mms(Search):
    """What both versions of MMS share. They differ only in how they find the best edge to cut."""

    exhausted = "no_segregation_gain"
    only_candidates = True

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        if problem.relevance is None:
            raise InputError("mms picks its new targets by relevance, so it needs relevance scores")
        super().__init__(problem, options)
        self.part = HarmfulPart.of(problem.graph, problem.costs, problem.mu)
        self._harm = np.where(self.part.number == CUT, 0, np.inf)
        self._uncut = self.part.graph.probabilities > 0
        self._replacements = self.rewired.lowest_targets(self.part.edges, self._harm)

    @abstractmethod
    def cut_best(self, edges: Indices) -> int | None:
        """Cut and return the best of these edges of the harmful part; None if no cut helps."""

    def step(self) -> bool:
        edges = np.flatnonzero(self._uncut & (self._replacements != NO_TARGET))
        best = self.cut_best(edges) if len(edges) else None
        if best is None:
            return False
        self.rewired.apply(Move(int(self.part.edges[best]), int(self._replacements[best])))
        self._uncut[best] = False
        stale = self.part.graph.sources == self.part.graph.sources[best]
        if self.rewired.limit_tracker:
            stale |= self._replacements == self._replacements[best]
        self._replacements[stale] = self.rewired.lowest_targets(self.part.edges[stale], self._harm)
        return True


class PrunedMms(Mms):
    """MMS without a dense matrix. It evaluates edges by falling upper bound on their gain.

    Cutting (u, v) lowers z[w] by at most p·z[v]·F[w,u], so the row of F for one node w bounds every
    edge's gain. The code calls such a node a witness. The first witness is the most segregated
    node. Whenever another node turns out to hold the maximum after a cut, its row tightens all
    bounds.
    """

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        self._walk = self.part.walk() if self.part.graph.node_count else None

    def cut_best(self, edges: Indices) -> int | None:
        walk, graph = self._walk, self.part.graph
        assert walk is not None
        z, sources, targets = walk.exposure, graph.sources[edges], graph.targets[edges]
        p, highest, witness = graph.probabilities[edges], float(z.max()), int(z.argmax())
        leaders = np.argpartition(-z, min(16, len(z)) - 1)[:16]
        ceilings, witnesses = np.full(len(edges), np.inf), set()
        best, best_grade = -1, 0.0
        while True:
            if witness not in witnesses:
                witnesses.add(witness)
                drops = p * z[targets] * walk.row(witness, leaders)[sources]
                ceilings = np.minimum(ceilings, _grades(highest - z[witness] + drops, highest))
            place = int(ceilings.argmax())
            if (ceilings[place], -place) <= (best_grade, -best):
                break
            hopeful = np.flatnonzero(ceilings >= max(best_grade, ceilings[place] / 2))[:64]
            column = walk.column(int(sources[place]), sources[hopeful])
            after = z - column * (
                p[place] * z[targets[place]] / (1 + p[place] * column[targets[place]])
            )
            witness, ceilings[place] = int(after.argmax()), -np.inf
            grade = float(_grades(highest - after[witness], highest))
            if (grade, -place) > (best_grade, -best):
                best, best_grade = place, grade
        if best < 0:
            return None
        walk.redirect(int(edges[best]), CUT)
        return int(edges[best])


class UnprunedMms(Mms):
    """MMS as the paper ran it: every edge is evaluated at every harmful node."""

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        count = self.part.graph.node_count
        if count > MOST_UNPRUNED:
            raise InputError(
                f"mms-unpruned takes at most {MOST_UNPRUNED:,} harmful nodes, not {count:,}; "
                "mms makes the same rewirings"
            )
        if count:
            solver = Solver.for_columns(self.part.graph)
            self._columns = solver.units(np.arange(count, dtype=np.int32))
            self._segregation = solver.solve(np.ones(count))

    def cut_best(self, edges: Indices) -> int | None:
        graph, z = self.part.graph, self._segregation
        cuts = (graph.sources[edges], graph.targets[edges], graph.probabilities[edges])
        grades = _grades(z.max() - maxima_after_cuts(self._columns, z, *cuts), float(z.max()))
        best = int(grades.argmax())
        if grades[best] <= 0:
            return None
        cut_in_place(self._columns, z, int(cuts[0][best]), int(cuts[1][best]), cuts[2][best])
        return int(edges[best])
