"""What a CCG category says of its word: the form of a verb, and the role of each slot."""

from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import BACKWARD, FORWARD, Category, Functor, atoms, is_modifier, parse_leniently
from graphparse.ccg.coindexation import spine
from graphparse.meaning.links import (
    COMPLEMENT,
    INDIRECT_OBJECT,
    INTRODUCED,
    MODIFIER,
    OBJECT,
    PARTICLE,
    RELATIVE,
    SUBJECT,
    Role,
)

INVERTED = frozenset({"q", "inv"})
FINITE = INVERTED | {"dcl"}

_UNDER_AUXILIARY = frozenset({"b", "ng", "pt", "pss"})
_VERBAL = FINITE | _UNDER_AUXILIARY | {"to"}
_FINITE_TAGS = ("VBD", "VBP", "VBZ", "MD")
_PARTICIPLES = {"VBG": "ng", "VBN": "pss"}
_FORM_OF_TAG = dict.fromkeys((*_FINITE_TAGS, "VERB", "AUX"), "dcl") | {"VB": "b"} | _PARTICIPLES
_GAPS = {r"S[dcl]\NP": SUBJECT, "S[dcl]/NP": OBJECT, "S[q]/NP": OBJECT, r"(S[to]\NP)/NP": OBJECT}


class Frame(NamedTuple):
    """A category in plain terms.

    Attributes:
        form: A verb's feature, such as "dcl" or "pss". Other words have None.
        roles: The role of each slot, by its label.
        needs: The same roles, as a set.
        helps: Whether it has the shape of an auxiliary.
        measures: Whether it governs a noun without being a preposition, as in "this week".
        is_phrase: Whether it makes a prepositional phrase, which some other word should take.
        gap: What the clause after a relative pronoun or a question word lacks.
        idle: The slot of "what" in "what we believe is true", which is the business of "is" alone.
        modifies: What it modifies once its own slots are filled: "S", "N" or "NP", and else "".
        looks_back: Whether that comes before it.
        modifies_sentence: Whether that is a whole clause, with its subject.
        own_slots: How many slots a modifier fills first, which for a preposition is one.
    """

    form: str | None
    roles: dict[str | None, Role]
    needs: frozenset[Role]
    helps: bool
    measures: bool
    is_phrase: bool
    gap: Role | None
    idle: str | None
    modifies: str
    looks_back: bool
    modifies_sentence: bool
    own_slots: int


@lru_cache(8192)
def frame(text: str, tag: str) -> Frame:
    """The tag speaks only where the category does not: of a clause with no feature, and of a participle."""
    category = parse_leniently(text)
    slots, result = list(spine(category))[::-1], atoms(category)[0]
    modified = max((number for number, slot in enumerate(slots) if _modifies(slot)), default=-1)
    form = result.feature if result.name == "S" and modified < 0 else None
    if result.text == "S" and (modified < 0 or tag in _FINITE_TAGS):
        form = _FORM_OF_TAG.get(tag)
    elif form == "adj":
        form = _PARTICIPLES.get(tag, form)

    roles = [INTRODUCED] * len(slots)
    if form in _VERBAL or form == "adj":
        roles[max(modified, 0) :] = _verb_roles(slots[max(modified, 0) :])
    elif modified >= 0:  # the slots inside this one belong to the modified word
        roles[modified] = MODIFIER
    elif result.text == "NP":
        roles = [RELATIVE if atoms(slot.argument)[0].name == "S" else INTRODUCED for slot in slots]
    taken = [(slot.slash, slot.argument.text) for slot in slots[modified + 1 :]]
    gap = next((_GAPS[text] for _, text in taken if text in _GAPS), None)
    idle = "2" if roles == [SUBJECT, OBJECT, COMPLEMENT] and slots[2].argument.text == r"S[dcl]\NP" else None
    by_label: dict[str | None, Role] = {str(n): role for n, role in enumerate(roles, 1) if str(n) != idle}
    return Frame(
        form if form in _VERBAL else None,
        by_label,
        frozenset(by_label.values()),
        helps=len(slots) < 3
        and OBJECT not in roles
        and any(_is_verb_phrase(slot.argument) for slot in slots),
        measures=modified >= 0 and taken in ([(FORWARD, "N")], [(BACKWARD, "NP")]),
        is_phrase=result.text == "PP" and modified < 0,
        gap=None if form in _VERBAL else gap,
        idle=idle,
        modifies=result.name if modified >= 0 else "",
        looks_back=modified >= 0 and slots[modified].slash == BACKWARD,
        modifies_sentence=modified == 0 and result.name == "S",
        own_slots=len(taken),
    )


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
