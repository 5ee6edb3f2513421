"""Roles from the relations of Universal Dependencies, basic or enhanced."""

from graphparse.graph import Graph
from graphparse.meaning.english import INFINITIVAL
from graphparse.meaning.links import (
    APPOSITION,
    COMPLEMENT,
    CONJUNCT,
    HELPED,
    INDIRECT_OBJECT,
    INTRODUCED,
    MODIFIER,
    OBJECT,
    PARTICLE,
    SUBJECT,
    Links,
)

_ARGUMENTS = {
    "nsubj": SUBJECT,
    "csubj": SUBJECT,
    "obj": OBJECT,
    "iobj": INDIRECT_OBJECT,
    "ccomp": COMPLEMENT,
    "xcomp": COMPLEMENT,
}
_ROLES = _ARGUMENTS | {"appos": APPOSITION, "compound:prt": PARTICLE, "conj": CONJUNCT, "parataxis": CONJUNCT}
_OUTSIDE_PHRASES = frozenset({"punct", "cc", "ref"})
_TELLING = {*_ARGUMENTS, *_OUTSIDE_PHRASES, "obl", "nmod", "amod", "advmod", "det", "case", "aux", "cop"}
_OF_THE_CLAUSE = frozenset({"nsubj", "csubj", "advmod", "advcl", "obl", "aux", "mark", "expl"})

_NOMINAL = frozenset({"nsubj", "obj", "iobj", "obl", "nmod"})

_Edge = tuple[int, int, str]


def read(graph: Graph) -> Links | None:
    """None unless some arc has one of UD's relations.

    UD hangs copulas, auxiliaries and prepositions on content words. Here they govern those words, as in CCG.
    """
    edges = sorted((arc.predicate, arc.argument, (arc.label or "").partition(":")[0]) for arc in graph.arcs)
    if not any(relation in _TELLING for _, _, relation in edges):
        return None
    reading = Links(graph)
    copulas = {head: dependent for head, dependent, relation in edges if relation == "cop"}
    prepositions = _prepositions(edges)
    reading.marks_particles = True
    reading.verbs = set(copulas.values())
    for word, preposition in prepositions.items():
        reading.add(preposition, word, INTRODUCED)
    for word, copula in copulas.items():
        is_noun = reading.tags[word].startswith(("N", "PR")) and word not in prepositions
        reading.add(copula, prepositions.get(word, word), OBJECT if is_noun else COMPLEMENT)
    tops = _chain_function_words(reading, edges, copulas)

    for head, dependent, label, *_ in graph.arcs:
        relation, *subtypes = (label or "").split(":")
        is_own = dependent in (copulas.get(head), prepositions.get(head))
        is_clause = dependent in copulas or reading.tags[dependent].startswith("V")
        if relation in _OF_THE_CLAUSE or (is_clause and relation in ("conj", "parataxis")):
            head = copulas.get(head, head)
        if "pass" in subtypes or "agent" in subtypes:
            reading.passives.add(head)
        if reading.tags[head].startswith(("V", "AUX")) or (relation in _ARGUMENTS and not graph.tags):
            reading.verbs.add(head)
        if is_own or relation in _OUTSIDE_PHRASES or relation in ("aux", "mark"):
            continue
        if relation in ("obl", "nmod", "conj") and prepositions.get(dependent) != prepositions.get(head):
            dependent = prepositions.get(dependent, dependent)
        if relation not in _NOMINAL:
            dependent = copulas.get(dependent, dependent)
        role = _ROLES.get(label or "", _ROLES.get(relation, MODIFIER))
        if reading.below[head].get(dependent, MODIFIER) is MODIFIER:
            reading.add(head, tops.get(dependent, dependent), role)
    reading.set_forms_by_tags()
    return reading


def _prepositions(edges: list[_Edge]) -> dict[int, int]:
    """The last preposition before each word that has one. An oblique conjunct may share the first's."""
    found = {
        head: dependent for head, dependent, relation in edges if relation == "case" and dependent < head
    }
    obliques = {dependent for _, dependent, relation in edges if relation in ("obl", "nmod")}
    for head, dependent, relation in edges:
        if relation == "conj" and head in found and dependent in obliques:
            found.setdefault(dependent, found[head])
    return found


def _chain_function_words(reading: Links, edges: list[_Edge], copulas: dict[int, int]) -> dict[int, int]:
    """Put each verb under its auxiliaries and those under its subordinators. Gives the top of each chain."""
    tops: dict[int, int] = {}
    for head, dependent, relation in reversed(edges):
        if relation in ("aux", "mark"):
            verb = copulas.get(head, head)
            helps = relation == "aux" or reading.words[dependent] in INFINITIVAL
            reading.add(dependent, tops.get(verb, verb), HELPED if helps else INTRODUCED)
            tops[verb] = dependent
    return tops
