"""What the linear labeller sees of a decoded graph: each word's neighbours in it, and each arc's."""

import numpy as np

from graphparse.factorization.linear.events import blank, distance, sign
from graphparse.learning.templates import Events
from graphparse.learning.words import NOTHING, Words
from treeconv.jit import inlined, kernel, widen

# Of a word's arguments, `left` and `right` are the nearest on each side, `first` and `last` the outermost.
# `before` and `behind` are its nearest predicates, and `frame` counts its arguments on each side.
# `middle` is the index of its first rightward arc.
WORD_FIELDS = ("w", "first", "second", "left", "right", "before", "behind", "last", "frame", "middle")
W, FIRST, SECOND, LEFT, RIGHT, BEFORE, BEHIND, LAST, FRAME, MIDDLE = range(len(WORD_FIELDS))
# The argument's own neighbours are named as above. `inner` and `outer` are the predicate's next arguments
# on that side, and `other` is where the argument has another predicate, whose first argument is `cousin`.
ARC_FIELDS = (
    *("a", *WORD_FIELDS[FIRST:LAST], "p", "side", "distance", "place", "frame"),
    *("inner", "outer", "other", "cousin", "p_first", "outer_first"),
)


def frame_events(words: Words, predicate: np.ndarray, argument: np.ndarray) -> tuple[Events, Events]:
    """An event for each word, and one for each arc. The arcs are sorted."""
    ends = np.ascontiguousarray(predicate, np.int32), np.ascontiguousarray(argument, np.int32)
    frames, arcs = (
        np.empty((len(words.table), len(WORD_FIELDS)), np.int32),
        blank(words, ARC_FIELDS, len(predicate)),
    )
    _describe(*ends, frames, arcs.values)
    return Events(WORD_FIELDS, frames.take(words.nodes, axis=0), words), arcs


@inlined
def _pick(argument: np.ndarray, start: int, stop: int, at: int) -> int:
    return argument[at] if start <= at < stop else NOTHING


@kernel
def _describe(predicate: np.ndarray, argument: np.ndarray, frames: np.ndarray, values: np.ndarray) -> None:
    """`frames` has a row for each node, and a last one for NOTHING."""
    stop = widen(0)
    for w in range(len(frames)):
        row, start, middle = frames[w], stop, stop
        while stop < len(predicate) and predicate[stop] == w:
            middle, stop = middle + (argument[stop] < w), stop + 1
        for field, at in (
            (FIRST, start),
            (SECOND, start + 1),
            (LEFT, middle - 1),
            (RIGHT, middle),
            (LAST, stop - 1),
        ):
            row[field] = _pick(argument, start, stop, at)
        row[W], row[BEFORE], row[BEHIND], row[MIDDLE] = w, NOTHING, NOTHING, middle
        row[FRAME] = 4 * min(middle - start, 3) + min(stop - middle, 3)
    for arc in range(len(predicate)):
        row = frames[argument[arc]]
        if predicate[arc] < argument[arc]:
            row[BEFORE] = predicate[arc]
        elif row[BEHIND] == NOTHING:
            row[BEHIND] = predicate[arc]
    for arc in range(len(predicate)):
        row, p, a = values[arc], widen(predicate[arc]), widen(argument[arc])
        for field in range(LAST):
            row[field] = frames[a, field]
        side, place = sign(a - p), arc - frames[p, MIDDLE]
        row[7], row[8], row[9], row[10], row[11] = (
            p,
            side,
            distance(p, a),
            max(-3, min(place, 2)),
            frames[p, FRAME],
        )
        for field, at in ((12, arc - side), (13, arc + side)):
            is_next = 0 <= at < len(predicate) and predicate[at] == p and sign(argument[at] - p) == side
            row[field] = argument[at] if is_next else NOTHING
        other = frames[a, BEHIND if frames[a, BEFORE] == p else BEFORE]
        row[14], row[15] = (other != NOTHING) * sign(other - p), frames[other, FIRST]
        row[16], row[17] = frames[p, FIRST], frames[row[13], FIRST]
