import io
import random
import re
from pathlib import Path

import pytest

import graphparse
from eval import trace_arcs
from graphparse import Graph, InputError
from graphparse.from_trees import convert, failure
from tests.from_trees.test_conversion import check
from tests.trees import tree

pytestmark = pytest.mark.filterwarnings("ignore:.*not converted")

_, *BLOCKS = Path(__file__).with_name("penn_trees.txt").read_text(encoding="utf-8").split("\n\n")
TREES = {name: rest for name, *rest in map(str.splitlines, BLOCKS)}


def converted(brackets):
    (graph,) = graphparse.read(io.StringIO(brackets), "penn", from_trees=True)
    return graph


def arcs(graph):
    return {f"{graph.words[arc.predicate]}.{arc.label}.{graph.words[arc.argument]}" for arc in graph.arcs}


def as_craft_writes_it(brackets):
    return re.sub(r" \(-NONE- (\*\w*\*?)-(\d+)\)", r"-\2 (-NONE- \1)", brackets).replace("- 0)", "- *0*)")


def as_a_parser_writes_it(brackets):
    brackets = re.sub(r"\(-NONE- [^()]*\)", "", brackets)
    while (shorter := re.sub(r"\(\S+ +\)", "", brackets)) != brackets:
        brackets = shorter
    return re.sub(r"\(([A-Z]+)[-=]\S+", r"(\1", brackets)


@pytest.mark.parametrize("written", [str, as_craft_writes_it, lambda tree: tree.replace(" (", "\n\xa0 (")])
@pytest.mark.parametrize("name", TREES)
def test_construction(name, written):
    brackets, categories, expected = TREES[name]
    graph = converted(written(brackets))
    check(graph)
    assert graph.categories == categories.split()
    assert set(expected.split()) <= arcs(graph)
    assert all(found for _, found in trace_arcs.check(trace_arcs.read(written(brackets))[0], graph))


@pytest.mark.parametrize(
    "name",
    [
        "passive",
        "raising",
        "a subject within the complement",
        "object relative",
        "relative with no pronoun, from an embedded clause",
        "embedded subject",
        "question",
        "fronted quotation",
        "expletive it",
        "existential there",
    ],
)
def test_missing_traces_and_function_tags_are_guessed(name):
    brackets, categories, _ = TREES[name]
    bare = as_a_parser_writes_it(brackets)
    assert "NONE" not in bare and "SBJ" not in bare
    assert converted(bare).categories == categories.split()


@pytest.mark.parametrize(
    ("brackets", "sketch"),
    [
        (
            "(S (NP-SBJ (NP (NNP Ann) (POS 's)) (NN owl)) (VP (VBZ is) (RB not) (ADJP-PRD (JJ tame))))",
            "Ann+/NNP/owl/nmod:poss 's/POS/Ann/case owl/NN/tame/nsubj is/VBZ/tame/cop not/RB/tame/advmod "
            "tame/JJ/0/root",
        ),
        (
            "(S (CC So) (NP-SBJ (PRP we)) (VP (VBD met) (PP-TMP (IN on) (NP (NNP May) (CD 5)))))",
            "So/RB/met/advmod we/PRP/met/nsubj met/VBD/0/root on/IN/5/case May/NNP/5/compound 5/CD/met/obl",
        ),
        (
            "(S (NP-SBJ (PRP We)) (VP (VBD went) (PP-CLR (IN to) (NP (NNP Rome)))))",
            "We/PRP/went/nsubj went/VBD/0/root to/IN/Rome/case Rome/NNP/went/obl",
        ),
        (
            "(S (S (NP-SBJ-2 (NNP Ann)) (VP (VBD had) (NP-1 (NN tea)))) (CC and) "
            "(S (NP-SBJ=2 (NNP Bo)) (NP=1 (NN milk))))",
            "Ann/NNP/had/nsubj had/VBD/0/root tea/NN/had/obj and/CC/Bo/cc Bo/NNP/had/conj milk/NN/Bo/orphan",
        ),
    ],
)
def test_the_two_conversions_agree(brackets, sketch):
    ours, theirs = converted(brackets), tree(sketch, from_trees=True)
    assert ours.derivation is not None
    assert (ours.words, ours.tags, ours.derivation) == (theirs.words, theirs.tags, theirs.derivation)


def test_the_text_is_spelt_as_its_author_would_have():
    graph = converted(
        "(S (CODE <TURN>) ('' \") (NP-SBJ (NML (NN ice) (HYPH -) (NN cream)) (NNS vans)) ('' \") "
        "(VP (VBP do) (RB n't) (VP (VB stop) (PRN (-LRB- -LRB-) (NP (CD 1\\/2)) (-RRB- -RRB-)))) "
        "(. .) (SU /))"
    )
    check(graph)
    assert graph.text == '"ice-cream vans" don\'t stop (1/2).'
    assert graph.tags[:4] == ["LQU", "JJ", "NNS", "RQU"]


@pytest.mark.parametrize(
    ("brackets", "reason"),
    [
        ("( (CODE <TURN>))", "only markup"),
        ("(NP " * 500 + "(NN deep)" + ")" * 500, "nested too deeply"),
        ("(NP " + "(NN long) " * 30_000 + ")", "over 250 words"),
    ],
    ids=["markup", "deep", "long"],
)
def test_a_failure_keeps_its_words_and_has_a_reason(brackets, reason):
    graph = converted(brackets)
    assert graph.words and graph.derivation is None and reason in failure(graph)


@pytest.mark.parametrize("brackets", ["(S (NN a)", "(NN a))", "a"])
def test_a_kept_tree_that_was_damaged_is_refused(brackets):
    with pytest.raises(InputError, match="do not balance"):
        convert(Graph(["a"], extra={"annotation": {"penn": {"tree": brackets}}}))


def test_a_tree_with_any_labels_gives_a_derivation_or_a_reason():
    generator = random.Random(0)
    sources = [brackets for brackets, _, _ in TREES.values()]
    labels = sorted({label for source in sources for label in re.findall(r"\((\S+) (?=\()", source)})
    labels += ["PRN", "EDITED", "CONJP", "UCP", "QP", "NAC", "FRAG", "SINV", "ADVP", "X", "NP=1", "S-1"]
    leaves = sorted({leaf for source in sources for leaf in re.findall(r"\([^()]+\)", source)})

    def sometimes(choices):
        return lambda found: generator.choice(choices) if generator.random() < 0.15 else found[0]

    for _ in range(300):
        brackets = re.sub(r"(?<=\()\S+(?= \()", sometimes(labels), generator.choice(sources))
        brackets = re.sub(r"\([^()]+\)", sometimes(leaves), brackets)
        graph = converted(generator.choice([str, as_a_parser_writes_it])(brackets) or "(NN a)")
        if graph.text:
            check(graph)


def test_the_checker_of_traces_notices_a_missing_or_misplaced_arc():
    brackets = TREES["object relative"][0]
    graph, (source,) = converted(brackets), trace_arcs.read(brackets)
    assert [(wanted.kind, found) for wanted, found in trace_arcs.check(source, graph)] == [
        ("extracted object", True)
    ]
    graph.arcs = [arc._replace(label="1") for arc in graph.arcs]
    assert [found for _, found in trace_arcs.check(source, graph)] == [False]
