"""The pieces that several of a network's scorers are made of."""

import numpy as np
import torch
from torch import Tensor, nn

from graphparse.factorization.neural.dropout import Dropout
from graphparse.factorization.neural.shape import LEAK


def projection(width: int, hidden: int, dropout: float) -> nn.Module:
    return nn.Sequential(nn.Linear(width, hidden), nn.LeakyReLU(LEAK), Dropout(dropout))


def rows(table: Tensor, index: np.ndarray) -> Tensor:
    return table.index_select(0, torch.as_tensor(index, device=table.device))


def as_array(scores: Tensor) -> np.ndarray:
    return scores.detach().float().cpu().contiguous().numpy()
