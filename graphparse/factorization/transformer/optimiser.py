"""AdamW over weights that may be held in bfloat16, with a state that can be saved as arrays."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

BETAS = (0.9, 0.98)
WEIGHT_DECAY = 0.01
WARM_UP = 0.06  # as a share of training
MAX_NORM = 5.0
_MOMENTS = ("step", "exp_avg", "exp_avg_sq")


class Optimiser:
    """Updates are too small for bfloat16, so they add up in float32 masters that the weights copy.

    On a CPU this is much faster than autocast, which converts every weight and activation at every step.
    """

    def __init__(self, groups: Sequence[tuple[Sequence[nn.Parameter], float]]):
        """Take groups of float32 weights with their peak rates. Narrow the weights only afterwards."""
        self.weights = [weight for weights, _ in groups for weight in weights]
        copies = [{"params": [w.detach().clone() for w in weights], "peak": rate} for weights, rate in groups]
        self.adam = torch.optim.AdamW(copies, betas=BETAS, weight_decay=WEIGHT_DECAY, fused=True)
        self.masters: list[Tensor] = [
            master for group in self.adam.param_groups for master in group["params"]
        ]
        self.gradients = [torch.zeros_like(master) for master in self.masters]
        for master, gradient in zip(self.masters, self.gradients, strict=True):
            master.grad = gradient

    @torch.no_grad()
    def step(self, progress: float) -> None:
        """Apply and clear the gradients. The rate rises and then falls to 0 as `progress` goes to 1."""
        for weight, gradient in zip(self.weights, self.gradients, strict=True):
            gradient.zero_() if weight.grad is None else gradient.copy_(weight.grad)
            weight.grad = None
        nn.utils.clip_grad_norm_(self.masters, MAX_NORM)
        for group in self.adam.param_groups:
            group["lr"] = group["peak"] * min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP))
        self.adam.step()
        self._publish()

    def state(self) -> list[np.ndarray]:
        """Each master with its moments. There must have been a step."""
        tensors = [(master, *(self.adam.state[master][key] for key in _MOMENTS)) for master in self.masters]
        return [tensor.cpu().numpy() for row in tensors for tensor in row]

    def restore(self, state: Sequence[np.ndarray]) -> None:
        arrays = iter(state)
        for master in self.masters:
            master.copy_(torch.tensor(next(arrays)))
            self.adam.state[master] = {
                key: torch.tensor(next(arrays), device=master.device) for key in _MOMENTS
            }
        self._publish()

    @torch.no_grad()
    def _publish(self) -> None:
        for weight, master in zip(self.weights, self.masters, strict=True):
            weight.copy_(master)
