"""Arguments that pair off, so that a verb's every subject does not go with its every object."""

from dataclasses import replace
from typing import Any

from graphparse.meaning.brackets import BRACKETS
from graphparse.meaning.links import Links
from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate

Slot = tuple[str, str]  # a field of `Predicate`, and for `prepositions` the preposition

_FIELDS = ("subjects", "objects", "indirect_objects", "complements", "modifiers")
_JOINTS = frozenset({"and", "but", ",", ";"})


def pairings(reading: Links, verb: Predicate) -> list[Predicate]:
    """The verb once for each conjunct under gapping, in a cluster or before "respectively"; else nothing.

    An aside in brackets goes with every pair.
    """
    if not _repeats(verb) and not reading.remnants:
        return []
    slots: dict[Slot, list[Argument]] = {(name, ""): getattr(verb, name) for name in _FIELDS}
    slots |= {("prepositions", name): some for name, some in verb.prepositions.items()}
    asides = [each for each in verb.modifiers if reading.words[each.start] in BRACKETS]
    slots["modifiers", ""] = [each for each in verb.modifiers if each not in asides]
    slots = {slot: some for slot, some in slots.items() if some}
    groups = _in_order(reading, verb, slots) if "respectively" in reading.vocabulary else []
    return [_with(verb, slots | group, asides) for group in groups or _clusters(reading, verb, slots)]


def _repeats(verb: Predicate) -> bool:
    """Whether two roles have several fillers each."""
    roles = (verb.subjects, verb.objects, verb.indirect_objects, verb.complements, verb.modifiers)
    count = sum(len(fillers) > 1 for fillers in roles)
    phrases = sum(map(len, verb.prepositions.values()))
    return count > 1 or (count == 1 and phrases > 1)


def _in_order(
    reading: Links, verb: Predicate, slots: dict[Slot, list[Argument]]
) -> list[dict[Slot, list[Argument]]]:
    """The lists of equal length that come before "respectively" pair off, first with first."""
    place = reading.words.index("respectively")
    lists = {}
    for slot, fillers in slots.items():
        items = [each for each in fillers if each.position != place]
        if len(items) > 1:
            lists[slot] = items
    if len(lists) < 2 or len({len(items) for items in lists.values()}) > 1:
        return []
    if any(verb.position < other < place and not reading.above[other] for other in reading.verbs):
        return []
    return [
        {slot: [item] for slot, item in zip(lists, items, strict=True)}
        for items in zip(*lists.values(), strict=True)
    ]


def _clusters(
    reading: Links, verb: Predicate, slots: dict[Slot, list[Argument]]
) -> list[dict[Slot, list[Argument]]]:
    """A conjunct starts after a joint, with two or more roles that the first conjunct has too."""
    placed = sorted((each.start, slot, each) for slot, some in slots.items() for each in some)
    groups: list[dict[Slot, list[Argument]]] = [{}]
    end = 0
    for start, slot, each in placed:
        is_joined = end > verb.position and not _JOINTS.isdisjoint(reading.words[end:start])
        is_next = is_joined and slot in groups[0] and len(groups[-1]) > 1
        if each.position in reading.remnants or (is_next and slot != next(reversed(groups[-1]))):
            groups.append({})
        groups[-1].setdefault(slot, []).append(each)
        end = max(end, each.end)
    first = {field for field, _ in groups[0]}
    are_parallel = all(len(group) > 1 and {field for field, _ in group} <= first for group in groups)
    if len(groups) < 2 or not (are_parallel or reading.remnants):
        return []
    contrasted = {slot: list[Argument]() for group in groups[1:] for slot in group}
    if any(field == "prepositions" for field, _ in contrasted):  # in May, and 5% during June
        contrasted |= {
            slot: []
            for slot in groups[0]
            if slot[0] == "prepositions" and slots[slot][0].start > verb.position
        }
    return [contrasted | group for group in groups]


def _with(verb: Predicate, slots: dict[Slot, list[Argument]], asides: list[Argument]) -> Predicate:
    fields: dict[str, Any] = {name: slots.get((name, ""), []) for name in _FIELDS}
    fields["modifiers"] = fields["modifiers"] + asides
    fields["prepositions"] = {name: some for (_, name), some in slots.items() if name and some}
    return replace(verb, contrasts=[], **fields)
