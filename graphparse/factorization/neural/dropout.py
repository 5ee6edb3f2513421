"""Dropout that draws a byte for each value. On a CPU, torch's own costs a tenth of an encoder's training."""

import torch
from torch import Tensor, nn


class Dropout(nn.Dropout):
    def forward(self, input: Tensor) -> Tensor:
        dropped = round(256 * self.p)
        if not (self.training and dropped):
            return input
        words = torch.empty(-(-input.numel() // 8), dtype=torch.int64, device=input.device)
        draws = words.random_(-(2**63), None).view(torch.uint8)[: input.numel()].view(input.shape)
        return input * (draws >= dropped).to(input.dtype).mul_(256 / (256 - dropped))
