"""The teacher's large matrix products in 8-bit integers, forward and backward, by the parser's kernel.

Each row gets its own scale (Wortsman et al. 2023), and the few loud channels of an input are shifted into
the weights (Xiao et al. 2023).
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numba
import numpy as np
import torch
from llvmlite import ir
from torch import Tensor
from torch.overrides import TorchFunctionMode

from graphparse.factorization.compact.lanes import FLOATS, LANES, address, intrinsic
from graphparse.factorization.compact.products import (
    COLUMNS,
    DEPTH,
    HEAVIEST,
    LARGEST,
    PADDING,
    RUN,
    ZERO,
    Layer,
    Rounded,
    aligned,
    multiply,
)
from graphparse.factorization.neural.hardware import hardware

SMALLEST = 256  # inputs and outputs of a layer that is worth it
TINY = np.float32(1e-30)
_parallel = numba.njit(parallel=True, fastmath=True, error_model="numpy")


def integer_products(network: torch.nn.Module | None = None) -> AbstractContextManager[Any]:
    """It changes nothing on a GPU, or on a processor that cannot multiply bytes.

    A `network` is widened to float32, since converting from bfloat16 at each product would cost a third more.
    """
    if DEPTH != 4 or hardware()[0].type != "cpu":
        return nullcontext()
    if network:
        network.float()
    return _IntegerProducts()


class _Kept:
    """What is kept of a linear layer between batches."""

    def __init__(self, weight: Tensor, bias: Tensor, inputs: Tensor):
        loudness = inputs.detach().float().square().mean(0).sqrt()
        self.damping = (loudness / loudness.mean()).clamp(min=1).sqrt().numpy()
        self.weight, self.bias = weight, bias
        self.fixed = None if weight.requires_grad else self._round()

    def rounded(self) -> Layer:
        return self.fixed or self._round()

    def _round(self) -> Layer:
        layer = _by_column(_transposed(_array(self.weight)), self.damping)
        layer.terms[1] = _array(self.bias)
        return layer


class _IntegerProducts(TorchFunctionMode):
    def __init__(self) -> None:
        self.layers: dict[int, _Kept] = {}
        threads = torch.get_num_threads()
        numba.set_num_threads(min(threads, numba.get_num_threads()))
        torch.set_num_threads(threads)  # starting numba's pool resets OpenMP's count, which the two share

    def __torch_function__(self, func: Callable, types: Any, args: Any = (), kwargs: Any = None) -> Any:
        if func is not torch.nn.functional.linear or kwargs or len(args) < 3 or not _suits(args[1]):
            return func(*args, **(kwargs or {}))
        inputs, weight, bias = args
        flat = inputs.flatten(0, -2)
        if id(weight) not in self.layers:
            self.layers[id(weight)] = _Kept(weight, bias, flat)
        outputs = _Linear.apply(flat, weight, bias, self.layers[id(weight)])
        return outputs.unflatten(0, inputs.shape[:-1]).to(inputs.dtype)


def _suits(weight: Tensor) -> bool:
    return all(size >= SMALLEST and size % PADDING == 0 for size in weight.shape)


class _Linear(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, inputs: Tensor, weight: Tensor, bias: Tensor, kept: _Kept) -> Tensor:
        ctx.operands = _array(inputs), _array(weight)
        return _product(_by_row(ctx.operands[0], 1 / kept.damping), kept.rounded())

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        gradient, (inputs, weight), wanted = _array(gradients[0]), ctx.operands, ctx.needs_input_grad
        below = _product(_by_row(gradient), _by_column(weight)) if wanted[0] else None
        own = (
            _product(_by_row(_transposed(_filled(gradient))), _by_column(_filled(inputs)))
            if wanted[1]
            else None
        )
        return below, own, gradients[0].sum(0), None


def _array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().float().contiguous().numpy()


def _filled(matrix: np.ndarray) -> np.ndarray:
    """With rows of zeros up to a whole number of runs."""
    return np.pad(matrix, ((0, -len(matrix) % RUN), (0, 0))) if len(matrix) % RUN else matrix


def _transposed(matrix: np.ndarray) -> np.ndarray:
    found = aligned(matrix.shape[::-1], np.float32)
    _transpose(matrix, found)
    return found


def _by_row(matrix: np.ndarray, column_weights: np.ndarray | None = None) -> Rounded:
    found, width = Rounded.empty(*matrix.shape), matrix.shape[1]
    _round_rows(matrix, np.ones(width, np.float32) if column_weights is None else column_weights, *found)
    return found


def _by_column(matrix: np.ndarray, row_weights: np.ndarray | None = None) -> Layer:
    """What `Layer.of` makes of its transpose, fast enough to be done at every step."""
    inputs, outputs = matrix.shape
    row_weights = np.ones(inputs, np.float32) if row_weights is None else row_weights
    heaviest, sums = (np.zeros((inputs // RUN, outputs), kind) for kind in (np.float32, np.int32))
    _weigh_runs(matrix, row_weights, heaviest)
    terms = np.zeros((2, outputs), np.float32)
    terms[0] = heaviest.max(axis=0).clip(TINY) / HEAVIEST
    words = aligned((outputs // COLUMNS, inputs // DEPTH, COLUMNS), np.int32)
    _pack(matrix, row_weights, 1 / terms[0], words, sums)
    return Layer(words.view(np.int8), -ZERO * sums.sum(axis=0, dtype=np.int32), terms)


def _product(left: Rounded, right: Layer) -> Tensor:
    outputs = torch.empty(len(left.scales), len(right.starts))
    _multiply_in_shares(*left, *right, outputs.numpy(), numba.get_num_threads())
    return outputs


@_parallel
def _multiply_in_shares(
    values: np.ndarray,
    scales: np.ndarray,
    weights: np.ndarray,
    starts: np.ndarray,
    terms: np.ndarray,
    outputs: np.ndarray,
    shares: int,
) -> None:
    size = -(-len(values) // (4 * shares)) * 4
    for share in numba.prange(shares):
        rows = slice(share * size, (share + 1) * size)
        multiply(
            Layer(weights, starts, terms),
            Rounded(values[rows], scales[rows]),
            len(scales[rows]),
            outputs[rows],
        )


@intrinsic
def _transpose_square(_: Any, matrix: Any, found: Any, row: Any, column: Any) -> Any:
    """Four rounds of riffling the upper rows with the lower ones."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def line(array: int, first: Any, offset: int, start: Any) -> Any:
            indices = [builder.add(first, first.type(offset)), start]
            return address(context, builder, signature.args[array], arguments[array], indices, FLOATS)

        (top, left), half = arguments[2:], LANES // 2
        lines = [builder.load(line(0, top, at, left), align=1) for at in range(LANES)]
        riffles = [[first + at // 2 + at % 2 * LANES for at in range(LANES)] for first in (0, half)]
        masks = [ir.VectorType(ir.IntType(32), LANES)(riffle) for riffle in riffles]
        for _ in range(4):
            lines = [builder.shuffle_vector(*lines[at::half], mask) for at in range(half) for mask in masks]
        for at, values in enumerate(lines):
            builder.store(values, line(1, left, at, top), align=1)

    return numba.void(matrix, found, numba.intp, numba.intp), generate


@_parallel
def _transpose(matrix: np.ndarray, found: np.ndarray) -> None:
    for band in numba.prange(len(matrix) // LANES):
        for column in range(0, len(found), LANES):
            _transpose_square(matrix, found, LANES * band, column)


@_parallel
def _round_rows(matrix: np.ndarray, weights: np.ndarray, values: np.ndarray, scales: np.ndarray) -> None:
    for row in numba.prange(len(matrix)):
        source, target, top = matrix[row], values[row], np.float32(TINY).view(np.int32)
        for column in range(len(source)):  # positive floats are in the order of their bits, which vectorise
            top = max(top, np.float32(abs(source[column] * weights[column])).view(np.int32))
        scales[row] = np.int32(top).view(np.float32) / np.float32(LARGEST)
        factor = np.float32(1) / scales[row]
        for column in range(len(source)):
            target[column] = np.int32(source[column] * weights[column] * factor + np.float32(ZERO + 0.5))


@_parallel
def _weigh_runs(matrix: np.ndarray, weights: np.ndarray, heaviest: np.ndarray) -> None:
    for run in numba.prange(len(heaviest)):
        target = heaviest[run]
        for first in (RUN * run, RUN * run + 2):
            for column in range(len(target)):
                total = size = np.float32(0)
                for member in range(RUN // 2):
                    row = np.uint64(first + member // 2 * 4 + member % 2)
                    total += matrix[row, column] * weights[row]
                    size += abs(matrix[row, column] * weights[row])
                target[column] = max(target[column], (size + abs(total)) * np.float32(0.5))


@_parallel
def _pack(
    matrix: np.ndarray, weights: np.ndarray, factors: np.ndarray, words: np.ndarray, sums: np.ndarray
) -> None:
    """A word holds the bytes of four inputs."""
    for run in numba.prange(len(sums)):
        line, totals = np.empty(len(factors), np.int32), sums[run]
        for step in range(RUN // 4 * run, RUN // 4 * (run + 1)):
            for column in range(len(line)):
                word = total = np.int32(0)
                for byte in range(4):
                    row = np.uint64(4 * step + byte)
                    whole = np.int32(np.rint(matrix[row, column] * weights[row] * factors[column]))
                    word, total = np.int32(word | (whole & 255) << 8 * byte), np.int32(total + whole)
                line[column] = word
                totals[column] += total
            for block in range(len(words)):
                for column in range(COLUMNS):
                    words[block, np.uint64(step), column] = line[block * COLUMNS + column]
