"""The labelled predicate-centric factor: a predicate chooses its category, its arguments and their labels.

A frame is a predicate with one of its categories, and a role is an arc with a label in a frame. Labelling a
problem splits each state of a predicate's lattice by the frame, the last role and the slots that are filled
so far. The result is a lattice like any other, which shows the other factors only its arcs. So the dual loop
and the integer program need not know of labels, and their certificates cover them.
"""

from typing import NamedTuple

import numpy as np

from graphparse.decoding.markov import BOUNDARY, Chains, best_windows
from graphparse.decoding.problem import Parts, Problem
from treeconv.jit import inlined, kernel, spliced, widen

MOST_SLOTS = 7  # higher ones are not remembered, since each doubles the states that a lattice may have
# Columns of `Frames.windows`. BARE is the window before labelling. ROLE is the one that it chooses, or
# BOUNDARY at the end. PREVIOUS is the role before that, or BOUNDARY at the start. FILLED has bit k set if an
# earlier role has filled slot k.
BARE, FRAME, ROLE, PREVIOUS, FILLED = range(5)
# Columns of a labelled state: its last role, its slots, and the next state that splits the same bare one.
_LAST, _SLOTS, _NEXT = range(3)
_NO_STATE = -1
ROOM = 8  # a first guess at the labelled windows for each bare one


class Roles(NamedTuple):
    """What each predicate may choose.

    One of its frames must have a role for every arc that is not forbidden, so that any graph has a labelling.
    """

    frame_first: np.ndarray  # int32[nodes + 1]: where each predicate's frames start
    category: np.ndarray  # int32[frames]
    role_first: np.ndarray  # int32[frames + 1]: where each frame's roles start
    arc: np.ndarray  # int32[roles], sorted within a frame
    label: np.ndarray  # int32[roles]
    fills: np.ndarray  # int32[labels]: bit k is set if the label fills slot k; 0 for a relation


