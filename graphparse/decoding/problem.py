"""The joint problem of section 3.5 for a batch of sentences: its parts, their scores, and its solutions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.markov import BOUNDARY, Chains, make_chains, trace
from treeconv.eisner import Edges, make_edges

PC, AC, TA = range(3)
FORWARD, REVERSED, NONE = range(3)  # the tree labels X, X~R and None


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
        nodes = self.starts[-1]
        return slice(self.chains.first[side * nodes], self.chains.first[(side + 1) * nodes])

    def window_nodes(self, side: int) -> tuple[np.ndarray, np.ndarray]:
        """Each of those windows' owner, and [order, windows] its choices, newest first; -1 is a boundary."""
        nodes, chains = self.starts[-1], self.chains
        sizes = np.diff(chains.first[side * nodes : (side + 1) * nodes + 1])
        far_end = np.append(self.argument if side == PC else self.predicate, np.int32(BOUNDARY))
        return np.repeat(np.arange(nodes, dtype=np.int32), sizes), far_end[chains.arcs[self.windows(side)].T]

    def arc_keys(self) -> np.ndarray:
        """Each arc as one integer, in rising order."""
        return self.predicate.astype(np.int64) * self.starts[-1] + self.argument


class Parts(NamedTuple):
    """One float64 for each part of a problem: its score, or whether a solution has it."""

    arcs: np.ndarray  # [2, arcs], for PC and AC
    windows: np.ndarray  # [windows]
    edges: np.ndarray  # [edges, 3], by label
    siblings: np.ndarray  # in the order of `treeconv.dense.sibling_triples`

    def owned_by(self, factor: int, problem: Problem) -> tuple[np.ndarray, np.ndarray]:
        """Views of the parts that one factor scores."""
        if factor == TA:
            return self.edges, self.siblings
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
    starts, predicate, argument = (np.asarray(a, np.int32) for a in (starts, predicate, argument))
    required, forbidden = (
        np.zeros(len(predicate), np.bool_) if marks is None else np.array(marks, np.bool_)
        for marks in (required, forbidden)
    )
    nodes = int(starts[-1])
    root = np.repeat(starts[:-1], np.diff(starts))
    _check(root, predicate, argument, required)
    owners = np.concatenate((predicate, argument + nodes))
    member_first = np.concatenate(([0], np.cumsum(np.bincount(owners, minlength=2 * nodes))))
    members = np.concatenate((np.arange(len(predicate)), np.argsort(argument, kind="stable")))
    chains = make_chains(member_first, members, required, forbidden, order)
    framed = np.arange(len(predicate)) if framing is None else np.flatnonzero(framing)
    tree = _tree_edges(root, predicate[framed], argument[framed], np.where(forbidden[framed], -1, framed))
    return Problem(starts, predicate, argument, required, chains, *tree)


def _check(root: np.ndarray, predicate: np.ndarray, argument: np.ndarray, required: np.ndarray) -> None:
    if not predicate.shape == argument.shape == required.shape:
        raise ValueError("the arrays of arcs differ in shape")
    if ((np.minimum(predicate, argument) < 0) | (np.maximum(predicate, argument) >= len(root))).any():
        raise ValueError("an arc lies outside the batch")
    if ((root[predicate] != root[argument]) | (argument == root[argument]) | (predicate == argument)).any():
        raise ValueError("an arc must lead to another word of the same sentence")
    if (np.diff(predicate.astype(np.int64) * len(root) + argument) <= 0).any():
        raise ValueError("arcs must be sorted and distinct")


def _tree_edges(
    root: np.ndarray, predicate: np.ndarray, argument: np.ndarray, arcs: np.ndarray
) -> tuple[Edges, np.ndarray]:
    nodes = len(root)
    words = np.flatnonzero(root != np.arange(nodes))
    later = words[words > root[words] + 1]
    reversible = np.flatnonzero(predicate != root[predicate])
    head = np.concatenate((predicate, argument[reversible], root[words], later - 1, later))
    dependent = np.concatenate((argument, predicate[reversible], words, later, later - 1))
    keys, edge = np.unique(head * nodes + dependent, return_inverse=True)
    edge_arcs = np.full((len(keys), 2), -1, np.int32)
    edge_arcs[edge[: len(predicate)], FORWARD] = arcs
    edge_arcs[edge[len(predicate) : len(predicate) + len(reversible)], REVERSED] = arcs[reversible]
    head, dependent = np.divmod(keys, max(nodes, 1))
    return make_edges(head, dependent, nodes, alone=head == root[head]), edge_arcs


def zero_parts(problem: Problem) -> Parts:
    return Parts(
        np.zeros((2, len(problem.predicate))),
        np.zeros(len(problem.chains.source)),
        np.zeros((len(problem.edge_arcs), 3)),
        np.zeros(problem.edges.sibling_start[-1]),
    )


def add_difference(
    total: Parts, problem: Problem, more: Parts, less: Parts, factors: Sequence[int], weight: float = 1.0
) -> None:
    """Add `weight * (more - less)` to `total`, on the parts that the given factors score."""
    for factor in factors:
        views = (parts.owned_by(factor, problem) for parts in (total, more, less))
        for view, plus, minus in zip(*views, strict=True):
            view += weight * (plus - minus)


def parts_of(problem: Problem, solution: Solution) -> Parts:
    """Mark the parts that a solution has, so that its score is the inner product with their scores."""
    parts = zero_parts(problem)
    parts.arcs[:] = solution.arcs
    path = np.empty(len(parts.windows), np.int32)
    parts.windows[path[: trace(problem.chains, 0, 2 * int(problem.starts[-1]), solution.arcs, path)]] = 1
    used = np.sort(solution.incoming[solution.incoming >= 0])
    parts.edges[used, solution.labels[used]] = 1
    head = problem.edges.head[used]
    rightward = problem.edges.dependent[used] > head
    gap = np.diff(used) * ((head[1:] == head[:-1]) & (rightward[1:] == rightward[:-1]))
    inward = np.where(rightward, np.concatenate(([0], gap)), np.concatenate((gap, [0])))
    parts.siblings[problem.edges.sibling_start[used] + inward] = 1
    return parts
