"""Solve z = b + Pz for the eight columns of a block, one strong component at a time.

`lanes` explains blocks and lanes. SOR is successive over-relaxation, with the factor ω; at ω = 1 it
is Gauss-Seidel. A set of lanes, such as `active`, has 1 in those lanes and 0 in the others.

A lane that has converged is left unchanged, so its result does not depend on the other seven. Runs
that share a `SolveCache` rely on that to give the same bits as runs that do not.
"""

from typing import NamedTuple

import numpy as np

from gamine.arrays import Floats, Indices, Nodes, Reals
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.components import Matrix
from gamine.kernels.lanes import (
    Lanes,
    any_lane,
    exceeds,
    load,
    magnitude,
    prefetch,
    ratio,
    select,
    spread,
    store,
)

# A block of more than CACHED_ROWS rows outgrows the processor's cache, so its rows are prefetched
# AHEAD entries early. A matrix's array of columns therefore needs padding past its end.
CACHED_ROWS, AHEAD = 30_000, 48

Work = tuple[Floats, Reals]  # two blocks for true residuals, and four for BiCGSTAB


class SolveSettings(NamedTuple):
    tolerance: float
    iterations: int  # One run of BiCGSTAB takes at most this many, divided by its depth.
    depth: int  # passes of SOR that precondition each product, in the first run
    relaxation: float  # the ω of those passes
    last_passes: int  # the most passes of Gauss-Seidel, if every run of BiCGSTAB fails


@kernel
def solve_in_place(
    between: Matrix,
    within: Matrix,
    cycles: Indices,
    block: Floats,
    work: Work,
    shadows: Floats,
    settings: SolveSettings,
) -> bool:
    """Replace b by z in the block, and return whether every lane converged.

    A lane has converged when its residual, relative to z, is within the tolerance. `cycles` holds
    the range of rows of each component with inner edges; all other rows follow by substitution.
    BiCGSTAB can break down, so a component gets up to one run of it per shadow vector, and then
    Gauss-Seidel.
    """
    done = np.int64(0)  # A plain 0 would make Numba compile `_substitute` a second time.
    for cycle in range(len(cycles)):
        first, last = cycles[cycle, 0], cycles[cycle, 1]
        _substitute(between, block, done, last)
        matrix = (within[0][first : last + 1], within[1], within[2])
        if not _solve_cycle(matrix, block[first:last], work, shadows, settings):
            return False
        done = last
    _substitute(between, block, done, len(block))
    return True


@kernel
def copy_lanes(block: Floats, place: Nodes, table: Reals, slots: Nodes) -> None:
    """Copy lane l of the block to `table[slots[l]]`, restoring the original order of the nodes."""
    for first in range(0, len(place), 256):
        places = place[first : first + 256]
        for lane in range(len(slots)):
            piece = table[slots[lane], first : first + 256]
            for node in range(len(places)):
                piece[node] = block[np.uint32(places[node]), lane]


@inlined
def _row_product(offsets: Indices, columns: Nodes, values: Floats, row: int, z: Floats) -> Lanes:
    """Return one row of the matrix times z.

    Even and odd entries have separate sums, so that an addition need not wait for the one before.
    """
    even = odd = spread(0.0)
    entry, end, one = np.uint64(offsets[row]), np.uint64(offsets[row + 1]), np.uint64(1)
    while entry + one < end:
        if len(z) > CACHED_ROWS:
            prefetch(z, columns[entry + np.uint64(AHEAD)])
            prefetch(z, columns[entry + np.uint64(AHEAD + 1)])
        even += spread(values[entry]) * load(z, columns[entry])
        odd += spread(values[entry + one]) * load(z, columns[entry + one])
        entry += one + one
    if entry < end:
        even += spread(values[entry]) * load(z, columns[entry])
    return even + odd


@kernel
def _substitute(matrix: Matrix, z: Floats, first: np.int64, last: int) -> None:
    """Add the matrix times z to these rows of z. Their entries must refer to solved rows only."""
    offsets, columns, values = matrix
    for row in range(first, last):
        store(z, row, load(z, row) + _row_product(offsets, columns, values, row, z))


@kernel
def _copy(source: Floats, destination: Floats, rows: int) -> None:
    for row in range(rows):
        store(destination, row, load(source, row))


@inlined
def _reset(z: Floats, b: Floats, lanes: Lanes) -> None:
    """Set z back to b in these lanes."""
    if any_lane(lanes):
        for row in range(len(z)):
            store(z, row, select(lanes, load(b, row), load(z, row)))


