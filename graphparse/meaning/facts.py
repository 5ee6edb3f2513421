"""A sentence as rows of a table: one for each verb with each of its subjects and each of its objects."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from graphparse.graph import Graph
from graphparse.meaning.nouns import events
from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.sentence import Sentence

# The keys of a fact in their order, and the type of each value. All but the booleans may be None.
FACT_KEYS: dict[str, type] = {
    "subject": str,
    "verb": str,
    "object": str,
    "subject_head": str,
    "object_head": str,
    "lemma": str,
    "stance": str,
    "speaker": str,
    "negated": bool,
    "modal": str,
    "under": str,
    "question": bool,
    "condition": bool,
    "passive": bool,
    "tense": str,
    "indirect_object": str,
    "complement": str,
    "complement_head": str,
    "prepositions": str,
    "modifiers": str,
    "subject_apposition": str,
    "object_apposition": str,
    "probability": float,
    "verb_start": int,
    "verb_end": int,
    "subject_start": int,
    "subject_end": int,
    "object_start": int,
    "object_end": int,
}
SEPARATOR = "; "  # between the phrases of one cell

Fact = dict[str, Any]
Spans = Sequence[Sequence[int]]
Chances = dict[tuple[int, int], float]

_EMPTY: Fact = dict.fromkeys(FACT_KEYS)
_ABSENT = (None,)
_PLACES = 10_000  # `round` would go by way of decimal digits, which is slow
_GUESSED = 0.5  # the probability of a role that no arc gives


def facts(graph: Graph, *, nouns: bool = False) -> list[Fact]:
    """The facts of a sentence that is taken alone. Offsets count from its start."""
    sentence = Sentence(graph)
    sentence.settle(sentence.attribution())
    return tabulate(sentence, _EMPTY, sentence.phrases.spans, 0, nouns=nouns)


def tabulate(sentence: Sentence, blank: Fact, spans: Spans, shift: int, *, nouns: bool) -> list[Fact]:
    """A copy of `blank` filled in for each fact, in the order of the words. A lone verb gives none.

    The offsets of a word are its `spans` plus `shift`.
    """
    chances = {(arc[0], arc[1]): arc[4] for arc in sentence.graph.arcs if arc[4] is not None}
    if chances and sentence.reading.guessed:
        chances |= dict.fromkeys(sentence.reading.guessed, _GUESSED)
    found = list(sentence.verbs.values())
    if nouns:
        found = sorted(found + events(sentence), key=attrgetter("position"))
    rows = []
    for predicate in found:
        for each in (predicate.pairings or [predicate]) + predicate.contrasts:
            if _first_argument(each):
                rows += _rows(each, _shared(each, blank, spans, shift), spans, shift, chances)
    return rows


def _shared(verb: Predicate, blank: Fact, spans: Spans, shift: int) -> Fact:
    """The cells that all of a verb's rows have in common."""
    row = blank.copy()
    row["verb"] = verb.word
    row["lemma"] = verb.lemma
    row["stance"] = verb.stance
    row["speaker"] = verb.speaker
    row["negated"] = verb.negated
    row["modal"] = verb.modal
    row["under"] = verb.under
    row["question"] = verb.question
    row["condition"] = verb.condition
    row["passive"] = verb.passive
    row["tense"] = verb.tense
    row["verb_start"] = spans[verb.position][0] + shift
    row["verb_end"] = spans[verb.position][1] + shift
    if verb.indirect_objects:
        row["indirect_object"] = _cell(verb.indirect_objects)
    if verb.complements:
        row["complement"] = _cell(verb.complements)
        row["complement_head"] = SEPARATOR.join([each.word for each in verb.complements])
    if verb.prepositions:
        named = {f"{name} {each.phrase}": None for name, some in verb.prepositions.items() for each in some}
        row["prepositions"] = SEPARATOR.join(named)
    if verb.modifiers:
        row["modifiers"] = _cell(verb.modifiers)
    return row


def _rows(verb: Predicate, shared: Fact, spans: Spans, shift: int, chances: Chances) -> list[Fact]:
    rows = []
    has_several = len(verb.subjects) > 1 or len(verb.objects) > 1
    for subject in verb.subjects or _ABSENT:
        for thing in verb.objects or _ABSENT:
            row = shared.copy() if has_several else shared
            if subject:
                row["subject_head"], row["subject"], position, start, end = subject
                row["subject_start"] = spans[start][0] + shift
                row["subject_end"] = spans[end - 1][1] + shift
                if position in verb.appositions:
                    row["subject_apposition"] = _cell(verb.appositions[position])
            if thing:
                row["object_head"], row["object"], position, start, end = thing
                row["object_start"] = spans[start][0] + shift
                row["object_end"] = spans[end - 1][1] + shift
                if position in verb.appositions:
                    row["object_apposition"] = _cell(verb.appositions[position])
            if chances:
                row["probability"] = _probability(verb, subject, thing, chances)
            rows.append(row)
    return rows


def _cell(arguments: list[Argument]) -> str:
    if len(arguments) == 1:
        return arguments[0].phrase
    return SEPARATOR.join({each.phrase: None for each in arguments})


def _probability(
    verb: Predicate, subject: Argument | None, thing: Argument | None, chances: Chances
) -> float:
    """The product over the subject and the object. With neither, the first other argument stands in."""
    arguments = (subject, thing) if subject and thing else (subject or thing or _first_argument(verb)[0],)
    product = 1.0
    for argument in arguments:
        chance = chances.get((verb.position, argument.position))
        if chance is None:  # an auxiliary, a preposition or a controlling verb has the arc
            leading = [chance for (_, word), chance in chances.items() if word == argument.position]
            chance = max(leading, default=_GUESSED)
        product *= chance
    return int(product * _PLACES + 0.5) / _PLACES


def _first_argument(verb: Predicate) -> list[Argument]:
    """The fillers of the first role that has any."""
    return (
        verb.subjects
        or verb.objects
        or verb.indirect_objects
        or verb.complements
        or next(iter(verb.prepositions.values()), verb.modifiers)
    )
