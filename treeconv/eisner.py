"""Eisner's algorithm with adjacent-sibling scores (McDonald and Pereira 2006), over sparse edges.

The nodes of a batch are numbered through, each sentence's virtual root first. The chart is local to a
sentence, whose root is its node 0:

    incomplete[h, d]   the edge h -> d with everything under it that lies between the two
    complete[h, e]     h with all its descendants on one side, the farthest of them being e
    between[a, b]      the right half of a next to the left half of b, for siblings a < b

A span is built only if some edge covers it or it reaches an end of the sentence, so with edges of
bounded length the time is linear.
"""

from typing import NamedTuple

import numpy as np

from treeconv.jit import inlined, kernel, widen


class Edges(NamedTuple):
    """The edges that a tree may use, sorted by head and then by dependent.

    The k-th sibling of an edge is the k-th edge inward from it, toward their head. The score of
    following that sibling is at `sibling_start[edge] + k`, where k = 0 stands for having none.
    """

    first: np.ndarray  # int32[nodes + 1]: where each head's edges start
    head: np.ndarray  # int32[edges]
    dependent: np.ndarray  # int32[edges]
    sibling_count: np.ndarray  # int32[edges]: how many inner edges it may follow
    sibling_start: np.ndarray  # int32[edges + 1]


class Chart(NamedTuple):
    """Working space for one sentence at a time."""

    incomplete: np.ndarray
    complete: np.ndarray
    between: np.ndarray
    edge: np.ndarray  # edge[h, d] is the index of h -> d, or -1
    siblings: np.ndarray  # siblings[a, b] says whether between[a, b] is needed
    reach: np.ndarray  # spans that start at i are needed as far as reach[i]
    stale: np.ndarray  # and are out of date from stale[i] on
    agenda: np.ndarray


def make_edges(head: np.ndarray, dependent: np.ndarray, nodes: int, alone: np.ndarray) -> Edges:
    """Index sorted edges. An edge marked in `alone` can follow no sibling."""
    head, dependent = np.ascontiguousarray(head, np.int32), np.ascontiguousarray(dependent, np.int32)
    first, count, start = (np.zeros(size, np.int32) for size in (nodes + 1, len(head), len(head) + 1))
    edges = Edges(first, head, dependent, count, start)
    _index(edges, alone)
    return edges


@kernel
def _index(edges: Edges, alone: np.ndarray) -> None:
    first, head, dependent, count, start = edges
    for node in range(len(first) - 1):
        stop = rightward = widen(first[node])
        while stop < len(head) and head[stop] == node:
            rightward += dependent[stop] < node
            stop += 1
        first[node + 1] = stop
        for edge in range(first[node], stop):
            if not alone[edge]:
                count[edge] = edge - rightward if edge >= rightward else rightward - 1 - edge
            start[edge + 1] = start[edge] + count[edge] + 1


def make_chart(nodes: int) -> Chart:
    """A chart for sentences of up to so many nodes, the root included."""
    square = nodes, nodes
    return Chart(
        incomplete=np.zeros(square),
        complete=np.zeros(square),
        between=np.zeros(square),
        edge=np.empty(square, np.int32),
        siblings=np.empty(square, np.bool_),
        reach=np.zeros(nodes, np.int32),
        stale=np.zeros(nodes, np.int32),
        agenda=np.empty((2 * nodes + 2, 3), np.int32),
    )


@inlined
def prepare(chart: Chart, edges: Edges, root: int, length: int) -> None:
    """Turn the chart to the sentence of `length` words that follow the node `root`."""
    edge_at, reach = chart.edge, chart.reach
    for node in range(length + 1):
        reach[node] = node
        chart.stale[node] = 0
        for other in range(length + 1):
            edge_at[node, other], chart.siblings[node, other] = -1, False
    for edge in range(edges.first[root], edges.first[root + length + 1]):
        head, dependent = edges.head[edge] - root, edges.dependent[edge] - root
        edge_at[head, dependent] = edge
        for k in range(1, edges.sibling_count[edge] + 1):
            sibling = edges.dependent[edge - k if head < dependent else edge + k] - root
            chart.siblings[min(sibling, dependent), max(sibling, dependent)] = True
        if head > 0 or edges.sibling_count[edge] > 0:
            left = min(head, dependent)
            reach[left] = max(reach[left], head, dependent)
    for node in range(1, length + 1):
        reach[node] = max(reach[node], reach[node - 1])


@inlined
def invalidate(chart: Chart, one: int, other: int) -> None:
    """Note that the score of an edge between two of the sentence's nodes has changed."""
    left = min(one, other)
    chart.stale[left] = min(chart.stale[left], max(one, other))


@inlined
def _best_between(complete: np.ndarray, left: int, right: int) -> tuple[float, int]:
    best, choice = -np.inf, left
    for split in range(left, right):
        value = complete[np.uint64(left), np.uint64(split)] + complete[np.uint64(right), np.uint64(split + 1)]
        if value > best:
            best, choice = value, split
    return best, choice


