"""Eisner's algorithm with scores for siblings and grandchildren, over sparse edges.

A grandchild part is a pair of edges g -> h -> d. Carreras (2007) scores only the outermost d on each side of
h. Here every d is scored, as in Koo and Collins (2010), since a span remembers the edge that enters its head:

    complete[g -> h, e]       h with all its descendants on one side, the farthest of them being e
    incomplete[g -> h -> d]   the edge h -> d with everything under it that lies between the two
    between[h, s, d]          the facing halves of two neighbouring dependents of h

The last two have a cell for each grandchild part and each sibling part. The root has one dependent. The
plain chart of `eisner` says which spans are needed, and which are out of date.
"""

from typing import NamedTuple

import numpy as np

from treeconv.eisner import Chart, Edges
from treeconv.jit import inlined, kernel, widen


class Lineage(NamedTuple):
    """The grandchild parts of some edges.

    In a projective tree, the edges that can follow g -> h are those of h that stop short of g. They are a
    run, from `onward[edge]`. The part for the k-th of them is at `start[edge] + k`.
    """

    onward: np.ndarray  # int32[edges]
    start: np.ndarray  # int64[edges + 1]
    latest: np.ndarray  # int32[nodes]: the last edge that enters each node, or -1
    earlier: np.ndarray  # int32[edges]: the one before each that enters the same node, or -1


class GrandChart(NamedTuple):
    """Working space for one sentence at a time, with the scores of the grandchild parts."""

    lineage: Lineage
    scores: np.ndarray  # [grandchild parts]
    complete: np.ndarray  # [the sentence's edges, its nodes]
    incomplete: np.ndarray  # [grandchild parts]
    between: np.ndarray  # [sibling parts]


def lineage_of(edges: Edges) -> Lineage:
    count, nodes = len(edges.head), len(edges.first) - 1
    lineage = Lineage(
        np.empty(count, np.int32),
        np.zeros(count + 1, np.int64),
        np.full(nodes, -1, np.int32),
        np.empty(count, np.int32),
    )
    _index(edges, lineage)
    return lineage


@kernel
def _index(edges: Edges, lineage: Lineage) -> None:
    for edge in range(len(edges.head)):
        above, head = edges.head[edge], edges.dependent[edge]
        low, stop = widen(edges.first[head]), widen(edges.first[head + 1])
        while above < head and low < stop and edges.dependent[low] <= above:
            low += 1
        while above > head and low < stop and edges.dependent[stop - 1] >= above:
            stop -= 1
        lineage.onward[edge], lineage.start[edge + 1] = low, lineage.start[edge] + stop - low
        lineage.earlier[edge], lineage.latest[head] = lineage.latest[head], edge


def edge_pairs(edges: Edges) -> tuple[np.ndarray, np.ndarray]:
    """The upper edge of each grandchild part, and the lower."""
    onward, start, _, _ = lineage_of(edges)
    upper = np.arange(len(onward)).repeat(np.diff(start))
    return upper, np.arange(len(upper)) + (onward - start[:-1])[upper]


def grandchild_triples(edges: Edges) -> np.ndarray:
    """int32[3, parts]: each one's grandparent, head and dependent."""
    upper, lower = edge_pairs(edges)
    return np.stack((edges.head[upper], edges.head[lower], edges.dependent[lower]))


def make_grand_chart(edges: Edges, starts: np.ndarray, scores: np.ndarray) -> GrandChart:
    """A chart for any of the sentences whose roots are at `starts`."""
    lineage = lineage_of(edges)
    if scores.shape != (lineage.start[-1],):
        raise ValueError("there must be one score for each grandchild part, or none at all")
    complete = np.zeros((np.diff(edges.first[starts]).max(), np.diff(starts).max()))
    return GrandChart(lineage, scores, complete, np.zeros(len(scores)), np.zeros(edges.sibling_start[-1]))


@inlined
def _best_between(grand: GrandChart, edges: Edges, root: int, edge: int, inner: int) -> tuple[float, int]:
    """The split is the last word of the left one's half."""
    left, right, first = min(edge, inner), max(edge, inner), edges.first[root]
    best, choice = -np.inf, 0
    for split in range(edges.dependent[left] - root, edges.dependent[right] - root):
        value = grand.complete[left - first, split] + grand.complete[right - first, split + 1]
        if value > best:
            best, choice = value, split
    return best, choice


@inlined
def _best_incomplete(
    grand: GrandChart, edges: Edges, sibling_scores: np.ndarray, root: int, upper: int, edge: int
) -> tuple[float, int]:
    """The choice is the edge of the inner sibling, or the edge itself if there is none."""
    head, start = edges.head[edge], edges.sibling_start[edge]
    outward = 1 if head < edges.dependent[edge] else -1
    offset = grand.lineage.start[upper] - grand.lineage.onward[upper]
    best = grand.complete[edge - edges.first[root], head - root + outward] + sibling_scores[start]
    choice = edge
    for k in range(1, edges.sibling_count[edge] + 1):
        inner = edge - k * outward
        value = grand.incomplete[offset + inner] + sibling_scores[start + k] + grand.between[start + k]
        if value > best:
            best, choice = value, inner
    return best, choice


