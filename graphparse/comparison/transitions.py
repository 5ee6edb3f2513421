"""SHIFT, COMBINE, UNARY and FINISH on the shared beam (Zhang and Clark 2011, sections 3 and 4).

An action is a step of the grammar: a lexical category to shift, or a rule to apply. FINISH comes after those.
"""

from typing import NamedTuple

import numpy as np

from graphparse.comparison.distances import DISTANCES, measure
from graphparse.comparison.forest import OracleForest
from graphparse.comparison.oracle import COMBINE, FINISH, SHIFT, UNARY, Oracle, follow, target
from graphparse.derivations.grammar import HEAD, MAX_UNARY, NONE, RESULT, RIGHT, Grammar, Tables, rules_for
from graphparse.derivations.multitags import Multitags
from graphparse.derivations.signs import (
    ARGUMENT,
    MAX_DEPENDENCIES,
    WORD,
    Signs,
    Steps,
    apply_rule,
    enter_word,
)
from graphparse.learning.beam import GOLD, START, Beam, advance, agenda, begin, offer, origin
from graphparse.learning.model import Weigher
from graphparse.learning.templates import hash_event
from graphparse.learning.words import NOTHING
from treeconv.jit import allocating, inlined, kernel

# A constituent is its head word and category, then the same of its left or right child if that is not the
# head, and of its only child, and last the category of its head child.
_PARTS = ("", "c", "l", "lc", "r", "rc", "u", "uc", "hc")
_WORD, _CATEGORY, _LEFT, _RIGHT, _ONLY, _HEAD_CHILD, _SIZE = 0, 1, 2, 4, 6, 8, 9
FIELDS = (
    *(f"s{depth}{part}" for depth in (0, 1) for part in _PARTS),
    *("s2", "s2c", "s3", "s3c", "q0"),
    "below",  # the item whose s0 is this one's s1
    "chain",  # how many unary rules in a row have made s0
)
NODES = tuple(field for field in FIELDS[:-2] if not field.endswith("c"))
S1, S2, S3, Q0, BELOW, CHAIN = map(FIELDS.index, ("s1", "s2", "s3", "q0", "below", "chain"))
# The columns of a dependency that `chart.signs` finds, and then what lies between its two words.
DEPENDENCY_NODES = ("p", "a")
DEPENDENCY_FIELDS = (*DEPENDENCY_NODES, "category", "slot", "long_range", *DISTANCES)
ACTIONS_PER_WORD = 2 * (1 + MAX_UNARY)


class Actions(NamedTuple):
    """Rules with one result share their weights, as the paper's COMBINE-X and UNARY-X."""

    kinds: np.ndarray  # int64[actions]
    outputs: np.ndarray  # int32[actions]: which of the model's outputs scores it
    lexical: int

    @classmethod
    def of(cls, grammar: Grammar) -> "Actions":
        rules, lexical = grammar.rules, grammar.lexical
        kinds = np.array([*[SHIFT] * lexical, *np.where(rules[:, RIGHT] == NONE, UNARY, COMBINE), FINISH])
        results = np.array([*range(lexical), *rules[:, RESULT], 0])
        outputs = np.unique(kinds * len(grammar.categories) + results, return_inverse=True)[1]
        return cls(kinds.astype(np.int64), outputs.astype(np.int32), lexical)

    @property
    def width(self) -> int:
        return int(self.outputs[-1]) + 1


class Machine(NamedTuple):
    """All that the search reads. Without dependency features, `steps` has no patterns and no sign is made."""

    tables: Tables
    actions: Actions
    candidates: Multitags
    trust: float  # the weight of the supertagger's log odds in a shift's score
    fragments: float  # the score of finishing with several constituents
    states: Weigher
    dependencies: Weigher
    steps: Steps
    signs: Signs
    landmarks: np.ndarray


@kernel
def search(machine: Machine, beam: Beam, first: int, stop: int, forest: OracleForest, oracle: Oracle) -> None:
    """Parse the nodes from `first` up to `stop`. Only a beam for training looks at the forest and oracle."""
    begin(beam)
    for field in range(len(FIELDS)):
        beam.states[START, field] = NOTHING
    beam.states[START, Q0], beam.states[START, BELOW] = first, START
    while True:
        for item in agenda(beam):
            _expand(machine, beam, item, forest, oracle)
        if not advance(beam):
            break
        for item in agenda(beam):
            _apply(machine, beam, item, stop)
            if beam.links[item, GOLD]:
                parent, action = origin(beam, item)
                follow(forest, oracle, item, parent, machine.actions.kinds[action], action)


