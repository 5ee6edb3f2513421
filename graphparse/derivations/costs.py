"""A grammar as the agenda takes it: only the rules that the combinators bear out, each with a cost.

Categories and arcs decide between readings. The costs mostly decide between derivations of one reading, in
favour of the treebank's normal form, and keep rare rules for when nothing else will do.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphparse.ccg.boxer import missing_rules
from graphparse.ccg.category import Category, parse_leniently, unify
from graphparse.ccg.combinators import TYPE_CHANGES, Kind, combine
from graphparse.ccg.derivation import Derivation, Node
from graphparse.ccg.rules import Rule, identify
from graphparse.derivations.grammar import COUNT, HEAD, LEFT, NONE, RIGHT, Grammar, Tables
from graphparse.derivations.signs import Steps, compile_steps

UNIT = 5000  # scores are whole fractions of a nat, so that ties are exact and break alike everywhere
NEVER = 1 << 30  # a cost that rules out
# In nats. RARITY is that of a rule seen once. The last three are for each nat of surprise at a rule or root.
RARITY, COMPOSING, CHANGING, ABSORBING, ROOTING = 0.2, 0.1, 0.1, 0.01, 0.1
FOREIGN = 4.0  # a change of type that Boxer lacks, which leaves a sentence with no meaning there
ORDINARY = 1.0  # a unary rule no more surprising than this, as N => NP is, costs nothing
UNSEEN = 0.1  # the count of a root that the treebank lacks


class Costs(NamedTuple):
    tables: Tables
    steps: Steps
    lexical: int
    rules: np.ndarray  # int32[rules]
    absorbs: np.ndarray  # bool[rules]: whether it takes in a punctuation mark
    roots: np.ndarray  # int32[categories]: for spanning the sentence


def kind_of(left: Category, right: Category, result: Category) -> Kind | None:
    """The combinator that makes a binary rule's result, perhaps by way of a change of type."""
    found = combine(left, right)
    for combination in found:
        if unify(combination.result, result):
            return combination.kind
    changed = (each.kind for each in found if result in TYPE_CHANGES.get(each.result, ()))
    return Kind.ABSORPTION if Kind.ABSORPTION in changed else None


def sound(grammar: Grammar) -> tuple[Grammar, list[Kind | None]]:
    """Drop a treebank's slips. Also return each remaining rule's kind, which is None for a unary one."""
    categories = [parse_leniently(name) for name in grammar.categories]
    kinds = [
        None if right == NONE else kind_of(categories[left], categories[right], categories[result])
        for left, right, result in grammar.rules[:, :HEAD].tolist()
    ]
    kept = np.flatnonzero((grammar.rules[:, RIGHT] == NONE) | np.array(kinds, bool))
    return replace(grammar, rules=grammar.rules[kept]), [kinds[rule] for rule in kept]


def costs_of(grammar: Grammar, kinds: list[Kind | None]) -> Costs:
    rules, size = grammar.rules, len(grammar.categories)
    counts, unary = rules[:, COUNT].astype(float), rules[:, RIGHT] == NONE
    absorbs = np.array([kind is Kind.ABSORPTION for kind in kinds], bool)
    composes = np.array([kind in (Kind.COMPOSITION, Kind.SUBSTITUTION) for kind in kinds], bool)
    uses = np.bincount(rules[:, LEFT], counts, size) + np.bincount(rules[:, RIGHT] + 1, counts, size + 1)[1:]
    costs = RARITY / counts + COMPOSING * composes
    costs += CHANGING * unary * (np.log(uses[rules[:, LEFT]] / counts) - ORDINARY).clip(0)
    costs += ABSORBING * absorbs * np.log(counts[absorbs].max(initial=1) / counts)
    costs += FOREIGN * np.array([_is_foreign(grammar, rule) for rule in range(len(rules))], bool)
    roots = ROOTING * np.log((grammar.roots.max() + UNSEEN) / (grammar.roots + UNSEEN))
    halves = [parse_leniently(name).conj for name in grammar.categories] & (grammar.roots == 0)
    roots = np.where(halves, NEVER, in_units(roots))
    return Costs(grammar.tables, compile_steps(grammar), grammar.lexical, in_units(costs), absorbs, roots)


def _is_foreign(grammar: Grammar, rule: int) -> bool:
    left, right, result = grammar.rules[rule, :HEAD].tolist()
    children = [grammar.categories[child] for child in (left, right) if child != NONE]
    use = identify(*map(parse_leniently, (grammar.categories[result], *children)))
    if use.rule is not Rule.TYPE_CHANGE and not use.before_change:
        return False
    return bool(missing_rules(Derivation((*map(Node, children), grammar.nodes[grammar.lexical + rule]))))


def in_units(nats: np.ndarray) -> np.ndarray:
    return np.rint(nats * UNIT).astype(np.int32)
