"""The transition-based tree parser: arc-eager on a beam, with the features of Zhang and Nivre (2011).

The root is not on the stack. Once the queue is empty, REDUCE also pops the words that have no head, which
puts them under the root. So every parse of n words takes 2n actions, and their scores are comparable.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphparse.learning.beam import (
    ACTION,
    GOLD,
    OUTPUTS,
    PARENT,
    START,
    Beam,
    advance,
    agenda,
    begin,
    best,
    make_beam,
    offer,
    violation,
)
from graphparse.learning.learner import Learner, epochs_for, table_size
from graphparse.learning.model import Linear, Weigher, add_weights, check_model
from graphparse.learning.templates import Events, hash_event, table
from graphparse.learning.words import NOTHING, Words
from graphparse.settings import MAX_BEAM
from treeconv.jit import inlined, kernel

# s0 tops the stack and q0 heads the queue. Then h is a head, l and r the outermost dependents, 2 the next
# of each, and vl and vr the numbers of dependents. With no labels, supertags stand in for the paper's.
TEMPLATES = table("""
    s0.word s0.tag, s0.word, s0.tag, q0.word q0.tag, q0.word, q0.tag
    q0+1.word q0+1.tag, q0+1.word, q0+1.tag, q0+2.word q0+2.tag, q0+2.word, q0+2.tag

    s0.word s0.tag q0.word q0.tag, s0.word s0.tag q0.word, s0.word q0.word q0.tag, s0.word s0.tag q0.tag
    s0.tag q0.word q0.tag, s0.word q0.word, s0.tag q0.tag, q0.tag q0+1.tag
    q0.tag q0+1.tag q0+2.tag, s0.tag q0.tag q0+1.tag, s0h.tag s0.tag q0.tag
    s0.tag s0l.tag q0.tag, s0.tag s0r.tag q0.tag, s0.tag q0.tag q0l.tag

    s0.word distance, s0.tag distance, q0.word distance, q0.tag distance
    s0.word q0.word distance, s0.tag q0.tag distance
    s0.word s0vr, s0.tag s0vr, s0.word s0vl, s0.tag s0vl, q0.word q0vl, q0.tag q0vl
    s0h.word, s0h.tag, s0l.word, s0l.tag, s0r.word, s0r.tag, q0l.word, q0l.tag
    s0h2.word, s0h2.tag, s0l2.word, s0l2.tag, s0r2.word, s0r2.tag, q0l2.word, q0l2.tag
    s0.tag s0l.tag s0l2.tag, s0.tag s0r.tag s0r2.tag, s0.tag s0h.tag s0h2.tag, q0.tag q0l.tag q0l2.tag

    s0.supertag, q0.supertag, q0+1.supertag, s0.supertag q0.supertag, s0.supertag q0.tag, s0.tag q0.supertag
    s0.supertag q0.supertag q0+1.supertag, s0h.supertag s0.supertag q0.supertag
    s0.supertag s0l.supertag, s0.supertag s0r.supertag, q0.supertag q0l.supertag
    s0.supertag s0vr q0.supertag, s0.tag q0.supertag q0l.supertag
