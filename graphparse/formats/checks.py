"""Checks and small conversions that several formats share."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from graphparse.errors import InputError, shown, warn
from graphparse.files.source import Line, Source
from graphparse.graph import ANNOTATION, Constraint, Graph
from graphparse.settings import MAX_WORDS

BLANK = "_"
MAX_REQUIRED = 32  # arcs at one word, since a chain's lattice is polynomial in its candidates

Item = TypeVar("Item")
Result = TypeVar("Result")

_SEPARATORS = re.compile(r"[^\S\xa0]")
_FIELDS = re.compile(r"[\S\xa0]+")
_UNFIT_FOR_CELL = re.compile(r"\s{2,}|[\t-\r\x1c-\x1f\x85\u2028\u2029]")


def check_words(words: Sequence[object]) -> None:
    """Refuse a token that is not a string, or is empty or blank, naming its position."""
    with suppress(TypeError):  # nearly all sentences pass, and this tells so without a loop
        if all(map(str.strip, words)):  # type: ignore[arg-type]
            return
    for index, word in enumerate(words):
        if not isinstance(word, str):
            raise InputError(f"word {index + 1} (index {index}) must be a string, not {type(word).__name__}")
        if not word.strip():
            raise InputError(f"word {index + 1} (index {index}) is {'only spaces' if word else 'empty'}")


def check_constraints(require: Sequence[Constraint], forbid: Sequence[Constraint]) -> None:
    """Refuse what no graph could obey, and what no parser could."""
    pairs = [each[:2] for each in require]
    if both := {*require, *pairs} & set(forbid):
        raise InputError(f"the arc {min(both)} is both required and forbidden")
    if loops := [pair for pair in pairs if pair[0] == pair[1]]:
        raise InputError(f"the required arc {loops[0]} leads from a word to itself")
    if max(Counter(word for pair in set(pairs) for word in pair).values(), default=0) > MAX_REQUIRED:
        raise InputError(f"at most {MAX_REQUIRED} arcs may be required at one word")
    start = end = -1  # of the words that overlapping arcs tie together, where a long sentence cannot be cut
    for first, last in sorted(map(sorted, pairs)):
        start, end = first if first > end else start, max(end, last)
        if end - start >= MAX_WORDS:
            raise InputError(f"the required arcs tie together more than {MAX_WORDS} words")


def each(
    source: Source, items: Iterable[tuple[int, Item]], parse: Callable[[Item], Result]
) -> Iterator[Result | InputError]:
    """Parse numbered lines or blocks. An error that names no file or no line gets the item's own."""
    for number, item in items:
        try:
            yield parse(item)
        except InputError as error:
            yield InputError(error.cause, error.file or source.name, error.line or number)


def commented_blocks(lines: Iterable[Line]) -> Iterator[tuple[int, list[Line]]]:
    """Each sentence's lines. Comments that a blank line parts from their sentence still belong to it."""
    block, has_words = list[Line](), False
    for number, line in lines:
        if line.strip():
            block.append((number, line))
            has_words |= not line.startswith("#")
        elif has_words:
            yield block[0][0], block
            block, has_words = [], False
    if block:
        yield block[0][0], block


def number_in(text: str, low: int, high: int, what: str, line: int | None = None) -> int:
    if text.isascii() and text.isdigit() and len(text) < 10 and low <= int(text) <= high:
        return int(text)
    raise InputError(f"{what} must be a number from {low} to {high}, not {shown(text)}", line=line)


def fields(line: str) -> list[str]:
    """Split at white space, but for the no-break space, which stands for a space within a word."""
    if "\xa0" not in line or not line.strip():
        return line.split()
    found, parts = list(filter(str.strip, _FIELDS.findall(line))), line.split()
    is_pasted = len(found) == 1 and len(parts) > 2 and ("|" in parts[0]) == ("|" in line)
    return parts if is_pasted else found  # text from a web page may have no other spaces


def as_field(text: str) -> str:
    """Fit a string to a format that splits at spaces."""
    fitted = _SEPARATORS.sub("\xa0", text)
    if fitted != text:
        warn("this format splits at spaces, so spaces within a word are written as no-break spaces")
    return fitted or BLANK


def as_cell(text: str) -> str:
    """Fit a string to a format that splits at tabs."""
    return _UNFIT_FOR_CELL.sub(" ", text).strip() or BLANK


def unless_blank(column: Sequence[str]) -> list[str] | None:
    return list(column) if any(value != BLANK for value in column) else None


def keep(graph: Graph, format: str, values: dict[str, Any], *, gold: bool = False) -> None:
    """Put aside what a format holds beyond the fields of `Graph`, for the same format's writer."""
    if values := {key: value for key, value in values.items() if value}:
        (graph.extra.setdefault(ANNOTATION, {}) if gold else graph.extra)[format] = values


def kept(graph: Graph, format: str, *, gold: bool = False) -> dict[str, Any]:
    """What `keep` put aside. JSON Lines lets any value in, so callers check its shape."""
    holder = graph.extra.get(ANNOTATION) if gold else graph.extra
    values = holder.get(format) if isinstance(holder, dict) else None
    return values if isinstance(values, dict) else {}


def is_strings(value: Any, size: int | None = None) -> bool:
    return isinstance(value, list) and size in (None, len(value)) and set(map(type, value)) <= {str}


def items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def comments_in(aside: dict[str, Any]) -> list[str]:
    return [line for line in items(aside.get("comments")) if isinstance(line, str) and line.startswith("#")]


def column(value: Any, size: int) -> list[str]:
    """One string a word, blank if `value` is missing or no longer fits the sentence."""
    return value if is_strings(value, size) else [BLANK] * size
