"""What must hold of constraints and of a user's factors, on real sentences, whatever the scorer."""

import random
from collections import Counter
from dataclasses import replace
from itertools import islice, permutations
from pathlib import Path

import numpy as np
import pytest

import graphparse
from graphparse.errors import MissingExtraError
from graphparse.factorization.search import search
from graphparse.graph import Graph
from graphparse.models.storage import describe
from graphparse.parsing.parser import system_of
from graphparse.settings import SYSTEMS, ParseOptions
from tests.decoding.test_arrays import AtMost
from tests.toy import pairs

ROOT = Path(__file__).parents[2]
MODELS = [
    path
    for path in sorted([*ROOT.glob("graphparse/models/*.model"), *ROOT.glob("tests/stored_models/*/*.model")])
    if ".factorization." in SYSTEMS[describe(path)["system"]]
]
TEXT = """
The ferry that the council bought last year will carry twice as many cars as the old one .
Officials said on Monday that talks with the unions had failed and that a strike was likely .
She saw the man with the telescope on the hill .
Which bridge did the floods close ?
Farmers in the north want to sell wheat , barley and oats to buyers in Europe and Asia .
The company , which makes engines , expects its profits to fall by a third in the coming year .
Please send me the report before the meeting starts .
Critics of the plan argue that it would cost more than it saves .
"""
CLOSE = 1e-4  # a transformer's scores are sums of float32


@pytest.fixture(scope="module", params=MODELS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def parser(request):
    try:
        return graphparse.load(request.param)
    except MissingExtraError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="module", params=["written here", "gmb/dev"])
def sentences(request):
    if request.param == "written here":
        return [line.split() for line in TEXT.strip().splitlines()]
    graphs = graphparse.read(request.getfixturevalue("corpora") / "gmb" / "dev.auto")
    return [graph.words for graph in islice(graphs, 12)]


def some(chance, arcs, count):
    return chance.sample(sorted(arcs), min(count, len(arcs)))


@pytest.mark.parametrize("derivations", [False, True])
def test_constraints_that_the_best_graph_obeys_change_nothing(parser, sentences, derivations):
    if derivations and system_of(parser).grammar is None:
        pytest.skip("the model has no grammar")
    sentences = [*sentences, ["We", "sell", *["wheat", ","] * 20, "and", "oats"]]
    options = {"probabilities": True, "derivations": derivations}
    chance, free = random.Random(0), list(parser.parse_many(sentences, **options))
    given = [
        Graph(
            graph.words,
            require=some(chance, pairs(graph), 3),
            forbid=some(chance, set(permutations(range(len(graph.words)), 2)) - pairs(graph), 60),
        )
        for graph in free
    ]
    found = parser.parse_many(given, **options)
    assert [replace(graph, require=None, forbid=None) for graph in found] == free


@pytest.mark.parametrize("kind", ["require", "forbid"])
def test_a_constraint_only_takes_graphs_away(parser, sentences, kind):
    """Below the pipeline, which would not even apply a constraint that the free graph obeys."""
    model, chance, options = system_of(parser), random.Random(1), ParseOptions()
    for reading, problem, scores, _ in model.score([Graph(words) for words in sentences]):
        free = search(problem, scores, model.trained_factors, options)
        for binding in (False, True):
            graphs = []
            for root, stop in zip(problem.starts[:-1], problem.starts[1:], strict=True):
                own = (root < problem.predicate) & (problem.predicate < stop)
                chosen = own & (free.arcs == ((kind == "forbid") == binding))
                ends = ((end[chosen] - root - 1).tolist() for end in (problem.predicate, problem.argument))
                graphs.append(
                    Graph([], **{kind: some(chance, set(zip(*ends, strict=True)), 1 if binding else 5)})
                )
            found = search(*model.scored(reading, options, graphs)[1:3], model.trained_factors, options)
            assert (found.score <= free.bound + CLOSE).all()
            if not binding:
                both = free.exact & found.exact
                assert both.any() and found.score[both] == pytest.approx(free.score[both], abs=CLOSE)