@inlined
def _best_complete(grand: GrandChart, edges: Edges, root: int, upper: int, end: int) -> tuple[float, int]:
    """The choice is the edge to the head's outermost dependent."""
    head, first = edges.dependent[upper], edges.first[root]
    offset = grand.lineage.start[upper] - grand.lineage.onward[upper]
    low, high = min(head, root + end), max(head, root + end)
    best, choice = -np.inf, 0
    for edge in range(edges.first[head], edges.first[head + 1]):
        if low <= edges.dependent[edge] <= high:
            value = grand.incomplete[offset + edge] + grand.complete[edge - first, end]
            if value > best:
                best, choice = value, edge
    return best, choice


@inlined
def _fill_span(
    chart: Chart,
    grand: GrandChart,
    edges: Edges,
    edge_scores: np.ndarray,
    sibling_scores: np.ndarray,
    root: int,
    head: int,
    end: int,
) -> None:
    """Build the cells from a head to an end, under each edge that enters the head from outside them."""
    lineage, edge = grand.lineage, widen(chart.edge[head, end])
    if edge >= 0:
        for k in range(1, edges.sibling_count[edge] + 1):
            inner = edge - k if head < end else edge + k
            grand.between[edges.sibling_start[edge] + k] = _best_between(grand, edges, root, edge, inner)[0]
    upper = widen(lineage.latest[root + head])
    while upper >= 0:
        if not min(head, end) <= edges.head[upper] - root <= max(head, end):
            if edge >= 0:
                part = lineage.start[upper] + edge - lineage.onward[upper]
                below = _best_incomplete(grand, edges, sibling_scores, root, upper, edge)[0]
                grand.incomplete[part] = below + edge_scores[edge] + grand.scores[part]
            grand.complete[upper - edges.first[root], end] = _best_complete(grand, edges, root, upper, end)[0]
        upper = widen(lineage.earlier[upper])


@inlined
def best_grand_tree(
    chart: Chart,
    grand: GrandChart,
    edges: Edges,
    edge_scores: np.ndarray,
    sibling_scores: np.ndarray,
    root: int,
    length: int,
    incoming: np.ndarray,
) -> float:
    """Bring the chart up to date, set `incoming[node]` to each word's edge, and return the tree's score."""
    first, stale = widen(edges.first[root]), length + 1
    for edge in range(first, edges.first[root + length + 1]):
        grand.complete[edge - first, edges.dependent[edge] - root] = 0.0
    for left in range(length, 0, -1):
        stale = min(stale, chart.stale[left])
        chart.stale[left] = length + 1
        for right in range(max(stale, left + 1), length + 1):
            for head, end, outermost in ((left, right, right == length), (right, left, left == 1)):
                if outermost or right <= chart.reach[left]:
                    _fill_span(chart, grand, edges, edge_scores, sibling_scores, root, head, end)
    if length == 0:
        return 0.0
    best, top = -np.inf, first
    for edge in range(first, edges.first[root + 1]):
        value = edge_scores[edge] + sibling_scores[edges.sibling_start[edge]]
        value += grand.complete[edge - first, 1] + grand.complete[edge - first, length]
        if value > best:
            best, top = value, edge
    _backtrack(chart.agenda, grand, edges, sibling_scores, root, length, top, incoming)
    return best


@inlined
def _push(agenda: np.ndarray, size: int, edge: int, end: int) -> int:
    agenda[size, 0], agenda[size, 1] = edge, end
    return size + 1


@inlined
def _backtrack(
    agenda: np.ndarray,
    grand: GrandChart,
    edges: Edges,
    sibling_scores: np.ndarray,
    root: int,
    length: int,
    top: int,
    incoming: np.ndarray,
) -> None:
    """The agenda holds complete spans. Each gives up its head's dependents from the outermost in."""
    size = _push(agenda, _push(agenda, widen(0), top, widen(1)), top, length)
    while size:
        size -= 1
        upper, end = widen(agenda[size, 0]), widen(agenda[size, 1])
        head = edges.dependent[upper] - root
        incoming[root + head] = upper
        if end == head:
            continue
        edge = _best_complete(grand, edges, root, upper, end)[1]
        size = _push(agenda, size, edge, end)
        while True:
            inner = _best_incomplete(grand, edges, sibling_scores, root, upper, edge)[1]
            if inner == edge:
                break
            split = _best_between(grand, edges, root, edge, inner)[1]
            size = _push(agenda, _push(agenda, size, min(edge, inner), split), max(edge, inner), split + 1)
            edge = inner
        size = _push(agenda, size, edge, head + (1 if head < end else -1))
