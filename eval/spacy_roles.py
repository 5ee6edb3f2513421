"""Who did what in spaCy's trees, with the rules that users add for conjuncts, control and relatives."""

from collections.abc import Iterator, Sequence
from typing import Any

from graphparse.evaluation.answers import OBJECT, SUBJECT, Fact
from graphparse.graph import Arc, Graph

MODELS = ("en_core_web_sm", "en_core_web_lg", "en_core_web_trf")
COMPLEMENT = "complement"
Token = Any


def parse(model: str, texts: Sequence[str]) -> list[Graph]:
    """A graph for each text, with an arc from each verb to each of its arguments, labelled with the role."""
    import spacy

    graphs = []
    encoder = "transformer" if model.endswith("trf") else "tok2vec"
    for document in spacy.load(model, enable=[encoder, "tagger", "parser"]).pipe(texts):
        words = [token for token in document if not token.is_space]
        places = {token: place for place, token in enumerate(words)}
        arcs = [
            Arc(places[verb], places[argument], role)
            for verb in words
            if verb.tag_.startswith("VB")
            for role, argument in _arguments(verb)
            if argument in places
        ]
        graphs.append(Graph([token.text for token in words], arcs=arcs))
    return graphs


def facts(graph: Graph) -> list[Fact]:
    return [(arc.predicate, str(arc.label), arc.argument) for arc in graph.arcs if arc.label != COMPLEMENT]


def complements(graph: Graph) -> list[Fact]:
    return [(arc.predicate, OBJECT, arc.argument) for arc in graph.arcs if arc.label != SUBJECT]


def _arguments(verb: Token) -> Iterator[tuple[str, Token]]:
    subjects = _surface_subjects(verb)
    objects = [noun for noun in _children(verb, "dobj", "dative") if noun.tag_ not in ("IN", "TO")]
    if _is_passive(verb):
        subjects, objects = [], subjects + objects
    elif subjects and _lacks_its_object(verb):
        objects.append(verb.head)
    subjects += [noun for by in _children(verb, "agent") for noun in _children(by, "pobj")]
    for role, nouns in ((SUBJECT, subjects), (OBJECT, objects)):
        yield from ((role, each) for noun in nouns for each in _with_conjuncts(_antecedent(noun)))
    yield from ((COMPLEMENT, clause) for clause in _children(verb, "ccomp"))


def _children(token: Token, *labels: str) -> list[Token]:
    return [child for child in token.children if child.dep_ in labels]


def _surface_subjects(verb: Token) -> list[Token]:
    """A conjunct shares the subject above it. An infinitive takes the object above it, if there is one."""
    while not (found := _children(verb, "nsubj", "nsubjpass")) and verb.dep_ in ("conj", "xcomp"):
        if verb.dep_ == "xcomp" and (controllers := _children(verb.head, "dobj")):
            return controllers
        verb = verb.head
    return found


def _is_passive(verb: Token) -> bool:
    shares_an_auxiliary = verb.dep_ == "conj" and verb.tag_ == "VBN" and _children(verb.head, "auxpass")
    return bool(shares_an_auxiliary or _children(verb, "auxpass", "nsubjpass"))


def _lacks_its_object(verb: Token) -> bool:
    """As in "the book I read"."""
    if verb.dep_ != "relcl" or _children(verb, "dobj", "ccomp", "xcomp"):
        return False
    return not any(token.tag_.startswith("W") for token in verb.subtree)


def _antecedent(noun: Token) -> Token:
    is_relative = noun.tag_ in ("WDT", "WP") and noun.head.dep_ == "relcl"
    return noun.head.head if is_relative else noun


def _with_conjuncts(noun: Token) -> list[Token]:
    nouns = [noun]
    for each in nouns:
        nouns += _children(each, "conj")
    return nouns
