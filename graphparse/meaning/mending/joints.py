"""Conjunctions and commas that have slots: they stand in for a gapped verb, or join unlike conjuncts."""

from graphparse.meaning.clauses import helped
from graphparse.meaning.english import BE
from graphparse.meaning.frames import Frame
from graphparse.meaning.links import (
    COMPLEMENT,
    HELPED,
    INDIRECT_OBJECT,
    INTRODUCED,
    MODIFIER,
    NOUN_TAGS,
    OBJECT,
    SUBJECT,
    Links,
)

_JOINTS = frozenset({"and", "or", "but", "nor", "yet", ",", ";"})


def see_through_joints(reading: Links, frames: list[Frame]) -> None:
    """Hand what follows each to the word that it really belongs to."""
    for joint in [
        word for word, spelt in enumerate(reading.words) if spelt in _JOINTS and reading.below[word]
    ]:
        own = frames[joint]
        parts = sorted(reading.dependents(joint, INTRODUCED))
        targets = [head for head, role in reading.above[joint].items() if role is MODIFIER]
        if own.modifies != "S" or not parts or not targets:
            continue
        for word in parts:
            reading.remove(joint, word)
        for target in targets:
            reading.remove(target, joint)
        if own.own_slots > 1:
            _fill_gap(reading, frames, max(targets), parts, has_subject=own.modifies_sentence)
        else:
            for word in parts:
                _coordinate(reading, frames, targets, word)


def _fill_gap(
    reading: Links, frames: list[Frame], target: int, remnants: list[int], *, has_subject: bool
) -> None:
    """In "Ann ordered tea and Bo coffee", both remnants become arguments of "ordered"."""
    verb, first = helped(reading, target), remnants[0]
    reading.remnants.add(first)
    if has_subject and target != verb and frames[remnants[-1]].form in ("pss", "pt", "ng", "b"):
        reading.add(target, remnants[-1], HELPED)  # tea was served and coffee poured
        reading.add(remnants[-1], first, SUBJECT)
        return
    nouns = [word for word in remnants if not frames[word].roles or reading.tags[word].startswith(NOUN_TAGS)]
    others = list(remnants)
    if has_subject and nouns:
        for subject in reading.subjects(verb):  # they may hang on its auxiliary alone
            reading.add(verb, subject, SUBJECT)
        reading.add(verb, nouns[0], SUBJECT)
        others.remove(nouns.pop(0))
    roles = [role for role in (INDIRECT_OBJECT, OBJECT) if role in reading.below[verb].values()]
    by_noun = dict(zip(nouns, roles[-len(nouns) :], strict=False))
    for word in others:
        reading.add(verb, word, by_noun.get(word, MODIFIER if word in nouns else COMPLEMENT))


def _coordinate(reading: Links, frames: list[Frame], targets: list[int], word: int) -> None:
    """A clause hangs wherever the one before it does. A loose noun phrase modifies that one."""
    for target in targets:
        if not frames[word].form and SUBJECT not in frames[word].needs:
            reading.add(target, word, MODIFIER)
            continue
        for head, role in list(reading.above[target].items()):
            if role in (COMPLEMENT, HELPED, INTRODUCED) and head != word:
                if role is COMPLEMENT and reading.words[head] in BE and frames[word].form in ("pss", "ng"):
                    role = HELPED
                reading.add(head, word, COMPLEMENT if role is HELPED and not frames[word].form else role)
