"""Matrix products in 16-bit integers. Their sums are exact, so no row depends on the rows beside it."""

import math
import os
from typing import Any, NamedTuple

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils

from graphparse.factorization.compact.lanes import address, broadcast, intrinsic, shuffle, store
from treeconv.jit import inlined, kernel

UNIT, LARGEST = 1024, 2**15 - 1  # an input of 1 as an integer, and the largest integer
# A tile of outputs stays in registers while its inputs pass: 16 of AVX-512's 32, or 8 of AVX2's 16.
_FEATURES = os.environ.get("NUMBA_CPU_FEATURES", binding.get_host_cpu_features().flatten())
ROWS, COLUMNS = 4, 64 if "+avx512bw" in _FEATURES else 16
PADDING = 64  # outputs come in multiples of this on every processor


class Layer(NamedTuple):
    """An affine map, with its weights in the order that a tile reads them."""

    weights: np.ndarray  # int16[outputs / COLUMNS, inputs / 2, COLUMNS * 2]: two inputs side by side
    terms: np.ndarray  # float32[2, outputs]: the scale and the bias

    @classmethod
    def of(cls, weight: np.ndarray, bias: np.ndarray | float = 0.0) -> "Layer":
        """Round weight[outputs, inputs] to as many bits as cannot overflow a sum."""
        outputs, inputs = weight.shape
        padded = np.zeros((-(-outputs // PADDING) * PADDING, inputs), np.float32)
        terms = np.zeros((2, len(padded)), np.float32)
        padded[:outputs], terms[1, :outputs] = weight, bias
        steps = np.abs(padded).max(axis=1).clip(1e-12) / np.float32((2**31 - 1) // (inputs * LARGEST))
        terms[0] = steps / UNIT
        tiles = np.rint(padded / steps[:, None]).reshape(-1, COLUMNS, inputs // 2, 2).swapaxes(1, 2)
        weights = aligned((len(tiles), inputs // 2, 2 * COLUMNS), np.int16)
        weights[:] = tiles.reshape(weights.shape)
        return cls(weights, terms)

    def __call__(self, inputs: np.ndarray) -> np.ndarray:
        """From int16[rows, inputs] in UNITs to float32[rows, padded outputs]."""
        if inputs.shape[1] != 2 * self.weights.shape[1]:
            raise ValueError("the inputs don't fit the layer")
        outputs = aligned((len(inputs), self.terms.shape[1]), np.float32)
        multiply(self, inputs, outputs)
        return outputs


def aligned(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """An empty array that starts on a cache line, so that no vector in it straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.empty(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


@inlined
def store_input(inputs: np.ndarray, row: int, column: int, values: Any) -> None:
    """Keep lanes as the input of a layer."""
    store(inputs, row, column, max(min(values * UNIT, LARGEST), -LARGEST))


@intrinsic(prefer_literal=True)
def _tile(
    _: Any, count: Any, weights: Any, terms: Any, inputs: Any, outputs: Any, row: Any, block: Any
) -> Any:
    """Set `count` rows of a block of outputs. LLVM turns each sum of pairs into `pmaddwd` or its like."""
    if not isinstance(count, types.IntegerLiteral):
        return None
    sums, pairs = ir.VectorType(ir.IntType(32), COLUMNS), ir.VectorType(ir.IntType(16), 2 * COLUMNS)
    floats, wide = ir.VectorType(ir.FloatType(), COLUMNS), ir.VectorType(ir.IntType(32), 2 * COLUMNS)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def at(array: int, indices: list[Any], pointee: Any) -> Any:
            return address(context, builder, signature.args[array], arguments[array], indices, pointee)

        first, block = arguments[5:]
        index = first.type
        rows = [builder.add(first, index(offset)) for offset in range(count.literal_value)]
        totals = [cgutils.alloca_once_value(builder, sums(None)) for _ in rows]
        sources = [at(3, [row, index(0)], ir.IntType(32)) for row in rows]
        tile = at(1, [block, index(0), index(0)], pairs)
        depth = builder.extract_value(context.make_array(weights)(context, builder, arguments[1]).shape, 1)
        with cgutils.for_range(builder, depth) as loop:
            left = builder.sext(builder.load(builder.gep(tile, [loop.index]), align=1), wide)
            for source, total in zip(sources, totals, strict=True):
                pair = broadcast(builder, builder.load(builder.gep(source, [loop.index]), align=1), COLUMNS)
                products = builder.mul(left, builder.sext(builder.bitcast(pair, pairs), wide))
                halves = (shuffle(builder, products, [*range(odd, 2 * COLUMNS, 2)]) for odd in (0, 1))
                builder.store(builder.add(builder.load(total), builder.add(*halves)), total)
        column = builder.mul(block, index(COLUMNS))
        scale, bias = (builder.load(at(2, [index(term), column], floats), align=1) for term in (0, 1))
        for row, total in zip(rows, totals, strict=True):
            value = builder.fadd(builder.fmul(builder.sitofp(builder.load(total), floats), scale), bias)
            builder.store(value, at(4, [row, column], floats), align=1)

    return types.void(count, weights, terms, inputs, outputs, types.intp, types.intp), generate


@kernel
def multiply(layer: Layer, inputs: np.ndarray, outputs: np.ndarray) -> None:
    """A block of weights stays in the first cache while a few hundred rows pass it."""
    weights, terms = layer
    for start in range(0, len(inputs), 256):
        stop = min(start + 256, len(inputs))
        whole = stop - (stop - start) % ROWS
        for block in range(len(weights)):
            for row in range(start, whole, ROWS):
                _tile(ROWS, weights, terms, inputs, outputs, row, block)
            for row in range(whole, stop):
                _tile(1, weights, terms, inputs, outputs, row, block)
