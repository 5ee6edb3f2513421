"""The CKY algorithm: fill each cell of the chart from the pairs of narrower cells that it splits into."""

from typing import NamedTuple

import numpy as np

from graphparse.comparison.packed import (
    CATEGORY,
    EFFORT,
    ITEMS,
    Chart,
    Stretch,
    accept,
    clear,
    draft_leaf,
    draft_rule,
    finish,
    is_full,
    may_change,
)
from graphparse.derivations.grammar import NONE, rules_for
from graphparse.learning.words import Words
from treeconv.jit import inlined, kernel


class Cells(NamedTuple):
    """Which cells are open. Those of one word and the top one always are."""

    may_begin: np.ndarray  # bool[nodes]: whether the word may begin a span of several words
    may_end: np.ndarray  # bool[nodes]

    @classmethod
    def all_open(cls, words: Words) -> "Cells":
        return cls(np.ones(len(words.root), bool), np.ones(len(words.root), bool))

    def fill(self, chart: Chart, span: Stretch) -> bool:
        """Build the forest of a span, and return whether it fits."""
        return _fill(chart, span, self, np.empty((span.length, span.length + 1, 2), np.int32))


@kernel
def _fill(chart: Chart, span: Stretch, cells: Cells, bounds: np.ndarray) -> bool:
    """The items of the cell from `start` to `end` are the range `bounds[start, end]`."""
    clear(chart)
    for width in range(1, span.length + 1):
        for start in range(span.length - width + 1):
            end, word = start + width, span.first + start
            item = bounds[start, end, 0] = chart.used[ITEMS]
            if width == 1:
                for candidate in range(span.candidates.starts[word], span.candidates.starts[word + 1]):
                    if span.candidates.odds[candidate] >= span.floor:
                        draft_leaf(chart, span.candidates.categories[candidate], word, start)
                        accept(chart)
            elif width == span.length or (cells.may_begin[word] and cells.may_end[word + width - 1]):
                for split in range(start + 1, end):
                    _join_cells(chart, bounds, start, split, end)
                    if is_full(chart):
                        return False
            while item < chart.used[ITEMS]:
                if may_change(chart, item):
                    _apply_rules(chart, item, NONE, NONE)
                item += 1
            bounds[start, end, 1] = item
    return finish(chart, bounds[0, span.length, 0], span.length)


@inlined
def _join_cells(chart: Chart, bounds: np.ndarray, start: int, split: int, end: int) -> None:
    for first in range(bounds[start, split, 0], bounds[start, split, 1]):
        chart.used[EFFORT] += bounds[split, end, 1] - bounds[split, end, 0]
        for second in range(bounds[split, end, 0], bounds[split, end, 1]):
            _apply_rules(chart, first, second, chart.items[second, CATEGORY])


@inlined
def _apply_rules(chart: Chart, first: int, second: int, right: int) -> None:
    low, high = rules_for(chart.tables, chart.items[first, CATEGORY], right)
    for rule in range(low, high):
        draft_rule(chart, rule, first, second)
        accept(chart)