@inlined
def _expand(machine: Machine, beam: Beam, item: int, forest: OracleForest, oracle: Oracle) -> None:
    """Offer every action that applies."""
    states, candidates, actions = beam.states, machine.candidates, machine.actions
    hash_event(machine.states.hasher, states, item)
    word, top, alone = states[item, Q0], states[item, _CATEGORY], states[item, BELOW] == START
    for kind in range(4):
        start = stop = 0
        if kind == SHIFT and word != NOTHING:
            start, stop = candidates.starts[word], candidates.starts[word + 1]
        elif kind == COMBINE and not alone:
            start, stop = rules_for(machine.tables, states[item, S1 + _CATEGORY], top)
        elif kind == UNARY and item != START and states[item, CHAIN] < MAX_UNARY:
            start, stop = rules_for(machine.tables, top, NONE)
        elif kind == FINISH and word == NOTHING:
            start, stop = len(machine.tables.rules), len(machine.tables.rules) + 1
        for choice in range(start, stop):
            action, gain = actions.lexical + choice, 0.0
            if kind == SHIFT:
                action, gain = candidates.categories[choice], machine.trust * candidates.odds[choice]
            elif kind == FINISH:
                gain = 0.0 if alone else machine.fragments
            elif machine.steps.patterns:
                for found in range(_try_rule(machine, beam, item, action, len(machine.signs.marks) - 1)):
                    hash_event(machine.dependencies.hasher, machine.signs.found, found)
                    gain += _weight(machine.dependencies, 0)
            gain += _weight(machine.states, actions.outputs[action])
            gold = beam.links[item, GOLD] != 0 and target(forest, oracle, item, kind, action) != NONE
            offer(beam, item, action, gain, gold, kind == FINISH)


@inlined
def _weight(scorer: Weigher, output: int) -> float:
    """One output's score. Few of the hundreds of actions apply to an item, so they are summed singly."""
    features, total = scorer.hasher.features, np.float32(0)
    for feature in range(len(features)):
        total += np.float32(scorer.weights[np.uint64(features[feature]) + np.uint64(output)])
    return float(total) * scorer.scale


@inlined
def _try_rule(machine: Machine, beam: Beam, parent: int, action: int, item: int) -> int:
    unary = machine.actions.kinds[action] == UNARY
    left = parent if unary else beam.states[parent, BELOW]
    right = NONE if unary else parent
    count = apply_rule(machine.steps, machine.signs, item, action - machine.actions.lexical, left, right)
    found = machine.signs.found
    for row in range(count):
        measure(machine.landmarks, found[row, WORD], found[row, ARGUMENT], found, row)
    return count


@inlined
def _apply(machine: Machine, beam: Beam, item: int, stop: int) -> None:
    """Fill in the state of an item that has survived."""
    states, rules = beam.states, machine.tables.rules
    parent, action = origin(beam, item)
    kind, word, rule = machine.actions.kinds[action], states[parent, Q0], action - machine.actions.lexical
    below = parent if kind == SHIFT else states[parent, BELOW]
    below = states[below, BELOW] if kind == COMBINE else below
    for part in range(_SIZE):
        states[item, part], states[item, S1 + part] = NOTHING, states[below, part]
    for part in (_WORD, _CATEGORY):
        states[item, S2 + part], states[item, S3 + part] = states[below, S1 + part], states[below, S2 + part]
    states[item, Q0], states[item, BELOW] = word, below
    states[item, CHAIN] = states[parent, CHAIN] + 1 if kind == UNARY else 0
    if kind == SHIFT:
        states[item, _WORD], states[item, _CATEGORY] = word, action
        states[item, Q0] = word + 1 if word + 1 < stop else NOTHING
        if machine.steps.patterns:
            enter_word(machine.steps, machine.signs, item, word, action)
        return
    head, other, side = 0, 0, _ONLY
    if kind == COMBINE:
        head, other, side = (0, S1, _LEFT) if rules[rule, HEAD] else (S1, 0, _RIGHT)
        states[item, _HEAD_CHILD] = states[parent, head + _CATEGORY]
    states[item, _WORD], states[item, _CATEGORY] = states[parent, head + _WORD], rules[rule, RESULT]
    for part in (_WORD, _CATEGORY):
        states[item, side + part] = states[parent, other + part]
    if machine.steps.patterns:
        _try_rule(machine, beam, parent, action, item)


@allocating
def dependencies_of(machine: Machine, beam: Beam, items: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The dependencies that the items' last actions made, as events, and how many each made."""
    found = machine.signs.found
    events = np.empty((len(items) * MAX_DEPENDENCIES, found.shape[1]), np.int32)
    counts, total = np.zeros(len(items), np.int64), 0
    for place, item in enumerate(items):
        parent, action = origin(beam, item)
        if machine.actions.kinds[action] in (COMBINE, UNARY):
            counts[place] = _try_rule(machine, beam, parent, action, len(machine.signs.marks) - 1)
            for row in range(counts[place]):
                for field in range(found.shape[1]):
                    events[total, field] = found[row, field]
                total += 1
    return events[:total], counts
