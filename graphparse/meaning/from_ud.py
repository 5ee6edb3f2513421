"""Roles from the relations of Universal Dependencies, basic or enhanced."""

from graphparse.graph import Graph
from graphparse.meaning.links import Reading, Role

_ROLES = {
    "nsubj": Role.SUBJECT,
    "csubj": Role.SUBJECT,
    "obj": Role.OBJECT,
    "iobj": Role.INDIRECT_OBJECT,
    "ccomp": Role.COMPLEMENT,
    "xcomp": Role.COMPLEMENT,
}
_OUTSIDE_PHRASES = frozenset({"punct", "cc", "ref"})
_TELLING = {*_ROLES, *_OUTSIDE_PHRASES, "obl", "nmod", "amod", "advmod", "det", "case", "aux", "cop"}


def applies(graph: Graph) -> bool:
    return any((arc.label or "").partition(":")[0] in _TELLING for arc in graph.arcs)


def read(graph: Graph) -> Reading:
    """UD hangs copulas and prepositions on content words. Here they govern those words, as in CCG."""
    copulas = {arc.predicate: arc.argument for arc in graph.arcs if arc.label == "cop"}
    prepositions = _prepositions(graph)
    tags = graph.tags or [""] * len(graph.words)
    reading = Reading(verbs=set(copulas.values()))
    for word, preposition in prepositions.items():
        reading.add(preposition, word, Role.INTRODUCED)
    for word, copula in copulas.items():
        is_noun = tags[word].startswith(("N", "PR")) and word not in prepositions
        reading.add(copula, prepositions.get(word, word), Role.OBJECT if is_noun else Role.COMPLEMENT)

    for head, dependent, label, *_ in graph.arcs:
        relation, *subtypes = (label or "").split(":")
        if relation in _OUTSIDE_PHRASES or dependent in (copulas.get(head), prepositions.get(head)):
            continue
        role = _ROLES.get(relation, Role.MODIFIER)
        if role is Role.SUBJECT or relation in ("advmod", "aux", "mark"):
            head = copulas.get(head, head)
        if relation in ("obl", "nmod", "conj") and prepositions.get(dependent) != prepositions.get(head):
            dependent = prepositions.get(dependent, dependent)
        reading.add(head, copulas.get(dependent, dependent), role)
        if tags[head].startswith(("V", "AUX")) or (relation in _ROLES and not graph.tags):
            reading.verbs.add(head)
        if "pass" in subtypes or "agent" in subtypes:
            reading.passives.add(head)
    return reading


def _prepositions(graph: Graph) -> dict[int, int]:
    """The last preposition before each word that has one. An oblique conjunct may share the first's."""
    arcs = sorted((arc.predicate, arc.argument, (arc.label or "").partition(":")[0]) for arc in graph.arcs)
    found = {head: dependent for head, dependent, relation in arcs if relation == "case" and dependent < head}
    obliques = {dependent for _, dependent, relation in arcs if relation in ("obl", "nmod")}
    for head, dependent, relation in arcs:
        if relation == "conj" and head in found and dependent in obliques:
            found.setdefault(dependent, found[head])
    return found
