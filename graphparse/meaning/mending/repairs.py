"""Mending the roles of a parse whose arcs do not quite agree with its categories.

A verb may have a slot that no arc fills. Where arcs are labelled afterwards, as in the linear model, it may
also have one that is filled twice. A treebank's graph has little to mend.
"""

from graphparse.meaning.english import BE, COORDINATORS, RELATIVE_PRONOUNS
from graphparse.meaning.frames import FINITE, Frame
from graphparse.meaning.links import (
    COMPLEMENT,
    HELPED,
    INTRODUCED,
    MODIFIER,
    NOUN_TAGS,
    OBJECT,
    RELATIVE,
    SUBJECT,
    Links,
    Role,
)

_MAX_GAP = 8  # words between a verb and a word that nothing governs
_END_OF_REPORT = frozenset(':"')  # what follows is an order, which has no subject


def repair(reading: Links, frames: list[Frame]) -> None:
    for verb in sorted(reading.verbs):
        below, needs = reading.below[verb], frames[verb].needs
        subjects = 0
        for word, role in list(below.items()):
            if role is OBJECT and frames[word].form in FINITE:
                reading.add(verb, word, COMPLEMENT)
            subjects += role is SUBJECT
        lacks_object = OBJECT in needs and OBJECT not in below.values()
        if subjects > 1 and reading.remnants.isdisjoint(below):
            _part_subjects(reading, verb, takes_object=lacks_object)
        elif not subjects and SUBJECT in needs:
            _fill(reading, verb, SUBJECT, _subjects(reading, frames, verb))
        if (
            lacks_object
            and OBJECT not in below.values()
            and (COMPLEMENT in needs or COMPLEMENT not in below.values())
        ):
            _fill(reading, verb, OBJECT, _gap(reading, frames, verb, OBJECT) or _orphan(reading, verb, 1))


def attach_phrase(reading: Links, frames: list[Frame], preposition: int) -> None:
    """Give a prepositional phrase that nothing takes to the nearest verb or adjective before it."""
    for word in range(preposition - 1, max(preposition - _MAX_GAP, -1), -1):
        if SUBJECT in frames[word].needs:
            reading.guess(word, preposition, COMPLEMENT)
            return


def _fill(reading: Links, verb: int, role: Role, words: list[int]) -> None:
    for word in words:
        if word != verb and word not in reading.below[verb]:
            reading.guess(verb, word, role)


def _part_subjects(reading: Links, verb: int, *, takes_object: bool) -> None:
    """Of "the cities you named", with no conjunction between the two, only the second is the subject."""
    earlier, last = sorted(reading.dependents(verb, SUBJECT))[-2:]
    between = reading.words[earlier + 1 : last]
    if last > verb or not COORDINATORS.isdisjoint(between):
        return
    if "," not in between or reading.tags[last] == "PRP" or not RELATIVE_PRONOUNS.isdisjoint(between):
        if takes_object:
            reading.guess(verb, earlier, OBJECT)
        elif reading.tags[last] == "PRP":
            reading.remove(verb, earlier)


def _subjects(reading: Links, frames: list[Frame], verb: int) -> list[int]:
    group = reading.group(verb)
    if any(SUBJECT in reading.below[auxiliary].values() for auxiliary in group):
        return []
    top = group[-1]
    if frames[top].form in FINITE:
        return _gap(reading, frames, top, SUBJECT) or _shared(reading, top) or _orphan(reading, top, -1)
    for head, role in reading.above[top].items():
        if role is COMPLEMENT and not _END_OF_REPORT.intersection(reading.words[head:top]):
            subjects = reading.subjects(head)
            if any(reading.words[word] == "it" for word in subjects) or reading.words[head] in BE:
                return []  # nobody in particular finds one in "it is hard to find one"
            if any(head < word < top and frames[word].is_phrase for word in reading.below[head]):
                return reading.dependents(head, OBJECT)  # Ann does not stay in "Ann appealed to Bo to stay"
            return reading.dependents(head, OBJECT) or subjects
        if role is INTRODUCED and reading.words[head] in ("for", "with"):  # for Ann to go
            return [word for word in reading.below[head] if head < word < top and _is_noun(reading, word)]
    return []


def _gap(reading: Links, frames: list[Frame], verb: int, role: Role) -> list[int]:
    """What the nearest relative pronoun or question word above the verb stands for, if it lacks that role."""
    path = [verb]
    for word in path:
        if frames[word].gap is role and word != verb:
            if role is OBJECT and any(OBJECT in reading.below[other].values() for other in path[1:-1]):
                return []
            determined = [noun for noun in reading.below[word] if noun < verb and _is_noun(reading, noun)]
            is_pronoun = reading.tags[word].startswith(("W", "PRON"))
            return determined or _antecedents(reading, word) or ([word] if is_pronoun else [])
        links = reading.above[word].items()
        path += [
            h for h, own in links if own in (COMPLEMENT, HELPED, INTRODUCED, RELATIVE) and h not in path
        ][:1]
    return []


def _antecedents(reading: Links, pronoun: int) -> list[int]:
    return [
        noun for noun, role in reading.above[pronoun].items() if role is MODIFIER and _is_noun(reading, noun)
    ]


def _shared(reading: Links, verb: int) -> list[int]:
    """After "and", the subjects of the last verb before it that nothing governs."""
    before = verb - 1 - (reading.tags[verb - 1] == "RB")
    if before < 0 or reading.words[before] not in ("and", "or", "but"):
        return []
    for other in range(before, -1, -1):
        if not reading.above[other] and (subjects := reading.dependents(other, SUBJECT)):
            return subjects
    return []


def _orphan(reading: Links, verb: int, step: int) -> list[int]:
    """The nearest noun that way that nothing governs, short of any comma or other verb."""
    for word in range(verb + step, verb + step * _MAX_GAP, step):
        if reading.word(word) in ("", ",", ":", ";", "-", "--") or word in reading.verbs:
            break
        if not reading.above[word] and _is_noun(reading, word):
            return [word]
    return []


def _is_noun(reading: Links, word: int) -> bool:
    return reading.tags[word].startswith(NOUN_TAGS)
