"""What typesetting leaves in text: marks that take no room, and words broken at a line's end."""

import re
from collections.abc import Iterator

from graphparse.text.lists import word_set

SOFT_HYPHEN = "\u00ad"
INVISIBLE = (
    f"{SOFT_HYPHEN}\u034f\u061c\u180e\u200b\u200c\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
COLOUR = r"\x1b\[[0-9;]{0,40}+[mK]"  # a terminal's code for a colour or a style

_MAX_PART = 40  # letters of a broken word that are read on either side of the break
_LINE_END = r"[ \t]{0,8}+ (?:\r\n?+|\n) [ \t]{0,80}+"
_TRACE = re.compile(
    rf"""{COLOUR} | [-‐{INVISIBLE}] (?:
          (?<=[^\W_][-‐{SOFT_HYPHEN}]) {_LINE_END} (?=(?P<tail>[^\W_]{{1,{_MAX_PART}}}+-?))
        | (?<![-‐])
    )""",
    re.VERBOSE,
)
_HEAD = re.compile(r"[^\W_]+")  # matched against the reversed text, so that it takes linear time
_SUSPENDED = word_set("and or to nor")  # as in "left- and right-wing"
_COMPOUND_HEADS = word_set("""
    all cross double ex far fast first full half high ill large left long low non off old one part quasi
    right second self short small so third three twenty thirty forty fifty sixty seventy eighty ninety
    two well world
""")
_ENDINGS = word_set("er ers est ing ish ly ness")
_COMPOUND_TAILS = word_set("""
    backed based born bound called class dependent driven free friendly held induced known led level
    looking made making old owned range related run scale size sized specific style term wing
""")


def traces(text: str) -> Iterator[tuple[int, int]]:
    """The (start, end) of each stretch that a reader passes over. A compound keeps its own hyphen."""
    for trace in _TRACE.finditer(text):
        start, end = trace.span()
        tail = trace["tail"]
        if tail is None or text[start] == SOFT_HYPHEN:
            yield start, end
        elif tail not in _SUSPENDED:
            yield start + _is_compound(text[max(0, start - _MAX_PART) : start], tail), end


def mend(text: str) -> str:
    """The text without its traces, on one line, with single spaces.

    >>> mend("the old  com-\\npany is well-\\n  known")
    'the old company is well-known'
    """
    if text.isprintable() and "  " not in text:
        return text
    edges = [0, *(edge for trace in traces(text) for edge in trace), len(text)]
    kept = "".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    return " ".join(kept.split())


def _is_compound(before: str, tail: str) -> bool:
    head = _HEAD.match(before[::-1])
    assert head is not None
    word = head[0][::-1]
    if before[: -len(word)].endswith("-") or not (word.isalpha() and tail.isalpha()) or len(word) == 1:
        return True
    if word.isupper() != tail.isupper() or tail.istitle():
        return True
    return tail.lower() in _COMPOUND_TAILS or (
        word.lower() in _COMPOUND_HEADS and tail.lower() not in _ENDINGS
    )