def test_requiring_a_pruned_arc_changes_no_other_score(parser, sentences):
    model = system_of(parser)
    for reading, problem, scores, _ in model.score([Graph(words) for words in sentences], ParseOptions("ac")):
        graphs = [
            Graph([], require=[(0, size - 2), (size - 2, 1)]) for size in np.diff(problem.starts).tolist()
        ]
        _, wider, found, _ = model.scored(reading, ParseOptions("ac"), graphs)
        old = np.isin(wider.arc_keys(), problem.arc_keys())
        assert found.arcs[:, old] == pytest.approx(scores.arcs, abs=CLOSE)
        assert found.edges == pytest.approx(scores.edges, abs=CLOSE)
        assert found.siblings == pytest.approx(scores.siblings, abs=CLOSE)
        for side in (0, 1):
            before, after = (
                dict(
                    zip(
                        map(tuple, each.window_nodes(side).T),
                        parts.windows[each.windows(side)],
                        strict=True,
                    )
                )
                for each, parts in ((problem, scores), (wider, found))
            )
            shared = sorted(before.keys() & after.keys())
            assert [after[key] for key in shared] == pytest.approx([before[key] for key in shared], abs=CLOSE)


def most_arguments(graph):
    return max([len(graph.tops), *Counter(predicate for predicate, _ in pairs(graph)).values()])


def test_a_users_factor_joins_the_search(parser, sentences):
    found = parser.parse_many(sentences, extra_factors=[AtMost(2)], max_iterations=40)
    for free, graph in zip(parser.parse_many(sentences, max_iterations=40), found, strict=True):
        assert most_arguments(graph) <= 2
        assert -np.inf < graph.decoding.score <= graph.decoding.bound <= free.decoding.bound
        assert graph == free or most_arguments(free) > 2


class Shunning:
    """Made for each sentence: no word with a given spelling is an argument."""

    def __init__(self, graph):
        assert len(graph.tags) == len(graph.words)
        self.open = np.array([False, *(word != "firm" for word in graph.words)])

    def score(self, adjacency):
        return -np.inf if adjacency[:, ~self.open].any() else 0.0

    def best(self, scores):
        return (scores > 0) & self.open


@pytest.mark.parametrize("factors", [None, "ta", "ac"])
def test_a_factor_may_be_made_for_each_sentence_and_meet_constraints(factors):
    parser, words = graphparse.load(), ["Acme", "bought", "the", "firm"]
    assert (1, 3) in pairs(parser.parse(words, factors=factors))
    graph = parser.parse(words, factors=factors, extra_factors=Shunning, require=[(0, 2)])
    assert {(1, 0), (0, 2)} <= pairs(graph) and graph.decoding.exact
    assert all(argument != 3 for _, argument in pairs(graph))
    with pytest.warns(graphparse.GraphparseWarning, match="no graph was found"):
        graph = parser.parse(words, factors=factors, extra_factors=Shunning, require=[(1, 3)])
    assert (1, 3) in pairs(graph) and (graph.decoding.exact, graph.decoding.score) == (False, -np.inf)


MODIFIER = r"(NP\NP)/NP"


class Avoiding:
    """Charges for each word that has a given category."""

    reads_categories = True

    def __init__(self, category):
        self.category = category

    def score(self, adjacency, categories):
        return -1000.0 * categories.count(self.category)

    def best(self, scores, choices):
        return scores > 0, [max(own, key=lambda c: own[c] - 1000 * (c == self.category)) for own in choices]


def test_a_factor_may_read_the_categories_that_a_network_chooses():
    parser, sentences = graphparse.load(), [line.split() for line in TEXT.strip().splitlines()]
    free, changed = list(parser.parse_many(sentences)), 0
    found = parser.parse_many(sentences, extra_factors=Avoiding(MODIFIER), probabilities=True, explain=True)
    for before, graph in zip(free, found, strict=True):
        left = graph.categories.count(MODIFIER)
        assert graph.decoding.score <= before.decoding.score - 1000 * left + CLOSE
        assert graph.decoding.score > before.decoding.score - 1000 * (left + 0.5)
        if MODIFIER not in before.categories:
            assert (graph.categories, pairs(graph)) == (before.categories, pairs(before))
        changed += graph.decoding.exact and left < before.categories.count(MODIFIER)
    assert changed
    with pytest.raises(graphparse.SettingsError, match="reads categories"):
        parser.parse(sentences[0], factors="ac", extra_factors=Avoiding("N"))
