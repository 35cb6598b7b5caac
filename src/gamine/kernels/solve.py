"""Solve z = b + Pz for the eight columns of a block, one strong component at a time."""

from typing import NamedTuple

import numpy as np

from gamine.arrays import Floats, Indices, Nodes, Scores
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.components import Matrix
from gamine.kernels.lanes import Lanes, any_lane, exceeds, load, magnitude, ratio, spread, store

Work = tuple[Floats, Scores]  # two blocks for true residuals, and four for BiCGSTAB


class Plan(NamedTuple):
    tolerance: float
    steps: int  # of each run of BiCGSTAB
    depth: int  # sweeps that precondition each product, in the first run
    relaxation: float  # their ω
    last_sweeps: int  # of Gauss-Seidel


@kernel
def solve_in_place(
    between: Matrix,
    within: Matrix,
    cycles: Indices,
    block: Floats,
    work: Work,
    shadows: Floats,
    plan: Plan,
) -> bool:
    """Replace b by z, and say whether every residual fell to the tolerance relative to z.

    `cycles` holds the first and last row of each component with inner edges; all other rows
    follow by substitution. A component gets one run of BiCGSTAB per shadow vector, and then,
    since that can break down, Gauss-Seidel.
    """
    done = 0
    for cycle in range(len(cycles)):
        first, last = cycles[cycle, 0], cycles[cycle, 1]
        _substitute(between, block, done, last)
        matrix = (within[0][first : last + 1], within[1], within[2])
        if not _solve_cycle(matrix, block[first:last], work, shadows, plan):
            return False
        done = last
    _substitute(between, block, done, len(block))
    return True


@kernel
def copy_lanes(block: Floats, place: Nodes, table: Scores, slots: Nodes) -> None:
    """Lane l of the block, back in the nodes' own order, becomes `table[slots[l]]`."""
    for first in range(0, len(place), 256):
        places = place[first : first + 256]
        for lane in range(len(slots)):
            piece = table[slots[lane], first : first + 256]
            for node in range(len(places)):
                piece[node] = block[np.uint32(places[node]), lane]


@inlined
def _row_product(offsets: Indices, columns: Nodes, values: Floats, row: int, z: Floats) -> Lanes:
    """In two sums, so that each addition need not wait for the one before."""
    even = odd = spread(0.0)
    entry, end, one = np.uint64(offsets[row]), np.uint64(offsets[row + 1]), np.uint64(1)
    while entry + one < end:
        even += spread(values[entry]) * load(z, columns[entry])
        odd += spread(values[entry + one]) * load(z, columns[entry + one])
        entry += one + one
    if entry < end:
        even += spread(values[entry]) * load(z, columns[entry])
    return even + odd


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
def _solve_cycle(matrix: Matrix, z: Floats, work: Work, shadows: Floats, plan: Plan) -> bool:
    b, relaxed, residual = work[0][0], work[0][1], work[1][0]
    _copy(z, b, len(z))
    for attempt in range(len(shadows)):
        depth, omega = (plan.depth, plan.relaxation) if attempt == 0 else (1, 1.0)
        _copy(z, relaxed, len(z))
        for _ in range(depth):
            _relax(matrix, b, relaxed, omega, plan.tolerance)
        for row in range(len(z)):
            store(residual, row, load(relaxed, row) - load(z, row))
        # The residual of several sweeps is about that many times the residual of one.
        goal, steps = 0.8 * plan.tolerance * depth, plan.steps // depth
        converged = _bicgstab(matrix, z, work[1], shadows[attempt], goal, steps, depth, omega)
        # Judged by a true residual, since the one that BiCGSTAB carries along drifts.
        if _gauss_seidel(matrix, b, z, plan.tolerance, 2 * depth):
            return True
        if attempt == 0 and not converged:  # over-relaxation can overflow on long chains
            _copy(b, z, len(z))
    _copy(b, z, len(z))
    return _gauss_seidel(matrix, b, z, plan.tolerance, plan.last_sweeps)


@kernel
def _gauss_seidel(matrix: Matrix, b: Floats, z: Floats, tolerance: float, sweeps: int) -> bool:
    for _ in range(sweeps):  # noqa: SIM110 (numba has no generator expressions)
        if _relax(matrix, b, z, 1.0, tolerance):
            return True
    return False


@kernel
def _relax(matrix: Matrix, b: Floats, z: Floats, omega: float, tolerance: float) -> bool:
    """One sweep of SOR in place; true if it found z within the tolerance."""
    offsets, columns, values = matrix
    moved = size = spread(0.0)
    for row in range(len(offsets) - 1):
        value = load(b, row) + _row_product(offsets, columns, values, row, z)
        step = value - load(z, row)
        store(z, row, value + spread(omega - 1) * step)
        moved += magnitude(step)
        size += magnitude(value)
    return not any_lane(exceeds(moved, spread(tolerance) * size))


@kernel
def _sweep(matrix: Matrix, z: Floats, omega: float, count: int) -> None:
    """Sweeps of SOR in place, with b = 0."""
    offsets, columns, values = matrix
    new, old = spread(omega), spread(1 - omega)
    for _ in range(count):
        for row in range(len(offsets) - 1):
            store(z, row, new * _row_product(offsets, columns, values, row, z) + old * load(z, row))


@kernel
def _bicgstab(
    matrix: Matrix,
    z: Floats,
    work: Scores,
    shadow: Floats,
    tolerance: float,
    steps: int,
    depth: int,
    relaxation: float,
) -> bool:
    """Van der Vorst's method, in his letters, from z and its preconditioned residual `work[0]`.

    The preconditioned matrix takes u to u minus `depth` sweeps of u. Sweeps touch one block, the
    other loops five, so depth saves memory traffic. A lane that has converged stands still.
    """
    r, swept_r, p, swept_p = work[0], work[1], work[2], work[3]
    rho, active = spread(0.0), spread(1.0)
    for row in range(len(z)):
        store(p, row, load(r, row))
        store(swept_p, row, load(r, row))
        rho += spread(shadow[row]) * load(r, row)
    for _ in range(steps):
        _sweep(matrix, swept_p, relaxation, depth)
        shadow_v = _products(p, swept_p, shadow, len(z))[0]
        alpha = active * ratio(rho, shadow_v)
        shadow_s = spread(0.0)
        for row in range(len(z)):
            s = load(r, row) - alpha * (load(p, row) - load(swept_p, row))
            store(r, row, s)
            store(swept_r, row, s)
            shadow_s += spread(shadow[row]) * s
        _sweep(matrix, swept_r, relaxation, depth)
        shadow_t, s_t, t_t = _products(r, swept_r, shadow, len(z))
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
            return True
    return False


@inlined
def _products(u: Floats, swept: Floats, shadow: Floats, rows: int) -> tuple[Lanes, Lanes, Lanes]:
    """shadow·t, u·t and t·t, for t = u - swept."""
    shadow_t = u_t = t_t = spread(0.0)
    for row in range(rows):
        t = load(u, row) - load(swept, row)
        shadow_t += spread(shadow[row]) * t
        u_t += load(u, row) * t
        t_t += t * t
    return shadow_t, u_t, t_t
