"""The oracle forests and the oracle, against a search through every sequence of actions."""

import pytest

from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation, Node
from graphparse.comparison import forest as forests
from graphparse.comparison.forest import dependency_forest, normal_form_forest
from graphparse.comparison.oracle import FINISH, follow, make_oracle, target
from graphparse.comparison.transitions import Actions
from graphparse.derivations.grammar import MAX_UNARY, NONE, Grammar
from graphparse.graph import Graph
from graphparse.io.reading import read


def applicable(grammar, length, actions):
    """Every action that may come next, by the definition of the transition system."""
    stack, chain, rules = [], 0, grammar.rules.tolist()
    for node in grammar.derivation(actions).nodes:
        stack[len(stack) - node.children :] = [grammar.index[node.category]]
        chain = chain + 1 if node.children == 1 else 0
    shifted = sum(action < grammar.lexical for action in actions)
    yield from range(grammar.lexical) if shifted < length else [grammar.lexical + len(rules)]
    for number, (left, right, *_) in enumerate(rules):
        if stack[-2:] == [left, right] or (stack[-1:] == [left] and right == NONE and chain < MAX_UNARY):
            yield grammar.lexical + number


def brute_force(grammar, graph):
    """Every finished sequence that spans the sentence with the gold categories and dependencies."""
    finish, gold = grammar.lexical + len(grammar.rules), {arc[:3] for arc in graph.arcs}
    categories, todo = [grammar.index[name] for name in graph.categories], [((), 0)]
    while todo:
        actions, shifted = todo.pop()
        for action in applicable(grammar, len(categories), actions):
            if action == finish:
                found = Graph(graph.words, derivation=grammar.derivation(actions))
                if found.derivation.fragments() == 1 and {arc[:3] for arc in derive(found)} == gold:
                    yield *actions, finish
            elif action >= grammar.lexical or action == categories[shifted]:
                todo.append(((*actions, action), shifted + (action < grammar.lexical)))


def allowed(grammar, forest, actions=(), oracle=None):
    """Every sequence of actions, finished or not, that the oracle allows at each step."""
    oracle, kinds, item = (
        oracle or make_oracle(300, [forest]),
        Actions.of(grammar).kinds.tolist(),
        len(actions),
    )
    for action in applicable(grammar, len(forest.categories), actions):
        if target(forest, oracle, item, kinds[action], action) != NONE:
            yield *actions, action
            if kinds[action] != FINISH:
                follow(forest, oracle, item + 1, item, kinds[action], action)
                yield from allowed(grammar, forest, (*actions, action), oracle)


def prefixes(sequences):
    return {sequence[:end] for sequence in sequences for end in range(1, len(sequence) + 1)}


def test_replaying_the_oracle_rebuilds_each_gold_derivation(toy, toy_grammar):
    for graph in toy:
        *before, last = allowed(toy_grammar, normal_form_forest(graph, toy_grammar))
        assert toy_grammar.derivation(last[:-1]) == graph.derivation
        assert set(before) == prefixes([last[:-1]])


def test_the_dependency_oracle_allows_just_the_actions_that_can_still_reach_the_gold_arcs(toy, toy_grammar):
    counts = []
    for graph in toy:
        right = list(brute_force(toy_grammar, graph))
        assert set(allowed(toy_grammar, dependency_forest(graph, toy_grammar))) == prefixes(right)
        counts.append(len(right))
    assert min(counts) >= 1 and sum(count > 1 for count in counts) >= 5


def test_both_oracles_on_a_real_treebank(corpora):
    graphs = list(read(corpora / "gmb" / "dev.auto", derive=True))
    grammar = Grammar.of(graph.derivation for graph in graphs)
    for graph in graphs[::20]:
        *_, last = allowed(grammar, normal_form_forest(graph, grammar))
        assert list(last[:-1]) == grammar.steps(graph.derivation)
    short = sorted(graphs, key=lambda graph: len(graph.words))[:3]
    for graph in short:
        assert set(allowed(grammar, dependency_forest(graph, grammar))) == prefixes(
            brute_force(grammar, graph)
        )


@pytest.mark.parametrize("build", [normal_form_forest, dependency_forest])
def test_fragments_that_no_rule_joins_have_no_forest(toy_grammar, build):
    graph = Graph(["and", "and"], derivation=Derivation((Node("conj"), Node("conj"))))
    assert build(graph, toy_grammar) is None


def test_a_chart_past_the_limit_is_given_up_on(toy, toy_grammar, monkeypatch):
    monkeypatch.setattr(forests, "MAX_EDGES", 3)
    assert dependency_forest(toy[2], toy_grammar) is None
