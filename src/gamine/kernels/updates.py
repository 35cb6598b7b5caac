"""Rank-one updates of the fundamental matrix, kept in Woodbury's form.

Each change moves probability p on source i from an old target to a new one. With u = p·e_i and
v = e_old - e_new as the columns of U and V, and B as F before any change,

    F = B - B U C⁻¹ Vᵀ B,    C = I + Vᵀ B U.

Only C⁻¹, the argument `inverse`, is updated. Columns and rows of B sit in tables and never change.
`changes` holds the changes already made, and `proposed` those that are only being scored.
"""

import numpy as np

from gamine.arrays import Floats, Indices, Node, Nodes
from gamine.kernels.compile import inlined, kernel

CUT = -1  # as a new target: the walk ends there
MISSING = -1  # as a slot: the node's vector is not in the table

Changes = tuple[Nodes, Nodes, Nodes, Floats]  # sources, old targets, new targets, probabilities
VectorTable = tuple[Floats, Nodes]  # vectors, and each node's slot among them


@inlined
def difference(vector: Floats, old: Node, new: Node) -> float:
    """Return `vector[old] - vector[new]` in double precision. The entry of `CUT` counts as 0."""
    return np.float64(vector[old]) - (0.0 if new == CUT else np.float64(vector[new]))


@kernel
def _differences(vector: Floats, changes: Changes) -> Floats:
    """Return Vᵀ times the vector, which has one entry for each change."""
    _, olds, news, _ = changes
    result = np.empty(len(olds))
    for change in range(len(olds)):
        result[change] = difference(vector, olds[change], news[change])
    return result


@kernel
def _times_matrix(vector: Floats, matrix: Floats) -> Floats:
    result = np.zeros(len(vector))
    for row in range(len(vector)):
        factor, entries = vector[row], matrix[row]
        for column in range(len(result)):
            result[column] += factor * entries[column]
    return result


@kernel
def _matrix_times(matrix: Floats, vector: Floats) -> Floats:
    result = np.zeros(len(vector))
    for row in range(len(vector)):
        result[row] = dot(vector, matrix[row])
    return result


@kernel
def dot(left: Floats, right: Floats) -> float:
    """Return the dot product, summed in a fixed order.

    With BLAS, the rounding would depend on the number of threads.
    """
    total = 0.0
    for index in range(len(left)):
        total += left[index] * right[index]
    return total


@kernel
def _border(
    columns: VectorTable,
    changes: Changes,
    inverse: Floats,
    source: Node,
    old: Node,
    new: Node,
    p: float,
) -> tuple[Floats, Floats, float]:
    """Return, for one more change, C's new row times C⁻¹, C's new column, and the paper's ρ."""
    vectors, slot = columns
    sources, _, _, probabilities = changes
    row = np.empty(len(sources))
    for change in range(len(sources)):
        row[change] = probabilities[change] * difference(vectors[slot[sources[change]]], old, new)
    row = _times_matrix(row, inverse)
    column = p * _differences(vectors[slot[source]], changes)
    return row, column, 1 + p * difference(vectors[slot[source]], old, new) - dot(row, column)


@kernel
def fill_rhos(
    columns: VectorTable,
    changes: Changes,
    inverse: Floats,
    proposed: Changes,
    which: Indices,
    rhos: Floats,
) -> None:
    """Write ρ = 1 + p·(F[old, source] - F[new, source]) for the proposed changes in `which`."""
    sources, olds, news, probabilities = proposed
    for index in which:
        # Passing the same types as `extend_inverse` lets `_border` be compiled only once.
        source, old, new = np.int64(sources[index]), np.int64(olds[index]), np.int64(news[index])
        rhos[index] = _border(columns, changes, inverse, source, old, new, probabilities[index])[2]