@kernel
def _solve_cycle(
    matrix: Matrix, z: Floats, work: Work, shadows: Floats, settings: SolveSettings
) -> bool:
    """Solve one strong component in place, and return whether every lane converged."""
    b, relaxed, residual = work[0][0], work[0][1], work[1][0]
    _copy(z, b, len(z))
    unsolved = spread(1.0)
    for attempt in range(len(shadows)):
        depth, omega = (settings.depth, settings.relaxation) if attempt == 0 else (1, 1.0)
        _copy(z, relaxed, len(z))
        for _ in range(depth):
            _relax(matrix, b, relaxed, omega, settings.tolerance, unsolved)
        for row in range(len(z)):
            store(residual, row, load(relaxed, row) - load(z, row))
        # The residual of several passes is about that many times the residual of one.
        goal, iterations = 0.8 * settings.tolerance * depth, settings.iterations // depth
        stuck = _bicgstab(
            matrix, z, work[1], shadows[attempt], goal, iterations, depth, omega, unsolved
        )
        # BiCGSTAB's own residual drifts from the true one, so a few passes check the result.
        unsolved = _gauss_seidel(matrix, b, z, settings.tolerance, 2 * depth, unsolved)
        if not any_lane(unsolved):
            return True
        if attempt == 0:  # Over-relaxation can overflow on long chains.
            _reset(z, b, stuck * unsolved)
    _reset(z, b, unsolved)
    return not any_lane(
        _gauss_seidel(matrix, b, z, settings.tolerance, settings.last_passes, unsolved)
    )


@kernel
def _gauss_seidel(
    matrix: Matrix, b: Floats, z: Floats, tolerance: float, passes: int, active: Lanes
) -> Lanes:
    """Run up to `passes` passes, and return the lanes that are still outside the tolerance."""
    for _ in range(passes):
        active = _relax(matrix, b, z, 1.0, tolerance, active)
        if not any_lane(active):
            break
    return active


@kernel
def _relax(
    matrix: Matrix, b: Floats, z: Floats, omega: float, tolerance: float, active: Lanes
) -> Lanes:
    """Run one pass of SOR on the active lanes, and return those still outside the tolerance."""
    offsets, columns, values = matrix
    moved = size = spread(0.0)
    for row in range(len(offsets) - 1):
        old, value = load(z, row), load(b, row) + _row_product(offsets, columns, values, row, z)
        change = value - old
        store(z, row, select(active, value + spread(omega - 1) * change, old))
        moved += magnitude(change)
        size += magnitude(value)
    return active * exceeds(moved, spread(tolerance) * size)


@kernel
def _passes(matrix: Matrix, z: Floats, omega: float, count: int) -> None:
    """Run `count` passes of SOR in place, with b = 0."""
    offsets, columns, values = matrix
    new, old = spread(omega), spread(1 - omega)
    for _ in range(count):
        for row in range(len(offsets) - 1):
            store(z, row, new * _row_product(offsets, columns, values, row, z) + old * load(z, row))


@kernel
def _bicgstab(
    matrix: Matrix,
    z: Floats,
    work: Reals,
    shadow: Floats,
    tolerance: float,
    iterations: int,
    depth: int,
    relaxation: float,
    active: Lanes,
) -> Lanes:
    """Improve z by BiCGSTAB, and return the lanes that did not converge.

    The variables have van der Vorst's letters, so `alpha` and `rho` are not the paper's α and ρ. On
    entry, `work[0]` holds the preconditioned residual of z.

    The preconditioned matrix maps u to u minus the result of `depth` passes on u. A pass touches
    one block and the rest of an iteration five, so fewer and deeper iterations save memory traffic.
    """
    r, passed_r, p, passed_p = work[0], work[1], work[2], work[3]
    rho = zero = spread(0.0)
    for row in range(len(z)):
        store(p, row, load(r, row))
        store(passed_p, row, load(r, row))
        rho += spread(shadow[row]) * load(r, row)
    for _ in range(iterations):
        _passes(matrix, passed_p, relaxation, depth)
        shadow_v = _products(p, passed_p, shadow, len(z))[0]
        alpha = select(active, ratio(rho, shadow_v), zero)
        shadow_s = spread(0.0)
        for row in range(len(z)):
            s = load(r, row) - alpha * (load(p, row) - load(passed_p, row))
            store(r, row, s)
            store(passed_r, row, s)
            shadow_s += spread(shadow[row]) * s
        _passes(matrix, passed_r, relaxation, depth)
        shadow_t, s_t, t_t = _products(r, passed_r, shadow, len(z))
        omega = select(active, ratio(s_t, t_t), zero)
        rho = shadow_s - omega * shadow_t
        beta = ratio(rho, omega * shadow_v)
        residual_norm = size = spread(0.0)
        for row in range(len(z)):
            s, direction = load(r, row), load(p, row)
            value = load(z, row) + alpha * direction + omega * s
            residual = s - omega * (s - load(passed_r, row))
            direction = residual + beta * (direction - omega * (direction - load(passed_p, row)))
            store(z, row, value)
            store(r, row, residual)
            store(p, row, direction)
            store(passed_p, row, direction)
            residual_norm += magnitude(residual)
            size += magnitude(value)
        active = active * exceeds(residual_norm, spread(tolerance) * size)
        if not any_lane(active):
            break
    return active


@inlined
def _products(u: Floats, passed: Floats, shadow: Floats, rows: int) -> tuple[Lanes, Lanes, Lanes]:
    """Return the dot products shadow·t, u·t and t·t, where t = u - passed."""
    shadow_t = u_t = t_t = spread(0.0)
    for row in range(rows):
        t = load(u, row) - load(passed, row)
        shadow_t += spread(shadow[row]) * t
        u_t += load(u, row) * t
        t_t += t * t
    return shadow_t, u_t, t_t
