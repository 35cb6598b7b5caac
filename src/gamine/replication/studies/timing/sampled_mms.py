"""Estimate the time of unpruned MMS from a sample, where its matrix would not fit in memory."""

import time

import numpy as np

from gamine.algorithms.mms import Mms
from gamine.arrays import Indices
from gamine.kernels.dense import cut_in_place, maxima_after_cuts
from gamine.model.problem import Problem
from gamine.model.solver import Solver
from gamine.options.search import SearchOptions

SAMPLE = 128  # harmful nodes


class SampledMms(Mms):
    """A search that times the work of `UnprunedMms` on a few columns, and rewires nothing.

    Every column takes the same time, as does every candidate edge. So the times of the sample are
    scaled up by the numbers of columns and of edges.
    """

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        began = time.perf_counter()
        super().__init__(problem, options)
        graph = self.part.graph
        solver = Solver.for_columns(graph)
        self._segregation = solver.solve(np.ones(graph.node_count))
        listing, prepared = np.flatnonzero(graph.degrees), time.perf_counter()
        self._nodes = listing[:: max(len(listing) // SAMPLE, 1)][:SAMPLE].astype(np.int32)
        self._columns = solver.units(self._nodes)
        self._scale = graph.node_count / max(len(self._nodes), 1)
        solving = time.perf_counter() - prepared
        self.precomputation_seconds = prepared - began + self._scale * solving
        self.round_seconds = float("nan")  # until a round has had candidates

    def cut_best(self, edges: Indices) -> None:
        """Time one round on the sample, and store the estimate for all `edges`."""
        graph, columns, z = self.part.graph, self._columns, self._segregation
        sample = np.flatnonzero(np.isin(graph.sources, self._nodes))
        rows = np.searchsorted(self._nodes, graph.sources[sample]).astype(np.int32)
        targets, probabilities = graph.targets[sample], graph.probabilities[sample]
        began = time.perf_counter()
        maxima_after_cuts(columns, z, rows, targets, probabilities)
        evaluated = time.perf_counter()
        cut_in_place(columns, z, 0, int(targets[0]), probabilities[0])
        updating = self._scale * (time.perf_counter() - evaluated)
        self.round_seconds = (evaluated - began) * len(edges) / len(sample) + updating
