"""The teacher's large matrix products in 8-bit integers, forward and backward.

A processor with VNNI does them about five times as fast as in float32. Each row gets its own scale
(Wortsman et al. 2023), and the few loud channels of an input are shifted into the weights (Xiao et al. 2023).
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple

import numba
import numpy as np
import torch
from torch import Tensor
from torch.overrides import TorchFunctionMode

from graphparse.factorization.neural.hardware import hardware

SMALLEST = 768  # inputs and outputs of a layer that is worth it
_parallel = numba.njit(parallel=True, fastmath=True, error_model="numpy")


def integer_products() -> AbstractContextManager[Any]:
    """It changes nothing on a GPU, or on a processor without VNNI."""
    has_vnni = getattr(torch.cpu, "_is_vnni_supported", bool)()
    return _IntegerProducts() if has_vnni and hardware()[0].type == "cpu" else nullcontext()


class Rounded(NamedTuple):
    values: Tensor  # int8
    scales: np.ndarray  # of its rows, or of its columns


class _Layer:
    """What is kept of a linear layer between batches."""

    def __init__(self, weight: Tensor, inputs: Tensor):
        loudness = inputs.detach().float().square().mean(0).sqrt()
        self.damping = (loudness / loudness.mean()).clamp(min=1).sqrt().numpy()
        self.weight = weight
        self.fixed = None if weight.requires_grad else self._round()

    def rounded(self) -> Rounded:
        return self.fixed or self._round()

    def _round(self) -> Rounded:
        return _by_row(self.weight, self.damping)


class _IntegerProducts(TorchFunctionMode):
    def __init__(self) -> None:
        self.layers: dict[int, _Layer] = {}
        numba.set_num_threads(min(torch.get_num_threads(), numba.get_num_threads()))

    def __torch_function__(self, func: Callable, types: Any, args: Any = (), kwargs: Any = None) -> Any:
        if func is not torch.nn.functional.linear or kwargs or len(args) < 3 or min(args[1].shape) < SMALLEST:
            return func(*args, **(kwargs or {}))
        inputs, weight, bias = args
        flat = inputs.flatten(0, -2)
        if id(weight) not in self.layers:
            self.layers[id(weight)] = _Layer(weight, flat)
        outputs = _Linear.apply(flat, weight, bias, self.layers[id(weight)])
        return outputs.unflatten(0, inputs.shape[:-1]).to(inputs.dtype)


class _Linear(torch.autograd.Function):
    """Both gradients use the integers of the forward pass, whose scales move into the other operand."""

    @staticmethod
    def forward(ctx: Any, inputs: Tensor, weight: Tensor, bias: Tensor, layer: _Layer) -> Tensor:
        x, w = _by_row(inputs, 1 / layer.damping), layer.rounded()
        ctx.kept = x, w, layer.damping
        return _product(x, Rounded(w.values.T, w.scales), bias)

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        (gradient,), (x, w, damping) = gradients, ctx.kept
        below = own = None
        if ctx.needs_input_grad[0]:
            below = _product(_by_row(gradient, w.scales), Rounded(w.values, 1 / damping))
        if ctx.needs_input_grad[1]:
            values, scales = _by_column(gradient, x.scales)
            own = _product(Rounded(values.T, scales), Rounded(x.values, damping))
        return below, own, gradient.sum(0), None


def _array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().float().contiguous().numpy()


def _by_row(matrix: Tensor, column_weights: np.ndarray) -> Rounded:
    found = Rounded(torch.empty(matrix.shape, dtype=torch.int8), np.empty(len(matrix), np.float32))
    _round_rows(_array(matrix), column_weights, found.values.numpy(), found.scales)
    return found


def _by_column(matrix: Tensor, row_weights: np.ndarray) -> Rounded:
    found = Rounded(torch.empty(matrix.shape, dtype=torch.int8), np.full(matrix.shape[1], 1e-30, np.float32))
    _round_columns(_array(matrix), row_weights, found.values.numpy(), found.scales)
    return found


def _product(left: Rounded, right: Rounded, bias: Tensor | None = None) -> Tensor:
    sums = torch._int_mm(left.values, right.values)
    _to_floats(sums.numpy(), left.scales, right.scales, 0 * right.scales if bias is None else _array(bias))
    return sums.view(torch.float32)


@_parallel
def _round_rows(matrix: np.ndarray, weights: np.ndarray, values: np.ndarray, scales: np.ndarray) -> None:
    for row in numba.prange(len(matrix)):
        source, target, top = matrix[row], values[row], np.float32(1e-30).view(np.int32)
        for column in range(len(source)):  # positive floats are in the order of their bits, which vectorise
            top = max(top, np.float32(abs(source[column] * weights[column])).view(np.int32))
        scales[row] = np.int32(top).view(np.float32) / np.float32(127)
        factor = np.float32(1) / scales[row]
        for column in range(len(source)):
            target[column] = np.int32(np.rint(source[column] * weights[column] * factor))


@_parallel
def _round_columns(matrix: np.ndarray, weights: np.ndarray, values: np.ndarray, scales: np.ndarray) -> None:
    for row in range(len(matrix)):
        source, weight = matrix[row], weights[row] / np.float32(127)
        for column in range(len(source)):
            scales[column] = max(scales[column], abs(source[column]) * weight)
    factors = np.float32(1) / scales
    for row in numba.prange(len(matrix)):
        source, target, weight = matrix[row], values[row], weights[row]
        for column in range(len(source)):
            target[column] = np.int32(np.rint(source[column] * weight * factors[column]))


@_parallel
def _to_floats(sums: np.ndarray, rows: np.ndarray, columns: np.ndarray, bias: np.ndarray) -> None:
    """In place: each integer gives way to the bits of its float."""
    for row in numba.prange(len(sums)):
        line, scale = sums[row], rows[row]
        for column in range(len(line)):
            value = np.float32(line[column]) * scale * columns[column] + bias[column]
            line[column] = np.float32(value).view(np.int32)
