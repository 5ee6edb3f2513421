"""What `shift-reduce` and `dependency-model` both promise."""

import json
from dataclasses import replace

import pytest

import graphparse
from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation, Node
from graphparse.comparison import beam_parser
from graphparse.comparison.oracle import make_oracle
from graphparse.comparison.transitions import FIELDS, dependencies_of, search
from graphparse.errors import SettingsError
from graphparse.graph import Graph
from graphparse.learning.beam import ACTION, make_beam, outputs
from graphparse.settings import ParseOptions

SYSTEMS = ["shift-reduce", "dependency-model"]


@pytest.fixture(params=SYSTEMS)
def parser(request, parsers):
    return parsers[request.param]


def test_the_normal_form_model_learns_the_derivations_themselves(parsers, toy):
    assert [graph.derivation for graph in parsers["shift-reduce"].parse_many(toy)] == [
        g.derivation for g in toy
    ]


def test_the_n_best_are_distinct_and_in_order(parser, toy):
    graph = parser.parse(toy[8], nbest=10)
    best = json.loads(json.dumps(graph.extra["nbest"]))
    derivations = [Derivation(tuple(Node(*node) for node in each["derivation"])) for each in best]
    assert len(set(derivations)) == 10 and derivations[0] == parser.parse(toy[8]).derivation
    scores, broken = [each["score"] for each in best], [each.fragments() > 1 for each in derivations]
    assert scores == sorted(scores, reverse=True) and broken == sorted(broken)
    for each, derivation in zip(best, derivations, strict=True):
        assert [graphparse.Arc(**arc) for arc in each["arcs"]] == derive(
            Graph(graph.words, derivation=derivation)
        )


def searched(model, graph):
    """Yield the machine, the beam, and the path and derivation of each of many outputs."""
    words, candidates = model.front_end.read([graph], 1e-3, ParseOptions())
    beam = make_beam(32, 6 * len(graph.words), len(FIELDS), outputs=30)
    machine = model.machine([graph], words, candidates, beam)
    search(machine, beam, 1, len(graph.words) + 1, beam_parser._NO_FOREST, make_oracle(0, []))
    for _, path in outputs(beam):
        yield machine, beam, path, model.front_end.grammar.derivation(beam.links[path[:-1], ACTION])


def test_the_search_sees_the_dependencies_that_the_extractor_finds(parsers, toy):
    model = parsers["dependency-model"]._system
    for graph in toy:
        for machine, beam, path, derivation in searched(model, graph):
            seen = dependencies_of(machine, beam, path)[0][:, :4].tolist()
            names, categories = model.front_end.grammar.categories, derivation.categories()
            arcs = derive(Graph(graph.words, derivation=derivation))
            assert sorted(
                (p - 1, a - 1, names[category], str(slot)) for p, a, category, slot in seen
            ) == sorted((arc.predicate, arc.argument, categories[arc.predicate], arc.label) for arc in arcs)


def constituents(grammar, derivation):
    """The stack that a derivation leaves, top first, with each constituent's fields by their suffixes."""

    def rule(node, children):
        head, other = children[node.head], children[-1 - node.head]
        side = "u" if node.children == 1 else "rl"[node.head]
        fields = {"": head[""], "c": grammar.index[node.category], side: other[""], side + "c": other["c"]}
        return fields | ({"hc": head["c"]} if node.children == 2 else {})

    return derivation.fold(lambda node, word: {"": word + 1, "c": grammar.index[node.category]}, rule)[::-1]


def test_each_state_describes_its_stack_and_queue(parsers, toy):
    model = parsers["shift-reduce"]._system
    for _, beam, path, derivation in searched(model, toy[9]):
        for length, item in enumerate(path[:-1], 1):
            part = Derivation(derivation.nodes[:length])
            stack = enumerate(constituents(model.front_end.grammar, part))
            expected = {f"s{depth}{name}": value for depth, fields in stack for name, value in fields.items()}
            if (shifted := len(part.categories())) < len(toy[9].words):
                expected["q0"] = shifted + 1
            assert beam.states[item, :-2].tolist() == [expected.get(field, -1) for field in FIELDS[:-2]]


@pytest.mark.parametrize("system", SYSTEMS)
def test_training_reports_each_epoch_and_what_it_skips(toy, system, capsys):
    broken = Graph(["and", "and"], ["CC", "CC"], derivation=Derivation((Node("conj"), Node("conj"))))
    underived = Graph(["hay"], categories=["N"])
    graphparse.train([*toy, broken, underived], toy, system=system, epochs=2, beam=4, progress=True)
    report = capsys.readouterr().err
    for line in (
        "no derivation: 1",
        f"empty oracle forest: 1 of {len(toy) + 1}",
        "epoch 1: dev",
        "epoch 2: dev",
    ):
        assert line in report


@pytest.mark.parametrize("option", [{"beam": 0}, {"beam": 10**6}, {"nbest": 0}, {"beta": 0}, {"beta": 2}])
def test_options_out_of_range_are_refused(parsers, option):
    with pytest.raises(SettingsError, match=next(iter(option))):
        parsers["shift-reduce"].parse(["hay"], **option)


def test_weights_that_would_send_a_kernel_out_of_bounds_are_refused(parsers):
    model = parsers["dependency-model"]._system
    for change in (
        {"states": replace(model.states, width=2)},
        {"states": replace(model.states, templates=("s0c.word",))},
        {"dependencies": replace(model.dependencies, templates=("category.tag",))},
        {"beam": 0},
    ):
        with pytest.raises(ValueError, match=r"don't fit|out of range"):
            replace(model, **change)
