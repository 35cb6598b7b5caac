"""Kernels for unpruned MMS, which holds the whole fundamental matrix F in memory.

`columns[u]` is column u of F. To cut an edge is to remove it, so that walks end there.
"""

import numpy as np

from gamine.arrays import Floats, Nodes
from gamine.kernels.compile import kernel


@kernel
def maxima_after_cuts(
    columns: Floats, segregation: Floats, sources: Nodes, targets: Nodes, probabilities: Floats
) -> Floats:
    """Return, for each edge, the maximum segregation if that edge alone were cut."""
    maxima = np.empty(len(sources))
    for edge in range(len(sources)):
        column, p = columns[sources[edge]], probabilities[edge]
        factor = p * segregation[targets[edge]] / (1 + p * column[targets[edge]])
        highest = 0.0
        for node in range(len(column)):
            highest = max(highest, segregation[node] - factor * column[node])
        maxima[edge] = highest
    return maxima


@kernel
def cut_in_place(columns: Floats, segregation: Floats, source: int, target: int, p: float) -> None:
    """Update `columns` and `segregation` for the cut of one edge, by Sherman-Morrison."""
    removed = columns[source] * (p / (1 + p * columns[source, target]))
    for vector in columns:
        _subtract(vector, vector[target], removed)
    _subtract(segregation, segregation[target], removed)


@kernel
def _subtract(vector: Floats, factor: float, other: Floats) -> None:
    for node in range(len(vector)):
        vector[node] -= factor * other[node]
