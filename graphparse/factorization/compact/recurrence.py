"""From words to a vector for each node: embeddings, then layers of bidirectional LSTMs.

A few sentences of like length go through the layers together, one word of each at a time. So a weight is
fetched once for all of them, and what they leave stays in the cache for the next layer.
"""

from typing import Any, NamedTuple

import numpy as np

from graphparse.factorization.compact.lanes import LANES, load, spread, store
from graphparse.factorization.compact.products import (
    LARGEST,
    LINE,
    Layer,
    Rounded,
    aligned,
    multiply,
    round_row,
    store_input,
)
from treeconv.jit import inlined, kernel, prefetch, spliced, widen

GROUP = 8  # sentences
AHEAD = 4  # words, whose vectors are fetched before they are needed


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
    states: Rounded  # [GROUP, hidden]
    cells: np.ndarray  # float32[GROUP, hidden]
    sums: np.ndarray  # float32[words, 2 * hidden or more]: each layer adds to what those below it found
    embedded: Rounded  # [words, width]
    inputs: Rounded  # [words, 2 * hidden]


def encode(
    embeddings: Embeddings,
    directions: tuple[Direction, ...],
    rows: np.ndarray,
    lengths: list[int],
    starts: np.ndarray,
    root: np.ndarray,
) -> Rounded:
    """Return [nodes, 2 * hidden]. `directions` has each layer's forward one, then its backward one."""
    order = sorted(range(len(lengths)), key=lengths.__getitem__, reverse=True)
    words, hidden, width = (
        sum(lengths[at] for at in order[:GROUP]),
        root.size // 2,
        embeddings.vectors.shape[1],
    )
    gates = aligned((words + GROUP, 4 * hidden), np.float32)
    room = _Room(
        np.zeros(GROUP + 1, np.int64),
        gates[:words],
        gates[words:],
        Rounded.empty(GROUP, hidden),
        np.empty((GROUP, hidden), np.float32),
        aligned((words, max(2 * hidden, width)), np.float32),
        Rounded.empty(words, width),
        Rounded.empty(words, 2 * hidden),
    )
    vectors = Rounded.empty(len(rows) + len(lengths), 2 * hidden)
    _encode(embeddings, directions, rows, starts, np.array(order, np.int64), root, room, vectors)
    return vectors


@inlined
def tanh(x: Any) -> Any:
    """A Padé approximant, good to 0.0014, which is less than rounding for the next product costs."""
    x = max(min(x, 3.6), -3.6)
    square = x * x
    return x * (945.0 + square * (105.0 + square)) / (945.0 + square * (420.0 + square * 15.0))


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
    root: np.ndarray,
    room: _Room,
    vectors: Rounded,
) -> None:
    firsts, first = room.firsts, widen(0)
    for start in range(0, len(order), GROUP):
        count = GROUP if start + GROUP < len(order) else len(order) - start
        for member in range(count):
            sentence = order[start + member]
            firsts[member + 1] = firsts[member] + starts[sentence + 1] - starts[sentence] - 1
            for word in range(firsts[member], firsts[member + 1]):
                _embed(embeddings, rows, starts[sentence] - sentence + word - firsts[member], room, word)
        for at in range(len(directions)):
            for word in range(firsts[count] if at and at % 2 == 0 else 0):
                round_row(room.sums, word, first, room.inputs, word)
            inputs = room.embedded if at < 2 else room.inputs
            multiply(directions[at].from_below, inputs, firsts[count], room.below)
            _sweep(directions[at].from_state, room, count, at % 2)
        for member in range(count):
            node = widen(starts[order[start + member]])
            round_row(root, first, first, vectors, node)
            for word in range(firsts[member], firsts[member + 1]):
                round_row(room.sums, word, first, vectors, node + 1 + word - firsts[member])


@spliced
def _embed(embeddings: Embeddings, rows: np.ndarray, place: int, room: _Room, word: int) -> None:
    """The word's row of the sums holds its vector for a moment, and is left empty."""
    vectors, scales = embeddings
    for at in range(rows.shape[1] if place + AHEAD < len(rows) else 0):
        prefetch(scales, rows[place + AHEAD, at])
        for column in range(0, vectors.shape[1], LINE):
            prefetch(vectors[np.uint32(rows[place + AHEAD, at])], column)
    for column in range(0, vectors.shape[1], LANES):
        total = spread(0.0)
        for at in range(rows.shape[1]):
            total += load(vectors, rows[place, at], column) * scales[np.uint32(rows[place, at])]
        store(room.sums, word, column, total)
    round_row(room.sums, word, widen(0), room.embedded, word)
    for column in range(0, room.sums.shape[1], LANES):
        store(room.sums, word, column, 0.0)


@spliced
def _sweep(from_state: Layer, room: _Room, count: int, backward: int) -> None:
    """Run one direction over a group, and add its states to that half of the sums."""
    firsts, _, beside, states, cells, sums, _, _ = room
    hidden = cells.shape[1]
    for member in range(count):
        states.scales[member] = 1 / LARGEST
        for unit in range(0, hidden, LANES):
            store(cells, member, unit, 0.0)
        for column in range(0, 4 * hidden, LANES):
            store(beside, member, column, 0.0)
    for time in range(firsts[1]):
        while firsts[count] - firsts[count - 1] <= time:
            count -= 1
        multiply(from_state, states, count if time else 0, beside)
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
                store_input(states, member, unit, state * LARGEST)
                column = unit + backward * hidden
                store(sums, word, column, load(sums, word, column) + state)


@inlined
def _gate(room: _Room, word: int, member: int, column: int) -> Any:
    return load(room.below, word, column) + load(room.beside, member, column)
