"""Roles from CCG categories and slots."""

from graphparse.graph import Graph
from graphparse.meaning.brackets import in_brackets
from graphparse.meaning.english import AUXILIARIES, BE, GET, HAVE, MODALS
from graphparse.meaning.frames import FINITE, INVERTED, Frame, frame
from graphparse.meaning.links import COMPLEMENT, HELPED, INTRODUCED, MODIFIER, OBJECT, SUBJECT, Links, Role
from graphparse.meaning.mending.bare_clauses import attach_bare_clauses
from graphparse.meaning.mending.citations import unlink_marks
from graphparse.meaning.mending.doers import find_doers
from graphparse.meaning.mending.joints import see_through_joints
from graphparse.meaning.mending.lists import link_items
from graphparse.meaning.mending.noun_phrases import (
    free_clitics,
    free_dates,
    join_bounds,
    narrow_to_quantifiers,
    return_prepositions,
)
from graphparse.meaning.mending.repairs import attach_phrase, repair
from graphparse.meaning.mending.strays import attach_strays
from graphparse.meaning.mending.unlinked import link_the_rest

_PASSIVE_AUXILIARIES = BE | GET
_RELATIONS = frozenset("=<>≤≥≈~") | {"<=", ">="}  # they have a verb's category, but "(n = 40)" is a figure
_FORMS = dict.fromkeys(FINITE, "finite") | {"to": "to", "b": "bare", "ng": "ing"}
_FORMS |= dict.fromkeys(("pss", "pt"), "participle")


def read(graph: Graph) -> Links | None:
    """None unless most arcs name a slot that their predicate's category has."""
    if not graph.categories:
        return None
    reading = Links(graph)
    words, below, above = reading.words, reading.below, reading.above
    frames = list(map(frame, graph.categories, reading.tags))
    strays = 0
    for predicate, argument, label, _, _, _ in graph.arcs:
        role = frames[predicate].roles.get(label)
        if role is MODIFIER:
            predicate, argument = argument, predicate
        elif role is None:
            if label is not None and label == frames[predicate].idle:
                continue
            role, strays = _stray_role(frames, predicate, argument), strays + 1
        below[predicate][argument] = above[argument][predicate] = role
    if 2 * strays >= len(graph.arcs):
        return None
    if "]" in reading.vocabulary or ")" in reading.vocabulary:
        unlink_marks(reading)

    figures = set()
    if not _RELATIONS.isdisjoint(reading.vocabulary):
        figures = {word for word in in_brackets(words, reading.tags) if words[word] in _RELATIONS}

    finite = set()
    for word, own in enumerate(frames):
        if own.form:
            reading.forms[word] = _FORMS[own.form]
            if own.form in FINITE:
                finite.add(word)
                if own.form in INVERTED:
                    reading.inverted.add(word)
            is_auxiliary = words[word] in AUXILIARIES and _only_helps(reading, word, frames)
            if not is_auxiliary and word not in figures:
                reading.verbs.add(word)
        elif own.measures:
            reading.measures.add(word)
        elif own.is_phrase and not above[word]:
            attach_phrase(reading, frames, word)
    see_through_joints(reading, frames)
    for verb in reading.verbs:
        if frames[verb].form in ("pss", "pt") and _is_passive(reading, verb, frames[verb].form == "pss"):
            reading.passives.add(verb)
    _mend(reading, frames, graph.tops, finite)
    return reading


def _mend(reading: Links, frames: list[Frame], tops: list[int], finite: set[int]) -> None:
    """Each step may rely on the links of those before it."""
    vocabulary = reading.vocabulary
    if "whom" in vocabulary or "which" in vocabulary:
        narrow_to_quantifiers(reading)
        return_prepositions(reading)
    if "least" in vocabulary:
        join_bounds(reading)
    repair(reading, frames)
    free_dates(reading)
    if "'s" in vocabulary:
        free_clitics(reading)
    if ":" in vocabulary or ";" in vocabulary or "(" in vocabulary:
        link_items(reading)
    attach_bare_clauses(reading, frames, tops)
    link_the_rest(reading, finite)
    attach_strays(reading, frames, tops)
    find_doers(reading)


def _stray_role(frames: list[Frame], predicate: int, argument: int) -> Role:
    """A parser may give a verb an arc for which its category has no slot."""
    if not frames[predicate].form:
        return INTRODUCED
    return COMPLEMENT if frames[argument].form else OBJECT


def _only_helps(reading: Links, auxiliary: int, frames: list[Frame]) -> bool:
    """Link it to the verbs that it helps. In "is old and broken" it is a main verb as well.

    Predicted categories need not agree, so the word has its say too.
    """
    word, own = reading.words[auxiliary], frames[auxiliary]
    has_room = len(own.roles) < 3 and OBJECT not in own.needs
    found = is_copula = False
    for verb in reading.dependents(auxiliary, COMPLEMENT):
        form = frames[verb].form
        is_copula |= word in BE and form is None and SUBJECT in frames[verb].needs
        helps = own.helps or own.form == "to" or (form in ("pss", "ng") and has_room)
        if word in GET:
            fits = helps and form in ("pss", "pt")
        elif word in MODALS:
            fits = form is not None and (helps or form in ("b", "to")) and (form, word) != ("to", "'d")
        else:
            fits = helps and form != "to" and not (form == "b" and word in BE and reading.tags[verb] == "VB")
        if fits and form:
            reading.add(auxiliary, verb, HELPED)
            found = True
    return (found and not is_copula) or own.form == "to"


def _is_passive(reading: Links, verb: int, is_so_marked: bool) -> bool:
    """A participle's own auxiliary knows better than its category, unless it is the ambiguous "'s"."""
    if reading.words[verb] in BE:
        return False
    helpers = [reading.words[head] for head, role in reading.above[verb].items() if role is HELPED]
    if not helpers or helpers[0] == "'s":
        return is_so_marked
    return helpers[0] in _PASSIVE_AUXILIARIES or (is_so_marked and helpers[0] not in HAVE)
