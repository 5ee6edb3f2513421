"""The joint problem of section 3.5 for a batch of sentences: its parts, their scores, and its solutions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.markov import BOUNDARY, Chains, best_windows, make_chains
from treeconv.eisner import Edges, make_edges
from treeconv.grandchildren import edge_pairs, lineage_of
from treeconv.jit import kernel, widen

PC, AC, TA = range(3)
FORWARD, REVERSED, NONE = range(3)  # the tree labels X, X~R and None
_FAULTS = (
    None,
    "an arc lies outside the batch",
    "arcs must be sorted and distinct",
    "an arc must lead to another word of the same sentence",
)


class Problem(NamedTuple):
    """What may be chosen. Nodes are numbered through the batch, each sentence's virtual root first.

    A tree may use the edges along and against each framing arc, those between neighbours, and one
    from the root. So there is always a tree, whatever pruning has left.
    """

    starts: np.ndarray  # int32[sentences + 1]: each sentence's root
    predicate: np.ndarray  # int32[arcs], sorted
    argument: np.ndarray  # int32[arcs], sorted within a predicate
    required: np.ndarray  # bool[arcs]
    chains: Chains  # every node as a predicate, then every node as an argument
    edges: Edges
    edge_arcs: np.ndarray  # int32[edges, 2]: the arc that FORWARD and REVERSED yield, or -1

    def windows(self, side: int) -> slice:
        """The windows of the PC or the AC model."""
        first, nodes = self.chains.first, len(self.chains.first) // 2
        return slice(first.item(side * nodes), first.item((side + 1) * nodes))

    def window_nodes(self, side: int) -> np.ndarray:
        """int32[1 + order, windows]: each one's owner, then its choices, newest first; -1 is a boundary."""
        chains, nodes, windows = self.chains, len(self.chains.first) // 2, self.windows(side)
        found = np.empty((1 + chains.arcs.shape[1], windows.stop - windows.start), np.int32)
        first = chains.first[side * nodes : (side + 1) * nodes + 1]
        _list_nodes(first, chains.arcs, self.argument if side == PC else self.predicate, found)
        return found

    def arc_keys(self) -> np.ndarray:
        """Each arc as one integer, in rising order."""
        return self.predicate.astype(np.int64) * self.starts[-1] + self.argument


class Parts(NamedTuple):
    """One float64 for each part of a problem: its score, or whether a solution has it."""

    arcs: np.ndarray  # [2, arcs], for PC and AC
    windows: np.ndarray  # [windows]
    edges: np.ndarray  # [edges, 3], by label
    siblings: np.ndarray  # in the order of `treeconv.dense.sibling_triples`
    # In the order of `treeconv.grandchildren.grandchild_triples`, or empty if TA does not score them.
    grandchildren: np.ndarray = np.empty(0)

    def owned_by(self, factor: int, problem: Problem) -> tuple[np.ndarray, ...]:
        """Views of the parts that one factor scores."""
        if factor == TA:
            return self.edges, self.siblings, self.grandchildren
        return self.arcs[factor], self.windows[problem.windows(factor)]


class Solution(NamedTuple):
    """A graph for each sentence, with the tree that frames it and the account of the search."""

    arcs: np.ndarray  # bool[arcs]
    incoming: np.ndarray  # int32[nodes]: each word's tree edge; -1 for roots, and without TA
    labels: np.ndarray  # int8[edges]: the label that an edge has if it is used
    exact: np.ndarray  # bool[sentences]
    iterations: np.ndarray  # int32[sentences]
    score: np.ndarray  # float64[sentences]
    bound: np.ndarray  # float64[sentences]


def make_problem(
    starts: np.ndarray,
    predicate: np.ndarray,
    argument: np.ndarray,
    order: int = 2,
    required: np.ndarray | None = None,
    framing: np.ndarray | None = None,
    forbidden: np.ndarray | None = None,
) -> Problem:
    """Lay out the parts over distinct candidate arcs, which are sorted by predicate and then argument.

    `required` marks the arcs that every graph must have, and `framing` those that bring tree edges with
    them (by default all). Trees are the costly part, and a graph may have arcs that its tree lacks.
    A `forbidden` arc is in no window, and its tree edges cannot yield it.
    """
    starts, predicate, argument = (np.ascontiguousarray(a, np.int32) for a in (starts, predicate, argument))
    arcs, nodes = len(predicate), starts.item(-1)
    required, forbidden = (
        np.zeros(arcs, np.bool_) if marks is None else np.array(marks, np.bool_)
        for marks in (required, forbidden)
    )
    framing = np.ones(arcs, np.bool_) if framing is None else np.ascontiguousarray(framing, np.bool_)
    if not predicate.shape == argument.shape == required.shape == forbidden.shape == framing.shape:
        raise ValueError("the arrays of arcs differ in shape")
    member_first, members = np.zeros(2 * nodes + 2, np.int32), np.empty(2 * arcs, np.int32)
    if fault := _group(starts, predicate, argument, member_first, members):
        raise ValueError(_FAULTS[fault])
    chains = make_chains(member_first[:-1], members, required, forbidden, order)
    most = 2 * arcs + 3 * nodes
    ends, edge_arcs, alone = (
        np.empty((2, most), np.int32),
        np.empty((most, 2), np.int32),
        np.empty(most, np.bool_),
    )
    count = _list_edges(starts, predicate, argument, chains, framing, forbidden, ends, edge_arcs, alone)
    edges = make_edges(ends[0, :count], ends[1, :count], nodes, alone)
    return Problem(starts, predicate, argument, required, chains, edges, edge_arcs[:count])


