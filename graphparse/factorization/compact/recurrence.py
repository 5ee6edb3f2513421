"""From words to a vector for each node: embeddings, then layers of bidirectional LSTMs.

A few sentences of like length go through the layers together, one word of each at a time. So a weight is
fetched once for all of them, and what they leave stays in the cache for the next layer.
"""

from typing import Any, NamedTuple

import numpy as np

from graphparse.factorization.compact.lanes import LANES, load, store
from graphparse.factorization.compact.products import UNIT, Layer, aligned, multiply, store_input
from treeconv.jit import inlined, kernel

GROUP = 8  # sentences


class Embeddings(NamedTuple):
    vectors: np.ndarray  # int8[rows, width]
    scales: np.ndarray  # float32[rows]


class Direction(NamedTuple):
    """The gates' inputs, in torch's order: input, forget, cell, output."""

    from_below: Layer
    from_state: Layer


class _Room(NamedTuple):
    """Working space. A group's words lie side by side, and its longest sentence is first."""

    firsts: np.ndarray  # int64[GROUP + 1]: where each sentence's words start
    below: np.ndarray  # float32[words, 4 * hidden]
    beside: np.ndarray  # float32[GROUP, 4 * hidden]
    states: np.ndarray  # int16[GROUP, hidden]
    cells: np.ndarray  # float32[GROUP, hidden]
    sums: np.ndarray  # float32[words, 2 * hidden]: each layer adds to what those below it found
    embedded: np.ndarray  # int16[words, width]
    inputs: np.ndarray  # int16[words, 2 * hidden]


def encode(
    embeddings: Embeddings,
    directions: tuple[Direction, ...],
    rows: np.ndarray,
    starts: np.ndarray,
    root: np.ndarray,
) -> np.ndarray:
    """Return int16[nodes, 2 * hidden]. `directions` has each layer's forward one, then its backward one."""
    lengths, hidden = np.diff(starts) - 1, len(root) // 2
    order = np.argsort(-lengths, kind="stable")
    words = int(lengths[order[:GROUP]].sum())
    room = _Room(
        np.zeros(GROUP + 1, np.int64),
        aligned((words, 4 * hidden), np.float32),
        aligned((GROUP, 4 * hidden), np.float32),
        aligned((GROUP, hidden), np.int16),
        aligned((GROUP, hidden), np.float32),
        aligned((words, 2 * hidden), np.float32),
        aligned((words, embeddings.vectors.shape[1]), np.int16),
        aligned((words, 2 * hidden), np.int16),
    )
    vectors = np.empty((starts[-1], 2 * hidden), np.int16)
    vectors[starts[:-1]] = root
    _encode(embeddings, directions, rows, starts, order, room, vectors)
    return vectors


@inlined
def tanh(x: Any) -> Any:
    """A Padé approximant, good to 1e-4."""
    x = max(min(x, 4.97), -4.97)
    square = x * x
    above = x * (135135.0 + square * (17325.0 + square * (378.0 + square)))
    return above / (135135.0 + square * (62370.0 + square * (3150.0 + square * 28.0)))


@inlined
def _sigmoid(x: Any) -> Any:
    return 0.5 + 0.5 * tanh(0.5 * x)


@kernel
def _encode(
    embeddings: Embeddings,
    directions: tuple[Direction, ...],
    rows: np.ndarray,
    starts: np.ndarray,
    order: np.ndarray,
    room: _Room,
    vectors: np.ndarray,
) -> None:
    firsts, width = room.firsts, vectors.shape[1]
    for start in range(0, len(order), GROUP):
        count = min(GROUP, len(order) - start)
        for member in range(count):
            sentence = order[start + member]
            firsts[member + 1] = firsts[member] + starts[sentence + 1] - starts[sentence] - 1
            for word in range(firsts[member], firsts[member + 1]):
                _embed(embeddings, rows[starts[sentence] - sentence + word - firsts[member]], room, word)
        for at in range(len(directions)):
            inputs = room.embedded if at < 2 else room.inputs
            multiply(directions[at].from_below, inputs[: firsts[count]], room.below)
            _sweep(directions[at].from_state, room, count, at % 2)
            for word in range(firsts[count] * (at % 2)):
                for column in range(0, width, LANES):
                    store_input(room.inputs, word, column, load(room.sums, word, column))
        for member in range(count):
            shift = starts[order[start + member]] + 1 - firsts[member]
            for word in range(firsts[member], firsts[member + 1]):
                for column in range(0, width, LANES):
                    store_input(vectors, word + shift, column, load(room.sums, word, column))


@inlined
def _embed(embeddings: Embeddings, rows: np.ndarray, room: _Room, word: int) -> None:
    vectors, scales = embeddings
    for column in range(0, vectors.shape[1], LANES):
        total = load(vectors, rows[0], column) * scales[rows[0]]
        for at in range(1, len(rows)):
            total += load(vectors, rows[at], column) * scales[np.uint32(rows[at])]
        store_input(room.embedded, word, column, total)
    for column in range(0, room.sums.shape[1], LANES):
        store(room.sums, word, column, 0.0)


@inlined
def _sweep(from_state: Layer, room: _Room, count: int, backward: int) -> None:
    """Run one direction over a group, and add its states to that half of the sums."""
    firsts, _, beside, states, cells, sums, _, _ = room
    hidden = cells.shape[1]
    for member in range(count):
        for unit in range(0, hidden, LANES):
            store(states, member, unit, 0.0)
            store(cells, member, unit, 0.0)
    for time in range(firsts[1]):
        while firsts[count] - firsts[count - 1] <= time:
            count -= 1
        multiply(from_state, states[:count], beside)
        for member in range(count):
            word = firsts[member + 1] - 1 - time if backward else firsts[member] + time
            for unit in range(0, hidden, LANES):
                admit = _sigmoid(_gate(room, word, member, unit))
                keep = _sigmoid(_gate(room, word, member, unit + hidden))
                cell = keep * load(cells, member, unit) + admit * tanh(
                    _gate(room, word, member, unit + 2 * hidden)
                )
                state = _sigmoid(_gate(room, word, member, unit + 3 * hidden)) * tanh(cell)
                store(cells, member, unit, cell)
                store(states, member, unit, state * UNIT)
                column = unit + backward * hidden
                store(sums, word, column, load(sums, word, column) + state)


@inlined
def _gate(room: _Room, word: int, member: int, column: int) -> Any:
    return load(room.below, word, column) + load(room.beside, member, column)
