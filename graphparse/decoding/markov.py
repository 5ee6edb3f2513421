"""The Markov models of sections 3.2 and 3.3: a word chooses among its candidate arcs from left to right.

Each chain is a lattice. A state is the last `order - 1` choices, and a window leads from one state to
the next by a further choice, or to the end. The best path gives the best set of arcs, so one kernel
serves predicates and arguments at every order.
"""

from typing import NamedTuple

import numpy as np

from treeconv.jit import inlined, kernel, widen

BOUNDARY = -1  # in a window, the start or end state in place of an arc


class Chains(NamedTuple):
    """The lattices of many chains. A chain's windows are in topological order; its state 0 is the start."""

    first: np.ndarray  # int32[chains + 1]: where each chain's windows start
    arcs: np.ndarray  # int32[windows, order]: the arcs of each window, the newest choice first
    source: np.ndarray  # int32[windows]
    target: np.ndarray  # int32[windows]; a chain's last window leads to its end state, the highest
    member_first: np.ndarray  # int32[chains + 1]: where each chain's candidates start
    members: np.ndarray  # int32[candidates]: arcs, in word order
    states: int  # the most that a chain may have


class Trellis(NamedTuple):
    """Working space for one chain at a time."""

    best: np.ndarray  # [states]
    back: np.ndarray  # int32[states]: the window that gave the best
    following: np.ndarray  # int32[arcs + 1]: the chosen arc after each; the last entry is for the start


def make_chains(
    member_first: np.ndarray, members: np.ndarray, required: np.ndarray, forbidden: np.ndarray, order: int
) -> Chains:
    """Build the lattices. No path skips a required arc, or takes a forbidden one.

    Order 1 is order 2 with no window scores.
    """
    order = max(order, 2)
    member_first, members = np.asarray(member_first, np.int32), np.asarray(members, np.int32)
    capacity, widest = _measure(member_first, order)
    first, arcs = np.zeros(len(member_first), np.int32), np.empty((capacity, order), np.int32)
    source, target = np.empty(capacity, np.int32), np.empty(capacity, np.int32)
    reached = np.zeros((widest + 1) ** (order - 1) + 1, np.bool_)
    chains = Chains(first, arcs, source, target, member_first, members, len(reached))
    _list_windows(chains, required, forbidden, reached)
    if (used := first[-1]) == capacity:
        return chains
    return chains._replace(arcs=arcs[:used], source=source[:used], target=target[:used])


def make_trellis(chains: Chains) -> Trellis:
    following = np.empty(len(chains.members) // 2 + 1, np.int32)
    return Trellis(np.empty(chains.states), np.empty(chains.states, np.int32), following)


def best_windows(chains: Chains, some: range, chosen: np.ndarray, window_scores: np.ndarray) -> np.ndarray:
    """The windows of the best paths through just the chosen arcs, in some of the chains, in order."""
    path = np.empty(chains.member_first[some.stop] - chains.member_first[some.start] + len(some), np.int32)
    length = _list_paths(chains, some.start, some.stop, chosen, window_scores, make_trellis(chains), path)
    return path[len(path) - length :]


@kernel
def _measure(member_first: np.ndarray, order: int) -> tuple[int, int]:
    """The windows of all chains, and the candidates of the longest.

    A chain of m candidates has C(m + 1, k) windows with k arcs before or at its end, for each k.
    """
    windows = widest = 0
    for chain in range(len(member_first) - 1):
        size, ways = member_first[chain + 1] - member_first[chain], 1
        widest = size if size > widest else widest
        for k in range(1, order + 1):
            ways = ways * (size + 2 - k) // k
            windows += ways
    return windows, widest


@kernel
def _list_windows(chains: Chains, required: np.ndarray, forbidden: np.ndarray, reached: np.ndarray) -> None:
    """A state's number has a digit for each choice, the newest highest, so counting up is topological."""
    first, arcs, source, target, member_first, members, _ = chains
    order, window = arcs.shape[1], 0
    for chain in range(len(first) - 1):
        offset, base = member_first[chain] - 1, member_first[chain + 1] - member_first[chain] + 1
        top = 1
        for _ in range(order - 2):
            top *= base
        reached[0] = True
        for state in range(top * base):
            if not reached[state]:
                continue
            reached[state] = False
            for choice in range(state // top + 1, base + 1):
                if choice < base and forbidden[members[offset + choice]]:
                    continue
                source[window], target[window] = state, top * base
                arcs[window, 0], digits = BOUNDARY, state
                for age in range(order - 1, 0, -1):
                    arcs[window, age] = members[offset + digits % base] if digits % base else BOUNDARY
                    digits //= base
                if choice < base:
                    arcs[window, 0], target[window] = members[offset + choice], choice * top + state // base
                    reached[target[window]] = True
                window += 1
                if choice < base and required[members[offset + choice]]:
                    break
        first[chain + 1] = window


@inlined
def viterbi(
    chains: Chains,
    chain: int,
    arc_scores: np.ndarray,
    window_scores: np.ndarray,
    trellis: Trellis,
    chosen: np.ndarray,
) -> float:
    """Mark the chain's best arcs in `chosen`, and return their score."""
    best, back, _ = trellis
    end = chains.target[chains.first[chain + 1] - 1]
    for state in range(1, end + 1):
        best[state] = -np.inf
    best[0] = 0.0
    for window in range(chains.first[chain], chains.first[chain + 1]):
        arc, target = chains.arcs[window, 0], chains.target[window]
        value = best[chains.source[window]] + window_scores[window] + (arc_scores[arc] if arc >= 0 else 0.0)
        if value > best[target]:
            best[target], back[target] = value, window
    for member in range(chains.member_first[chain], chains.member_first[chain + 1]):
        chosen[chains.members[member]] = False
    state = chains.source[back[end]]
    while state:
        chosen[chains.arcs[back[state], 0]] = True
        state = chains.source[back[state]]
    return best[end]


@inlined
def follow(
    chains: Chains, chain: int, chosen: np.ndarray, window_scores: np.ndarray, trellis: Trellis
) -> float:
    """The windows' score on the best path through just the chosen arcs. Without labels there is only one."""
    best, back, following = trellis
    later = BOUNDARY
    for member in range(chains.member_first[chain + 1] - 1, chains.member_first[chain] - 1, -1):
        following[chains.members[member]] = later
        if chosen[chains.members[member]]:
            later = widen(chains.members[member])
    following[BOUNDARY] = later
    end = chains.target[chains.first[chain + 1] - 1]
    for state in range(1, end + 1):
        best[state] = -np.inf
    best[0] = 0.0
    for window in range(chains.first[chain], chains.first[chain + 1]):
        if chains.arcs[window, 0] == following[chains.arcs[window, 1]]:
            value, target = best[chains.source[window]] + window_scores[window], chains.target[window]
            if value > best[target]:
                best[target], back[target] = value, window
    return best[end]


@kernel
def _list_paths(
    chains: Chains,
    start: int,
    stop: int,
    chosen: np.ndarray,
    window_scores: np.ndarray,
    trellis: Trellis,
    path: np.ndarray,
) -> int:
    """Fill `path` from its end, and return how many windows it has."""
    length = 0
    for chain in range(stop - 1, start - 1, -1):
        if follow(chains, chain, chosen, window_scores, trellis) > -np.inf:
            state = chains.target[chains.first[chain + 1] - 1]
            while state:
                length += 1
                path[len(path) - length] = trellis.back[state]
                state = chains.source[trellis.back[state]]
    return length