""")
EPOCHS, RATE, DAMPING, MARGIN = 10, 0.1, 1.0, 2.0

SHIFT, REDUCE, LEFT, RIGHT = ACTIONS = range(4)
NODES = ("s0", "s0h", "s0h2", "s0l", "s0l2", "s0r", "s0r2", "q0", "q0l", "q0l2")
# `below` is the item that s0 was pushed from, and `headless` counts such words on the stack.
FIELDS = (*NODES, "s0vl", "s0vr", "q0vl", "distance", "below", "headless")
S0, S0H, S0H2, S0L, S0L2, S0R, S0R2, Q0, Q0L, Q0L2, S0VL, S0VR, Q0VL, DISTANCE, BELOW, HEADLESS = range(16)


class Machine(NamedTuple):
    weigher: Weigher
    one_top: bool
    scores: np.ndarray  # float32[ACTIONS]
    heads: np.ndarray  # int32[nodes]: the gold ones in training, else the result
    reach: np.ndarray  # int32[nodes], in training: the leftmost word that each has a gold arc with


@dataclass(frozen=True, eq=False)
class TransitionParser:
    model: Linear
    beam: int
    one_top: bool  # whether every training tree had just one word under its root

    def __post_init__(self) -> None:
        check_model(self.model, len(ACTIONS), FIELDS, NODES)
        if not 0 < self.beam <= MAX_BEAM:
            raise ValueError("the beam width is out of range")

    def heads(self, words: Words) -> np.ndarray:
        """Return int32[nodes]: each word's head node, its sentence's root for a top, and -1 for a root."""
        heads = words.root.astype(np.int32)
        heads[words.starts[:-1]] = NOTHING
        _parse(self._machine(words, heads, heads), self._beam(words), words.starts.astype(np.int64))
        return heads

    def _machine(self, words: Words, heads: np.ndarray, reach: np.ndarray) -> Machine:
        scores = np.empty(len(ACTIONS), np.float32)
        return Machine(Weigher.of(self.model, FIELDS, words), self.one_top, scores, heads, reach)

    def _beam(self, words: Words, margin: float | None = None) -> Beam:
        return make_beam(self.beam, 2 * int(np.diff(words.starts).max(initial=0)), len(FIELDS), margin=margin)


def train_transition(
    words: Words, heads: np.ndarray, beam: int, random: np.random.Generator
) -> TransitionParser:
    """Train with early update on projective trees, given as `TransitionParser.heads` returns them."""
    heads, nodes = np.ascontiguousarray(heads, np.int32), words.nodes
    if heads.shape != words.root.shape:
        raise ValueError("each node needs a head")
    attached = nodes[heads[nodes] != words.root[nodes]]
    reach = np.arange(len(heads), dtype=np.int32)
    reach[attached] = np.minimum(attached, heads[attached])
    np.minimum.at(reach, heads[attached], attached)
    learner = Learner(TEMPLATES, len(ACTIONS), table_size(len(nodes), 24, 1 << 23), RATE, DAMPING)
    parser = TransitionParser(learner.model, beam, len(nodes) - len(attached) <= len(words))
    machine, items = parser._machine(words, heads, reach), parser._beam(words, MARGIN)
    events, spans = Events(FIELDS, items.states, words), list(pairwise(words.starts.tolist()))
    for _ in range(max(EPOCHS, epochs_for(len(nodes)))):
        for sentence in random.permutation(len(words)):
            _search(machine, items, *spans[sentence])
            wrong, changes = violation(items)
            learner.update(events, items.links[wrong, PARENT], items.links[wrong, ACTION], changes)
    return TransitionParser(learner.averaged(), beam, parser.one_top)


@kernel
def _parse(machine: Machine, beam: Beam, starts: np.ndarray) -> None:
    for sentence in range(len(starts) - 1):
        _search(machine, beam, starts[sentence], starts[sentence + 1])
        item = best(beam, OUTPUTS) if starts[sentence + 1] > starts[sentence] + 1 else START
        while item != START:
            action, item = beam.links[item, ACTION], beam.links[item, PARENT]
            if action == LEFT:
                machine.heads[beam.states[item, S0]] = beam.states[item, Q0]
            elif action == RIGHT:
                machine.heads[beam.states[item, Q0]] = beam.states[item, S0]


@kernel
def _search(machine: Machine, beam: Beam, root: int, stop: int) -> None:
    states = beam.states
    begin(beam)
    for field in range(len(FIELDS)):
        states[START, field] = NOTHING if field < len(NODES) else 0
    states[START, Q0] = root + 1
    for remaining in range(2 * (stop - root - 1), 0, -1):
        for item in agenda(beam):
            hash_event(machine.weigher.hasher, states, item)
            add_weights(machine.weigher.hasher.features, machine.weigher.weights, machine.scores)
            gold = _gold_action(machine, states, item) if beam.links[item, GOLD] else -1
            for action in range(4):
                if _is_legal(states, item, action, machine.one_top and states[item, Q0] == stop - 1):
                    score = machine.scores[action] * machine.weigher.scale
                    offer(beam, item, action, score, action == gold, remaining == 1)
        if not advance(beam):
            break
        for item in agenda(beam):
            _apply(states, item, beam.links[item, PARENT], beam.links[item, ACTION], stop)


@inlined
def _is_legal(states: np.ndarray, item: int, action: int, closing: bool) -> bool:
    """When `closing`, q0 is the last word, and taking it must leave just one word without a head."""
    if states[item, Q0] == NOTHING:
        return action == REDUCE
    if action == SHIFT:
        return not closing or states[item, HEADLESS] == 0
    if action == RIGHT:
        return states[item, S0] != NOTHING and (not closing or states[item, HEADLESS] == 1)
    return states[item, S0] != NOTHING and (states[item, S0H] == NOTHING) == (action == LEFT)


@inlined
def _gold_action(machine: Machine, states: np.ndarray, item: int) -> int:
    top, front = states[item, S0], states[item, Q0]
    if front == NOTHING:
        return REDUCE
    if top == NOTHING:
        return SHIFT
    if machine.heads[top] == front:
        return LEFT
    if machine.heads[front] == top:
        return RIGHT
    return REDUCE if machine.reach[front] < top else SHIFT


@inlined
def _apply(states: np.ndarray, item: int, parent: int, action: int, stop: int) -> None:
    """Fill in the state of an item that has survived."""
    top, front, head = states[parent, S0], states[parent, Q0], states[parent, S0H]
    if action in (SHIFT, RIGHT):
        states[item, S0], states[item, BELOW] = front, parent
        states[item, S0H], states[item, S0H2] = (top, head) if action == RIGHT else (NOTHING, NOTHING)
        states[item, S0L], states[item, S0L2] = states[parent, Q0L], states[parent, Q0L2]
        states[item, S0R] = states[item, S0R2] = states[item, Q0L] = states[item, Q0L2] = NOTHING
        states[item, S0VL], states[item, S0VR], states[item, Q0VL] = states[parent, Q0VL], 0, 0
        states[item, HEADLESS] = states[parent, HEADLESS] + (action == SHIFT)
        states[item, Q0] = front + 1 if front + 1 < stop else NOTHING
    else:
        below = states[parent, BELOW]
        for field in range(len(FIELDS)):
            states[item, field] = states[below, field]
        for field in (Q0, Q0L, Q0L2, Q0VL):
            states[item, field] = states[parent, field]
        if action == LEFT:
            states[item, Q0L], states[item, Q0L2] = top, states[parent, Q0L]
            states[item, Q0VL] += 1
        elif head != NOTHING:  # the head's record dates from before it took this dependent
            states[item, S0R], states[item, S0R2] = top, states[below, S0R]
            states[item, S0VR] += 1
    gap = states[item, Q0] - states[item, S0] if min(states[item, Q0], states[item, S0]) != NOTHING else 0
    states[item, DISTANCE] = min(gap, 5) + (gap >= 10)
