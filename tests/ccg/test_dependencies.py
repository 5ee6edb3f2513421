import random

import pytest

from graphparse.ccg.category import arity, parse
from graphparse.ccg.dependencies import binary, derive, lexical
from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError
from graphparse.graph import Graph
from graphparse.io.reading import read


def sentence(actions):
    """Shift-reduce notation: word:X shifts, =X joins two constituents into an X, and ^X changes one."""
    words, nodes = [], []
    for action in actions.split():
        if action[0] in "=^":
            nodes.append(Node(action[1:], 2 if action[0] == "=" else 1))
        else:
            word, category = action.split(":")
            words.append(word)
            nodes.append(Node(category))
    return Graph(words, derivation=Derivation(tuple(nodes)))


# A dependency is written predicate.slot.argument, with a star if it is long-range.
CONSTRUCTIONS = {
    "modifiers": (
        r"the:NP[nb]/N very:(N/N)/(N/N) old:N/N =N/N owl:N =N =NP slept:S[dcl]\NP well:(S\NP)\(S\NP)"
        r" =S[dcl]\NP =S[dcl] .:. =S[dcl]",
        "the.1.owl very.2.old old.1.owl slept.1.owl well.2.slept",
    ),
    "possessive": (r"Ann:NP 's:(NP[nb]/N)\NP =NP[nb]/N owl:N =NP", "'s.1.owl 's.2.Ann"),
    "auxiliaries": (
        r"Ann:NP will:(S[dcl]\NP)/(S[b]\NP) not:(S\NP)\(S\NP) =(S[dcl]\NP)/(S[b]\NP)"
        r" be:(S[b]\NP)/(S[pss]\NP) seen:S[pss]\NP =S[b]\NP =S[dcl]\NP =S[dcl]",
        "will.1.Ann will.2.be not.2.will be.2.seen seen.1.Ann*",
    ),
    "object control": (
        r"Ann:NP asked:((S[dcl]\NP)/(S[to]\NP))/NP Bo:NP =(S[dcl]\NP)/(S[to]\NP)"
        r" to:(S[to]\NP)/(S[b]\NP) go:S[b]\NP =S[to]\NP =S[dcl]\NP =S[dcl]",
        "asked.1.Ann asked.2.to asked.3.Bo to.2.go go.1.Bo*",
    ),
    "subject control": (
        r"Ann:NP promised:((S[dcl]\NP)/(S[to]\NP))/NP Bo:NP =(S[dcl]\NP)/(S[to]\NP)"
        r" to:(S[to]\NP)/(S[b]\NP) go:S[b]\NP =S[to]\NP =S[dcl]\NP =S[dcl]",
        "promised.1.Ann promised.2.to promised.3.Bo to.2.go go.1.Ann*",
    ),
    "expletive subject": (
        r"it:NP[expl] takes:((S[dcl]\NP[expl])/(S[to]\NP))/NP nerve:NP =(S[dcl]\NP[expl])/(S[to]\NP)"
        r" to:(S[to]\NP)/(S[b]\NP) dive:S[b]\NP =S[to]\NP =S[dcl]\NP[expl] =S[dcl]",
        "takes.1.it takes.2.to takes.3.nerve to.2.dive",
    ),
    "controller inside a prepositional phrase": (
        r"Ann:NP waved:((S[dcl]\NP)/(S[to]\NP))/PP at:PP/NP Bo:NP =PP =(S[dcl]\NP)/(S[to]\NP)"
        r" to:(S[to]\NP)/(S[b]\NP) go:S[b]\NP =S[to]\NP =S[dcl]\NP =S[dcl]",
        "waved.1.Ann waved.2.to waved.3.at at.1.Bo to.2.go",
    ),
    "participle with an object": (
        r"Ann:NP is:(S[dcl]\NP)/(S[ng]\NP) wasting:((S[ng]\NP)/(S[ng]\NP))/NP days:NP =(S[ng]\NP)/(S[ng]\NP)"
        r" waiting:S[ng]\NP =S[ng]\NP =S[dcl]\NP =S[dcl]",
        "is.1.Ann is.2.wasting wasting.1.Ann* wasting.2.waiting wasting.3.days waiting.1.Ann*",
    ),
    "object relative": (
        r"owls:NP that:(NP\NP)/(S[dcl]/NP) Ann:NP ^S/(S\NP) saw:(S[dcl]\NP)/NP =S[dcl]/NP =NP\NP =NP",
        "that.1.owls that.2.saw saw.1.Ann saw.2.owls*",
    ),
    "bare relative": (
        r"owls:NP Ann:NP ^S/(S\NP) saw:(S[dcl]\NP)/NP =S[dcl]/NP ^NP\NP =NP",
        "saw.1.Ann saw.2.owls*",
    ),
    "reduced relative": (r"owls:N ^NP seen:S[pss]\NP ^NP\NP =NP", "seen.1.owls"),
    "whose": (
        r"Ann:NP whose:((NP\NP)/(S[dcl]\NP))/N owl:N =(NP\NP)/(S[dcl]\NP) left:S[dcl]\NP =NP\NP =NP",
        "whose.1.Ann whose.2.left whose.3.owl left.1.owl*",
    ),
    "pied piping": (
        r"owls:NP some:NP ^NP/(NP\NP) of:(NP\NP)/NP =NP/NP which:((NP\NP)/(S[dcl]\NP))\(NP/NP)"
        r" =(NP\NP)/(S[dcl]\NP) left:S[dcl]\NP =NP\NP =NP",
        "of.1.some of.2.owls* which.1.owls which.2.left which.3.some left.1.some*",
    ),
    "coordination": (
        r"Ann:NP and:conj Bo:NP =NP[conj] =NP ate:S[dcl]\NP or:conj left:S[dcl]\NP =S[dcl]\NP[conj]"
        r" =S[dcl]\NP =S[dcl]",
        "ate.1.Ann ate.1.Bo left.1.Ann left.1.Bo",
    ),
    "argument clusters": (
        r"gave:((S[dcl]\NP)/PP)/NP tea:NP ^((S\NP)/PP)\(((S\NP)/PP)/NP) here:PP ^(S\NP)\((S\NP)/PP)"
        r" =(S\NP)\(((S\NP)/PP)/NP) and:conj jam:NP ^((S\NP)/PP)\(((S\NP)/PP)/NP) there:PP"
        r" ^(S\NP)\((S\NP)/PP) =(S\NP)\(((S\NP)/PP)/NP) =(S\NP)\(((S\NP)/PP)/NP)[conj]"
        r" =(S\NP)\(((S\NP)/PP)/NP) =S[dcl]\NP",
        "gave.3.tea gave.3.jam gave.2.here gave.2.there",
    ),
    "subject question": (r"who:S[wq]/(S[dcl]\NP) left:S[dcl]\NP =S[wq]", "who.1.left left.1.who*"),
    "embedded question": (r"whether:S[qem]/(S[to]\NP) to-go:S[to]\NP =S[qem]", "whether.1.to-go"),
    "object question": (
        r"which:(S[wq]/(S[q]/NP))/N owl:N =S[wq]/(S[q]/NP) did:(S[q]/(S[b]\NP))/NP Ann:NP =S[q]/(S[b]\NP)"
        r" see:(S[b]\NP)/NP =S[q]/NP =S[wq]",
        "which.1.did which.2.owl did.1.see did.2.Ann see.1.Ann* see.2.owl*",
    ),
    "quantity question": (
        r"how:((S[wq]/(S[dcl]\NP))/N)/(NP/N) many:NP/N =(S[wq]/(S[dcl]\NP))/N owls:N =S[wq]/(S[dcl]\NP)"
        r" left:S[dcl]\NP =S[wq]",
        "how.1.left how.2.owls how.3.many many.1.owls* left.1.owls*",
    ),
    "degree question": (
        r"how:(S[wq]/(S[q]/(S[adj]\NP)))/(S[adj]\NP) old:S[adj]\NP =S[wq]/(S[q]/(S[adj]\NP))"
        r" is:(S[q]/(S[adj]\NP))/NP Ann:NP =S[q]/(S[adj]\NP) =S[wq]",
        "how.1.is how.2.old is.1.old* is.2.Ann old.1.Ann*",
    ),
    "tough movement": (
        r"owls:NP are:(S[dcl]\NP)/(S[adj]\NP) hard:(S[adj]\NP)/((S[to]\NP)/NP) to:(S[to]\NP)/(S[b]\NP)"
        r" see:(S[b]\NP)/NP =(S[to]\NP)/NP =S[adj]\NP =S[dcl]\NP =S[dcl]",
        "are.1.owls are.2.hard hard.1.owls* hard.2.to to.2.see see.2.owls*",
    ),
    "parasitic gap": (
        r"sold:(S[dcl]\NP)/NP without:((S\NP)\(S\NP))/(S[ng]\NP) reading:(S[ng]\NP)/NP =((S\NP)\(S\NP))/NP"
        r" =(S[dcl]\NP)/NP it:NP =S[dcl]\NP",
        "sold.2.it reading.2.it without.2.sold without.3.reading",
    ),
    "comma that changes a type": (r"Monday:NP ,:, =S/S it:NP left:S[dcl]\NP =S[dcl] =S[dcl]", "left.1.it"),
    "fragments": (r"old:N/N owls:N =N the:NP[nb]/N jam:N =NP ?:((", "old.1.owls the.1.jam"),
}


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_construction(name):
    actions, expected = CONSTRUCTIONS[name]
    graph = sentence(actions)
    found = [
        f"{graph.words[arc.predicate]}.{arc.label}.{graph.words[arc.argument]}{'*' * arc.long_range}"
        for arc in derive(graph)
    ]
    assert sorted(found) == sorted(expected.split())


