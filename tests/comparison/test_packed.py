"""CKY, the graph-structured stack and the sweeps over their forests, against a list of every derivation."""

from collections import Counter
from functools import cache
from itertools import product

import numpy as np
import pytest

from graphparse.comparison.cky import Cells
from graphparse.comparison.inference import best_edges, marginals, useful_edges
from graphparse.comparison.nbest import best_derivations
from graphparse.comparison.packed import GOAL, STEP, Stretch, forest_of, is_spanning, make_chart
from graphparse.comparison.stack import fill_stack
from graphparse.derivations.grammar import MAX_UNARY, NONE, Grammar
from graphparse.derivations.multitags import Multitags
from graphparse.io.reading import read


def span_of(choices):
    """The words start at node 1, as they do after a root."""
    starts = np.cumsum([0, 0, *map(len, choices)], dtype=np.int32)
    flat = np.concatenate(choices).astype(np.int32)
    return Stretch(1, len(choices), Multitags(starts, flat, np.zeros(len(flat), np.float32)), -1.0)


def cky(chart, span):
    return Cells(np.ones(span.length + 1, bool), np.ones(span.length + 1, bool)).fill(chart, span)


def build(fill, grammar, choices):
    chart = make_chart(grammar)
    assert fill(chart, span_of(choices))
    return forest_of(chart)


def unpack(forest):
    """Each spanning analysis, as its edges in post-order. The last is the goal's."""
    ways = {NONE: [()], GOAL: []}
    for edge, (parent, _, first, second) in enumerate(forest.edges.tolist()):
        ways.setdefault(parent, []).extend((*a, *b, edge) for a, b in product(ways[first], ways[second]))
    return ways[GOAL]


def derivations(forest):
    return Counter(tuple(forest.edges[list(edges[:-1]), STEP].tolist()) for edges in unpack(forest))


def brute_force(grammar, choices, is_open=lambda start, end: True):
    """A function from a span to the (category, steps) of each derivation over it, with nothing packed."""

    @cache
    def over(start, end):
        found = [(category, (category,)) for category in choices[start]] if end - start == 1 else []
        for split in range(start + 1, end) if is_open(start, end) else ():
            for (left, a), (right, b) in product(over(start, split), over(split, end)):
                rules = grammar.results.get((left, right), ())
                found += [(result, (*a, *b, grammar.lexical + rule)) for rule, result in rules]
        newest = found
        for _ in range(MAX_UNARY):
            newest = [
                (result, (*steps, grammar.lexical + rule))
                for child, steps in newest
                for rule, result in grammar.results.get((child, NONE), ())
            ]
            found = found + newest
        return found

    return over


def spanning(grammar, choices, **options):
    whole = brute_force(grammar, choices, **options)(0, len(choices))
    return Counter(steps for category, steps in whole if grammar.roots[category])


def ambiguous(grammar, graphs, extra):
    """Each sentence with its gold categories and a few more, the common ones oftener."""
    random = np.random.default_rng(0)
    pool = [grammar.index[name] for graph in graphs for name in graph.categories]
    return [
        [sorted({grammar.index[name], *random.choice(pool, extra).tolist()}) for name in graph.categories]
        for graph in graphs
    ]


@pytest.fixture(scope="module")
def sentences(toy, toy_grammar):
    return ambiguous(toy_grammar, toy * 3, 8)


def test_the_stack_and_cky_yield_every_derivation_once(toy_grammar, sentences):
    total = 0
    for choices in sentences:
        expected = spanning(toy_grammar, choices)
        assert derivations(build(cky, toy_grammar, choices)) == expected
        assert derivations(build(fill_stack, toy_grammar, choices)) == expected
        total += len(expected)
    assert total > 5 * len(sentences)


def test_the_stack_and_cky_build_one_forest_on_a_real_treebank(corpora):
    graphs = list(read(corpora / "gmb" / "dev.auto"))
    grammar = Grammar.of(graph.derivation for graph in graphs)

    def described(forest):
        items = [*map(tuple, forest.items[:, :-1].tolist()), None]
        return Counter((items[p], step, items[a], items[b]) for p, step, a, b in forest.edges.tolist())

    for choices in ambiguous(grammar, graphs[::40], 1):
        forest = build(cky, grammar, choices)
        assert is_spanning(forest)
        assert described(forest) == described(build(fill_stack, grammar, choices))


def test_closed_cells_lose_just_the_derivations_that_need_them(toy_grammar, sentences):
    random, outcomes = np.random.default_rng(0), set()
    for choices in sentences:
        begins, ends = random.random((2, len(choices) + 1)) < 0.8

        def is_open(start, end, begins=begins, ends=ends):
            return end - start == len(begins) - 1 or (begins[start + 1] and ends[end])

        expected = spanning(toy_grammar, choices, is_open=is_open)
        assert derivations(build(Cells(begins, ends).fill, toy_grammar, choices)) == expected
        outcomes.add((bool(expected), expected == spanning(toy_grammar, choices)))
    assert len(outcomes) == 3


def test_the_sweeps_agree_with_the_list_of_derivations(toy_grammar, sentences):
    random = np.random.default_rng(0)
    for choices in sentences:
        forest = build(cky, toy_grammar, choices)
        scores, analyses = random.normal(size=len(forest.edges)), list(map(list, unpack(forest)))
        weights = np.exp([scores[edges].sum() for edges in analyses])
        assert best_edges(forest, scores).tolist() == analyses[weights.argmax()][:-1]
        expected = np.zeros(len(scores))
        for edges, weight in zip(analyses, weights, strict=True):
            expected[edges] += weight / weights.sum()
        assert np.allclose(marginals(forest, scores), expected)
        assert useful_edges(forest).tolist() == np.flatnonzero(expected).tolist()


def test_without_a_spanning_analysis_the_fewest_and_best_fragments_win(toy_grammar, toy):
    random, broken = np.random.default_rng(0), 0
    worth = random.normal(size=len(toy_grammar.nodes))
    for choices in ambiguous(toy_grammar, toy * 2, 1):
        choices = choices[::-1]
        if not is_spanning(forest := build(fill_stack, toy_grammar, choices)):
            over, best = brute_force(toy_grammar, choices), [(0, 0.0)]
            for end in range(1, len(choices) + 1):
                ways = [(best[start], steps) for start in range(end) for _, steps in over(start, end)]
                best.append(max((n - 1, total + worth[list(steps)].sum()) for (n, total), steps in ways))
            steps = forest.edges[best_edges(forest, worth[forest.edges[:, STEP]]), STEP]
            assert (-toy_grammar.derivation(steps).fragments(), worth[steps].sum()) == pytest.approx(best[-1])
            broken += 1
    assert broken > 10


@pytest.mark.parametrize("fill", [cky, fill_stack])
def test_a_forest_is_whole_or_is_reported_not_to_fit(toy_grammar, sentences, fill):
    needed = len(build(fill, toy_grammar, sentences[2]).edges)
    for room in range(1, needed + 3):
        assert fill(make_chart(toy_grammar, room), span_of(sentences[2])) == (room > needed)


def test_the_n_best_are_the_top_of_the_list_of_derivations(toy_grammar, sentences):
    random = np.random.default_rng(0)
    for choices in sentences:
        forest = build(cky, toy_grammar, choices)
        scores = random.normal(size=len(forest.edges))
        ranked = sorted(
            ((scores[list(edges)].sum(), list(edges[:-1])) for edges in unpack(forest)), reverse=True
        )
        found = [
            (pytest.approx(score), edges.tolist()) for score, edges in best_derivations(forest, scores, 7)
        ]
        assert found == ranked[:7]