class Frames(NamedTuple):
    """A labelled problem, and what each of its predicate-centric windows stands for."""

    problem: Problem
    roles: Roles
    windows: np.ndarray  # int32[windows of PC, 5]

    def spread(self, bare: Parts, added: np.ndarray) -> Parts:
        """The labelled problem's scores: those of the bare one, and `added` for each window of PC."""
        windows, split = np.empty(len(self.problem.chains.source)), len(self.windows)
        np.add(bare.windows.take(self.windows[:, BARE]), added, out=windows[:split])
        windows[split:] = bare.windows[len(bare.windows) - (len(windows) - split) :]
        return Parts(bare.arcs, windows, *bare[2:])

    def chosen(self, scores: Parts, arcs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The best labelling of a graph: a frame for each node, and a role for each of its arcs."""
        path = best_windows(self.problem.chains, range(len(self.roles.frame_first) - 1), arcs, scores.windows)
        frames, roles = np.empty(len(path), np.intp), np.empty(len(path), np.intp)
        ends = _sort_choices(self.windows, path, frames, roles)
        return frames[:ends], roles[: len(path) - ends]


@kernel
def _sort_choices(windows: np.ndarray, path: np.ndarray, frames: np.ndarray, roles: np.ndarray) -> int:
    """A window that ends a chain gives a frame, and any other a role. Return the number of frames."""
    ends = 0
    for at in range(len(path)):
        if windows[path[at], ROLE] == BOUNDARY:
            frames[ends] = windows[path[at], FRAME]
            ends += 1
        else:
            roles[at - ends] = windows[path[at], ROLE]
    return ends


class _Lattices(NamedTuple):
    """The labelled chains as they are written, and working space for one predicate at a time."""

    chains: Chains
    windows: np.ndarray
    states: np.ndarray  # int32[labelled states, 3]
    splits: np.ndarray  # int32[bare states]: the first labelled state of each, in the frame at hand
    roles_at: np.ndarray  # int32[arcs]: the first role of each arc in that frame, or BOUNDARY
    used: np.ndarray  # int64[2]: the windows so far, and the predicate's states


_WINDOWS, _STATES = range(2)


def label_problem(problem: Problem, roles: Roles) -> Frames:
    """Give each predicate a lattice over its frames. All else in the problem stays as it is."""
    bare, nodes = problem.chains, len(roles.frame_first) - 1
    of_pc, order = bare.first.item(nodes), bare.arcs.shape[1]
    room, kept, states = ROOM * of_pc + 256, len(bare.source) - of_pc, 0
    while not states:
        first, arcs = np.zeros(len(bare.first), np.int32), np.empty((room + kept, order), np.int32)
        source, target = np.empty(room + kept, np.int32), np.empty(room + kept, np.int32)
        lattices = _Lattices(
            Chains(first, arcs, source, target, *bare[4:]),
            np.empty((room, 5), np.int32),
            np.empty((room + 2, 3), np.int32),
            np.empty(bare.states, np.int32),
            np.empty(len(problem.predicate), np.int32),
            np.zeros(2, np.int64),
        )
        states = _label_chains(bare, roles, lattices)
        room *= 4
    used = first.item(-1)
    chains = Chains(first, arcs[:used], source[:used], target[:used], *bare[4:6], max(states, bare.states))
    return Frames(problem._replace(chains=chains), roles, lattices.windows[: used - kept])


@kernel
def _label_chains(bare: Chains, roles: Roles, lattices: _Lattices) -> int:
    """Return the most states that a predicate has, or 0 if the room ran out."""
    chains, used, most = lattices.chains, lattices.used, 1
    for node in range(len(roles.frame_first) - 1):
        used[_STATES] = 1
        for frame in range(roles.frame_first[node], roles.frame_first[node + 1]):
            if not _add_frame(bare, roles, lattices, node, widen(frame)):
                return 0
        # A frame that lacks a required arc leads nowhere, and a chain's last window must lead to its end.
        while used[_WINDOWS] > chains.first[node] and chains.arcs[used[_WINDOWS] - 1, 0] != BOUNDARY:
            used[_WINDOWS] -= 1
        chains.first[node + 1] = used[_WINDOWS]
        for window in range(chains.first[node], chains.first[node + 1]):
            if chains.arcs[window, 0] == BOUNDARY:
                chains.target[window] = used[_STATES]
        most = max(most, used[_STATES] + 1)
    _copy_chains(bare, len(roles.frame_first) - 1, chains)
    return most


@spliced
def _copy_chains(bare: Chains, start: int, chains: Chains) -> None:
    """Those from `start` on, which are AC's, follow the labelled ones as they are."""
    shift = chains.first[start] - bare.first[start]
    for chain in range(start, len(bare.first)):
        chains.first[chain] = bare.first[chain] + shift
    for window in range(bare.first[start], len(bare.source)):
        new = window + shift
        chains.source[new], chains.target[new] = bare.source[window], bare.target[window]
        for age in range(bare.arcs.shape[1]):
            chains.arcs[new, age] = bare.arcs[window, age]


@inlined
def _add_frame(bare: Chains, roles: Roles, lattices: _Lattices, node: int, frame: int) -> bool:
    """Copy each bare window for each split of its source and role of its arc. False if out of room."""
    chains, windows, states, splits, roles_at, used = lattices
    stop = roles.role_first[frame + 1]
    for arc in range(bare.member_first[node], bare.member_first[node + 1]):
        roles_at[arc] = BOUNDARY
    for role in range(stop - 1, roles.role_first[frame] - 1, -1):
        roles_at[roles.arc[role]] = role
    for state in range(bare.target[bare.first[node + 1] - 1]):
        splits[state] = _NO_STATE
    splits[0] = 0
    states[0, _LAST], states[0, _SLOTS], states[0, _NEXT] = BOUNDARY, 0, _NO_STATE
    for window in range(bare.first[node], bare.first[node + 1]):
        arc, state = bare.arcs[window, 0], widen(splits[bare.source[window]])
        if arc != BOUNDARY and roles_at[arc] == BOUNDARY:
            continue
        while state != _NO_STATE:
            role = BOUNDARY if arc == BOUNDARY else widen(roles_at[arc])
            while True:
                new = used[_WINDOWS]
                if new == len(windows):
                    return False
                used[_WINDOWS] += 1
                for age in range(bare.arcs.shape[1]):
                    chains.arcs[new, age] = bare.arcs[window, age]
                windows[new, BARE], windows[new, FRAME], windows[new, ROLE] = window, frame, role
                windows[new, PREVIOUS], windows[new, FILLED] = states[state, _LAST], states[state, _SLOTS]
                chains.source[new] = state
                if role == BOUNDARY:
                    break
                filled = states[state, _SLOTS] | roles.fills[roles.label[role]]
                chains.target[new] = _split(lattices, widen(bare.target[window]), role, widen(filled))
                role += 1
                if role == stop or roles.arc[role] != arc:
                    break
            state = widen(states[state, _NEXT])
    return True


@inlined
def _split(lattices: _Lattices, bare_state: int, role: int, filled: int) -> int:
    """The labelled state with this last role and these slots, which is made if it is new."""
    states, state = lattices.states, widen(lattices.splits[bare_state])
    while state != _NO_STATE:
        if states[state, _LAST] == role and states[state, _SLOTS] == filled:
            return state
        state = widen(states[state, _NEXT])
    state = lattices.used[_STATES]
    lattices.used[_STATES] += 1
    states[state, _LAST], states[state, _SLOTS] = role, filled
    states[state, _NEXT], lattices.splits[bare_state] = lattices.splits[bare_state], state
    return state
