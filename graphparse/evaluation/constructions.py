"""The construction that each long-range CCG dependency comes from, read off the categories and arcs alone.

The first seven are those of Rimell, Clark and Steedman (2009).
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import Enum
from typing import NamedTuple

from graphparse.ccg.category import BACKWARD, FORWARD, Atom, Category, Functor, atoms, is_modifier, parse
from graphparse.errors import InputError
from graphparse.evaluation.dependencies import ROOT, Dependency


class Construction(Enum):
    OBJECT_RELATIVE = "object relative"
    REDUCED_RELATIVE = "object relative, no pronoun"
    SUBJECT_RELATIVE = "subject relative"
    FREE_RELATIVE = "free relative"
    OBJECT_QUESTION = "object question"
    RIGHT_NODE_RAISING = "right-node raising"
    EMBEDDED_SUBJECT = "embedded subject"
    SUBJECT_QUESTION = "subject question"
    INFINITIVAL_RELATIVE = "infinitival relative"
    TOUGH = "tough adjective"
    CONTROL = "control and raising"
    OTHER_EXTRACTION = "other extraction"


class _Slot(NamedTuple):
    """A filled slot. `part` is the predicate's category less the slots that are filled before this one."""

    predicate: int
    filler: int
    category: Category
    part: Functor


def constructions(
    dependencies: Iterable[Dependency], places: Sequence[int]
) -> dict[Dependency, Construction]:
    """The construction of each dependency that has one. `places` gives the order of the words."""
    dependencies = list(dependencies)
    slots = {dependency: slot for dependency in dependencies if (slot := _slot(dependency))}
    tops = {argument for predicate, argument, _, _ in dependencies if predicate == ROOT}
    sentence = _Sentence(slots.values(), tops, places)
    return {dependency: kind for dependency, slot in slots.items() if (kind := sentence.construction(slot))}


def _slot(dependency: Dependency) -> _Slot | None:
    predicate, filler, label, text = dependency
    if text and label:
        with suppress(InputError, ValueError):
            part = category = parse(text)
            while isinstance(part, Functor) and part.arity > int(label):
                part = part.result
            if isinstance(part, Functor) and part.arity == int(label):
                return _Slot(predicate, filler, category, part)
    return None


def _target(category: Category) -> Atom:
    return atoms(category)[0]


def _lacks(category: Category, slash: str) -> bool:
    """Whether it is a clause or a prepositional phrase that still wants something on that side."""
    return isinstance(category, Functor) and category.slash == slash and _target(category).name in ("S", "PP")


class _Sentence:
    def __init__(self, slots: Iterable[_Slot], tops: set[int], places: Sequence[int]):
        self.tops = tops
        self.places = places
        self.filled_by: defaultdict[int, list[_Slot]] = defaultdict(list)
        for slot in slots:
            self.filled_by[slot.filler].append(slot)

    def construction(self, slot: _Slot) -> Construction | None:
        if is_modifier(slot.part):
            return None
        nominal = slot.part.argument.text.startswith("NP") and not slot.part.argument.arity
        if slot.part.slash == BACKWARD:
            return self._of_subject(slot) if nominal and _target(slot.part).name == "S" else None
        if self.places[slot.filler] < self.places[slot.predicate]:
            return self._of_extracted_object(slot)
        return Construction.RIGHT_NODE_RAISING if nominal and self._is_shared(slot) else None

    def _governors(self, word: int) -> list[_Slot]:
        """The slot that the word fills as a complement, then the one that its predicate fills, and so on."""
        chain: list[_Slot] = []
        while slots := [slot for slot in self.filled_by[word] if self._is_complement(slot)]:
            chain.append(max(slots, key=lambda slot: self.places[slot.predicate]))
            word = chain[-1].predicate
        return chain

    def _is_complement(self, slot: _Slot) -> bool:
        follows = slot.part.slash == FORWARD and self.places[slot.predicate] < self.places[slot.filler]
        return follows and not is_modifier(slot.part) and _target(slot.part.argument).name in ("S", "PP")

    def _is_shared(self, slot: _Slot) -> bool:
        return any(
            other.predicate != slot.predicate
            and other.part.slash == FORWARD
            and other.part.argument is slot.part.argument
            and not is_modifier(other.part)
            and self.places[other.predicate] < self.places[slot.filler]
            for other in self.filled_by[slot.filler]
        )

    def _of_subject(self, slot: _Slot) -> Construction | None:
        """Auxiliaries are passed over, on the way up to the word that hands the subject down."""
        for governor in self._governors(slot.predicate):
            taken, made = governor.part.argument, governor.part.result
            if not _lacks(taken, BACKWARD) or (is_modifier(made) and _target(made).name == "S"):
                return None
            if _target(taken).feature == "dcl":
                kinds = (Construction.SUBJECT_RELATIVE, Construction.SUBJECT_QUESTION)
                embeds = _lacks(made, FORWARD)  # the "think" of "who you think left"
                return Construction.EMBEDDED_SUBJECT if embeds else _by_operator(made, *kinds)
            has_object = _lacks(made, BACKWARD) and governor.category is not governor.part
            if _target(taken).feature == "to" or has_object:
                return Construction.CONTROL
        return None

    def _of_extracted_object(self, slot: _Slot) -> Construction:
        top = slot
        for governor in self._governors(slot.predicate):
            taken, made = governor.part.argument, governor.part.result
            if _lacks(taken, FORWARD):
                if _target(made).feature == "adj":
                    return Construction.TOUGH
                kinds = (Construction.OBJECT_RELATIVE, Construction.OBJECT_QUESTION)
                return _by_operator(made, *kinds) or Construction.OTHER_EXTRACTION
            if self.places[governor.predicate] <= self.places[slot.filler]:
                break
            top = governor
        feature = _target(top.category).feature
        if feature in ("to", "for"):
            return Construction.INFINITIVAL_RELATIVE
        if feature == "dcl" and top.predicate not in self.tops and slot.part.argument.text == "NP":
            return Construction.REDUCED_RELATIVE
        return Construction.OTHER_EXTRACTION


def _by_operator(made: Category, relative: Construction, question: Construction) -> Construction | None:
    """Tell a wh-word by what it makes of its clause."""
    target = _target(made)
    if target.name in ("NP", "N"):
        return relative if made.arity else Construction.FREE_RELATIVE
    return question if target.feature in ("wq", "qem") else None
