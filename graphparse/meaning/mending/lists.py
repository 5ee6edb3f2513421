"""The items after a lead-in such as "The tenant shall not:", which a parser loses when they are many."""

import re

from graphparse.meaning.english import DO, INFINITIVAL, MODALS
from graphparse.meaning.links import COMPLEMENT, HELPED, INTRODUCED, MODIFIER, OBJECT, SUBJECT, Links
from graphparse.text.lists import word_set

_OPENING = word_set(": -- -")
_BETWEEN_ITEMS = word_set("; , ) .")
_BEFORE_ITEM = word_set("and or nor and/or then ( ) . - -- * • + ◦ ▪ ‣")
_MARKER = re.compile(r"(?:[a-z]{1,2}|[ivxl]+|\d+(?:\.\d+)*)\.?")
_LEADING = MODALS.keys() | DO | INFINITIVAL


def link_items(reading: Links) -> None:
    """Put every item under the lead-in's auxiliary, from which it gets its subject, modal and negation."""
    for mark, word in enumerate(reading.words):
        if word in _OPENING or (word == "(" and reading.word(mark + 2) == ")"):
            leader = leading_auxiliary(reading, mark, is_sure=word == ":")
            if leader is not None and (found := items(reading, mark + (word != "("))):
                _link(reading, leader, found)
                return


def leading_auxiliary(reading: Links, mark: int, *, is_sure: bool = True) -> int | None:
    """The "shall" of "shall not, without leave:", or the "to" of "agrees to:", if it still lacks its verb."""
    for place in range(mark - 1, -1, -1):
        word = reading.words[place]
        if word in _LEADING and (
            word not in INFINITIVAL or reading.word(place + 1) in (":", ",", "not", "(", "-")
        ):
            return place if place else None
        is_filler = word == "do" or reading.word(place + 1) == "any"  # shall not do any of the following
        if (place in reading.verbs and "following" not in reading.words[place:mark] and not is_filler) or (
            not is_sure and reading.tags[place] != "RB"
        ):
            break
    return None


def items(reading: Links, start: int) -> list[int]:
    """The bare verbs that open the items of a list, which starts at that word."""
    found, is_opening = [], True
    for place in range(start, len(reading.words)):
        word = reading.words[place]
        if is_opening and _is_bare(reading, place):
            found.append(place)
            is_opening = False
        elif word in _BETWEEN_ITEMS or word in ("and", "or"):
            is_opening = is_opening or word == ";" or bool(found)
        elif is_opening:
            is_marker = _MARKER.fullmatch(word) and (word[-1] == "." or reading.word(place + 1) in (")", "."))
            is_opening = bool(word in _BEFORE_ITEM or is_marker or reading.tags[place] == "RB")
    return [verb for verb in found if not _is_embedded(reading, verb, start)]


def _is_bare(reading: Links, word: int) -> bool:
    is_verb = word in reading.forms and reading.words[word] not in _LEADING
    return is_verb and reading.lemma(word) == reading.words[word] and reading.tags[word] not in ("VBD", "VBN")


def _is_embedded(reading: Links, verb: int, start: int) -> bool:
    """Whether it is a conjunct within an item, as in "refuse to pay or leave"."""
    if ";" in reading.words[max(verb - 5, start) : verb]:
        return False
    heads = reading.above[verb]
    if any(head >= start and heads[head] is HELPED for head in heads):
        return True
    return reading.forms[verb] == "finite" and any(start <= word for word in reading.subjects(verb))


def _link(reading: Links, leader: int, verbs: list[int]) -> None:
    reading.leader = leader
    reading.verbs.discard(leader)
    reading.forms[leader] = "to" if reading.words[leader] in INFINITIVAL else "finite"
    for word, role in list(reading.below[leader].items()):
        if word > leader and role in (OBJECT, COMPLEMENT, INTRODUCED):
            reading.remove(leader, word)
    subjects = reading.dependents(leader, SUBJECT)
    if reading.forms[leader] == "to" and (hosts := [verb for verb in reading.verbs if verb < leader]):
        host = max(hosts)
        subjects = subjects or reading.dependents(host, OBJECT) or reading.subjects(host)
        if not reading.above[leader] or reading.above[leader].get(host) is MODIFIER:
            reading.guess(host, leader, COMPLEMENT)
    for verb in verbs:
        for head in list(reading.above[verb]):
            reading.remove(head, verb)
        for word in reading.dependents(verb, SUBJECT):
            reading.remove(verb, word)
        reading.add(leader, verb, HELPED)
        reading.forms[verb] = "bare"
        for word in subjects:
            reading.add(verb, word, SUBJECT)