@kernel
def fill_interactions(
    columns: VectorTable,
    changes: Changes,
    inverse: Floats,
    proposed: Changes,
    which: Indices,
    result: Floats,
) -> None:
    """Write the columns `which` of VᵀFU, where U and V are those of the proposed changes."""
    vectors, slot = columns
    through_history = np.empty((len(changes[0]), len(proposed[0])))
    for change, source in enumerate(changes[0]):
        for index, entry in enumerate(_differences(vectors[slot[source]], proposed)):
            through_history[change, index] = changes[3][change] * entry
    for index in which:
        base = vectors[slot[proposed[0][index]]]
        factors = _matrix_times(inverse, _differences(base, changes))
        entries = _differences(base, proposed)
        for change, factor in enumerate(factors):
            for row in range(len(entries)):
                entries[row] -= factor * through_history[change, row]
        for row in range(len(entries)):
            result[row, index] = proposed[3][index] * entries[row]


@kernel
def extend_inverse(
    columns: VectorTable,
    changes: Changes,
    inverse: Floats,
    source: int,
    old: int,
    new: int,
    p: float,
) -> None:
    """Grow C⁻¹ by a row and a column, for one more change."""
    row, column, pivot = _border(columns, changes, inverse, source, old, new, p)
    column = _matrix_times(inverse, column) / pivot
    last = len(row)
    for above in range(last):
        for left in range(last):
            inverse[above, left] += column[above] * row[left]
        inverse[above, last], inverse[last, above] = -column[above], -row[above] / pivot
    inverse[last, last] = 1 / pivot


@kernel
def updated_column(base: Floats, columns: VectorTable, changes: Changes, inverse: Floats) -> Floats:
    """Return F·b, given `base` = B·b."""
    vectors, slot = columns
    sources, _, _, probabilities = changes
    weights, slots = np.zeros(len(vectors)), slot[sources]
    for change, factor in enumerate(_matrix_times(inverse, _differences(base, changes))):
        weights[slots[change]] -= probabilities[change] * factor
    return _combine(base, vectors, weights, slots)


@kernel
def updated_row(base: Floats, rows: VectorTable, changes: Changes, inverse: Floats) -> Floats:
    """Return bᵀF, given `base` = bᵀB."""
    vectors, slot = rows
    sources, olds, news, probabilities = changes
    weights = np.zeros(len(vectors))
    for change, factor in enumerate(_times_matrix(probabilities * base[sources], inverse)):
        weights[slot[olds[change]]] -= factor
        if news[change] != CUT:
            weights[slot[news[change]]] += factor
    return _combine(base, vectors, weights, slot[np.concatenate((olds, news[news != CUT]))])


@kernel
def _weighted_slots(weights: Floats, slots: Nodes) -> Nodes:
    """Return the distinct slots whose weight is not 0, in the order given.

    Sorting them would make rounding depend on where the cache happens to keep each vector.
    """
    waiting, used, count = weights != 0, np.empty_like(slots), 0
    for slot in slots:
        if waiting[slot]:
            used[count], waiting[slot] = slot, False
            count += 1
    return used[:count]


@kernel
def _combine(base: Floats, vectors: Floats, weights: Floats, slots: Nodes) -> Floats:
    """Return the base plus a weighted sum of vectors, adding four in each pass over the result."""
    result = base.copy()
    used = _weighted_slots(weights, slots)
    odd = len(used) % 4
    for slot in used[:odd]:
        weight, vector = weights[slot], vectors[slot]
        for node in range(len(result)):
            result[node] += weight * vector[node]
    for first in range(odd, len(used), 4):
        i, j, k, m = used[first], used[first + 1], used[first + 2], used[first + 3]
        a, b, c, d = weights[i], weights[j], weights[k], weights[m]
        u, v, w, x = vectors[i], vectors[j], vectors[k], vectors[m]
        for node in range(len(result)):
            result[node] += (a * u[node] + b * v[node]) + (c * w[node] + d * x[node])
    return result


@kernel
def shortfall(
    matrix: tuple[Indices, Nodes, Floats],
    costs: Floats,
    x: Floats,
    y: Floats,
    first: int,
    last: int,
) -> float:
    """Return the part of yᵀ(c + Px − x) that comes from the nodes `first:last`.

    To first order, the whole sum is how far the true total exposure lies above that of an inexact
    x.
    """
    (offsets, targets, probabilities), total = matrix, 0.0
    for node in range(first, last):
        residual = costs[node] - x[node]
        for edge in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            residual += probabilities[edge] * x[np.uint32(targets[edge])]
        total += y[node] * residual
    return total
