"""Constraints on labels and categories, whatever the scorer, against enumeration and by their properties."""

import json
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.special import softmax

import graphparse
from graphparse.ccg.category import arity
from graphparse.cli import main
from graphparse.decoding.frames import FRAME, ROLE
from graphparse.decoding.problem import PC
from graphparse.errors import GraphparseWarning, InputError, SettingsError
from graphparse.factorization.chances import Chances
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser, system_of
from graphparse.settings import ParseOptions
from tests.factorization.test_constraints import CLOSE, TEXT

SENTENCES = [line.split() for line in TEXT.strip().splitlines()]
WORDS = ["Acme", "gave", "Ann", "the", "firm"]


@pytest.fixture(scope="module", params=["default", "linear"])
def parser(request, toy):
    return graphparse.load() if request.param == "default" else graphparse.train(toy * 4, epochs=3)


def triples(graph):
    return {arc[:3] for arc in graph.arcs}


def random_constraints(chance, free, inventory):
    """Some that a graph can obey, at different predicates, and that the free one mostly breaks."""
    labels, size = sorted({label for each in inventory.labels for label in each}), len(free.words)
    first, second, *others = chance.sample(range(size), 4)
    categories = ["_"] * size
    for word in others:
        categories[word] = chance.choice(inventory.categories[:40])
    require = [(first, second, chance.choice(labels[:3])), (second, first)]
    forbid = [arc for arc in sorted(triples(free)) if arc[:2] != (first, second) and chance.random() < 0.4]
    return Graph(free.words, categories=categories, require=require, forbid=forbid)


@pytest.mark.parametrize("factors", [None, "pc", "ac", "ta", "ac,ta"])
def test_any_constraints_are_obeyed_and_every_slot_exists(parser, factors):
    chance, inventory = random.Random(0), system_of(parser).classes
    free = list(parser.parse_many(SENTENCES, factors=factors))
    given = [random_constraints(chance, graph, inventory) for graph in free * 3]
    options = {"use_categories": True, "derivations": False, "probabilities": True, "explain": True}
    for asked, graph in zip(given, parser.parse_many(given, factors=factors, **options), strict=True):
        found = triples(graph) | {arc[:2] for arc in graph.arcs}
        assert found >= set(asked.require) and not found & set(asked.forbid)
        assert all(name in ("_", got) for name, got in zip(asked.categories, graph.categories, strict=True))
        assert all(int(arc.label) <= arity(graph.categories[arc.predicate]) for arc in graph.arcs)
        assert graph.derivation is None and -1e3 < graph.decoding.score <= graph.decoding.bound + CLOSE


def test_a_graphs_own_labels_and_categories_give_it_back(parser):
    for free in parser.parse_many(SENTENCES):
        graph = parser.parse(free.words, require=triples(free), categories=free.categories, derivations=False)
        assert (graph.arcs, graph.categories) == (free.arcs, free.categories)
        assert graph.decoding.score == pytest.approx(free.decoding.score, abs=CLOSE)


def paths(scored, node):
    """Every path through a predicate's lattice, as its score by its category and labelled arguments."""
    _, problem, scores, frames = scored
    chains, roles, found = problem.chains, frames.roles, {}

    def extend(state, total, chosen):
        for window in range(chains.first[node], chains.first[node + 1]):
            if chains.source[window] == state:
                frame, role = frames.windows[window, [FRAME, ROLE]]
                if role < 0:
                    found[roles.category[frame], chosen] = total + scores.windows[window]
                else:
                    gain = scores.windows[window] + scores.arcs[PC, roles.arc[role]]
                    pair = problem.argument[roles.arc[role]] - 1, roles.label[role]
                    extend(chains.target[window], total + gain, (*chosen, pair))

    extend(0, 0.0, ())
    return found


def test_the_score_is_that_of_the_best_frame_that_obeys():
    """PC alone lets each predicate choose by itself, so a constraint costs what its own word loses.

    It costs less where it brings back a choice that pruning had left out.
    """
    model, words = system_of(graphparse.load()), SENTENCES[2]
    model = replace(model, floor=-12.0)  # so that there are many choices
    parser, options, equal = Parser(model, {}), ParseOptions("pc"), []
    [scored], free = model.score([Graph(words)], options), parser.parse(words, factors="pc")
    for word in range(len(words)):
        every = paths(scored, word + 1)
        named = {
            key: {(word, int(at), label) for at, each in key[1] for label in model.classes.labels[each]}
            for key in every
        }
        cases = [
            ({kind: [triple]}, [key for key in every if (triple in named[key]) == (kind == "require")])
            for kind, triple in product(("require", "forbid"), sorted(set().union(*named.values())))
        ]
        for category in {category for category, _ in every}:
            categories = [
                model.classes.categories[category] if at == word else None for at in range(len(words))
            ]
            cases.append(({"categories": categories}, [key for key in every if key[0] == category]))
        for constraint, obeying in cases:
            graph = parser.parse(words, factors="pc", derivations=False, **constraint)
            loss = free.decoding.score - graph.decoding.score
            expected = max(every.values()) - max((every[key] for key in obeying), default=-np.inf)
            assert graph.decoding.exact and -1e-3 < loss <= expected + 1e-3
            chosen = graph.categories[word], {arc[:3] for arc in graph.arcs if arc.predicate == word}
            if expected > 0 and chosen in [(model.classes.categories[key[0]], named[key]) for key in obeying]:
                equal.append(loss == pytest.approx(expected, abs=1e-3))
    assert len(equal) > 20 and all(equal)


