"""The averaged perceptron (Collins 2002), which trains every linear model.

The caller says which way each output should move: by 1 toward the gold structure and away from the
predicted one, or by the gradient of the log loss where probabilities are wanted. Each weight has its
own step size, which shrinks as it is updated (AdaGrad).
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphparse.learning.model import Linear
from graphparse.learning.templates import Events, Hasher, hash_event
from treeconv.jit import inlined, kernel

LAG, SQUARES, PENDING = range(3)
CLIPPED = 1e-5  # the share of the weights that may overflow a byte, for the sake of the others' precision


class Memory(NamedTuple):
    """What training keeps. The mean weight is `weights - history[:, LAG] / clock`."""

    weights: np.ndarray  # float32[size]
    history: np.ndarray  # float32[size, 3]
    clock: np.ndarray  # float64[1]
    rate: float
    damping: float


class Learner:
    """Trains one `Linear`. `model` has the current weights, for use while training."""

    def __init__(
        self, templates: tuple[str, ...], width: int, size: int, rate: float = 0.1, damping: float = 1.0
    ):
        size += width
        self.memory = Memory(
            np.zeros(size, np.float32), np.zeros((size, 3), np.float32), np.ones(1), rate, damping
        )
        self.model = Linear(templates, width, self.memory.weights)

    def update(self, events: Events, rows: np.ndarray, outputs: np.ndarray, changes: np.ndarray) -> None:
        """Take one step, in which each (row, output) pulls its score by its change. Call it for each
        example, even with nothing to change, since the steps are what is averaged."""
        rows, outputs = np.ascontiguousarray(rows, np.int64), np.ascontiguousarray(outputs, np.int64)
        changes = np.ascontiguousarray(changes, np.float32)
        if (
            not len(rows) == len(outputs) == len(changes)
            or (outputs.astype(np.uint64) >= self.model.width).any()
        ):
            raise ValueError("each change needs a row and one of the model's outputs")
        _update(
            self.model.hasher(events.fields, events.words), events.values[rows], outputs, changes, self.memory
        )

    def follow(self, events: Events, changes: np.ndarray) -> None:
        """`update`, from a change for every event and output."""
        changes = changes.reshape(len(events.values), self.model.width)
        rows, outputs = np.nonzero(changes)
        self.update(events, rows, outputs, changes[rows, outputs])

    def averaged(self) -> Linear:
        """The mean of the weights over all steps, a byte each."""
        mean = self.memory.weights - self.memory.history[:, LAG] / np.float32(self.memory.clock[0])
        sizes = np.abs(mean[mean != 0])
        scale = float(np.quantile(sizes, 1 - CLIPPED)) / 127 if len(sizes) else 1.0
        return replace(
            self.model, weights=np.clip(np.rint(mean / scale), -127, 127).astype(np.int8), scale=scale
        )


@inlined
def move(memory: Memory, index: int, change: float) -> None:
    memory.history[index, SQUARES] += change * change
    step = memory.rate * change / np.sqrt(memory.damping + memory.history[index, SQUARES])
    memory.weights[index] += step
    memory.history[index, LAG] += step * memory.clock[0]


@kernel
def _update(
    hasher: Hasher, values: np.ndarray, outputs: np.ndarray, changes: np.ndarray, memory: Memory
) -> None:
    """Changes are summed first, so that a feature which gold and prediction share does not move at all."""
    for summed in (False, True):
        for event in range(len(values)):
            hash_event(hasher, values, event)
            for feature in hasher.features:
                index = feature + outputs[event]
                if not summed:
                    memory.history[index, PENDING] += changes[event]
                elif memory.history[index, PENDING] != 0:
                    move(memory, index, memory.history[index, PENDING])
                    memory.history[index, PENDING] = 0
    memory.clock[0] += 1


def table_size(words: int, per_word: float, most: int) -> int:
    """How many weights a model gets: enough to keep collisions rare, and few enough to stay in cache."""
    return int(min(max(words, 500) * per_word, most))


def epochs_for(words: int) -> int:
    """Small corpora need more passes."""
    return int(np.clip(round(1500 / np.sqrt(words + 1)), 3, 30))
