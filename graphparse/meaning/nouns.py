"""The events that nouns name, as in "the takeover of Borden by Acme"."""

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from graphparse.meaning.adjuncts import is_agent
from graphparse.meaning.conjuncts import conjuncts
from graphparse.meaning.english import DATE, TIMES
from graphparse.meaning.links import INTRODUCED, MODIFIER, Links
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.prepositions import preposition
from graphparse.meaning.sentence import Sentence, set_standing
from graphparse.text.lemmas import noun_lemma
from graphparse.text.lists import word_set

LEXICON = "event_nouns.txt"
# The marks of a noun's dependents that are no prepositions.
POSSESSIVE = "'s"
COMPOUND = "+noun"
NAME = "+name"
ADJECTIVE = "+adjective"
PEOPLE = "+people"  # an adjective with a capital, as in "the Israeli occupation"
CLAUSE = "+clause"
USUAL_ROLES = {"of": "object", "by": "subject", POSSESSIVE: "subject", PEOPLE: "subject"}

_PEOPLES = ("an", "ese", "ish", "i", "ench")
_KINDS = word_set("kind kinds sort sorts type types nature shape form size scale magnitude importance merit")
_PREMODIFIERS = (COMPOUND, NAME, ADJECTIVE, PEOPLE)

# Science coins these freely, so no list has them all.
_COINED = re.compile(r"(.{3,}(?:i[sz]|yl|in|ul))ation|(.{3,})ification")
_BODIES = word_set("organization organisation civilization civilisation population destination denomination")


class EventNoun(NamedTuple):
    """A noun's verb, and the role that each preposition or other mark gives to what it introduces."""

    verb: str
    roles: dict[str, str]


@cache
def lexicon() -> dict[str, EventNoun]:
    """A line has a noun, its verb, and entries such as `on=object` for any unusual roles."""
    found = {}
    for line in (files(__package__) / LEXICON).read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            noun, verb, *entries = line.split()
            roles = USUAL_ROLES | dict(entry.split("=") for entry in entries)
            found[noun] = EventNoun(verb.replace("_", " "), roles)
    return found


def look_up(noun: str) -> EventNoun | None:
    known = lexicon()
    if noun in known:
        return known[noun]
    if noun not in _BODIES and (coined := _COINED.fullmatch(noun)):
        stem, root = coined.groups()
        verb = f"{root}ify" if root else f"{stem}e" if stem[-1] in "sz" else f"{stem}ate"
        return EventNoun(verb, USUAL_ROLES | {COMPOUND: "object"})
    prefix, _, rest = noun.rpartition("-")
    if prefix.isalpha() and len(prefix) < 6 and rest in known:  # down-regulation
        return known[rest]._replace(verb=f"{prefix}-{known[rest].verb}")
    return None


def events(sentence: Sentence) -> list[Predicate]:
    """A predicate for each such noun that has a subject or an object within its own phrase."""
    reading, found = sentence.reading, []
    for noun, tag in enumerate(reading.tags):
        is_common = tag in ("NN", "NNS", "NOUN") or (tag == "NNP" and not noun and reading.word(1) == "of")
        if is_common and reading.below[noun] and noun not in reading.verbs:
            entry = look_up(noun_lemma(reading.words[noun], tag))
            event = entry and _event(sentence, noun, entry)
            if event and (event.subjects or event.objects):
                set_standing(event, sentence.standings.of_event_noun(noun))
                found.append(event)
    return found


def _event(sentence: Sentence, noun: int, entry: EventNoun) -> Predicate:
    reading, phrases = sentence.reading, sentence.phrases
    event = sentence.assembler.bare(noun)
    event.lemma = entry.verb
    event.negated = any(reading.words[word] == "no" for word in reading.below[noun])
    marked = list(_marked_dependents(reading, sentence.graph.words, noun))
    walls = sorted({noun, *(word for _, place, words in marked for word in (place, *words))})
    roles = _roles_among(entry, {mark for mark, _, _ in marked})
    for mark, _, words in sorted(marked, key=lambda each: each[0] in _PREMODIFIERS):
        fillers = conjuncts(phrases, phrases.contents(words, noun, walls), noun, walls, event.appositions)
        role = roles.get(mark)
        if _only_describes(reading, noun, words[0]) or (mark == "by" and not is_agent(reading, fillers[0])):
            role = None
        if role == "subject" and not event.subjects:
            event.subjects = fillers
        elif role == "object" and not event.objects:
            event.objects = fillers
        elif mark == CLAUSE:
            event.complements += fillers
        elif mark == POSSESSIVE or mark in _PREMODIFIERS:
            event.modifiers += fillers
        else:
            event.prepositions.setdefault(mark, []).extend(fillers)
    return event


