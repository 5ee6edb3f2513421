"""Maximum-entropy classification, for words from left to right or for any events."""

from typing import NamedTuple

import numpy as np

from graphparse.learning.learner import Learner, Memory, move
from graphparse.learning.model import NARROW, Linear, add_weights
from graphparse.learning.templates import Events, Hasher, hash_event
from graphparse.learning.words import COLUMNS
from treeconv.jit import inlined, kernel

NEGLIGIBLE = 9.0  # a class this far below the best, in log probability, counts as impossible
RULED_OUT = -(2**15)  # below any sum of weights
SMALLEST_CHANGE = 0.02  # in a wide model, skipping smaller ones keeps training quick and the weights sparse


class Choices(NamedTuple):
    """The best two classes of each event, and the probability of the best."""

    best: np.ndarray  # int32[events]
    second: np.ndarray  # int32[events]; -1 where no other class is worth a thought
    probability: np.ndarray  # float32[events]


class Limits(NamedTuple):
    """An event may take only the classes whose `need` is at most its own `room`."""

    need: np.ndarray  # [classes]
    room: np.ndarray  # [events]


_NO_LIMITS = Limits(np.empty(0, np.int32), np.empty(0, np.int32))


def classify(
    model: Linear, events: Events, column: str | None = None, limits: Limits | None = None
) -> Choices:
    """Choose a class for each event in turn.

    With a `column`, each choice is stored there for the node in the event's first field, where the
    features of later events can see it.
    """
    count = len(events.values)
    if limits is None:
        limits = _NO_LIMITS
    elif (len(limits.need), len(limits.room)) == (model.width, count):
        limits = Limits(np.asarray(limits.need, np.int32), np.asarray(limits.room, np.int32))
    else:
        raise ValueError("the limits don't fit the events")
    choices = Choices(np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.float32))
    hasher, sums = model.hasher(events.fields, events.words), model.make_sums()
    _classify(hasher, events.values, model.weights, model.scale, _index(column), limits, sums, choices)
    return choices


def probabilities(model: Linear, events: Events) -> np.ndarray:
    """Return float32[events, classes]."""
    scores = model.score(events)
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def log_probabilities(model: Linear, events: Events) -> np.ndarray:
    """Return float32[nodes, classes], for an event at each word. A root's row is 0."""
    scores = model.score(events)
    scores -= scores.max(axis=1, keepdims=True)
    scores -= np.log(np.exp(scores).sum(axis=1, keepdims=True))
    rows = np.zeros((len(events.words.root), model.width), np.float32)
    rows[events.words.nodes] = scores
    return rows


def fit(
    learner: Learner,
    events: Events,
    gold: np.ndarray,
    epochs: int,
    random: np.random.Generator,
    column: str | None = None,
) -> Linear:
    """Train on the log loss. A gold class of -1 teaches nothing.

    With a `column`, the events are the words, and each sees the model's own earlier choices.
    """
    gold, model = np.ascontiguousarray(gold, np.int32), learner.model
    if len(gold) != len(events.values) or (gold >= model.width).any():
        raise ValueError("each event needs one of the model's classes")
    hasher, sums = model.hasher(events.fields, events.words), model.make_sums()
    for _ in range(epochs):
        if column is None:
            order = random.permutation(len(gold))
        else:
            order = events.words.word_indices(random.permutation(len(events.words)))
        _learn(hasher, events.values, gold, order.astype(np.int64), _index(column), learner.memory, sums)
    return learner.averaged()


def _index(column: str | None) -> int:
    return -1 if column is None else COLUMNS[column]


@inlined
def _softmax(sums: np.ndarray, scale: float) -> tuple[int, int, float]:
    """Return the best two classes, and the sum of all classes' odds against the best."""
    top = sums[0]
    for output in range(np.uint64(len(sums))):
        top = max(top, sums[output])
    best, second, total, floor = -1, -1, 0.0, np.float32(top - NEGLIGIBLE / scale)
    for output in range(len(sums)):
        if np.float32(sums[output]) >= floor:
            total += np.exp(np.float32((sums[output] - top) * scale))
            if best < 0 and sums[output] == top:
                best = output
            elif second < 0 or sums[output] > sums[second]:
                second = output
    return max(best, 0), second, total


@kernel
def _classify(
    hasher: Hasher,
    values: np.ndarray,
    weights: np.ndarray,
    scale: float,
    column: int,
    limits: Limits,
    sums: np.ndarray,
    choices: Choices,
) -> None:
    for event in range(len(values)):
        hash_event(hasher, values, event)
        add_weights(hasher.features, weights, sums)
        room = limits.room[event] if len(limits.room) else 0
        for output in range(np.uint64(len(limits.need))):
            sums[output] = RULED_OUT if limits.need[output] > room else sums[output]
        best, choices.second[event], total = _softmax(sums, scale)
        choices.best[event], choices.probability[event] = best, 1 / total
        if column >= 0:
            hasher.table[values[event, 0], column] = best


@kernel
def _learn(
    hasher: Hasher,
    values: np.ndarray,
    gold: np.ndarray,
    order: np.ndarray,
    column: int,
    memory: Memory,
    sums: np.ndarray,
) -> None:
    for event in order:
        hash_event(hasher, values, event)
        add_weights(hasher.features, memory.weights, sums)
        best, _, total = _softmax(sums, 1.0)
        if column >= 0:
            hasher.table[values[event, 0], column] = best
        for output in range(len(sums) if gold[event] >= 0 else 0):
            gap = sums[output] - sums[best]
            if gap > -NEGLIGIBLE or output == gold[event]:
                change = (output == gold[event]) - np.exp(gap) / total
                if abs(change) > SMALLEST_CHANGE or len(sums) <= NARROW:
                    for feature in hasher.features:
                        move(memory, feature + output, change)
        memory.clock[0] += 1
