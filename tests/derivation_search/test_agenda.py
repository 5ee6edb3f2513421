"""The best-first search, against a list of every derivation."""

import numpy as np
import pytest

import graphparse
from graphparse.ccg.category import parse
from graphparse.ccg.combinators import Kind
from graphparse.ccg.dependencies import derive, tops
from graphparse.derivations import analyses
from graphparse.derivations.agenda import SLOTS, Evidence
from graphparse.derivations.costs import NEVER, UNIT, costs_of, kind_of, sound
from graphparse.derivations.grammar import Grammar
from graphparse.derivations.multitags import Multitags
from graphparse.graph import Graph
from tests.comparison.test_packed import ambiguous, brute_force
from tests.from_trees.test_conversion import CONSTRUCTIONS
from tests.toy_derivations import toy_graph
from tests.trees import tree

STRAY = 9 * UNIT


def ready(treebank):
    grammar, kinds = sound(treebank)
    return grammar, costs_of(grammar, kinds)


def search(grammar, costs, words, scores, gains, count=1):
    """`scores` is [words, categories] and `gains` [places, places, slots], with 0 for an unlisted arc."""
    predicates, arguments = np.nonzero(gains.any(axis=2))
    evidence = Evidence(
        np.array([0, len(gains)], np.int32),
        Multitags.of(np.vstack((scores[:1], scores)), -50.0),
        np.searchsorted(predicates, np.arange(len(gains) + 1)).astype(np.int32),
        arguments.astype(np.int32),
        gains[predicates, arguments].astype(np.int32),
        STRAY,
    )
    return analyses.analyse(grammar, costs, evidence, [words], count)[0]


def gold_scores(grammar, graph):
    scores = np.full((len(graph.words), grammar.lexical), -99.0)
    scores[range(len(scores)), [grammar.index[name] for name in graph.categories]] = 0
    gains = np.zeros((len(scores) + 1, len(scores) + 1, SLOTS), int)
    for arc in derive(graph):
        gains[arc.predicate + 1, arc.argument + 1, int(arc.label)] = 5 * UNIT
    return scores, gains


def readings(grammar, costs, words, choices, scores, gains):
    """The best score of each reading that has no forbidden arc, worked out with nothing shared."""
    best = {}
    for root, steps in brute_force(grammar, choices)(0, len(words)):
        graph = Graph(words, derivation=grammar.derivation(steps))
        arcs, leaves = derive(graph), [step for step in steps if step < grammar.lexical]
        pairs = [(arc.predicate + 1, arc.argument + 1, int(arc.label)) for arc in arcs]
        pairs += [(0, top + 1, 0) for top in tops(graph)]
        if costs.roots[root] < NEVER and all(gains[pair] > -NEVER for pair in pairs):
            total = sum(int(gains[pair]) for pair in pairs) - int(costs.roots[root])
            total += UNIT * (scores - scores.max(axis=1, keepdims=True))[range(len(words)), leaves].sum()
            for step, (start, end) in zip(steps, graph.derivation.spans(), strict=True):
                if (rule := step - grammar.lexical) >= 0:
                    total -= costs.rules[rule] + costs.absorbs[rule] * (len(words) + 1 - (end - start))
            key = tuple(graph.derivation.categories()), tuple(arc[:3] for arc in arcs)
            best[key] = max(best.get(key, -np.inf), total / UNIT)
    return best


@pytest.mark.parametrize("count", [1, 5])
def test_it_finds_the_best_readings_under_random_scores(toy, toy_grammar, count):
    (grammar, costs), random, seen = ready(toy_grammar), np.random.default_rng(count), 0
    for graph, choices in zip(toy * 3, ambiguous(grammar, toy * 3, 6), strict=True):
        scores = np.full((len(choices), grammar.lexical), -99.0)
        for word, some in enumerate(choices):
            scores[word, some] = -random.integers(0, 16, len(some)) / 4
        shape = len(choices) + 1, len(choices) + 1, SLOTS
        gains = random.integers(1, 3 * UNIT, shape) * random.choice([1, -1, -1], shape)
        gains[1:][random.random(gains[1:].shape) < 0.03] = -NEVER
        gains[:, 0] = gains[np.diag_indices(len(gains))] = 0
        expected = readings(grammar, costs, graph.words, choices, scores, gains)
        found = search(grammar, costs, graph.words, scores, gains, count)
        for each in found:
            assert each.arcs == derive(Graph(graph.words, derivation=each.derivation))
            assert all(
                gains[arc.predicate + 1, arc.argument + 1, int(arc.label)] > -NEVER for arc in each.arcs
            )
        if expected:
            assert [each.score for each in found] == pytest.approx(sorted(expected.values())[::-1][:count])
            keys = {(tuple(e.derivation.categories()), tuple(arc[:3] for arc in e.arcs)) for e in found}
            assert len(keys) == len(found)
        else:
            assert [each.derivation.fragments() > 1 for each in found] == [True]
        seen += len(expected)
    assert seen > 200


