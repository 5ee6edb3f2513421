"""Matrix products in 8-bit integers. Their sums are exact, so no row depends on the rows beside it.

Each row of inputs, and each output's weights, have a scale of their own. `instructions` has the ways in
which processors add the products up.
"""

import ctypes
import math
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from graphparse.factorization.compact.instructions import best_method
from graphparse.factorization.compact.lanes import (
    LANES,
    address,
    broadcast,
    highest,
    intrinsic,
    load,
    shuffle,
    spread,
    store,
)
from treeconv.jit import inlined, kernel, prefetch

LARGEST, ZERO = 127, 128  # an input is kept as ZERO plus its integer, since x86 wants it without a sign
# Of a run of inputs, alternate pairs may add up in 16 bits. That cannot overflow while their positive weights
# sum to at most 128, and their negative ones too. Rounding the eight of them may add 4.
RUN, HEAVIEST = 16, 124
METHOD = best_method()
ROWS, COLUMNS = METHOD.rows, METHOD.columns  # a tile of outputs, which stays in registers
add_run, STEPS, DEPTH = METHOD.add, METHOD.steps, METHOD.depth
INPUT, WEIGHT = (np.uint8, np.int8) if DEPTH == 4 else (np.int16, np.int16)
STRETCH = 64  # rows that pass a block of weights while it stays in the first cache
LINE = 64  # bytes of the cache
AHEAD = 24  # rows
PADDING = 64  # outputs come in multiples of this on every processor
MOST_INPUTS = 2**31 // (LARGEST * (ZERO + LARGEST))


class Rounded(NamedTuple):
    """The inputs of a layer."""

    values: np.ndarray  # INPUT[rows, inputs]
    scales: np.ndarray  # float32[rows]

    @classmethod
    def empty(cls, rows: int, inputs: int) -> "Rounded":
        return cls(np.empty((rows, inputs), INPUT), np.empty(rows, np.float32))


