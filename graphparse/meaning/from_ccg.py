"""Roles from CCG categories and slots."""

from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import BACKWARD, Atom, Category, Functor, atoms, is_modifier, parse_leniently
from graphparse.graph import Graph
from graphparse.meaning.english import AUXILIARIES, BE, GET, HAVE, MODALS
from graphparse.meaning.links import (
    COMPLEMENT,
    HELPED,
    INDIRECT_OBJECT,
    INTRODUCED,
    MODIFIER,
    OBJECT,
    PARTICLE,
    SUBJECT,
    Reading,
    Role,
)
from graphparse.meaning.unlinked import link_the_rest

_INVERTED = frozenset({"q", "inv"})
_FINITE = _INVERTED | {"dcl"}
_UNDER_AUXILIARY = frozenset({"b", "ng", "pt", "pss"})
_VERBAL = _FINITE | _UNDER_AUXILIARY | {"to"}
_FINITE_TAGS = ("VBD", "VBP", "VBZ", "MD")
_FORM_OF_TAG = dict.fromkeys((*_FINITE_TAGS, "VERB", "AUX"), "dcl") | {"VB": "b", "VBG": "ng", "VBN": "pss"}


class _Frame(NamedTuple):
    """What a category says of a word with some tag."""

    form: str | None  # that of a verb, and None for any other word
    roles: dict[str | None, Role]  # by slot
    helps: bool = False  # whether it has the shape of an auxiliary
    measures: bool = False


def read(graph: Graph) -> Reading | None:
    """None unless most arcs name a slot that their predicate's category has."""
    if not graph.categories:
        return None
    reading = Reading(graph)
    words, below, above = reading.words, reading.below, reading.above
    frames = list(map(_frame, graph.categories, reading.tags))
    strays = 0
    for predicate, argument, label, _, _, _ in graph.arcs:
        role = frames[predicate].roles.get(label)
        if role is MODIFIER:
            predicate, argument = argument, predicate
        elif role is None:
            role, strays = _stray_role(frames, predicate, argument), strays + 1
        below[predicate][argument] = above[argument][predicate] = role
    if 2 * strays >= len(graph.arcs):
        return None

    forms = {word: frame.form for word, frame in enumerate(frames) if frame.form}
    reading.measures = {word for word, frame in enumerate(frames) if frame.measures}
    for verb, form in forms.items():
        if form in _INVERTED:
            reading.inverted.add(verb)
        if not (words[verb] in AUXILIARIES and _link_helped(reading, verb, frames)):
            reading.verbs.add(verb)
    reading.passives = {verb for verb in reading.verbs if _is_passive(reading, verb, forms[verb])}
    link_the_rest(reading, {verb for verb, form in forms.items() if form in _FINITE})
    return reading


def _stray_role(frames: list[_Frame], predicate: int, argument: int) -> Role:
    """A parser may give a verb an arc for which its category has no slot."""
    if not frames[predicate].form:
        return INTRODUCED
    return COMPLEMENT if frames[argument].form else OBJECT


def _link_helped(reading: Reading, auxiliary: int, frames: list[_Frame]) -> bool:
    """Whether the word helps a verb. Predicted categories need not agree, so the word has its say too."""
    word, helps = reading.words[auxiliary], frames[auxiliary].helps
    found = False
    for verb in reading.dependents(auxiliary, COMPLEMENT):
        form = frames[verb].form
        if word in GET:
            fits = helps and form in ("pss", "pt")
        elif word in MODALS:
            fits = form is not None and (helps or form in ("b", "to")) and (form, word) != ("to", "'d")
        else:
            fits = helps and form != "to"
        if fits and form:
            reading.add(auxiliary, verb, HELPED)
            found = True
    return found or frames[auxiliary].form == "to"


def _is_passive(reading: Reading, verb: int, form: str) -> bool:
    """A participle's own auxiliary knows better than its category, unless it is the ambiguous "'s"."""
    if form not in ("pss", "pt") or reading.words[verb] in BE:
        return False
    helpers = [reading.words[head] for head, role in reading.above[verb].items() if role is HELPED]
    if not helpers or helpers[0] == "'s":
        return form == "pss"
    return helpers[0] in BE | GET or (form == "pss" and helpers[0] not in HAVE)


@lru_cache(8192)
def _frame(text: str, tag: str) -> _Frame:
    category = parse_leniently(text)
    slots: list[Functor] = []
    while isinstance(category, Functor):
        slots.insert(0, category)
        category = category.result
    assert isinstance(category, Atom)
    modified = max((number for number, slot in enumerate(slots) if _modifies(slot)), default=-1)
    form = category.feature if category.name == "S" and modified < 0 else None
    if category.text == "S" and (modified < 0 or tag in _FINITE_TAGS):
        form = _FORM_OF_TAG.get(tag)
    roles = [INTRODUCED] * len(slots)
    if form in _VERBAL or form == "adj":
        roles[max(modified, 0) :] = _verb_roles(slots[max(modified, 0) :])
    elif modified >= 0:  # the slots inside this one belong to the modified word
        roles[modified] = MODIFIER
    taken = slots[modified + 1 :] if modified >= 0 else []
    return _Frame(
        form if form in _VERBAL else None,
        {str(number): role for number, role in enumerate(roles, 1)},
        helps=OBJECT not in roles and any(_is_verb_phrase(slot.argument) for slot in slots),
        measures=any(slot.argument.text == "N" or (slot.slash, slot.argument.text) == _AGO for slot in taken),
    )


_AGO = (BACKWARD, "NP")


def _modifies(slot: Functor) -> bool:
    """Determiners count as modifiers, since the noun is the head of their phrase."""
    return is_modifier(slot) or (slot.argument.text == "N" and slot.result.text in ("NP", "NP[nb]"))


def _verb_roles(slots: list[Functor]) -> list[Role]:
    roles = [_other_role(slot.argument) for slot in slots]
    nouns = [number for number, role in enumerate(roles) if role is OBJECT]
    if nouns:
        # With no noun phrase to the left, the clause is inverted and the nearest one is the subject.
        on_left = [number for number in nouns if slots[number].slash == BACKWARD]
        if on_left or slots[0].slash != BACKWARD or len(slots) == 2:
            subject = on_left[0] if on_left else nouns[-1]
            roles[subject] = SUBJECT
            nouns.remove(subject)
    for number in nouns[1:]:
        roles[number] = INDIRECT_OBJECT
    return roles


def _other_role(argument: Category) -> Role:
    if argument.text == "PR":
        return PARTICLE
    return OBJECT if atoms(argument)[0].name in ("N", "NP") and not argument.arity else COMPLEMENT


def _is_verb_phrase(argument: Category) -> bool:
    result = atoms(argument)[0]
    return argument.arity > 0 and result.name == "S" and result.feature in {None, *_UNDER_AUXILIARY}