def _roles_among(entry: EventNoun, marks: set[str]) -> dict[str, str]:
    """A mark that could give either role gives the one that another leaves over. An empty role is none."""
    if "by" in marks:  # its inhibition by aspirin
        return entry.roles | dict.fromkeys(("of", POSSESSIVE, COMPOUND, NAME), "object")
    if {POSSESSIVE, "of"} <= marks and entry.roles["of"]:  # "his defeat", but "his defeat of the champion"
        return entry.roles | {POSSESSIVE: "subject", "of": "object"}
    return entry.roles


def premodifier(word: str, tag: str, *, is_first: bool, is_next: bool) -> str | None:
    """The mark of a word before its noun. It may be the first of its sentence, or next to that noun."""
    if tag.startswith(("JJ", "ADJ", "VBN")):
        return PEOPLE if word.istitle() and (not is_first or word.endswith(_PEOPLES)) else ADJECTIVE
    if tag.startswith(("NNP", "PROPN")) and word.isalpha():  # else it is a code, such as a gene's
        return NAME
    if tag.startswith(("NN", "VBG", "NOUN", "PROPN")):
        return COMPOUND if is_next else ADJECTIVE
    return None


def _marked_dependents(reading: Links, written: list[str], noun: int) -> Iterator[tuple[str, int, list[int]]]:
    """(mark, where the mark is, the words that it introduces) for what hangs on a noun."""
    owners = reading.possessors(noun)
    if owners:
        yield POSSESSIVE, max(owners) + 1 if reading.word(max(owners) + 1) in ("'s", "'") else noun, owners
    for word, role in sorted(reading.below[noun].items()):
        tag = reading.tags[word]
        if role not in (MODIFIER, INTRODUCED) or word in owners:
            continue
        if word < noun:
            if mark := premodifier(written[word], tag, is_first=not word, is_next=word == noun - 1):
                yield mark, noun, [word]
        elif reading.forms.get(word) == "to" or (reading.words[word] == "that" and role is INTRODUCED):
            yield CLAUSE, noun, [word]
        elif tag in ("IN", "TO", "ADP") and (linker := preposition(reading, word, is_complement=True)):
            parts, following = linker
            yield reading.spelling(parts), parts[-1], following
    yield from _strayed_agent(reading, noun)


def _strayed_agent(reading: Links, noun: int) -> Iterator[tuple[str, int, list[int]]]:
    """In "the sale of the mill by Acme", a parser may hang "by" on the mill, or on an active verb."""
    for of in reading.below[noun]:
        for thing in reading.dependents(of, INTRODUCED) if reading.words[of] == "of" else ():
            by = thing + 1
            agents = sorted(reading.dependents(by, INTRODUCED)) if reading.word(by) == "by" else []
            if not agents or by in reading.below[noun] or not reading.passives.isdisjoint(reading.above[by]):
                continue
            is_things = thing in reading.above[by] and look_up(
                noun_lemma(reading.words[thing], reading.tags[thing])
            )
            if not is_things and agents[0] not in reading.forms:
                yield "by", by, agents


def _only_describes(reading: Links, noun: int, word: int) -> bool:
    """As in "last year's sale" and "claims of any kind"."""
    if reading.words[word] in _KINDS:
        return word > noun and reading.word(word + 1) != "of"
    return _is_time(reading, word) and not _is_time(reading, noun)


def _is_time(reading: Links, word: int) -> bool:
    return reading.words[word] in TIMES or DATE.fullmatch(reading.words[word]) is not None