class Layer(NamedTuple):
    """An affine map, with its weights in the order that a tile reads them."""

    weights: np.ndarray  # WEIGHT[outputs / COLUMNS, inputs / DEPTH, COLUMNS * DEPTH]
    starts: np.ndarray  # int32[outputs]: where a sum starts, which makes up for ZERO in the inputs
    terms: np.ndarray  # float32[2, outputs]: the scale and the bias

    @classmethod
    def of(cls, weight: np.ndarray, bias: np.ndarray | float = 0.0) -> "Layer":
        """Round weight[outputs, inputs]."""
        outputs, inputs = weight.shape
        if inputs > MOST_INPUTS:
            raise ValueError("a layer has a size at which its sums could overflow")
        padded = np.zeros((-(-outputs // PADDING) * PADDING, inputs), np.float32)
        terms = np.zeros((2, len(padded)), np.float32)
        padded[:outputs], terms[1, :outputs] = weight, bias
        sides = (np.maximum(side, 0).reshape(len(padded), -1, RUN // 4, 2, 2) for side in (padded, -padded))
        heaviest = np.max([side.sum(axis=(2, 4), dtype=np.float64) for side in sides], axis=(0, 2, 3))
        terms[0] = heaviest.clip(1e-12) / HEAVIEST
        whole = np.rint(padded / terms[0, :, None]).astype(np.int32)
        weights = aligned((len(whole) // COLUMNS, inputs // DEPTH, COLUMNS * DEPTH), WEIGHT)
        weights[:] = whole.reshape(-1, COLUMNS, inputs // DEPTH, DEPTH).swapaxes(1, 2).reshape(weights.shape)
        return cls(weights, -ZERO * whole.sum(axis=1, dtype=np.int32), terms)

    def __call__(self, inputs: Rounded) -> np.ndarray:
        """Return float32[rows, padded outputs]."""
        rows, width = inputs.values.shape
        if width != DEPTH * self.weights.shape[1]:
            raise ValueError("the inputs don't fit the layer")
        outputs = aligned((rows, len(self.starts)), np.float32)
        multiply(self, inputs, rows, outputs)
        return outputs


def aligned(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """An empty array that starts on a cache line, so that no vector in it straddles two."""
    raw = np.empty(math.prod(shape) + LINE, dtype)
    start = ctypes.addressof(ctypes.c_char.from_buffer(raw.data))  # much faster than `raw.ctypes.data`
    return np.ndarray(shape, dtype, raw, -start % LINE)


@inlined
def fetch_ahead(outputs: np.ndarray, row: int, first: int, width: int) -> None:
    """Start fetching some columns of a later row. Rows lie too far apart for the processor to foresee it."""
    if row + AHEAD < len(outputs):
        for column in range(first, first + width, LANES):
            prefetch(outputs[row + AHEAD], column)


@inlined
def store_input(inputs: Rounded, row: int, column: int, steps: Any) -> None:
    """Keep lanes that lie within LARGEST of 0."""
    store(inputs.values, row, column, steps + (ZERO + 0.5))


@inlined
def round_row(source: np.ndarray, row: int, first: int, target: Rounded, place: int) -> None:
    """Fill row `place` of the target from `source[row, first:]`."""
    top, width = spread(1e-12), target.values.shape[1]
    for column in range(first, first + width, LANES):
        top = max(top, max(load(source, row, column), 0.0 - load(source, row, column)))
    target.scales[place] = highest(top) / LARGEST
    factor = 1 / target.scales[place]
    for column in range(0, width, LANES):
        store_input(target, place, column, load(source, row, first + column) * factor)


def _step_inputs(builder: Any, source: Any) -> list[Any]:
    """The inputs of a run's steps, from the words at `source`."""
    word = ir.IntType(32)
    if not METHOD.is_signed:  # x86 broadcasts a word as it loads it
        words = [builder.load(builder.gep(source, [word(step)]), align=1) for step in range(STEPS)]
        return [broadcast(builder, each, LANES) for each in words]
    # Arm multiplies by any one lane of a register. Turning a byte's top bit over takes ZERO away.
    kind = ir.VectorType(word, STEPS)
    unsigned = builder.load(builder.bitcast(source, kind.as_pointer()), align=1)
    signed = builder.xor(unsigned, kind([ZERO * 0x01010101] * STEPS))
    return [shuffle(builder, signed, [step] * LANES) for step in range(STEPS)]


@intrinsic(prefer_literal=True)
def _tile(
    _: Any,
    count: Any,
    weights: Any,
    starts: Any,
    terms: Any,
    inputs: Any,
    scales: Any,
    outputs: Any,
    row: Any,
    block: Any,
) -> Any:
    """Set `count` rows of a block of outputs."""
    if not isinstance(count, types.IntegerLiteral):
        return None
    word, number = ir.IntType(32), ir.FloatType()
    words, numbers, parts = ir.VectorType(word, LANES), ir.VectorType(number, LANES), COLUMNS // LANES

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def at(array: int, indices: list[Any], pointee: Any) -> Any:
            return address(context, builder, signature.args[array], arguments[array], indices, pointee)

        def fetch(pointer: Any, *offsets: Any) -> Any:
            return builder.load(builder.gep(pointer, offsets) if offsets else pointer, align=1)

        first, block = arguments[7:]
        index = first.type
        rows = [builder.add(first, index(offset)) for offset in range(count.literal_value)]
        columns = [builder.add(builder.mul(block, index(COLUMNS)), index(LANES * k)) for k in range(parts)]
        origins = [words(None) if METHOD.is_signed else fetch(at(2, [column], words)) for column in columns]
        sums = [[cgutils.alloca_once_value(builder, origin) for origin in origins] for _ in rows]
        sources = [at(4, [row, index(0)], word) for row in rows]
        tile = at(1, [block, index(0), index(0)], words)
        depth = builder.extract_value(context.make_array(weights)(context, builder, arguments[1]).shape, 1)
        with cgutils.for_range(builder, builder.udiv(depth, index(STEPS))) as loop:
            step = builder.mul(loop.index, index(STEPS))
            line = builder.gep(tile, [builder.mul(step, index(parts))])
            given = [_step_inputs(builder, builder.gep(source, [step])) for source in sources]
            for part in range(parts):
                own_weights = [fetch(line, index(k * parts + part)) for k in range(STEPS)]
                for own_inputs, some in zip(given, sums, strict=True):
                    run = list(zip(own_inputs, own_weights, strict=True))
                    builder.store(add_run(builder, builder.load(some[part]), run), some[part])
        for row, some in zip(rows, sums, strict=True):
            own = broadcast(builder, fetch(at(5, [row], number)), LANES)
            for column, total in zip(columns, some, strict=True):
                scale, bias = (fetch(at(3, [index(term), column], numbers)) for term in (0, 1))
                value = builder.fmul(builder.sitofp(builder.load(total), numbers), builder.fmul(own, scale))
                builder.store(builder.fadd(value, bias), at(6, [row, column], numbers), align=1)

    return types.void(
        count, weights, starts, terms, inputs, scales, outputs, types.intp, types.intp
    ), generate


@kernel
def multiply(layer: Layer, inputs: Rounded, rows: int, outputs: np.ndarray) -> None:
    """The first so many rows."""
    (weights, starts, terms), (values, scales) = layer, inputs
    for start in range(0, rows, STRETCH):
        stop = start + STRETCH if start + STRETCH < rows else rows
        spare = (stop - start) % ROWS  # two or more go quicker in a tile that repeats some other rows
        whole = stop if spare > 1 and stop > ROWS else stop - spare
        for block in range(len(weights)):
            for row in range(start, whole, ROWS):
                _tile(ROWS, weights, starts, terms, values, scales, outputs, min(row, stop - ROWS), block)
            for row in range(whole, stop):
                _tile(1, weights, starts, terms, values, scales, outputs, row, block)
