"""What PropBank and the GMB add to the conversion, and the check against Boxer's rules."""

import io

import pytest

import graphparse
from eval import boxer, gmb, propbank
from graphparse.ccg.boxer import missing_rules
from graphparse.ccg.derivation import Derivation, Node
from graphparse.from_trees import convert
from tests.trees import tree


def informed(sketch, verb, roles):
    predicates = [{"at": verb, "sense": "verb.01", "roles": roles}]
    return convert(propbank.Sentence(tree(sketch), predicates).informed())


@pytest.mark.parametrize(("role", "category"), [("ARG2", "PP/NP"), ("ARGM-LOC", r"((S\NP)\(S\NP))/NP")])
def test_propbank_says_which_phrases_are_arguments(role, category):
    sketch = "We/PRP/perch/nsubj perch/VBP/0/root on/IN/it/case it/PRP/perch/obl"
    assert informed(sketch, 1, [["ARG0", 0, 1], [role, 2, 4]]).categories[2] == category


@pytest.mark.parametrize(("role", "slots"), [("ARG1", ["2"]), ("ARG0", ["1"]), ("ARGM-LOC", [])])
def test_propbank_says_what_a_noun_is_to_its_infinitive(role, slots):
    graph = informed("men/NNS/0/root to/TO/send/mark send/VB/men/acl", 2, [[role, 0, 1]])
    assert [arc.label for arc in graph.arcs if arc[:2] == (2, 0)] == slots


def leaf(category, tag, word):
    return f"(<L {category} {tag} {tag} {word} {category}>)"


def node(category, head, *children):
    return f"(<T {category} {head} {len(children)}> {' '.join(children)} )"


NAMES = node("N[conj]", 1, leaf("conj", "CC", "and"), leaf("N", "NNP", "Bo"))
INFINITIVE = node(r"S[to]\NP", 0, leaf(r"(S[to]\NP)/(S[b]\NP)", "TO", "to"), leaf(r"S[b]\NP", "VB", "win"))
EFFORTS = node("N", 1, leaf("N/N", "JJ", "new"), leaf("N", "NNS", "efforts"))


@pytest.mark.parametrize(
    ("auto", "sketch"),
    [
        (node("N", 0, leaf("N", "NNP", "Ann"), NAMES), "Ann/NNP/0/root and/CC/Bo/cc Bo/NNP/Ann/conj"),
        (
            node("N", 0, EFFORTS, node(r"N\N", 0, INFINITIVE)),
            "new/JJ/efforts/amod efforts/NNS/0/root to/TO/win/mark win/VB/efforts/acl",
        ),
    ],
    ids=["names", "infinitive"],
)
def test_the_gmb_is_brought_to_the_derivation_that_the_conversion_gives(auto, sketch):
    (graph,) = graphparse.read(io.StringIO(f"ID=1\n{node('NP', 0, auto)}\n"), "auto")
    converted, aligned = tree(sketch, from_trees=True), gmb.aligned(graph)
    assert graph.derivation != converted.derivation
    assert (aligned.derivation, aligned.arcs) == (converted.derivation, converted.arcs)


@pytest.mark.parametrize(
    ("source", "target", "known"),
    [
        (r"S[pss]\NP", r"NP\NP", True),
        ("S[dcl]", r"S\S", True),
        ("NP", r"S/(S\NP)", True),
        ("NP", r"NP\NP", False),
        ("NP", r"(S\NP)\(S\NP)", False),
        ("S[dcl]", r"(S\NP)/(S\NP)", False),
        ("S[q]", r"S\S", False),
    ],
)
def test_the_changes_of_type_that_boxer_lacks_are_found(source, target, known):
    derivation = Derivation((Node(source), Node(target, 1)))
    assert missing_rules(derivation) == ([] if known else [(source, target)])
    assert boxer.coverage([graphparse.Graph(["word"], derivation=derivation)])[:2] == (known, 1)


def test_boxer_has_a_change_beside_a_comma_that_it_lacks_alone():
    assert missing_rules(Derivation((Node(","), Node("NP"), Node(r"(S\NP)\(S\NP)", 2)))) == []
