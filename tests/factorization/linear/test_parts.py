"""The array code of the factors, each part against a plain loop or another library."""

import random
from dataclasses import replace
from itertools import permutations

import networkx
import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit

import graphparse
from graphparse.decoding.dual import decode
from graphparse.decoding.problem import Parts, parts_of, zero_parts
from graphparse.factorization.arcs import gold_keys
from graphparse.factorization.confidence import PRIOR, Calibration
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.linear.events import BETWEEN, arc_events
from graphparse.factorization.linear.paths import LONGEST, describe_paths
from graphparse.factorization.linear.perceptron import take_keys
from graphparse.factorization.linear.pruning import MOST, ranks
from graphparse.factorization.linear.scoring import by_event
from graphparse.factorization.linear.syntax.trees import heads_of, set_heads
from graphparse.factorization.search import weigh
from graphparse.graph import Arc, Graph
from graphparse.learning.words import NOTHING, Words
from tests.toy import NOUNS, ccg_bank, pairs, ud_bank


def table_of(graphs):
    return Words.of([graph.words for graph in graphs])


def test_keys_stand_for_the_arcs_and_tops_less_loops():
    graphs = [
        Graph(["a", "b"], arcs=[Arc(1, 0, "x"), Arc(1, 0, "y"), Arc(1, 1)], tops=[1]),
        Graph(["c"], tops=[0]),
    ]
    assert [divmod(key, 5) for key in gold_keys(table_of(graphs).starts, graphs)] == [(0, 2), (2, 1), (3, 4)]


def test_taking_keys_equals_making_them_afresh():
    bank, chosen = ud_bank(8), np.array([5, 0, 7, 5])
    words, some = table_of(bank), [bank[number] for number in chosen]
    taken = take_keys(words, gold_keys(words.starts, bank), chosen)
    assert np.array_equal(taken, gold_keys(table_of(some).starts, some))


def test_an_arcs_fields_describe_the_words_between():
    chance, words = np.random.default_rng(0), Words.of([["w"] * 26])
    words["coarse"], words["supertag"] = chance.integers(0, 24, 26), chance.integers(0, 3, 26)
    arcs = [(p, a) for p, a in permutations(range(27), 2) if a]
    events, coarse, supertag = arc_events(words, *np.transpose(arcs)), words["coarse"], words["supertag"]
    for (p, a), row in zip(arcs, events.values.tolist(), strict=True):
        fields, inside = dict(zip(events.fields, row, strict=True)), range(min(p, a) + 1, max(p, a))
        bucket = sum(abs(a - p) >= start for start in (1, 2, 3, 4, 5, 6, 8, 11, 15, 21))
        assert (fields["side"], fields["distance"]) == ((1, bucket) if a > p else (-1, -bucket))
        assert fields["like_p"] == min(3, sum(coarse[word] == coarse[p] for word in inside))
        assert fields["like_a"] == min(3, sum(supertag[word] == supertag[a] for word in inside))
        for tag in range(BETWEEN):
            assert fields[f"between{tag}"] == (tag in coarse[inside])


@pytest.mark.parametrize("seed", range(3))
def test_paths_are_the_shortest_in_the_tree(seed):
    chance, words = random.Random(seed), Words.of([["w"] * 14])
    words["coarse"] = [chance.randrange(3) for _ in range(14)]
    heads = heads_of(words, [[chance.randrange(max(-1, word - 3), word) for word in range(14)]])
    set_heads(words, heads)
    tree = networkx.DiGraph((heads[node], node) for node in range(1, 15))
    depth, arcs = networkx.shortest_path_length(tree, 0), list(permutations(range(1, 15), 2))
    hashes = {}
    for (p, a), (path, tags, meet) in zip(arcs, describe_paths(words, *np.transpose(arcs)).T, strict=True):
        way = networkx.shortest_path(tree.to_undirected(), p, a)
        if len(way) - 1 > LONGEST:
            assert (path, tags, meet) == (-1, -1, NOTHING)
            continue
        top = min(way, key=depth.get)
        assert (divmod(path, LONGEST + 1), meet) == ((depth[p] - depth[top], depth[a] - depth[top]), top)
        passed = path, words["coarse"][top], *words["coarse"][way[1:-1]]
        assert hashes.setdefault(passed, tags) == tags
    assert len({(key[0], value) for key, value in hashes.items()}) == len(hashes)


def test_ranks_equal_a_stable_sort():
    chance = np.random.default_rng(0)
    owner, odds = chance.integers(0, 20, 60), chance.integers(-3, 3, 60).astype(np.float32)
    rank, rival = ranks(owner, odds, 20)
    for arc in range(60):
        family = sorted(np.flatnonzero(owner == owner[arc]), key=lambda other: -odds[other])
        assert rank[arc] == family.index(arc)
        assert rival[arc] == max((odds[other] for other in family if other != arc), default=-np.inf)


def test_calibration_finds_the_optimum_of_penalised_logistic_regression():
    chance = np.random.default_rng(0)
    evidence = chance.normal(size=(400, 2))
    right = chance.random(400) < expit(evidence @ [2, -1] + 0.5)

    def loss(weights):
        odds = evidence @ weights[:2] + weights[2]
        return np.logaddexp(0, np.where(right, -odds, odds)).sum() + PRIOR * weights @ weights / 2

    fitted, best = Calibration.fit(evidence, right), minimize(loss, np.zeros(3)).x
    assert fitted.weights == pytest.approx(best, abs=1e-3)
    assert fitted(evidence) == pytest.approx(expit(evidence @ best[:2] + best[2]), abs=1e-3)


