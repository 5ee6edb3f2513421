"""Marks such as the citation "[3]" and a list's "(b)", which a parser must attach but no fact should hold."""

import re

from graphparse.meaning.links import Links

_NUMBERS = re.compile(r"\d[-,; \d]*|[a-z]|note \d+|[a-z]+ needed")
_ITEM = re.compile(r"[a-z]|[ivx]{2,4}|\d{1,2}")
_BEFORE_ITEM = ("", ":", ";", "and", "or", "not")
_NOT_AFTER = ("IN", "TO", "V", "CC", ",")  # tags; in "as shown in [3]" the mark is a noun


def unlink_marks(reading: Links) -> None:
    """They are tagged as punctuation too, so that no repair takes one for a noun."""
    start = 0
    for end, word in enumerate(reading.words):
        if word == "[":
            start = end
        elif word == "]" and start and _is_citation(reading, start, end):
            _unlink(reading, range(start, end + 1))
        elif word == ")" and end and _is_item_mark(reading, end - 1):
            _unlink(reading, range(end - 1 - (reading.word(end - 2) == "("), end + 1))


def _unlink(reading: Links, marks: range) -> None:
    reading.tags = list(reading.tags)
    for mark in marks:
        reading.tags[mark] = ":"
        for other in list(reading.below[mark]):
            reading.remove(mark, other)
        for other in list(reading.above[mark]):
            reading.remove(other, mark)


def _is_item_mark(reading: Links, place: int) -> bool:
    before = reading.word(place - 2) if reading.word(place - 1) == "(" else reading.word(place - 1)
    is_head = any(other > place + 1 for other in reading.below[place])
    return before in _BEFORE_ITEM and _ITEM.fullmatch(reading.words[place]) is not None and not is_head


def _is_citation(reading: Links, start: int, end: int) -> bool:
    """One that the parser made the head of the words before it has to stand for them."""
    return (
        _NUMBERS.fullmatch(reading.spelling(range(start + 1, end))) is not None
        and not reading.tags[start - 1].startswith(_NOT_AFTER)
        and all(other >= start for mark in range(start + 1, end) for other in reading.below[mark])
    )
