"""Optimisers over weights that may be held in bfloat16, with a state that can be saved as arrays."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

BETAS = (0.9, 0.98)
WEIGHT_DECAY = 0.01
WARM_UP = 0.06  # as a share of training
MAX_NORM = 5.0
MOMENTUM, NEWTON_SCHULZ = 0.95, (3.4445, -4.775, 2.0315)

Method = Callable[[list[Tensor]], torch.optim.Optimizer]


def adam(weights: list[Tensor], decay: float = WEIGHT_DECAY) -> torch.optim.Optimizer:
    return torch.optim.AdamW(weights, betas=BETAS, weight_decay=decay, fused=True)


def sparse_adam(weights: list[Tensor]) -> torch.optim.Optimizer:
    """For tables, of which a step meets only a few rows."""
    return torch.optim.SparseAdam(weights, betas=BETAS)


class Muon(torch.optim.Optimizer):
    """For matrices that start from nothing (Jordan et al. 2024), at a rate on Adam's scale.

    Torch's own always works in bfloat16, which on most processors takes as long as the network does.
    """

    def __init__(self, weights: list[Tensor], decay: float = WEIGHT_DECAY):
        super().__init__(weights, {"lr": 0.0, "decay": decay})

    @torch.no_grad()
    def step(self, closure: Any = None) -> Any:
        (group,) = self.param_groups
        for weight in (weight for weight in group["params"] if weight.grad is not None):
            momentum = self.state[weight].setdefault("momentum_buffer", torch.zeros_like(weight))
            update = _orthogonal(weight.grad.lerp(momentum.lerp_(weight.grad, 1 - MOMENTUM), MOMENTUM))
            weight.mul_(1 - group["lr"] * group["decay"])
            weight.sub_(update, alpha=0.2 * group["lr"] * max(weight.shape) ** 0.5)


def _orthogonal(matrix: Tensor) -> Tensor:
    """Bring the singular values near to 1, by Newton-Schulz iteration."""
    if len(matrix) > matrix.shape[1]:
        return _orthogonal(matrix.T).T
    found, (linear, cubic, quintic) = matrix / matrix.norm().clamp(min=1e-7), NEWTON_SCHULZ
    for _ in range(5):
        gram = found @ found.T
        found = found.addmm(gram.addmm(gram, gram, beta=cubic, alpha=quintic), found, beta=linear)
    return found


class Optimiser:
    """Updates are too small for bfloat16, so they add up in float32 masters that the weights copy.

    On a CPU this is much faster than autocast, which converts every weight and activation at every step.
    """

    def __init__(self, groups: Sequence[tuple[Sequence[nn.Parameter], Method, float]], size: int):
        """Take groups of float32 weights with their peak rates. Narrow the weights only afterwards.

        A step's loss is to be divided by `size`.
        """
        self.size, self.methods = size, []
        self.pairs: list[tuple[nn.Parameter, Tensor, torch.optim.Optimizer]] = []
        for weights, method, rate in groups:
            masters = [weight.detach() for weight in weights]  # they share memory until a weight is narrowed
            self.methods.append((method(masters), rate))
            self.pairs += [(*pair, self.methods[-1][0]) for pair in zip(weights, masters, strict=True)]
        self.gradients: dict[int, Tensor] = {}

    @torch.no_grad()
    def step(self, progress: float) -> None:
        """Apply and clear the gradients. The rate rises and then falls to 0 as `progress` goes to 1."""
        for at, (weight, master, _) in enumerate(self.pairs):
            gradient, weight.grad = weight.grad, None
            if gradient is not None and gradient.dtype != master.dtype:
                if at not in self.gradients:
                    self.gradients[at] = torch.empty_like(master)
                gradient = self.gradients[at].copy_(gradient)
            master.grad = gradient
        dense = [
            master for _, master, _ in self.pairs if master.grad is not None and not master.grad.is_sparse
        ]
        nn.utils.clip_grad_norm_(dense, MAX_NORM)
        for method, peak in self.methods:
            method.param_groups[0]["lr"] = peak * min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP))
            method.step()
        self._publish()

    def state(self) -> list[dict[str, np.ndarray]]:
        """Each master, under "", with its moments."""
        found = ({"": master, **method.state[master]} for _, master, method in self.pairs)
        return [{key: torch.as_tensor(value).cpu().numpy() for key, value in each.items()} for each in found]

    def restore(self, state: Sequence[dict[str, np.ndarray]], absent: Sequence[Tensor] = ()) -> None:
        """The `absent` weights have no entry in the state, and stay as they are."""
        pairs = [pair for pair in self.pairs if not any(pair[0] is weight for weight in absent)]
        for (_, master, method), arrays in zip(pairs, state, strict=True):
            tensors = {key: torch.tensor(array, device=master.device) for key, array in arrays.items()}
            master.copy_(tensors.pop(""))
            method.state[master] = {
                key: value if value.is_floating_point() else int(value) for key, value in tensors.items()
            }
        self._publish()

    @torch.no_grad()
    def _publish(self) -> None:
        for weight, master, _ in self.pairs:
            if weight.dtype != master.dtype:
                weight.copy_(master)
