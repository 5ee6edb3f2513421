"""Clauses that modify a noun or a verb with no word to join them, for which CCG has a rule but no arc."""

from collections.abc import Container

from graphparse.meaning.clauses import is_singled_out
from graphparse.meaning.english import ADVERBIAL_NOUNS, INFINITIVE_NOUNS
from graphparse.meaning.frames import FINITE, Frame
from graphparse.meaning.links import (
    COMPLEMENT,
    HELPED,
    INTRODUCED,
    MODIFIER,
    NOUN_TAGS,
    OBJECT,
    SUBJECT,
    Links,
)
from graphparse.text.lists import word_set

# These nouns take a clause without "that".
_STATEMENTS = word_set("""
    proof evidence sign signs indication indications chance possibility idea doubt guarantee claim claims
    allegation allegations report reports rumour rumours rumor rumors speculation suggestion suggestions
    accusations charges fear fears hope hopes concern concerns feeling impression
""")


def attach_bare_clauses(reading: Links, frames: list[Frame], tops: Container[int]) -> None:
    for word, own in enumerate(frames):
        if SUBJECT not in own.needs or reading.above[word] or word in tops or word in reading.inverted:
            continue
        if own.form in FINITE:
            heads = _gapped(reading, word) or _circumstance(reading, word)
        elif own.form == "to" and word and _takes_infinitive(reading, word - 1):
            heads = [word - 1]
        else:
            heads = _gapped(reading, word) or _described(reading, word)
            if not heads and own.form in ("to", "ng", "pss"):
                heads = _nearest_verb(reading, word, tops)
        for head in heads:
            if word not in reading.below[head] and head != word:
                reading.add(head, word, MODIFIER)


def _takes_infinitive(reading: Links, noun: int) -> bool:
    """As in "a chance to talk" and "the first woman to climb it"."""
    return reading.words[noun] in INFINITIVE_NOUNS or (
        noun not in reading.forms and is_singled_out(reading, noun)
    )


def _gapped(reading: Links, top: int) -> list[int]:
    """The noun before the clause that is an object in it: "the firm we bought", "a place to live in"."""
    chain, nouns = [top], []
    for word in chain:
        for other, role in reading.below[word].items():
            if other < top and (role is OBJECT or role is INTRODUCED):
                if reading.tags[other].startswith(NOUN_TAGS):
                    nouns.append(other)
            elif other > top and role in (COMPLEMENT, HELPED, INTRODUCED, MODIFIER) and other not in chain:
                chain.append(other)
    return nouns


def _circumstance(reading: Links, verb: int) -> list[int]:
    """The noun of "the way we live" or "has no proof it works", which has no role in its clause."""
    start = reading.leftmost(min(reading.subjects(verb), default=verb))
    noun = start - 1
    is_stated = reading.word(noun) in _STATEMENTS and OBJECT in reading.above[noun].values()
    return [noun] if start < verb and (is_stated or reading.word(noun) in ADVERBIAL_NOUNS) else []


def _described(reading: Links, top: int) -> list[int]:
    """The noun of "people living here". In "Ann left, smiling" and "Smiling, Ann left", it is her verb."""
    heads = []
    for noun in reading.subjects(top) or reading.subjects(reading.contents(top)[0]):
        verbs = [
            verb
            for verb, role in reading.above[noun].items()
            if role is SUBJECT and verb in reading.verbs and (noun < verb < top or top < noun < verb)
        ]
        if verbs or noun < top:
            heads.append(min(verbs, key=lambda verb: abs(verb - top), default=noun))
    return heads


def _nearest_verb(reading: Links, top: int, tops: Container[int]) -> list[int]:
    """The verb before "to raise cash", or else the main verb after it."""
    if before := [verb for verb in reading.verbs if verb < top]:
        return [max(before)]
    return sorted(verb for verb in reading.verbs if reading.group(verb)[-1] in tops)[:1]
