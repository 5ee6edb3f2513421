"""The values of a JSON file, one at a time: a value a line, one array, or objects spread over lines."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate, chain, islice, repeat
from typing import Any

from graphparse.documents.columns import folded, names_text, text_keys
from graphparse.errors import shown
from graphparse.files.source import MAX_DOCUMENT, Source

MAX_NESTING = 1000

_SPREAD = re.compile(r"\[|\{(?:.*[\[{,])?\Z")  # a first line that is no whole object
_BETWEEN = re.compile(r"[ \t\r\n\ufeff,]*")
_ALL_BUT_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"|[^\[\]{}"]++')
_SHORT = 1 << 14  # characters; a longer value is tried again only when twice as much of it has come
_OF_A_WRAPPER = {"message", "description", "note"}  # texts that a web service adds to its records
_decode = json.JSONDecoder().raw_decode


def records(source: Source) -> Iterator[tuple[int, Any]]:
    """Each value, or the error that stands in its place, with its line.

    An array gives its elements, and a file's only object the records that it holds, if it holds any.
    """
    start = next((line for line in source.peek() if line.strip()), "").strip()
    values = _Window(source).values() if _SPREAD.match(start) else _by_line(source)
    for line, first in islice(values, 1):
        within = _within(first, source) if isinstance(first, dict) and "words" not in first else []
        second = list(islice(values, 1)) if within else []
        if within and not second:
            yield from zip(repeat(line), _with_wrappers(first, within, source))
        else:
            yield from [(line, first), *second]
    yield from values


def _within(value: dict[str, Any], source: Source) -> list[Any]:
    """The rows of an object of columns, or else the records in its lists."""
    if "text" in value and isinstance(value["text"], str) and not source.documents:
        return []
    columns = [dict(enumerate(cells)) if isinstance(cells, list) else cells for cells in value.values()]
    if columns and all(isinstance(cells, dict) and cells.keys() == columns[0].keys() for cells in columns):
        for name, cells in zip(value, columns, strict=True):
            is_text = all(isinstance(each, str | None) for each in cells.values())
            if is_text and names_text(name, source.column):
                return [dict(zip(value, (each[row] for each in columns), strict=True)) for row in cells]
    members = chain.from_iterable(each.values() for each in _objects(value))
    lists = [inner for inner in members if type(inner) is list and set(map(type, inner)) == {dict}]
    own = " ".join(value[key] for key in text_keys(value))

    def has_text(record: dict[str, Any]) -> bool:
        """An entity or an answer only repeats a part of the object's own text."""
        return "words" in record or any(record[key] not in own for key in text_keys(record, source.column))

    found = [record for inner in lists if any(map(has_text, inner)) for record in inner]
    return lists[0] if len(lists) == 1 and not (found or own or source.column) else found


def _objects(value: dict[str, Any]) -> list[dict[str, Any]]:
    """An object, and those within it that are in no list."""
    objects = [value]
    for each in objects:
        objects += [inner for inner in each.values() if isinstance(inner, dict)]
    return objects


def _with_wrappers(value: dict[str, Any], within: list[Any], source: Source) -> list[Any]:
    """An object with a text of its own, such as a post with its comments, is a record too."""
    inner = [key for record in within for key in text_keys(record, source.column)]
    wrappers = []
    for each in _objects(value):
        own = text_keys(each, source.column)
        if not set(own).isdisjoint(inner):
            wrappers.append({key: part for key, part in each.items() if not isinstance(part, list | dict)})
        elif inner and (rivals := [key for key in own if folded(key) not in _OF_A_WRAPPER]):
            places = f"{shown(rivals[0])}, or in {shown(inner[0])} of the records within"
            raise source.error(f"the text may be in {places}; name one with --column")
    return wrappers + within


def _by_line(source: Source) -> Iterator[tuple[int, Any]]:
    for number, line in source.lines(MAX_DOCUMENT):
        if line.strip():
            try:
                value = json.loads(line)
                _check_depth(line)
                yield number, value
            except (ValueError, RecursionError) as error:
                yield number, source.error(_problem(error), number)


def _check_depth(text: str) -> None:
    """Newer versions of Python decode values that are far deeper than its recursion limit."""
    if text.count("[") + text.count("{") > MAX_NESTING:
        steps = (1 if bracket in "[{" else -1 for bracket in _ALL_BUT_BRACKETS.sub("", text))
        if max(accumulate(steps, initial=0)) > MAX_NESTING:
            raise RecursionError


def _problem(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        rest = error.doc[error.pos :].partition("\n")[0].strip()
        return f"not valid JSON: {error.msg.removesuffix(' at')} at {shown(rest) if rest else 'the end'}"
    if isinstance(error, RecursionError):
        return f"the JSON is nested too deeply; the limit is about {MAX_NESTING:,} levels"
    return "the JSON has a number with too many digits"


class _Window:
    """The part of a file from which one value after another is taken. Any error ends the file."""

    def __init__(self, source: Source):
        self.source, self.chunks = source, source.chunks()
        self.text, self.at, self.line = "", 0, 1

    def values(self) -> Iterator[tuple[int, Any]]:
        brackets = 0  # an odd number within an array
        while start := self._next_character():
            if start == "[]"[brackets % 2]:
                brackets += 1
                self._move_to(self.at + 1)
                continue
            line, value = self.line, self._value()
            if isinstance(value, str | None):
                if brackets != 1:
                    raise self.source.error('write a list of strings as {"words": [...]}', line)
                value = {self.source.column or "text": value or ""}
            yield line, value
        if brackets % 2:
            raise self.source.error("not valid JSON: the file ends before its array does", self.line)

    def _next_character(self) -> str:
        while True:
            self._move_to(_BETWEEN.match(self.text, self.at).end())  # type: ignore[union-attr]
            if self.at < len(self.text) or not self._read_on():
                return self.text[self.at : self.at + 1]

    def _value(self) -> Any:
        while True:
            try:
                value, end = _decode(self.text, self.at)
                _check_depth(self.text[self.at : end])
            except (ValueError, RecursionError) as error:
                if isinstance(error, json.JSONDecodeError):
                    is_at_end = len(self.text) - error.pos < len("-Infinity")
                    if (is_at_end or error.msg.startswith("Unterminated")) and self._read_on():
                        continue
                    self._move_to(error.pos)
                raise self.source.error(_problem(error), self.line) from None
            self._move_to(end)
            return value

    def _move_to(self, place: int) -> None:
        self.line += self.text.count("\n", self.at, place)
        self.at = place

    def _read_on(self) -> bool:
        """Read as far as a value may end, and say whether there was more."""
        parts = [self.text[self.at :]]
        size = held = len(parts[0])
        if held > MAX_DOCUMENT:
            raise self.source.error(f"a value is over the limit of {MAX_DOCUMENT:,} characters", self.line)
        for chunk in self.chunks:
            parts.append(chunk[:-1] + "\n" if chunk.endswith("\r") else chunk)
            size += len(chunk)
            if size >= 2 * held if size > _SHORT else chunk.rstrip(", \r\n").endswith(("}", "]", '"')):
                break
        if len(parts) > 1:
            self.text, self.at = "".join(parts), 0
        return len(parts) > 1
