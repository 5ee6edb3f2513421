"""The sizes of the scorers above a network's word vectors."""

from dataclasses import dataclass

import numpy as np

DISTANCES = (1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 31)  # where each bucket starts
BUCKETS = 2 * len(DISTANCES) + 1
LEAK = 0.1  # the slope of a projection below 0
IMPOSSIBLE = -1e4  # finite, so that a loss can be taken over it


@dataclass(frozen=True)
class Shape:
    tags: int
    categories: int
    labels: int
    tops: bool  # whether the virtual root has arguments
    order: int
    arc_width: int = 384
    pair_width: int = 192
    chain_width: int = 64
    dropout: float = 0.15


def bucket(distance: np.ndarray) -> np.ndarray:
    return len(DISTANCES) + np.sign(distance) * np.searchsorted(DISTANCES, np.abs(distance), side="right")


def prior(distance: np.ndarray) -> np.ndarray:
    """Arcs are rare, and rarer with distance. Starting from that spares a network a first shock."""
    return -1 - 1.5 * np.log(np.abs(distance).clip(1, 30))
