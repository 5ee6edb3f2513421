"""Roles from CCG categories and slots."""

from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import BACKWARD, Atom, Category, Functor, atoms, is_modifier, parse_leniently
from graphparse.graph import Graph
from graphparse.meaning.links import AUXILIARIES, MODAL, Reading, Role, folded_words

_FINITE = frozenset({"dcl", "q", "inv"})
_VERBAL = _FINITE | {"b", "ng", "pt", "pss", "to"}
_UNDER_AUXILIARY = frozenset({"b", "ng", "pt", "pss"})


class _Frame(NamedTuple):
    """What a category says: its verb form, if it has one, and the role of each slot."""

    form: str | None
    roles: dict[str, Role]


def applies(graph: Graph) -> bool:
    """Whether most arcs name a slot that their predicate's category has."""
    if not graph.categories:
        return False
    slotted = sum(arc.label in _frame(graph.categories[arc.predicate]).roles for arc in graph.arcs)
    return 2 * slotted > len(graph.arcs)


def read(graph: Graph) -> Reading:
    frames = [_frame(category) for category in graph.categories or ()]
    words = folded_words(graph)
    reading = Reading()
    reading.verbs = {index for index, frame in enumerate(frames) if frame.form in _VERBAL}
    reading.passives = {index for index in reading.verbs if frames[index].form == "pss"}
    for predicate, argument, label, *_ in graph.arcs:
        role = frames[predicate].roles.get(label or "", Role.INTRODUCED)
        if role is Role.HELPED and words[predicate] not in AUXILIARIES:
            role = Role.COMPLEMENT
        elif role is Role.COMPLEMENT and words[predicate] in MODAL and frames[argument].form == "b":
            role = Role.HELPED  # predicted categories need not agree, and a modal is never the main verb
        if role is Role.HELPED:
            reading.verbs.discard(predicate)
        if role is Role.MODIFIER:
            reading.add(argument, predicate, role)
        else:
            reading.add(predicate, argument, role)
    _attach_reduced_relatives(reading, frames)
    return reading


def _attach_reduced_relatives(reading: Reading, frames: list[_Frame]) -> None:
    """Hang "living here" on "the people", and "Acme bought" on "the firm": no arc does so."""
    governed = {link.dependent for link in reading.links}
    for verb, noun, role in list(reading.links):
        gap = Role.OBJECT if frames[verb].form in _FINITE else Role.SUBJECT
        if role is gap and noun < verb and verb not in governed:
            reading.add(noun, verb, Role.MODIFIER)


@lru_cache(4096)
def _frame(text: str) -> _Frame:
    category = parse_leniently(text)
    slots: list[Functor] = []
    while isinstance(category, Functor):
        slots.insert(0, category)
        category = category.result
    assert isinstance(category, Atom)
    roles = [Role.INTRODUCED] * len(slots)
    modified = [number for number, slot in enumerate(slots) if _modifies(slot)]
    if modified:  # the slots inside this one belong to the modified word
        roles[modified[-1]] = Role.MODIFIER
    form = category.feature if category.name == "S" and not modified else None
    if form in _VERBAL or form == "adj":
        roles = _verb_roles(slots)
    return _Frame(form, {str(number): role for number, role in enumerate(roles, 1)})


def _modifies(slot: Functor) -> bool:
    """Determiners count as modifiers, since the noun is the head of their phrase."""
    return is_modifier(slot) or (slot.argument.text == "N" and slot.result.text in ("NP", "NP[nb]"))


def _verb_roles(slots: list[Functor]) -> list[Role]:
    roles = [_other_role(slot.argument) for slot in slots]
    nouns = [number for number, role in enumerate(roles) if role is Role.OBJECT]
    if nouns:
        # With no noun phrase to the left, the clause is inverted and the nearest one is the subject.
        on_left = [number for number in nouns if slots[number].slash == BACKWARD]
        if on_left or slots[0].slash != BACKWARD or len(slots) == 2:
            subject = on_left[0] if on_left else nouns[-1]
            roles[subject] = Role.SUBJECT
            nouns.remove(subject)
    for number in nouns[1:]:
        roles[number] = Role.INDIRECT_OBJECT
    return roles


def _other_role(argument: Category) -> Role:
    result = atoms(argument)[0]
    if result.name in ("N", "NP") and not argument.arity:
        return Role.OBJECT
    return Role.HELPED if argument.arity and result.feature in _UNDER_AUXILIARY else Role.COMPLEMENT
