"""The labelled predicate-centric factor: a predicate chooses its category, its arguments and their labels.

A frame is a predicate with one of its categories, and a role is an arc with a label in a frame. Labelling a
problem splits each state of a predicate's lattice by the frame, the last role and the slots that are filled
so far. The result is a lattice like any other, which shows the other factors only its arcs. So the dual loop
and the integer program need not know of labels, and their certificates cover them.
"""

from typing import NamedTuple

import numpy as np

from graphparse.decoding.markov import BOUNDARY, Chains, best_windows
from graphparse.decoding.problem import AC, PC, Parts, Problem
from treeconv.jit import inlined, kernel, widen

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
        windows, of_ac = np.empty(len(self.problem.chains.source)), self.problem.windows(AC)
        np.add(bare.windows.take(self.windows[:, BARE]), added, out=windows[: of_ac.start])
        windows[of_ac] = bare.windows[len(bare.windows) - (of_ac.stop - of_ac.start) :]
        return bare._replace(windows=windows)

    def chosen(self, scores: Parts, arcs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The best labelling of a graph: a frame for each node, and a role for each of its arcs."""
        path = best_windows(self.problem.chains, range(len(self.roles.frame_first) - 1), arcs, scores.windows)
        taken = self.windows[path]
        ends = taken[:, ROLE] == BOUNDARY
        return taken[ends, FRAME], taken[~ends, ROLE]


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
    bare, of_ac = problem.chains, problem.windows(AC)
    nodes, kept = len(roles.frame_first) - 1, of_ac.stop - of_ac.start
    room, states = ROOM * problem.windows(PC).stop + 256, 0
    while not states:
        chains = bare._replace(
            first=np.zeros_like(bare.first),
            arcs=np.empty((room + kept, bare.arcs.shape[1]), np.int32),
            source=np.empty(room + kept, np.int32),
            target=np.empty(room + kept, np.int32),
        )
        lattices = _Lattices(
            chains,
            np.empty((room, 5), np.int32),
            np.empty((room + 2, 3), np.int32),
            np.empty(bare.states, np.int32),
            np.empty(len(problem.predicate), np.int32),
            np.zeros(2, np.int64),
        )
        states = _label_chains(bare, roles, lattices)
        room *= 4
    split = chains.first.item(nodes)
    chains.first[nodes:] = bare.first[nodes:] + (split - of_ac.start)
    arcs, source, target = (array[: split + kept] for array in (chains.arcs, chains.source, chains.target))
    arcs[split:], source[split:], target[split:] = bare.arcs[of_ac], bare.source[of_ac], bare.target[of_ac]
    chains = chains._replace(arcs=arcs, source=source, target=target, states=max(states, bare.states))
    return Frames(problem._replace(chains=chains), roles, lattices.windows[:split])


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
    return most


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
