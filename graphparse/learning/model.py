"""A hashed linear model. A feature's weights for all outputs lie side by side, on one cache line or a few."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from graphparse.learning.templates import HASHING, Events, Hasher, Program, compile_templates, hash_block
from graphparse.learning.words import Words
from treeconv.jit import inlined, kernel, prefetch

BLOCK = 144  # events hashed at once: not a power of two, or the rows of a buffer would share cache sets
NARROW = 8  # up to so many outputs, summing one at a time beats vector instructions


@dataclass(frozen=True, eq=False)
class Linear:
    """Gives each event `width` scores. Output k of the feature at f weighs `weights[f + k] * scale`."""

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
        if (program := self._programs.get(fields)) is None:
            program = self._programs[fields] = compile_templates(self.templates, fields)
        buffers = np.zeros(len(program.atoms) + 1, np.uint64), np.empty(len(program.slots), np.uint32)
        return Hasher._make((*program, words.table, words.around, self._size, *buffers))

    @cached_property
    def _programs(self) -> dict[tuple[str, ...], Program]:
        """By their fields, since even hashing the templates takes long beside one short sentence."""
        return {}

    @cached_property
    def _size(self) -> np.uint64:
        return np.uint64(len(self.weights) - self.width)

    def make_sums(self) -> np.ndarray:
        """A buffer for `add_weights`, as narrow as cannot overflow."""
        return np.empty(
            self.width,
            np.int16 if self.weights.dtype == np.int8 and len(self.templates) < 256 else np.float32,
        )

    def score(self, events: Events) -> np.ndarray:
        """Return float32[events, width]."""
        fields, values, words = events
        hasher, scores = self.hasher(fields, words), np.zeros((len(values), self.width), np.float32)
        hashes, features = _buffers(hasher, min(len(values), BLOCK))
        _score(hasher, values, self.weights, self.scale, hashes, features, scores)
        return scores

    def contributions(self, events: Events) -> np.ndarray:
        """Return each template's share of the scores, as [events, templates, width]."""
        hasher = self.hasher(events.fields, events.words)
        hashes, features = _buffers(hasher, len(events.values))
        hash_block(hasher, events.values, hashes, features)
        return self.weights[features.T[:, :, None] + np.arange(self.width)] * self.scale


class Weigher(NamedTuple):
    """A `Linear`, ready for one batch."""

    hasher: Hasher
    weights: np.ndarray
    scale: float

    @classmethod
    def of(cls, model: Linear, fields: tuple[str, ...], words: Words) -> "Weigher":
        return cls(model.hasher(fields, words), model.weights, float(model.scale))


def check_model(model: Linear, width: int, fields: tuple[str, ...], nodes: tuple[str, ...]) -> None:
    """Raise ValueError unless the model has `width` outputs and reads words only through `nodes`."""
    atoms = compile_templates(model.templates, fields).atoms
    if model.width != width or any(fields[field] not in nodes for field in atoms[atoms[:, 2] >= 0, 0]):
        raise ValueError("the weights don't fit the parser")


def _buffers(hasher: Hasher, events: int) -> tuple[np.ndarray, np.ndarray]:
    hashes = np.empty((len(hasher.hashes), events), np.uint64)
    return hashes, np.empty((len(hasher.features), events), np.uint32)


@inlined
def add_weights(features: np.ndarray, weights: np.ndarray, sums: np.ndarray) -> None:
    """Set `sums` to each output's total weight, not yet scaled. Four features share each trip to `sums`."""
    width, odd = np.uint64(len(sums)), len(features) % 4
    for output in range(width):
        sums[output] = 0
    for feature in features:
        prefetch(weights, feature)
    for feature in features[:odd]:
        for output in range(width):
            sums[output] += weights[feature + output]
    for at in range(odd, len(features), 4):
        a, b, c, d = features[at], features[at + 1], features[at + 2], features[at + 3]
        for output in range(width):
            sums[output] += (
                weights[a + output] + weights[b + output] + weights[c + output] + weights[d + output]
            )


@kernel
def _score(
    hasher: Hasher,
    values: np.ndarray,
    weights: np.ndarray,
    scale: float,
    hashes: np.ndarray,
    features: np.ndarray,
    scores: np.ndarray,
) -> None:
    """Most weights are not in the cache, so each event asks for the next one's while it adds up its own."""
    width, templates = np.uint64(scores.shape[1]), np.uint64(len(features))
    for start in range(0, len(values), BLOCK):
        count = min(BLOCK, len(values) - start)
        hash_block(hasher, values[start : start + BLOCK], hashes, features)
        for event in range(count):
            own, following = np.uint64(event), np.uint64(min(event + 1, count - 1))
            row = scores[start + event]
            for output in range(width if width <= NARROW else np.uint64(0)):
                total = weights[0] - weights[0]
                for template in range(templates):
                    if output == 0:
                        prefetch(weights, features[template, following])
                    total += weights[features[template, own] + output]
                row[output] = total
            for template in range(templates if width > NARROW else np.uint64(0)):
                first = np.uint64(features[template, own])
                for output in range(width):
                    row[output] += np.float32(weights[first + output])
            for output in range(width):
                row[output] *= np.float32(scale)