def test_the_integer_program_agrees_with_the_certificate():
    parser, chance = graphparse.load(), random.Random(1)
    given = [
        random_constraints(chance, graph, system_of(parser).classes)
        for graph in parser.parse_many(SENTENCES[2:4])
    ]
    options = {"use_categories": True, "derivations": False}
    usual = parser.parse_many(given, max_iterations=2000, **options)
    for one, other in zip(
        usual, parser.parse_many(given, max_iterations=1, exact=True, **options), strict=True
    ):
        assert other.decoding.exact
        assert one.decoding.score - 1e-3 <= other.decoding.score <= one.decoding.bound + 1e-3


def test_a_derivation_obeys_labels():
    parser = graphparse.load()
    assert (1, 2, "3") in triples(parser.parse(WORDS, derivations=True))
    for constraint in ({"require": [(1, 2), (1, 2, "2")]}, {"forbid": [(1, 2, "3")]}):
        for each in parser.parse(WORDS, nbest=3, **constraint).extra["nbest"]:
            found = {(arc["predicate"], arc["argument"], arc["label"]) for arc in each["arcs"]}
            assert (1, 2, "3") not in found and found >= set(constraint.get("require", ())[1:])


@pytest.mark.parametrize("derivations", [False, True])
def test_requiring_a_label_does_not_make_it_likely(derivations):
    options = {"probabilities": True, "explain": True, "derivations": derivations}
    free, forced = (graphparse.load().parse(WORDS, require=some, **options) for some in ([], [(1, 2, "2")]))
    [[before], [after]] = ([arc for arc in each.arcs if arc[:2] == (1, 2)] for each in (free, forced))
    assert after.probability < before.probability - 0.1
    names = [name for name, _ in after.extra["explanation"]["features"]]
    assert f"pc frame p=gave a=ann category={forced.categories[1]} label=2" in names


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"require": [(1, 0, "1")], "forbid": [(1, 0)]}, r"\(1, 0\) is both required and forbidden"),
        ({"require": [(1, 0, 1)], "forbid": [(1, 0, "1")]}, "both required and forbidden"),
        ({"require": [(1, 0, "subject")]}, "no label 'subject'; its labels are 1, 2"),
        ({"forbid": [(1, 0, "subject")]}, "no label 'subject'"),
        ({"require": [(1, 0)], "forbid": [(1, 0, slot) for slot in "123456"]}, "no label"),
        ({"require": [(1, 0, "1", "2")]}, "pairs of whole numbers"),
        ({"require": [(0, 1)], "categories": ["N", None]}, r"N has no slot for the required arc \(0, 1\)"),
        ({"require": [(1, 0, "2")], "categories": [None, r"S[dcl]\NP"]}, "has no slot"),
    ],
)
def test_contradictions_are_refused(parser, given, message):
    with pytest.raises(InputError, match=message):
        parser.parse(["dogs", "bark"], derivations=False, **given)


def test_an_unknown_category_leaves_its_word_free(parser):
    with pytest.warns(GraphparseWarning, match="no lexical category 'Q/Q'"):
        graph = parser.parse(["dogs", "bark"], categories=["Q/Q", None], derivations=False)
    assert graph == parser.parse(["dogs", "bark"])


def test_relations_can_be_required_and_a_bank_without_categories_takes_none(trained):
    parser = trained("ud")
    for [label] in (each for each in system_of(parser).classes.labels if len(each) == 1):
        assert (1, 0, label) in triples(parser.parse(["dogs", "bark"], require=[(1, 0, label)]))
    with pytest.raises(SettingsError, match="trained on categories"):
        parser.parse(["dogs", "bark"], categories=["N", None], derivations=False)


def test_a_triple_follows_its_words_into_a_piece_and_a_network():
    words = [*["Prices", "rose", "."] * 90, *WORDS]
    graph = graphparse.load().parse(words, require=[(271, 272, "2")])
    assert (271, 272, "2") in triples(graph)
    assert Graph.from_networkx(graph.to_networkx()).require == [(271, 272, "2")]


def test_json_lines_and_the_command_take_them(tmp_path, capsys):
    def parsed(*flags):
        assert not main(["parse", str(tmp_path / "in.jsonl"), "--use-categories", *flags])
        return json.loads(capsys.readouterr().out)

    record = {"words": WORDS, "categories": ["NP", "_", "_", "_", "_"], "require": [[1, 2, "2"], [1, 0]]}
    (tmp_path / "in.jsonl").write_text(json.dumps(record))
    found = parsed("--no-derivations")
    assert (found["categories"][0], found["require"]) == (
        "NP",
        record["require"],
    ) and "derivation" not in found
    assert any((arc["predicate"], arc["argument"], arc["label"]) == (1, 2, "2") for arc in found["arcs"])
    assert "derivation" in parsed()


def test_the_chances_that_advise_a_derivation_equal_enumeration():
    [scored] = system_of(graphparse.load()).score([Graph(SENTENCES[2])], ParseOptions("pc"))
    scores = scored.scores._replace(arcs=scored.scores.arcs * [[1], [0]])
    chances, roles = Chances.of(scored.frames, scores), scored.frames.roles
    for node in range(1, len(SENTENCES[2]) + 1):
        every = paths(scored, node)
        weights = dict(zip(every, softmax(list(every.values())), strict=True))
        for frame in range(*roles.frame_first[node : node + 2]):
            own = {chosen: weight for (at, chosen), weight in weights.items() if at == roles.category[frame]}
            assert chances.frames[frame] == pytest.approx(sum(own.values()), abs=1e-9)
            for role in range(*roles.role_first[frame : frame + 2]):
                pair = scored.problem.argument[roles.arc[role]] - 1, roles.label[role]
                expected = sum(weight for chosen, weight in own.items() if pair in chosen)
                assert chances.roles[role] == pytest.approx(expected, abs=1e-9)
