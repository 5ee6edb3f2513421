from dataclasses import replace
from itertools import product

import pytest

from graphparse.derivations.grammar import HEAD, NONE, RESULT, rules_for


def test_derivations_survive_the_trip_through_integers(toy, toy_grammar):
    for graph in toy:
        assert toy_grammar.derivation(toy_grammar.steps(graph.derivation)) == graph.derivation


def test_the_tables_find_just_the_rules_with_given_children(toy_grammar):
    size, rules = len(toy_grammar.categories), toy_grammar.rules.tolist()
    for pair in product(range(size), range(NONE, size)):
        expected = [number for number, rule in enumerate(rules) if tuple(rule[:2]) == pair]
        assert list(range(*rules_for(toy_grammar.tables, *pair))) == expected
        assert [rule for rule, _ in toy_grammar.results.get(pair, ())] == expected


@pytest.mark.parametrize(("column", "value"), [(0, -1), (1, -2), (RESULT, 1000), (HEAD, 2)])
def test_a_rule_out_of_range_is_refused(toy_grammar, column, value):
    rules = toy_grammar.rules.copy()
    rules[0, column] = value
    with pytest.raises(ValueError, match="unknown category or head"):
        replace(toy_grammar, rules=rules)


def test_unsorted_rules_are_refused(toy_grammar):
    with pytest.raises(ValueError, match="out of order"):
        replace(toy_grammar, rules=toy_grammar.rules[::-1])