def test_a_treebanks_own_categories_and_arcs_give_its_dependencies_back(corpora):
    graphs = list(graphparse.read(corpora / "gmb" / "dev.auto"))
    grammar, costs = ready(Grammar.of(graph.derivation for graph in graphs))
    long_range = 0
    for graph in graphs[::3]:
        [found] = search(grammar, costs, graph.words, *gold_scores(grammar, graph))
        again = Graph(graph.words, derivation=found.derivation)
        assert (found.arcs, found.tops) == (derive(again), tops(again))
        assert {arc[:3] for arc in found.arcs} == {arc[:3] for arc in derive(graph)}
        long_range += sum(arc.long_range for arc in found.arcs)
    assert long_range > 50


def test_each_construction_of_the_conversion_is_found_again():
    """Gapping, argument clusters, right-node raising and parasitic gaps are among them."""
    graphs = [tree(sketch, from_trees=True) for sketch, _, _ in CONSTRUCTIONS.values()]
    grammar, costs = ready(Grammar.of(graph.derivation for graph in graphs))
    for graph in graphs:
        [found] = search(grammar, costs, graph.words, *gold_scores(grammar, graph))
        assert found.spans and {arc[:3] for arc in found.arcs} == {arc[:3] for arc in graph.arcs}


def test_a_change_of_type_that_boxer_lacks_is_a_last_resort():
    common = toy_graph(r"Ann|NNP|NP Lee|NNP|NP ^NP\NP <NP")
    rare = toy_graph(r"Ann|NNP|NP Lee|NNP|NP\NP <NP")
    grammar, costs = ready(Grammar.of([common.derivation] * 9 + [rare.derivation]))
    scores, gains = gold_scores(grammar, common)
    for odds, chosen in ((-2, rare), (-9, common)):
        scores[1, grammar.index[r"NP\NP"]], gains[2, 1] = odds, 1
        [found] = search(grammar, costs, common.words, scores, gains)
        assert found.derivation == chosen.derivation


def test_a_coordination_too_long_for_a_sign_still_has_all_its_arcs(toy_grammar):
    listed = "hay|NN|N ^NP ,|,|, " * 40 + "oats|NNS|N ^NP" + " >NP[conj] <NP" * 40
    graph = toy_graph(rf"{listed} sells|VBZ|S[dcl]\NP >S[dcl]")
    grammar, costs = ready(toy_grammar)
    scores, gains = gold_scores(grammar, graph)
    [found] = search(grammar, costs, graph.words, scores, gains)
    assert (found.arcs, found.tops) == (graph.arcs, [81]) and len(found.arcs) == 41
    gains[82, 81] = -NEVER
    [found] = search(grammar, costs, graph.words, scores, gains)
    assert (81, 80) not in [arc[:2] for arc in found.arcs]


@pytest.mark.parametrize("listed", [100, 10])
def test_a_list_of_100_subjects_keeps_its_arcs_even_if_pruning_left_few(toy_grammar, listed):
    nouns = "hay|NN|N ^NP ,|,|, " * 99 + "oats|NNS|N ^NP" + " >NP[conj] <NP" * 99
    graph = toy_graph(rf"{nouns} sells|VBZ|S[dcl]\NP >S[dcl]")
    grammar, costs = ready(toy_grammar)
    scores, gains = gold_scores(grammar, graph)
    gains[:, : 2 * (100 - listed)] = 0
    [found] = search(grammar, costs, graph.words, scores, gains)
    assert found.spans and found.arcs == graph.arcs


def test_with_no_effort_allowed_each_word_is_still_in_a_fragment(toy, toy_grammar, monkeypatch):
    monkeypatch.setattr(analyses, "PASSES", ((0, 1, 0),) * len(analyses.PASSES))
    grammar, costs = ready(toy_grammar)
    [found] = search(grammar, costs, toy[2].words, *gold_scores(grammar, toy[2]))
    assert found.derivation.categories() == toy[2].categories and found.tops == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("rule", "kind"),
    [
        ("NP[nb]/N N NP", Kind.APPLICATION),
        (r"S/(S\NP) (S[dcl]\NP)/NP S[dcl]/NP", Kind.COMPOSITION),
        ("NP , S/S", Kind.ABSORPTION),
        (r"NP S[dcl]\NP S[q]", None),
        (r"(S[dcl]\NP)/S[em] S[dcl] S[dcl]\NP", None),
        ("conj N N", None),
    ],
)
def test_a_rule_is_kept_only_if_a_combinator_makes_its_result(rule, kind):
    left, right, result = rule.split()
    assert kind_of(*map(parse, (left, right, result))) is kind
    treebank = Grammar.of([toy_graph(f"a|X|{left} b|X|{right} <{result}").derivation])
    assert len(sound(treebank)[0].rules) == (kind is not None)
