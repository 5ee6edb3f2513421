"""Whether a single line break ends a sentence, or only wraps it."""

import re

from graphparse.text.abbreviations import SENTENCE_OPENERS
from graphparse.text.lists import word_set

BULLETS = "-*+•◦▪‣–"

_MAX_HEADING = 80  # characters
_MAX_LINE = 200  # characters
_SHORT = 0.6  # of the next line's length; proportional type wraps unevenly, but not by so much
_WITNESSES = 3  # further lines that must look like headlines too, unless the paragraph ends first
_OPENERS = SENTENCE_OPENERS - word_set("I A Mr Mrs Ms Dr")  # these have a capital anywhere
_ITEM = re.compile(rf"(?:[{BULLETS}]|\d{{1,2}}[.)])[ \t]")
_LINE = re.compile(rf"[^\r\n]{{0,{_MAX_LINE}}}+")
_NEXT_LINE = re.compile(rf"(?:\r\n?+|\n)[ \t]{{0,40}}+({_LINE.pattern})")
_STOP = re.compile(r"(?:[a-z\d)\"”][.;]|[.!?]\s*\Z)[\"”’)]?(?!\S)")
_MINOR_WORDS = word_set("a an and as at but by for from in of on or the to vs. with &")
_UNFINISHED = _MINOR_WORDS | word_set("""
    about after against am are be because been before between could did do does had has have her his if into
    is its my nor our said says than that their these those through under was were when where which while
    who whom whose would your
""")


def ends_line(text: str, start: int, end: int, place: int) -> bool | None:
    """Whether the sentence `text[start:end]` ends with its line, or None until more text is known.

    The next line starts at `place`.
    """
    if text[place].isupper() and end - start > _MAX_LINE:
        return False
    following = _LINE.match(text, place)
    assert following is not None
    if following.end() == len(text):
        return None
    sentence = text[start:end].strip()
    if _ITEM.match(following[0]):
        return sentence.endswith(":") or _ITEM.match(sentence) is not None
    starts_line = not text[start].isspace() or text[start:end].lstrip(" \t")[0] in "\r\n"
    if not (starts_line and following[0][0].isupper() and _may_be_whole(sentence)):
        return False
    if _is_heading(sentence, following[0]):
        return True
    return not sentence[0].islower() and _stands_alone(sentence, following, text)


def _may_be_whole(line: str) -> bool:
    words = line.split()
    if len(words) < 2 or "\n" in line:
        return False
    return (words[-1][-1].isalnum() or words[-1][-1] == "%") and words[-1].lower() not in _UNFINISHED


def _is_heading(line: str, following: str) -> bool:
    """A line of capitalised words, after which the next line's first two words would have fitted."""
    return (
        len(line) <= _MAX_HEADING
        and all(word in _MINOR_WORDS or not word[0].islower() for word in line.split())
        and len(line) + len(" ".join(following.split()[:2])) < len(following)
    )


def _stands_alone(line: str, following: re.Match[str], text: str) -> bool | None:
    """Headlines come one to a line with no stop. In wrapped prose, such lines hardly ever come in a row."""
    first = following[0].split()[0]
    if first in _OPENERS and line.split()[-1].islower():
        return True
    if len(line) + len(first) < _SHORT * len(following[0]) and len(following[0]) < _MAX_LINE:
        return True
    row, place = following[0], following.end()
    for _ in range(_WITNESSES):
        if row[0].islower() or row.isupper() or _STOP.search(row) or not _may_be_whole(row):
            return False
        further = _NEXT_LINE.match(text, place)
        if further is None:
            return False
        if further.end() == len(text):
            return None
        row, place = further[1], further.end()
        if not row.strip():
            break
    return True
