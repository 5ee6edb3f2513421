"""Sixteen float32 values as one, for kernels whose loops are too short for the compiler to vectorise.

The code is portable vector IR, which LLVM fits to the processor at hand. Nothing is fused or reordered,
so every processor gives the same bits. Lanes take + - * /, `min` and `max`, with lanes or with a number.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

LANES = 16
FLOATS = ir.VectorType(ir.FloatType(), LANES)


intrinsic: Any = extending.intrinsic  # its own types would ask callers for the typing context


class Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("lanes")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes):
        super().__init__(manager, kind, FLOATS)


def address(context: Any, builder: Any, kind: Any, array: Any, indices: list[Any], pointee: Any) -> Any:
    """A pointer to an element of a C-contiguous array. Where bounds are checked, its own are."""
    proxy = context.make_array(kind)(context, builder, array)
    pointer = cgutils.get_item_pointer(
        context, builder, kind, proxy, indices, boundscheck=context.enable_boundscheck
    )
    return builder.bitcast(pointer, pointee.as_pointer())


def shuffle(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(
        vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), len(places)), places)
    )


def broadcast(builder: Any, value: Any, count: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, count), ir.Undefined)
    return shuffle(builder, builder.insert_element(empty, value, ir.IntType(32)(0)), [0] * count)


def _vector_at(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    if kind.layout != "C":
        raise TypeError("lanes lie side by side only in a C-contiguous array")
    indices = [context.cast(builder, arguments[at], signature.args[at], types.intp) for at in (1, 2)]
    vector = ir.VectorType(context.get_data_type(kind.dtype), LANES)
    return address(context, builder, kind, arguments[0], indices, vector)


def _widened(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if isinstance(kind, Lanes):
        return value
    return broadcast(builder, context.cast(builder, value, kind, types.float32), LANES)


@intrinsic
def load(_: Any, array: Any, row: Any, column: Any) -> Any:
    """`array[row, column : column + LANES]`, of float32 or int8. No index may be negative."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = builder.load(_vector_at(context, builder, signature, arguments), align=1)
        return found if array.dtype == types.float32 else builder.sitofp(found, FLOATS)

    return Lanes()(array, row, column), generate


@intrinsic
def store(_: Any, array: Any, row: Any, column: Any, values: Any) -> Any:
    """The reverse of `load`. Values that go to integers must fit them, and are rounded toward 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        stored = _widened(context, builder, arguments[3], values)
        if isinstance(array.dtype, types.Integer):
            whole = builder.fptosi(stored, ir.VectorType(ir.IntType(32), LANES))
            stored = builder.trunc(whole, ir.VectorType(context.get_value_type(array.dtype), LANES))
        builder.store(stored, _vector_at(context, builder, signature, arguments), align=1)

    return types.void(array, row, column, values), generate


@intrinsic
def spread(_: Any, value: Any) -> Any:
    """The same number in every lane."""
    return Lanes()(value), lambda context, builder, _, arguments: _widened(
        context, builder, arguments[0], value
    )


def _larger(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", one, other), one, other)


def _fold(instruction: Any, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = arguments[0]
    while half := vector.type.count // 2:
        vector = instruction(
            builder, *(shuffle(builder, vector, [*range(at, at + half)]) for at in (0, half))
        )
    return builder.extract_element(vector, ir.IntType(32)(0))


@intrinsic
def total(_: Any, values: Any) -> Any:
    """The sum of the lanes."""
    return types.float32(values), partial(_fold, ir.IRBuilder.fadd)


@intrinsic
def highest(_: Any, values: Any) -> Any:
    return types.float32(values), partial(_fold, _larger)


def _lower(instruction: Any, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pairs = zip(arguments, signature.args, strict=True)
    return instruction(builder, *(_widened(context, builder, *pair) for pair in pairs))


def _define(symbols: tuple[Any, ...], instruction: Callable[[Any, Any, Any], Any]) -> None:
    """Lower an operator straight to its instruction: an overload would be compiled as a function."""

    def typer(_: Any) -> Any:
        return lambda left, right: Lanes() if Lanes() in (left, right) else None

    for symbol in symbols:
        type_callable(symbol)(typer)
        for kinds in ((Lanes, Lanes), (Lanes, types.Number), (types.Number, Lanes)):
            lower_builtin(symbol, *kinds)(partial(_lower, instruction))


_define((operator.add, operator.iadd), ir.IRBuilder.fadd)
_define((operator.sub,), ir.IRBuilder.fsub)
_define((operator.mul, operator.imul), ir.IRBuilder.fmul)
_define((operator.truediv,), ir.IRBuilder.fdiv)
_define((max,), _larger)
_define((min,), lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
