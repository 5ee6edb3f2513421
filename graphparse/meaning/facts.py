"""A sentence as rows of a table: one for each verb with each of its subjects and each of its objects."""

from typing import Any

from graphparse.graph import Graph
from graphparse.meaning.assembly import Sentence
from graphparse.meaning.conjuncts import whole_names
from graphparse.meaning.phrases import Argument, Phrases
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

_EMPTY: dict[str, Any] = dict.fromkeys(FACT_KEYS)
_ABSENT = (None,)
_PLACES = 10_000  # `round` would go by way of decimal digits, which is slow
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
                rows += _rows(each, sentence.phrases, chances)
    return rows


def _rows(verb: Predicate, phrases: Phrases, chances: dict[tuple[int, int], float]) -> list[dict[str, Any]]:
    shared = _EMPTY | {"verb": verb.word, "lemma": verb.lemma, "negated": verb.negated, "modal": verb.modal}
    shared["under"], shared["question"], shared["condition"] = verb.under, verb.question, verb.condition
    if verb.indirect_objects:
        shared["indirect_object"] = _cell(verb.indirect_objects)
    if verb.complements:
        shared["complement"] = _cell(verb.complements)
        shared["complement_head"] = SEPARATOR.join([each.word for each in verb.complements])
    if verb.prepositions:
        named = {f"{name} {each.phrase}": None for name, some in verb.prepositions.items() for each in some}
        shared["prepositions"] = SEPARATOR.join(named)
    if verb.modifiers:
        shared["modifiers"] = _cell(verb.modifiers)

    subjects, objects, rows = verb.subjects, verb.objects, []
    if len(subjects) > 1 or len(objects) > 1:
        subjects, objects = whole_names(phrases, subjects), whole_names(phrases, objects)
    for subject in subjects or _ABSENT:
        for thing in objects or _ABSENT:
            row = shared.copy()
            if subject:
                row["subject"], row["subject_head"] = subject.phrase, subject.word
                if subject.position in verb.appositions:
                    row["subject_apposition"] = _cell(verb.appositions[subject.position])
            if thing:
                row["object"], row["object_head"] = thing.phrase, thing.word
                if thing.position in verb.appositions:
                    row["object_apposition"] = _cell(verb.appositions[thing.position])
            if chances:
                row["probability"] = _probability(verb, subject, thing, chances)
            rows.append(row)
    return rows


def _cell(arguments: list[Argument]) -> str:
    return SEPARATOR.join({each.phrase: None for each in arguments})


def _probability(
    verb: Predicate, subject: Argument | None, thing: Argument | None, chances: dict[tuple[int, int], float]
) -> float:
    """The product over the subject and the object. With neither, the first other argument stands in."""
    arguments = (subject, thing) if subject and thing else (subject or thing or _first_other(verb),)
    product = 1.0
    for argument in arguments:
        chance = chances.get((verb.position, argument.position))
        if chance is None:  # an auxiliary, a preposition or a controlling verb has the arc
            leading = (chance for (_, word), chance in chances.items() if word == argument.position)
            chance = max(leading, default=_GUESSED)
        product *= chance
    return int(product * _PLACES + 0.5) / _PLACES


def _first_other(verb: Predicate) -> Argument:
    return next(filter(None, (verb.indirect_objects, verb.complements, *verb.prepositions.values())))[0]