@pytest.mark.parametrize("count", [0, 5])
def test_calibration_is_finite_with_no_arcs_or_no_errors(count):
    chances = Calibration.fit(np.full((count, 2), 9.0), np.ones(count, bool))(np.full((1, 2), 9.0))
    assert 0.5 <= chances[0] < 1


@pytest.mark.parametrize(
    ("categories", "labels", "needed"),
    [
        (("N/N",), [("1",), ("1", "3")], [1, 3]),
        ((), [("1",)], [0]),
        (("N/N",), [("1",), ("9" * 11,)], [0, 0]),
    ],
)
def test_labels_are_slots_only_if_all_could_be(categories, labels, needed):
    assert Inventory(categories, tuple(labels)).slots_needed.tolist() == needed


@pytest.mark.parametrize(("bank", "make"), [("ccg", ccg_bank), ("ud", ud_bank)])
def test_pruning_keeps_the_gold_arcs_of_new_sentences_and_few_others(trained, bank, make):
    model, graphs = trained(bank)._system, make(40, seed=1)
    words = model.table(graphs)
    kept, gold = model.factors.pruner.prune(words).keys(len(words.root)), gold_keys(words.starts, graphs)
    assert np.isin(gold, kept).mean() > 0.95
    assert len(kept) < sum(len(graph.words) ** 2 for graph in graphs) / 2


def test_a_narrowed_pruner_keeps_a_subset_of_the_candidates_and_the_gold_arcs(trained):
    model, graphs = trained()._system, ccg_bank(40, seed=1)
    wide, words = model.factors.pruner, model.table(graphs)
    narrow = wide.narrowed(model.table(ccg_bank(200, seed=3)), wide.threshold + 1, wide.framing, 0.002)
    many, few = (pruner.prune(words).keys(len(words.root)) for pruner in (wide, narrow))
    assert narrow.reach.sum() < wide.reach.sum()
    assert set(few) < set(many)
    assert np.isin(gold_keys(words.starts, graphs), few).mean() > 0.95


def test_with_no_surplus_no_word_keeps_more_than_the_most_candidates(trained):
    model = trained()._system
    found = model.factors.pruner.prune(model.table([Graph(["cats", "see"] * 125)]))
    assert 0 < max(np.bincount(found.predicate).max(), np.bincount(found.argument).max()) <= MOST


def test_each_sentence_keeps_only_its_surplus_past_the_limits(trained):
    model = trained()._system
    pruner = replace(model.factors.pruner, threshold=-100.0)
    words = model.table([Graph(["cats", "see"] * 30), Graph(["cats"]), Graph(["see", "cats"] * 20)])
    few, more = (np.bincount(words.root[pruner.prune(words, surplus).predicate]) for surplus in (1, 50))
    assert (more - few)[words.starts[:-1]].tolist() == [49, 0, 49]


def test_a_list_far_longer_than_any_in_training_gets_all_its_arcs():
    def listing(count):
        words = ["see", *" , ".join(NOUNS[at % len(NOUNS)] for at in range(count)).split()]
        tags = ["VB", *("," if word == "," else "NNS" for word in words[1:])]
        return Graph(words, tags, arcs=[Arc(0, at, "obj") for at in range(1, len(words), 2)])

    parser = graphparse.train([listing(1 + at % 8) for at in range(40)], epochs=3)
    assert parser._system.factors.pruner.reach[:-1].max() < 40
    assert pairs(parser.parse(listing(100).words)) == pairs(listing(100))


@pytest.fixture(scope="module", params=[1, 2, 3])
def scored(trained, request):
    model = trained(order=request.param, grandchildren=request.param == 2)._system
    return model.factors.scorer, next(model.score(ccg_bank(10, seed=2)))


def test_learning_hands_each_change_to_the_outputs_that_scored_its_part(scored):
    """<changes, score(weights)> = <by_event(changes), outputs>, so the update is the true gradient."""
    scorer, (reading, problem, _, _) = scored
    events = scorer.events(reading.words, reading.candidates, problem, False)
    chance = np.random.default_rng(0)
    changes = Parts(
        *(chance.normal(size=array.shape) for array in zero_parts(problem, "grandchildren" in events))
    )
    forward = sum(np.vdot(*pair) for pair in zip(changes, scorer.score(events, problem), strict=True))
    backward = sum(
        np.vdot(change, getattr(scorer, kind).score(events[kind]))
        for kind, change in by_event(changes, problem).items()
        if kind in events
    )
    assert forward == pytest.approx(backward)


@pytest.mark.parametrize("factor", range(3))
def test_a_factors_weight_scales_its_score_alone(scored, factor):
    _, (_, problem, scores, _) = scored
    weights = (2.0, 0.5, 4.0)
    plain, weighted = (decode(problem, each, [factor]) for each in (scores, weigh(problem, scores, weights)))
    assert weighted.score == pytest.approx(weights[factor] * plain.score)
    assert np.array_equal(parts_of(problem, weighted).arcs, parts_of(problem, plain).arcs)
