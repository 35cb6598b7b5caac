"""Improve exposure (x) and visits (y) in place, after a few edges have changed."""

import numpy as np

from gamine.arrays import Floats
from gamine.kernels.compile import kernel
from gamine.kernels.components import Matrix
from gamine.kernels.lanes import prefetch_later


@kernel
def iterate_exposure(matrix: Matrix, costs: Floats, x: Floats, passes: int) -> float:
    """Run passes of Gauss-Seidel on x = c + Px, and return the largest change in the last pass.

    No entry of the remaining residual is larger than that change.
    """
    offsets, targets, probabilities = matrix
    largest = 0.0
    for _ in range(passes):
        largest = 0.0
        for node in range(len(x)):
            onward = 0.0
            for edge in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
                prefetch_later(x, targets, edge)
                onward += probabilities[edge] * x[np.uint32(targets[edge])]
            largest = max(largest, abs(costs[node] + onward - x[node]))
            x[node] = costs[node] + onward
    return largest


@kernel
def iterate_visits(matrix: Matrix, residual: Floats, y: Floats, passes: int) -> None:
    """Improve the visits y in place, and keep their residual s + Pᵀy − y up to date.

    In each pass, a node adds its residual to its visits, and pushes it on along its edges.
    """
    offsets, targets, probabilities = matrix
    for _ in range(passes):
        for node in range(len(y)):
            lacking = residual[node]
            if lacking != 0:
                residual[node] = 0
                y[node] += lacking
                for edge in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
                    prefetch_later(residual, targets, edge)
                    residual[np.uint32(targets[edge])] += probabilities[edge] * lacking