def test_deep_derivation():
    arcs = derive(sentence("old:N/N " * 1500 + "owl:N" + " =N" * 1500))
    assert [arc[:3] for arc in arcs] == [(word, 1500, "1") for word in range(1500)]


def test_patterns_do_not_depend_on_the_words():
    noun, modifier = parse("N"), parse("N/N")
    phrase, arcs = binary(lexical(modifier, 3), lexical(noun, 4), noun)
    assert phrase.pattern == lexical(noun, 9).pattern
    assert phrase.heads == ((4,),)
    assert [arc[:3] for arc in arcs] == [(3, 4, "1")]


def test_any_tree_over_any_categories_gives_well_formed_arcs():
    nodes = [node for actions, _ in CONSTRUCTIONS.values() for node in sentence(actions).derivation.nodes]
    categories = sorted({node.category for node in nodes})
    generator = random.Random(0)
    for _ in range(1500):
        actions, height = [], 0
        for _ in range(12):
            children = generator.randint(0, min(height, 2))
            actions.append(("w:", "^", "=")[children] + generator.choice(categories))
            height += 1 - children
        graph = sentence(" ".join(actions))
        arcs, lexicon = derive(graph), graph.derivation.categories()
        assert len({arc[:3] for arc in arcs}) == len(arcs)
        assert all(1 <= int(arc.label) <= arity(lexicon[arc.predicate]) for arc in arcs)


def test_a_missing_or_mismatched_derivation_is_refused():
    with pytest.raises(InputError, match="no derivation"):
        derive(Graph(["owl"]))
    with pytest.raises(InputError, match="1 leaves for 2 words"):
        derive(Graph(["old", "owl"], derivation=Derivation((Node("N"),))))


def test_agreement_with_an_independent_extractor(corpora):
    graphs = list(read(corpora / "gmb" / "dev.auto"))
    ours = {(graph.id, *arc[:3]) for graph in graphs for arc in derive(graph)}
    theirs = {(graph.id, *arc[:3]) for graph in graphs for arc in graph.arcs}
    assert ours != theirs
    assert 2 * len(ours & theirs) / (len(ours) + len(theirs)) > 0.99
