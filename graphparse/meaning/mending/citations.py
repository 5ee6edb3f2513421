"""Citation marks such as "[3]" and "[7, 8]", which a parser must attach somewhere but no fact should hold."""

import re

from graphparse.meaning.links import Links

_NUMBERS = re.compile(r"\d[-,; \d]*|[a-z]|note \d+|[a-z]+ needed")
_NOT_AFTER = ("IN", "TO", "V", "CC", ",")  # tags; in "as shown in [3]" the mark is a noun


def unlink_citations(reading: Links) -> None:
    """They are tagged as punctuation too, so that no repair takes one for a noun."""
    reading.tags, start = list(reading.tags), 0
    for end, word in enumerate(reading.words):
        if word == "[":
            start = end
        elif word == "]" and start and _is_citation(reading, start, end):
            for mark in range(start, end + 1):
                reading.tags[mark] = ":"
                for other in list(reading.below[mark]):
                    reading.remove(mark, other)
                for other in list(reading.above[mark]):
                    reading.remove(other, mark)


def _is_citation(reading: Links, start: int, end: int) -> bool:
    """One that the parser made the head of the words before it has to stand for them."""
    return (
        _NUMBERS.fullmatch(reading.spelling(range(start + 1, end))) is not None
        and not reading.tags[start - 1].startswith(_NOT_AFTER)
        and all(other >= start for mark in range(start + 1, end) for other in reading.below[mark])
    )