@inlined
def _best_incomplete(
    chart: Chart, edges: Edges, sibling_scores: np.ndarray, root: int, head: int, dependent: int
) -> tuple[float, int]:
    edge, outward = chart.edge[head, dependent], 1 if head < dependent else -1
    start = edges.sibling_start[edge]
    best, choice = chart.complete[dependent, head + outward] + sibling_scores[start], head
    for k in range(1, edges.sibling_count[edge] + 1):
        sibling = edges.dependent[edge - k * outward] - root
        value = chart.incomplete[head, sibling] + sibling_scores[start + k]
        value += chart.between[min(sibling, dependent), max(sibling, dependent)]
        if value > best:
            best, choice = value, sibling
    return best, choice


@inlined
def _best_complete(chart: Chart, edges: Edges, root: int, head: int, end: int) -> tuple[float, int]:
    best, choice = -np.inf, end
    low, high = min(head, end), max(head, end)
    for edge in range(edges.first[root + head], edges.first[root + head + 1]):
        dependent = edges.dependent[edge] - root
        if low <= dependent <= high:
            value = chart.incomplete[head, dependent] + chart.complete[dependent, end]
            if value > best:
                best, choice = value, dependent
    return best, choice


@inlined
def _attach(
    chart: Chart, edges: Edges, edge_scores: np.ndarray, sibling_scores: np.ndarray, root: int, edge: int
) -> float:
    head, dependent = edges.head[edge] - root, edges.dependent[edge] - root
    value = _best_incomplete(chart, edges, sibling_scores, root, head, dependent)[0] + edge_scores[edge]
    chart.incomplete[head, dependent] = value
    return value


@inlined
def _complete_leftward(chart: Chart, edges: Edges, root: int, left: int, reach: int) -> None:
    """Build complete[h, left] for each h up to `reach`, in one sweep whose branches are predictable."""
    complete, end = chart.complete, np.uint64(left)
    for head in range(left + 1, reach + 1):
        complete[np.uint64(head), end] = -np.inf
    for edge in range(np.uint64(edges.first[root + left + 1]), np.uint64(edges.first[root + reach + 1])):
        high, low = np.uint64(edges.head[edge] - root), np.uint64(edges.dependent[edge] - root)
        value = chart.incomplete[high, low] + complete[low, end]
        complete[high, end] = max(complete[high, end], value if (end <= low) & (low < high) else -np.inf)


@inlined
def fill(
    chart: Chart, edges: Edges, edge_scores: np.ndarray, sibling_scores: np.ndarray, root: int, length: int
) -> float:
    """Bring the chart up to date, from the last word back, and return the best tree's score."""
    complete, stale = chart.complete, length + 1
    for left in range(length, 0, -1):
        stale, reach, row = min(stale, chart.stale[left]), widen(chart.reach[left]), np.uint64(left)
        chart.stale[left] = length + 1
        if stale <= reach:
            for right in range(left + 1, reach + 1):
                complete[row, np.uint64(right)] = -np.inf
            for edge in range(edges.first[root + left], edges.first[root + left + 1]):
                if edges.dependent[edge] > root + left:
                    dependent = np.uint64(edges.dependent[edge] - root)
                    value = _attach(chart, edges, edge_scores, sibling_scores, root, edge)
                    for end in range(dependent, np.uint64(reach + 1)):
                        complete[row, end] = max(complete[row, end], value + complete[dependent, end])
            for right in range(left + 1, reach + 1):
                if chart.siblings[left, right]:
                    chart.between[left, right] = _best_between(complete, left, right)[0]
                if chart.edge[right, left] >= 0:
                    _attach(chart, edges, edge_scores, sibling_scores, root, chart.edge[right, left])
            if left > 1:
                _complete_leftward(chart, edges, root, left, reach)
        if reach < length and stale <= length:
            complete[left, length] = _best_complete(chart, edges, root, left, length)[0]
    if length == 0:
        return 0.0
    _complete_leftward(chart, edges, root, widen(1), length)
    for edge in range(edges.first[root], edges.first[root + 1]):
        _attach(chart, edges, edge_scores, sibling_scores, root, edge)
    return _best_complete(chart, edges, root, widen(0), length)[0]


@inlined
def _push(agenda: np.ndarray, size: int, head: int, end: int, is_complete: int) -> int:
    agenda[size, 0], agenda[size, 1], agenda[size, 2] = head, end, is_complete
    return size + (head != end)


@inlined
def backtrack(
    chart: Chart, edges: Edges, sibling_scores: np.ndarray, root: int, length: int, incoming: np.ndarray
) -> None:
    """Set `incoming[node]` to each word's edge in the best tree. The chart must hold a finite one."""
    agenda, no, yes = chart.agenda, widen(0), widen(1)
    size = _push(agenda, widen(0), widen(0), length, yes)
    while size:
        size -= 1
        head, end = widen(agenda[size, 0]), widen(agenda[size, 1])
        if agenda[size, 2]:
            dependent = _best_complete(chart, edges, root, head, end)[1]
            size = _push(agenda, _push(agenda, size, head, dependent, no), dependent, end, yes)
            continue
        incoming[root + end] = chart.edge[head, end]
        sibling = _best_incomplete(chart, edges, sibling_scores, root, head, end)[1]
        if sibling == head:
            size = _push(agenda, size, end, head + (1 if head < end else -1), yes)
        else:
            left, right = min(sibling, end), max(sibling, end)
            split = _best_between(chart.complete, left, right)[1]
            size = _push(agenda, size, head, sibling, no)
            size = _push(agenda, _push(agenda, size, left, split, yes), right, split + 1, yes)