@kernel
def _group(
    starts: np.ndarray, predicate: np.ndarray, argument: np.ndarray, first: np.ndarray, members: np.ndarray
) -> int:
    """Sort the arcs into chains, by counting. Return the first of _FAULTS that is met."""
    nodes, sentence = starts[len(starts) - 1], 0
    for arc in range(len(predicate)):
        p, a = predicate[arc], argument[arc]
        if (p < 0) | (a < 0) | (p >= nodes) | (a >= nodes):
            return 1
        if arc and (p < predicate[arc - 1]) | ((p == predicate[arc - 1]) & (a <= argument[arc - 1])):
            return 2
        while starts[sentence + 1] <= p:
            sentence += 1
        if (a == p) | (a <= starts[sentence]) | (a >= starts[sentence + 1]):
            return 3
        first[p + 2] += 1
        first[nodes + a + 2] += 1
    for chain in range(2, len(first)):
        first[chain] += first[chain - 1]
    for arc in range(len(predicate)):
        for chain in (predicate[arc] + 1, nodes + argument[arc] + 1):
            members[first[chain]] = arc
            first[chain] += 1
    return 0


@kernel
def _list_edges(
    starts: np.ndarray,
    predicate: np.ndarray,
    argument: np.ndarray,
    chains: Chains,
    framing: np.ndarray,
    forbidden: np.ndarray,
    ends: np.ndarray,
    edge_arcs: np.ndarray,
    alone: np.ndarray,
) -> int:
    """Pass each head's two chains as its dependents go by. Return the number of edges."""
    first, members, nodes, count = chains.member_first, chains.members, starts[len(starts) - 1], 0
    for sentence in range(len(starts) - 1):
        root, stop = starts[sentence], starts[sentence + 1]
        for head in range(root, stop):
            along, against = widen(first[head]), widen(first[nodes + head])
            word = widen(root)
            while word < stop:
                forward = reverse = -1
                if along < first[head + 1] and argument[along] == word:
                    forward, along = along if framing[along] else -1, along + 1
                if against < first[nodes + head + 1] and predicate[members[against]] == word:
                    reverse, against = members[against] if framing[members[against]] else -1, against + 1
                is_given = (head == root) | (word == head + 1) | (word == head - 1)
                if (word > root) & (is_given | (forward >= 0) | (reverse >= 0)):
                    ends[0, count], ends[1, count], alone[count] = head, word, head == root
                    edge_arcs[count, FORWARD] = -1 if forward < 0 or forbidden[forward] else forward
                    edge_arcs[count, REVERSED] = -1 if reverse < 0 or forbidden[reverse] else reverse
                    count += 1
                # Skip to the next word that is a neighbour, or at the far end of an arc.
                later = word + 1 if head == root or head - 1 <= word <= head else stop
                later = head - 1 if word < head - 1 < later else later
                if along < first[head + 1] and argument[along] < later:
                    later = argument[along]
                if against < first[nodes + head + 1] and predicate[members[against]] < later:
                    later = predicate[members[against]]
                word = widen(later)
    return count


@kernel
def _list_nodes(first: np.ndarray, arcs: np.ndarray, far_end: np.ndarray, found: np.ndarray) -> None:
    for owner in range(len(first) - 1):
        for window in range(first[owner], first[owner + 1]):
            found[0, window - first[0]] = owner
            for age in range(arcs.shape[1]):
                arc = arcs[window, age]
                found[1 + age, window - first[0]] = BOUNDARY if arc == BOUNDARY else far_end[arc]


def shapes_of(problem: Problem) -> tuple[tuple[int, ...], ...]:
    """Those of its `Parts`, but for the grandchildren."""
    windows, siblings = len(problem.chains.source), problem.edges.sibling_start.item(-1)
    return (2, len(problem.predicate)), (windows,), (len(problem.edge_arcs), 3), (siblings,)


def zero_parts(problem: Problem, grandchildren: bool = False) -> Parts:
    count = lineage_of(problem.edges).start.item(-1) if grandchildren else 0
    return Parts._make(map(np.zeros, (*shapes_of(problem), count)))


def add_difference(
    total: Parts, problem: Problem, more: Parts, less: Parts, factors: Sequence[int], weight: float = 1.0
) -> None:
    """Add `weight * (more - less)` to `total`, on the parts that the given factors score."""
    for factor in factors:
        views = (parts.owned_by(factor, problem) for parts in (total, more, less))
        for view, plus, minus in zip(*views, strict=True):
            view += weight * (plus - minus)


def parts_of(
    problem: Problem, solution: Solution, window_scores: np.ndarray | None = None, grandchildren: bool = False
) -> Parts:
    """Mark the parts that a solution has, so that its score is the inner product with their scores.

    In a labelled problem the same arcs have several paths, and `window_scores` says which is the best.
    """
    parts = zero_parts(problem, grandchildren)
    parts.arcs[:] = solution.arcs
    window_scores = parts.windows if window_scores is None else window_scores
    every_chain = range(2 * int(problem.starts[-1]))
    parts.windows[best_windows(problem.chains, every_chain, solution.arcs, window_scores)] = 1
    used = np.sort(solution.incoming[solution.incoming >= 0])
    parts.edges[used, solution.labels[used]] = 1
    head = problem.edges.head[used]
    rightward = problem.edges.dependent[used] > head
    gap = np.diff(used) * ((head[1:] == head[:-1]) & (rightward[1:] == rightward[:-1]))
    inward = np.where(rightward, np.concatenate(([0], gap)), np.concatenate((gap, [0])))
    parts.siblings[problem.edges.sibling_start[used] + inward] = 1
    if grandchildren:
        upper, lower = edge_pairs(problem.edges)
        is_used = parts.edges.sum(axis=1) > 0
        parts.grandchildren[:] = is_used[upper] & is_used[lower]
    return parts
