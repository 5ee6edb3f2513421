"""Shift-reduce over a graph-structured stack, with frontier pruning (Merity and Curran 2011).

Frontier k holds the items that end after word k. Below an item lie all those of the frontier at its start,
so the stack needs no links, and one shift serves every stack that the graph stands for.
"""

from typing import NamedTuple

import numpy as np

from graphparse.comparison.packed import (
    CATEGORY,
    EDGES,
    EFFORT,
    END,
    ITEMS,
    START,
    STEP,
    WORD,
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
from graphparse.learning.model import Weigher
from graphparse.learning.templates import hash_event
from treeconv.jit import inlined, kernel

# What the pruner knows of a partial derivation. `step` is its lexical category or rule instance, `kind` the
# combinator, `h` its head word, and `odds` a leaf's log odds by the supertagger, negated and rounded up.
NODES = ("h", "first", "last")
FIELDS = (*NODES, "category", "step", "kind", "odds")
# Of a category's neighbours in the previous frontier, and of those in the next, only the best one counts.
CONTEXT_FIELDS = ("side", "category", "neighbour")
PREVIOUS, NEXT = range(2)
UNSEEN = -2


class FrontierPruner(NamedTuple):
    """The perceptron as kernels take it. For training, it leaves a record of each edge that it keeps."""

    threshold: float
    own: Weigher
    context: Weigher
    kinds: np.ndarray  # int32[steps]
    events: np.ndarray  # int32[edges, FIELDS]
    contexts: np.ndarray  # int32[2 * edges, CONTEXT_FIELDS]: each edge's PREVIOUS and NEXT
    scores: np.ndarray  # float32[edges]


class Stack(NamedTuple):
    frontiers: np.ndarray  # int32[words + 2]: the items of frontier k are `frontiers[k]:frontiers[k + 1]`
    # The items of the growing frontier wait to be reduced, in a queue for each start.
    queues: np.ndarray  # int32[words, 2]: the first and the last
    behind: np.ndarray  # int32[items]
    neighbours: np.ndarray  # int32[2, words + 1, categories]: the best by side and place, or UNSEEN
    support: np.ndarray  # float32, likewise: that neighbour's weight


def fill_stack(chart: Chart, span: Stretch, pruner: FrontierPruner | None = None) -> bool:
    """Build the forest of a span, and return whether it fits."""
    shape = 2, span.length + 1, len(chart.roots) if pruner else 0
    stack = Stack(
        frontiers=np.empty(span.length + 2, np.int32),
        queues=np.empty((span.length, 2), np.int32),
        behind=np.empty(len(chart.items), np.int32),
        neighbours=np.full(shape, UNSEEN, np.int32),
        support=np.empty(shape, np.float32),
    )
    return _fill(chart, span, stack, pruner)


@kernel
def _fill(chart: Chart, span: Stretch, stack: Stack, pruner: FrontierPruner | None) -> bool:
    clear(chart)
    stack.frontiers[0] = stack.frontiers[1] = chart.used[ITEMS]
    for end in range(1, span.length + 1):
        for start in range(end):
            stack.queues[start, 0] = NONE
        _shift(chart, span, stack, pruner, end - 1)
        # Reducing only ever widens, so with the narrowest first, an item is complete before it is used.
        for start in range(end - 1, -1, -1):
            top = stack.queues[start, 0]
            while top != NONE:
                _reduce(chart, span, stack, pruner, top)
                if is_full(chart):
                    return False
                top = stack.behind[top]
        stack.frontiers[end + 1] = chart.used[ITEMS]
    return finish(chart, stack.frontiers[span.length], span.length)


@inlined
def _shift(chart: Chart, span: Stretch, stack: Stack, pruner: FrontierPruner | None, position: int) -> None:
    """A word's likeliest category is never pruned, so that every word is in some fragment."""
    word, (starts, categories, odds) = span.first + position, span.candidates
    for candidate in range(starts[word], starts[word + 1]):
        if odds[candidate] >= span.floor:
            draft_leaf(chart, categories[candidate], word, position)
            band = int(np.ceil(-odds[candidate]))
            if pruner is None or _is_promising(chart, span, stack, pruner, band) or candidate == starts[word]:
                _push(chart, stack)


@inlined
def _reduce(chart: Chart, span: Stretch, stack: Stack, pruner: FrontierPruner | None, top: int) -> None:
    """Apply the unary rules to an item, and the binary ones to it and each item below it."""
    category, start = chart.items[top, CATEGORY], chart.items[top, START]
    if may_change(chart, top):
        low, high = rules_for(chart.tables, category, NONE)
        for rule in range(low, high):
            draft_rule(chart, rule, top, NONE)
            if pruner is None or _is_promising(chart, span, stack, pruner, NONE):
                _push(chart, stack)
    chart.used[EFFORT] += stack.frontiers[start + 1] - stack.frontiers[start]
    for below in range(stack.frontiers[start], stack.frontiers[start + 1]):
        low, high = rules_for(chart.tables, chart.items[below, CATEGORY], category)
        for rule in range(low, high):
            draft_rule(chart, rule, below, top)
            if pruner is None or _is_promising(chart, span, stack, pruner, NONE):
                _push(chart, stack)


@inlined
def _push(chart: Chart, stack: Stack) -> None:
    item = chart.used[ITEMS]
    if accept(chart):
        start = chart.items[item, START]
        if stack.queues[start, 0] == NONE:
            stack.queues[start, 0] = item
        else:
            stack.behind[stack.queues[start, 1]] = item
        stack.queues[start, 1], stack.behind[item] = item, NONE


@inlined
def _weigh(scorer: Weigher, events: np.ndarray, row: int) -> float:
    hash_event(scorer.hasher, events, row)
    total = 0.0
    for feature in scorer.hasher.features:
        total += scorer.weights[feature]
    return total * scorer.scale


@inlined
def _is_promising(chart: Chart, span: Stretch, stack: Stack, pruner: FrontierPruner, odds: int) -> bool:
    """Whether the draft scores above the threshold."""
    items, item, edge, events = chart.items, chart.used[ITEMS], chart.used[EDGES], pruner.events
    category, step = items[item, CATEGORY], chart.edges[edge, STEP]
    events[edge, 0] = items[item, WORD]
    events[edge, 1], events[edge, 2] = span.first + items[item, START], span.first + items[item, END] - 1
    events[edge, 3], events[edge, 4], events[edge, 5], events[edge, 6] = (
        category,
        step,
        pruner.kinds[step],
        odds,
    )
    score = _weigh(pruner.own, events, edge)
    for side in (PREVIOUS, NEXT):
        row, place = 2 * edge + side, items[item, END if side == NEXT else START]
        pruner.contexts[row, 0], pruner.contexts[row, 1] = side, category
        if stack.neighbours[side, place, category] == UNSEEN:
            _choose_neighbour(chart, span, stack, pruner, row, place)
        pruner.contexts[row, 2] = stack.neighbours[side, place, category]
        score += stack.support[side, place, category]
    pruner.scores[edge] = score
    return score > pruner.threshold


@kernel
def _choose_neighbour(
    chart: Chart, span: Stretch, stack: Stack, pruner: FrontierPruner, row: int, place: int
) -> None:
    """The next frontier has only the supertagger's categories so far. Past either end lies NONE."""
    side, category, (starts, categories, odds) = (
        pruner.contexts[row, 0],
        pruner.contexts[row, 1],
        span.candidates,
    )
    low = high = 0
    if side == PREVIOUS:
        low, high = stack.frontiers[place], stack.frontiers[place + 1]
    elif place < span.length:
        low, high = starts[span.first + place], starts[span.first + place + 1]
    chart.used[EFFORT] += high - low
    best = -np.inf
    for other in range(low, max(high, low + 1)):
        if low == high:
            pruner.contexts[row, 2] = NONE
        elif side == PREVIOUS:
            pruner.contexts[row, 2] = chart.items[other, CATEGORY]
        elif other == low or odds[other] >= span.floor:
            pruner.contexts[row, 2] = categories[other]
        else:
            break
        weight = _weigh(pruner.context, pruner.contexts, row)
        if weight > best:
            best, stack.neighbours[side, place, category] = weight, pruner.contexts[row, 2]
    stack.support[side, place, category] = best
