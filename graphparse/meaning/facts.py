"""A sentence as rows of a table: one for each verb with each of its subjects and each of its objects."""

from collections.abc import Iterable
from typing import Any

from graphparse.graph import Graph
from graphparse.meaning.assembly import Sentence
from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate

# The keys of a fact in their order, and the type of each value. Strings and the probability may be None.
FACT_KEYS: dict[str, type] = {
    "subject": str,
    "verb": str,
    "object": str,
    "subject_head": str,
    "object_head": str,
    "lemma": str,
    "negated": bool,
    "modal": str,
    "under": str,
    "question": bool,
    "condition": bool,
    "indirect_object": str,
    "complement": str,
    "complement_head": str,
    "prepositions": str,
    "modifiers": str,
    "subject_apposition": str,
    "object_apposition": str,
    "probability": float,
}
SEPARATOR = "; "  # between the phrases of one cell

_GUESSED = 0.5  # the probability of a role that no arc gives


def facts(graph: Graph) -> list[dict[str, Any]]:
    """A flat dictionary with `FACT_KEYS` for each fact, in the order of the verbs.

    A verb with no argument at all gives none.
    """
    sentence = Sentence(graph)
    chances = {(arc[0], arc[1]): arc[4] for arc in graph.arcs if arc[4] is not None}
    if chances:
        chances |= dict.fromkeys(sentence.reading.guessed, _GUESSED)
    rows = []
    for verb in sorted(sentence.reading.verbs):
        found = sentence.predicate(verb, {})
        for each in (found, *found.contrasts):
            if (
                each.subjects
                or each.objects
                or each.indirect_objects
                or each.complements
                or each.prepositions
            ):
                rows += _rows(each, chances)
    return rows


def _rows(verb: Predicate, chances: dict[tuple[int, int], float]) -> list[dict[str, Any]]:
    prepositions = verb.prepositions and SEPARATOR.join(
        dict.fromkeys(f"{name} {each.phrase}" for name, some in verb.prepositions.items() for each in some)
    )
    subjects: list[Argument | None] = [*verb.subjects] or [None]
    objects: list[Argument | None] = [*verb.objects] or [None]
    return [
        {
            "subject": subject and subject.phrase,
            "verb": verb.word,
            "object": thing and thing.phrase,
            "subject_head": subject and subject.word,
            "object_head": thing and thing.word,
            "lemma": verb.lemma,
            "negated": verb.negated,
            "modal": verb.modal,
            "under": verb.under,
            "question": verb.question,
            "condition": verb.condition,
            "indirect_object": _cell(verb.indirect_objects),
            "complement": _cell(verb.complements),
            "complement_head": SEPARATOR.join([each.word for each in verb.complements]) or None,
            "prepositions": prepositions or None,
            "modifiers": _cell(verb.modifiers),
            "subject_apposition": subject and _cell(verb.appositions.get(subject.position)),
            "object_apposition": thing and _cell(verb.appositions.get(thing.position)),
            "probability": _probability(verb, subject, thing, chances) if chances else None,
        }
        for subject in subjects
        for thing in objects
    ]


def _cell(arguments: Iterable[Argument] | None) -> str | None:
    return SEPARATOR.join(dict.fromkeys([each.phrase for each in arguments])) if arguments else None


def _probability(
    verb: Predicate, subject: Argument | None, thing: Argument | None, chances: dict[tuple[int, int], float]
) -> float:
    """The product over the subject and the object. With neither, the first other argument stands in."""
    arguments = [each for each in (subject, thing) if each]
    others = (verb.indirect_objects, verb.complements, *verb.prepositions.values())
    product = 1.0
    for argument in arguments or next(filter(None, others))[:1]:
        chance = chances.get((verb.position, argument.position))
        if chance is None:  # an auxiliary, a preposition or a controlling verb has the arc
            leading = (chance for (_, word), chance in chances.items() if word == argument.position)
            chance = max(leading, default=_GUESSED)
        product *= chance
    return round(product, 4)
