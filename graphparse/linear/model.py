"""A hashed linear model. A feature's weights for all outputs lie side by side, on one cache line or a few."""

from dataclasses import dataclass

import numpy as np

from graphparse.linear.templates import HASHING, Events, Hasher, hash_event, make_hasher
from graphparse.linear.words import Words
from treeconv.jit import inlined, kernel

NARROW = 8  # up to so many outputs, summing one at a time beats vector instructions


@dataclass(frozen=True, eq=False)
class Linear:
    """Gives each event `width` scores. Output k of the feature at f has the weight `weights[f + k] * scale`."""

    templates: tuple[str, ...]
    width: int
    weights: np.ndarray  # int8 once trained, float32 in a learner
    scale: float = 1.0
    hashing: str = HASHING

    def __post_init__(self) -> None:
        if self.hashing != HASHING:
            raise ValueError(f"unknown hashing scheme {self.hashing!r}")
        if self.weights.dtype not in (np.int8, np.float32) or self.weights.ndim != 1:
            raise ValueError("weights of the wrong type")
        if not (0 < self.width < len(self.weights) < 2**32 and 0 < self.scale < np.inf):
            raise ValueError("weights that don't fit their model")

    def hasher(self, fields: tuple[str, ...], words: Words) -> Hasher:
        return make_hasher(self.templates, fields, words, len(self.weights) - self.width)

    def score(self, events: Events) -> np.ndarray:
        """Return float32[events, width]."""
        scores = np.empty((len(events.values), self.width), np.float32)
        _score(self.hasher(events.fields, events.words), events.values, self.weights, self.scale, scores)
        return scores

    def contributions(self, events: Events) -> np.ndarray:
        """Return each template's share of the scores, as [events, templates, width]."""
        hasher = self.hasher(events.fields, events.words)
        features = np.empty((len(events.values), len(self.templates)), np.int64)
        for event, row in enumerate(features):
            hash_event(hasher, events.values, event)
            row[:] = hasher.features
        return self.weights[features[:, :, None] + np.arange(self.width)] * self.scale


@inlined
def add_weights(
    features: np.ndarray, weights: np.ndarray, scale: float, scores: np.ndarray, row: int
) -> None:
    """Set `scores[row]` to the scores of the given features."""
    width = np.uint64(scores.shape[1])
    if width <= NARROW:
        for output in range(width):
            total = np.float32(0)
            for feature in range(len(features)):
                total += np.float32(weights[features[feature] + output])
            scores[row, output] = total * scale
        return
    for output in range(width):
        scores[row, output] = 0
    for feature in range(len(features)):
        start = np.uint64(features[feature])
        for output in range(width):
            scores[row, output] += np.float32(weights[start + output])
    for output in range(width):
        scores[row, output] *= np.float32(scale)


@kernel
def _score(hasher: Hasher, values: np.ndarray, weights: np.ndarray, scale: float, scores: np.ndarray) -> None:
    for event in range(len(values)):
        hash_event(hasher, values, event)
        add_weights(hasher.features, weights, scale, scores, event)
