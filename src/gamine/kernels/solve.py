"""Solve z = b + Pz for the eight columns of a block, one strong component at a time."""

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.components import Matrix
from gamine.kernels.lanes import Lanes, any_lane, exceeds, load, magnitude, ratio, spread, store

WORK_BLOCKS = 5


@kernel
def solve_in_place(
    between: Matrix,
    within: Matrix,
    cycles: Indices,
    block: Floats,
    work: Floats,
    shadows: Floats,
    tolerance: float,
    steps: int,
    sweeps: int,
) -> bool:
    """Replace b by z, and say whether every residual fell to `tolerance` relative to z.

    `cycles` holds the first and last row of each component with inner edges; all other rows
    follow by substitution. A component gets `steps` of BiCGSTAB per shadow vector, and then,
    since that can break down, `sweeps` of Gauss-Seidel.
    """
    done = 0
    for cycle in range(len(cycles)):
        first, last = cycles[cycle, 0], cycles[cycle, 1]
        _substitute(between, block, done, last)
        matrix = (within[0][first : last + 1], within[1], within[2])
        if not _solve_cycle(matrix, block[first:last], work, shadows, tolerance, steps, sweeps):
            return False
        done = last
    _substitute(between, block, done, len(block))
    return True


@kernel
def copy_lanes(block: Floats, place: Nodes, table: Floats, slots: Nodes) -> None:
    """Lane l of the block, back in the nodes' own order, becomes `table[slots[l]]`."""
    for first in range(0, len(place), 256):
        places = place[first : first + 256]
        for lane in range(len(slots)):
            piece = table[slots[lane], first : first + 256]
            for node in range(len(places)):
                piece[node] = block[np.uint32(places[node]), lane]


@inlined
def _row_product(offsets: Indices, columns: Nodes, values: Floats, row: int, z: Floats) -> Lanes:
    total = spread(0.0)
    for entry in range(np.uint64(offsets[row]), np.uint64(offsets[row + 1])):
        total += spread(values[entry]) * load(z, columns[entry])
    return total


@kernel
def _substitute(matrix: Matrix, z: Floats, first: int, last: int) -> None:
    offsets, columns, values = matrix
    for row in range(first, last):
        store(z, row, load(z, row) + _row_product(offsets, columns, values, row, z))


@kernel
def _copy(source: Floats, destination: Floats, rows: int) -> None:
    for row in range(rows):
        store(destination, row, load(source, row))


@kernel
def _solve_cycle(
    matrix: Matrix,
    z: Floats,
    work: Floats,
    shadows: Floats,
    tolerance: float,
    steps: int,
    sweeps: int,
) -> bool:
    b, residual, relaxed = work[0], work[1], work[2]
    _copy(z, b, len(z))
    for attempt in range(len(shadows) + 1):
        # Judged by the true residual, since the one that BiCGSTAB carries along drifts.
        _copy(z, relaxed, len(z))
        if _gauss_seidel(matrix, b, relaxed, residual, tolerance):
            _copy(relaxed, z, len(z))
            return True
        if attempt < len(shadows):
            _bicgstab(matrix, z, work, shadows[attempt], 0.8 * tolerance, steps)
    _copy(b, z, len(z))
    for _ in range(sweeps):  # noqa: SIM110 (numba has no generator expressions)
        if _gauss_seidel(matrix, b, z, residual, tolerance):
            return True
    return False


@kernel
def _gauss_seidel(matrix: Matrix, b: Floats, z: Floats, change: Floats, tolerance: float) -> bool:
    """One sweep in place; true if it changed z by no more than the tolerance."""
    offsets, columns, values = matrix
    moved = size = spread(0.0)
    for row in range(len(offsets) - 1):
        value = load(b, row) + _row_product(offsets, columns, values, row, z)
        step = value - load(z, row)
        store(change, row, step)
        store(z, row, value)
        moved += magnitude(step)
        size += magnitude(value)
    return not any_lane(exceeds(moved, spread(tolerance) * size))


@inlined
def _apply(matrix: Matrix, u: Floats, swept: Floats, shadow: Floats) -> tuple[Lanes, Lanes, Lanes]:
    """Sweep `swept`, a copy of u, so that t = u - swept is the preconditioned matrix times u.

    Returns shadow·t, u·t and t·t.
    """
    offsets, columns, values = matrix
    shadow_t = u_t = t_t = spread(0.0)
    for row in range(len(offsets) - 1):
        value = _row_product(offsets, columns, values, row, swept)
        store(swept, row, value)
        t = load(u, row) - value
        shadow_t += spread(shadow[row]) * t
        u_t += load(u, row) * t
        t_t += t * t
    return shadow_t, u_t, t_t


@kernel
def _bicgstab(
    matrix: Matrix, z: Floats, work: Floats, shadow: Floats, tolerance: float, steps: int
) -> None:
    """Van der Vorst's method, in his letters, with Gauss-Seidel as the preconditioner.

    Starts from z and its residual `work[1]`. A lane that has converged stands still.
    """
    r, swept_r, p, swept_p = work[1], work[2], work[3], work[4]
    rho, active = spread(0.0), spread(1.0)
    for row in range(len(z)):
        store(p, row, load(r, row))
        store(swept_p, row, load(r, row))
        rho += spread(shadow[row]) * load(r, row)
    for _ in range(steps):
        shadow_v = _apply(matrix, p, swept_p, shadow)[0]
        alpha = active * ratio(rho, shadow_v)
        shadow_s = spread(0.0)
        for row in range(len(z)):
            s = load(r, row) - alpha * (load(p, row) - load(swept_p, row))
            store(r, row, s)
            store(swept_r, row, s)
            shadow_s += spread(shadow[row]) * s
        shadow_t, s_t, t_t = _apply(matrix, r, swept_r, shadow)
        omega = active * ratio(s_t, t_t)
        rho = shadow_s - omega * shadow_t
        beta = ratio(rho, omega * shadow_v)
        left = size = spread(0.0)
        for row in range(len(z)):
            s, direction = load(r, row), load(p, row)
            value = load(z, row) + alpha * direction + omega * s
            residual = s - omega * (s - load(swept_r, row))
            direction = residual + beta * (direction - omega * (direction - load(swept_p, row)))
            store(z, row, value)
            store(r, row, residual)
            store(p, row, direction)
            store(swept_p, row, direction)
            left += magnitude(residual)
            size += magnitude(value)
        active = exceeds(left, spread(tolerance) * size)
        if not any_lane(active):
            return
