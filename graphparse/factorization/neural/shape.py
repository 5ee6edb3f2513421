"""The sizes of the scorers above a network's word vectors."""

from dataclasses import dataclass

import numpy as np

from graphparse.factorization.neural.hints import HINTS
from graphparse.settings import MAX_WORDS

DISTANCES = (1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 31)  # where each bucket starts
BUCKETS = 2 * len(DISTANCES) + 1
LEAK = 0.1  # the slope of a projection below 0
IMPOSSIBLE = -1e4  # finite, so that a loss can be taken over it
FRAME_ODDS = 12.0  # the frames take an arc's log odds as no further from 0 than this
TABLE_SCALE = 8.0  # a weight that is a score by itself has far to go, and an optimiser's steps are small
# What parts two fillers of one slot: nothing, a comma, a coordinator, or an argument in another slot.
BARE, COMMA, COORDINATOR, INTERRUPTED = range(4)


@dataclass(frozen=True)
class Shape:
    tags: int
    categories: int
    labels: int
    tops: bool  # whether the virtual root has arguments
    order: int
    slot_rows: int  # as in `Slots.first`
    arc_width: int = 384
    pair_width: int = 192
    chain_width: int = 64
    frame_width: int = 64
    dropout: float = 0.15
    grandchildren: bool = False  # whether TA scores them


def frame_sizes(shape: Shape) -> dict[str, tuple[int, ...]]:
    """The tables that score frames. Most have the rows that `Slots.first` lays out."""
    rows, labels, width = shape.slot_rows, max(shape.labels, 1), shape.frame_width
    return {
        "hints": (HINTS * rows, width),  # see `hints`
        "distance": (BUCKETS, width),  # how far an argument is from its predicate
        "argument": (rows, width),  # its likeliest category
        "slot": (rows, 2 * width),  # what each slot of a category wants of an argument
        "label": (labels, 2 * width),  # and what each label wants
        "context": (rows, width),  # what in a word's context suits a category, and excuses an empty slot
        "bias": (rows,),  # the score of a category, and of an empty slot, in any context
        "repeat": (4,),  # that of filling a slot again, by what parts the fillers
        "mates": (4, width),  # and by how alike they are
        "order": (labels + 1, labels + 1),  # that of two labels in a row; row and column 0 are the boundary
        "trust": (3,),  # the logs of the weights of a category's own odds, a label's and an arc's
    }


def bucket(distance: np.ndarray) -> np.ndarray:
    return len(DISTANCES) + np.sign(distance) * np.searchsorted(DISTANCES, np.abs(distance), side="right")


def prior(distance: np.ndarray) -> np.ndarray:
    """Arcs are rare, and rarer with distance. Starting from that spares a network a first shock."""
    return -1 - 1.5 * np.log(np.abs(distance).clip(1, 30))


GAPS = np.arange(-MAX_WORDS, MAX_WORDS + 1)
GAP_BUCKETS = bucket(GAPS).astype(np.uint32)  # by gap + MAX_WORDS
