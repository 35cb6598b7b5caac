"""Eight floats as one value inside kernels, so that one pass over a graph solves eight systems.

Numba does not vectorise short inner loops. These intrinsics emit LLVM vectors, which become
whatever vector instructions the processor has. A block is an n × 8 array, and a lane is one of its
columns. In double precision, a row is one cache line. A plain vector can stand in for a block whose
lanes are all equal, which solves a single system in an eighth of the memory.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from gamine.arrays import Floats, Nodes
from gamine.kernels.compile import inlined

LANES = 8
_PLACES_LATER = 96  # A loop advances about this far during one read from memory.
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_ZERO, _ONE = ir.Constant(_VECTOR, [0.0] * LANES), ir.Constant(_VECTOR, [1.0] * LANES)
_TINY = ir.Constant(_VECTOR, [1e-150] * LANES)  # the square of anything less could underflow
# Arithmetic is in double precision, however a block is stored.
_STORED = {
    types.float64[:, ::1]: _VECTOR,
    types.float32[:, ::1]: ir.VectorType(ir.FloatType(), LANES),
}

Lanes = Any  # a value of eight floats, which exists only in compiled code


class _LanesType(types.Type):
    pass


_lanes = _LanesType("lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    """Tells Numba to represent lanes as an LLVM vector."""

    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def empty_blocks(count: int, rows: int) -> Floats:
    """Allocate `count` blocks that start on a cache line, which NumPy alone does not promise."""
    size = count * rows * LANES
    memory = np.empty(size + LANES)
    skip = -memory.ctypes.data % (8 * LANES) // 8
    return memory[skip : skip + size].reshape(count, rows, LANES)


def _row_address(context: Any, builder: Any, kind: Any, block: Any, row: Any) -> Any:
    data = context.make_array(kind)(context, builder, block).data
    rows = data if kind.ndim == 1 else builder.bitcast(data, _STORED[kind].as_pointer())
    return builder.gep(rows, [row])


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_ZERO, number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


@intrinsic
def load(_: Any, block: Any, row: Any) -> Any:
    """Return one row of a block as lanes. An entry of a plain vector fills every lane."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        value = builder.load(_row_address(context, builder, block, *args), align=4)
        return _spread(builder, value) if block.ndim == 1 else builder.fpext(value, _VECTOR)

    return _lanes(block, types.intp), emit


@intrinsic
def prefetch(_: Any, block: Any, row: Any) -> Any:
    """Hint that this row will soon be loaded. A row outside the block does no harm."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> None:
        address = builder.bitcast(_row_address(context, builder, block, *args), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [address, *map(cgutils.int32_t, (0, 3, 1))])  # read, keep, data

    return types.void(block, types.intp), emit


@inlined
def prefetch_later(values: Floats, nodes: Nodes, place: int) -> None:
    """Prefetch the entry that a loop over `values[nodes[place]]` will read a little later."""
    later = min(np.uint64(place) + np.uint64(_PLACES_LATER), np.uint64(len(nodes) - 1))
    prefetch(values, nodes[later])


@intrinsic
def store(_: Any, block: Any, row: Any, value: Any) -> Any:
    """Write lanes to one row of a block. A plain vector takes only the first lane."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> None:
        if block.ndim == 1:
            value = builder.extract_element(args[2], ir.IntType(32)(0))
        else:
            value = builder.fptrunc(args[2], _STORED[block])
        builder.store(value, _row_address(context, builder, block, *args[:2]), align=4)

    return types.void(block, types.intp, _lanes), emit


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """Return lanes that all hold this number."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return _spread(builder, args[0])

    return _lanes(types.float64), emit


@intrinsic
def magnitude(_: Any, value: Any) -> Any:
    """Return the absolute value of each lane."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        negative = builder.fcmp_ordered("<", args[0], _ZERO)
        return builder.select(negative, builder.fneg(args[0]), args[0])

    return _lanes(_lanes), emit


@intrinsic
def ratio(_: Any, numerator: Any, denominator: Any) -> Any:
    """Divide lane by lane, with 0 as the result wherever the denominator is 0."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.select(
            builder.fcmp_ordered("==", args[1], _ZERO), _ZERO, builder.fdiv(*args)
        )

    return _lanes(_lanes, _lanes), emit


@intrinsic
def exceeds(_: Any, value: Any, limit: Any) -> Any:
    """Return 1 in lanes where the value is above the limit or either is NaN, and 0 elsewhere."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", builder.fsub(*args), _TINY), _ZERO, _ONE)

    return _lanes(_lanes, _lanes), emit


@intrinsic
def select(_: Any, flags: Any, chosen: Any, otherwise: Any) -> Any:
    """Return `chosen` in lanes whose flag is not 0, and `otherwise` in the rest.

    Multiplying by the flags would not do the same, because 0 times NaN is NaN.
    """

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.select(builder.fcmp_ordered("!=", args[0], _ZERO), args[1], args[2])

    return _lanes(_lanes, _lanes, _lanes), emit


@intrinsic
def any_lane(_: Any, flags: Any) -> Any:
    """Return whether any lane's flag is not 0."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("!=", args[0], _ZERO), ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(_lanes), emit


def _define(operation: Callable[..., Any], instruction: str) -> None:
    """Make a Python operator work on two lane values, as this LLVM instruction."""

    @type_callable(operation)
    def result_type(_: Any) -> Any:
        return lambda left, right: _lanes if left == right == _lanes else None

    @lower_builtin(operation, _LanesType, _LanesType)
    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return getattr(builder, instruction)(*args)


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
