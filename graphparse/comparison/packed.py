"""The packed forest that CKY and the graph-structured stack both fill.

An item stands for all derivations of one span that agree in category, head word and the number of unary
rules at their top, since nothing above can tell those apart. An edge is one way to build an item. Every
edge into an item comes before any edge that uses it, so one sweep over the edges scores a forest.

A builder drafts an edge and its item in the first free rows, and then accepts the draft or drops it.
"""

from typing import NamedTuple

import numpy as np

from graphparse.derivations.grammar import HEAD, MAX_UNARY, NONE, RESULT, Grammar, Tables
from graphparse.derivations.multitags import Multitags
from graphparse.settings import MAX_WORDS
from treeconv.jit import inlined

# Columns of items. START and END count words from the first of the span that is being parsed, WORD is the
# head's node, and TWIN is the previous item with this start and category.
CATEGORY, WORD, START, END, UNARY, TWIN = range(6)
# Columns of edges. STEP is as in `Grammar.derivation`. A child that an edge lacks is NONE.
PARENT, STEP, FIRST, SECOND = range(4)
ITEMS, EDGES, EFFORT = range(3)
GOAL = 0  # the item above all spanning analyses; its edges have no STEP
MAX_EDGES = 300_000
EFFORT_PER_EDGE = 30  # pairs of items that may be tried, for each edge that there is room for


class Chart(NamedTuple):
    """Room for one forest at a time, with the grammar that it is built by."""

    items: np.ndarray  # int32[room + 2, 6]
    edges: np.ndarray  # int32[room + 1, 4]
    used: np.ndarray  # int64[3]: ITEMS, EDGES and EFFORT
    latest: np.ndarray  # int32[MAX_WORDS, categories]: the last item of a start and category; may be stale
    tables: Tables
    lexical: int
    roots: np.ndarray


class Stretch(NamedTuple):
    """The words to parse, and the categories that they may take."""

    first: int  # the node of the first word
    length: int
    candidates: Multitags
    floor: float  # the least log odds of a category


class Forest(NamedTuple):
    items: np.ndarray
    edges: np.ndarray


def make_chart(grammar: Grammar, room: int = MAX_EDGES) -> Chart:
    items, edges = np.empty((room + 2, 6), np.int32), np.empty((room + 1, 4), np.int32)
    latest = np.zeros((MAX_WORDS, len(grammar.categories)), np.int32)
    return Chart(items, edges, np.zeros(3, np.int64), latest, grammar.tables, grammar.lexical, grammar.roots)


def forest_of(chart: Chart) -> Forest:
    """A view, which lasts until the chart is filled again."""
    return Forest(chart.items[: chart.used[ITEMS]], chart.edges[: chart.used[EDGES]])


def is_spanning(forest: Forest) -> bool:
    return bool(forest.edges[-1, PARENT] == GOAL)


@inlined
def clear(chart: Chart) -> None:
    for column in range(6):
        chart.items[GOAL, column] = NONE
    chart.used[ITEMS], chart.used[EDGES], chart.used[EFFORT] = GOAL + 1, 0, 0


@inlined
def is_full(chart: Chart) -> bool:
    """Whether the forest has outgrown its memory or its time. If so, it is incomplete."""
    room = len(chart.edges) - 1
    return chart.used[EDGES] == room or chart.used[EFFORT] > EFFORT_PER_EDGE * room


@inlined
def may_change(chart: Chart, item: int) -> bool:
    """Whether a unary rule may apply."""
    return chart.items[item, UNARY] < MAX_UNARY


@inlined
def _draft_item(chart: Chart, category: int, word: int, start: int, end: int, unary: int) -> None:
    items, new = chart.items, chart.used[ITEMS]
    items[new, CATEGORY], items[new, WORD], items[new, UNARY] = category, word, unary
    items[new, START], items[new, END] = start, end


@inlined
def _draft_edge(chart: Chart, step: int, first: int, second: int) -> None:
    edges, new = chart.edges, chart.used[EDGES]
    edges[new, STEP], edges[new, FIRST], edges[new, SECOND] = step, first, second


@inlined
def draft_leaf(chart: Chart, category: int, word: int, position: int) -> None:
    _draft_item(chart, category, word, position, position + 1, 0)
    _draft_edge(chart, category, NONE, NONE)


@inlined
def draft_rule(chart: Chart, rule: int, first: int, second: int) -> None:
    items, rules = chart.items, chart.tables.rules
    last, unary = (first, items[first, UNARY] + 1) if second == NONE else (second, 0)
    word = items[last if rules[rule, HEAD] else first, WORD]
    _draft_item(chart, rules[rule, RESULT], word, items[first, START], items[last, END], unary)
    _draft_edge(chart, chart.lexical + rule, first, second)


@inlined
def accept(chart: Chart) -> bool:
    """Keep the draft if there is room, packing its item into an equal one if any. Say if the item is new.

    The items of one start must be drafted in the order of their ends.
    """
    items, used = chart.items, chart.used
    if used[EDGES] == len(chart.edges) - 1:
        return False
    new = used[ITEMS]
    category, start = items[new, CATEGORY], items[new, START]
    twin = chart.latest[start, category]
    if twin >= new or items[twin, CATEGORY] != category or items[twin, START] != start:
        twin = GOAL
    items[new, TWIN], parent = twin, new
    while items[twin, END] == items[new, END]:
        if items[twin, WORD] == items[new, WORD] and items[twin, UNARY] == items[new, UNARY]:
            parent = twin
            break
        twin = items[twin, TWIN]
    chart.edges[used[EDGES], PARENT] = parent
    used[EDGES] += 1
    if parent == new:
        chart.latest[start, category] = new
        used[ITEMS] += 1
    return parent == new


@inlined
def finish(chart: Chart, first_item: int, length: int) -> bool:
    """Join the goal to the spanning items, from `first_item` on, that a sentence of the treebank could be.

    Return whether the forest is complete.
    """
    for item in range(first_item, chart.used[ITEMS]):
        spans = chart.items[item, END] - chart.items[item, START] == length
        if spans and chart.roots[chart.items[item, CATEGORY]] > 0 and not is_full(chart):
            _draft_edge(chart, NONE, item, NONE)
            chart.edges[chart.used[EDGES], PARENT] = GOAL
            chart.used[EDGES] += 1
    return not is_full(chart)
