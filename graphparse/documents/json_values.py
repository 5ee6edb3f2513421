"""The values of a JSON file, one at a time: a value a line, one array, or objects spread over lines."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice, repeat
from typing import Any

from graphparse.documents.columns import folded, names_text
from graphparse.errors import shown, warn
from graphparse.files.source import MAX_DOCUMENT, Source

MAX_NESTING = 1000

_SPREAD = re.compile(r"\[|\{.*[\[{]\Z|\{\Z")  # a first line that is no whole object
_SPACE = re.compile(r"[ \t\r\n\ufeff]*")
_SHORT = 1 << 14  # characters; a longer value is tried again only when twice as much of it has come
_OF_A_WRAPPER = {"message", "description", "note"}  # texts that a web service adds to its records
_decode = json.JSONDecoder().raw_decode


def records(source: Source) -> Iterator[tuple[int, Any]]:
    """Each value, or the error that stands in its place, with its line.

    An array gives its elements, and so does one that is wrapped in a file's only object, as web services do.
    """
    start = next((line for line in source.peek() if line.strip()), "").strip()
    values = _Spread(source).values() if _SPREAD.match(start) else _by_line(source)
    for line, first in islice(values, 1):
        wrapped = _wrapped(first, source.column)
        second = list(islice(values, 1)) if wrapped else []
        if wrapped and not second and _is_wrapper(first, wrapped[0], source):
            yield from zip(repeat(line), wrapped)
        else:
            yield from [(line, first), *second]
    yield from values


def _wrapped(value: Any, column: str | None) -> list[Any]:
    """The records within an object: its only list of them, or the only one that has texts."""
    if not isinstance(value, dict) or "words" in value or isinstance(value.get(column or "text"), str):
        return []
    if _is_by_column(value, column):
        return [{name: cells[row] for name, cells in value.items()} for row in next(iter(value.values()))]
    lists = [inner for inner in value.values() if isinstance(inner, list) and set(map(type, inner)) == {dict}]
    with_texts = [records for records in lists if _texts(records[0], column)]
    candidates = with_texts if with_texts or _texts(value) else lists
    return candidates[0] if len(candidates) == 1 else []


def _is_wrapper(value: dict[str, Any], record: dict[str, Any], source: Source) -> bool:
    """An object with a text of its own, such as a post with its comments, is a record itself."""
    own = [key for key in _texts(value) if folded(key) not in _OF_A_WRAPPER]
    if not own or (source.column and folded(source.column) in map(folded, record)):
        return True
    if not source.column:
        warn(
            f"{source.name} is read as one record, since it has the key {shown(own[0])}; "
            f"--column can name a key of the records within it, such as {shown(_texts(record)[0])}"
        )
    return False


def _texts(record: dict[str, Any], column: str | None = None) -> list[str]:
    return [key for key, inner in record.items() if isinstance(inner, str | None) and names_text(key, column)]


def _is_by_column(value: dict[str, Any], column: str | None) -> bool:
    """As pandas saves a data frame by default: an object for each column, with the same keys."""
    first = next(iter(value.values()), None)
    return any(names_text(name, column) for name in value) and all(
        isinstance(cells, dict) and isinstance(first, dict) and cells.keys() == first.keys()
        for cells in value.values()
    )


def _by_line(source: Source) -> Iterator[tuple[int, Any]]:
    for number, line in source.lines():
        if line.strip():
            try:
                yield number, _shallow(json.loads(line), line)
            except (ValueError, RecursionError) as error:
                yield number, source.error(_problem(error, "; each line must hold one whole object"), number)


def _shallow(value: Any, text: str) -> Any:
    """Newer versions of Python decode values that are far deeper than its recursion limit."""
    may_be_deep = isinstance(value, dict | list) and text.count("[") + text.count("{") > MAX_NESTING
    level = [value] if may_be_deep else []
    for _ in range(MAX_NESTING):
        if not level:
            return value
        members = (each.values() if isinstance(each, dict) else each for each in level)
        level = [inner for inner in chain.from_iterable(members) if isinstance(inner, dict | list)]
    if level:
        raise RecursionError
    return value


def _problem(error: Exception, advice: str = "") -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}{advice}"
    if isinstance(error, RecursionError):
        return f"the JSON is nested too deeply; the limit is about {MAX_NESTING:,} levels"
    return "the JSON has a number with too many digits"


class _Spread:
    """A window on the text, from which one value after another is taken. Any error ends the file."""

    def __init__(self, source: Source):
        self.source, self.chunks = source, source.chunks()
        self.text, self.at = "", 0
        self.line, self.column = 1, 0  # of `at`

    def values(self) -> Iterator[tuple[int, Any]]:
        is_first = True
        while start := self._next_character():
            if start == "[":
                yield from self._elements(is_first)
            else:
                yield self.line, self._value()
            is_first = False

    def _elements(self, may_be_texts: bool) -> Iterator[tuple[int, Any]]:
        self._move_to(self.at + 1)
        while (start := self._next_character()) and start != "]":
            line, value = self.line, self._value()
            if isinstance(value, str | None):
                if not may_be_texts:
                    raise self.source.error(
                        'a line holds a list of strings; write it as {"words": [...]}', line
                    )
                value = {self.source.column or "text": value or ""}
            yield line, value
            if self._next_character() == ",":
                self._move_to(self.at + 1)
            elif self._next_character() not in ("]", ""):
                raise self.source.error("not valid JSON: a comma is missing between two records", self.line)
        if not start:
            raise self.source.error("not valid JSON: the file ends before its array does", self.line)
        self._move_to(self.at + 1)

    def _next_character(self) -> str:
        while True:
            self._move_to(_SPACE.match(self.text, self.at).end())  # type: ignore[union-attr]
            if self.at < len(self.text) or not self._read_on():
                return self.text[self.at : self.at + 1]

    def _value(self) -> Any:
        while True:
            try:
                value, end = _decode(self.text, self.at)
                _shallow(value, self.text[self.at : end])
            except json.JSONDecodeError as error:
                is_cut = error.msg.startswith("Unterminated") or len(self.text) - error.pos < len("-Infinity")
                if is_cut and self._read_on():
                    continue
                self._move_to(error.pos)
                error.colno = self.column + 1
                raise self.source.error(_problem(error), self.line) from None
            except (ValueError, RecursionError) as error:
                raise self.source.error(_problem(error), self.line) from None
            self._move_to(end)
            return value

    def _move_to(self, place: int) -> None:
        breaks = self.text.count("\n", self.at, place)
        self.column = place - self.text.rfind("\n", 0, place) - 1 if breaks else self.column + place - self.at
        self.line, self.at = self.line + breaks, place

    def _read_on(self) -> bool:
        """Read as far as a value may end, and say whether there was more."""
        parts = [self.text[self.at :]]
        size = held = len(parts[0])
        if held > MAX_DOCUMENT:
            raise self.source.error(
                f"a JSON value is over the limit of {MAX_DOCUMENT:,} characters", self.line
            )
        for chunk in self.chunks:
            parts.append(chunk[:-1] + "\n" if chunk.endswith("\r") else chunk)
            size += len(chunk)
            if size >= 2 * held if size > _SHORT else chunk.rstrip(", \r\n").endswith(("}", "]", '"')):
                break
        if len(parts) > 1:
            self.text, self.at = "".join(parts), 0
        return len(parts) > 1
