"""Fixing a table's columns before its first row, though each file and each JSON record may have its own."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, takewhile
from pathlib import Path

from graphparse.errors import GraphparseError
from graphparse.extraction.rows import KEYS, travelling
from graphparse.io.reading import Entry, Input
from graphparse.io.registry import by_extension

SURVEYED = 1_000  # records of each file
_WITHOUT_COLUMNS = ("markdown", "html")


def survey(input: Input) -> tuple[dict[str, type], Iterator[Entry]]:
    """Each column with the type of its values; and the entries, since a stream's first has been read."""
    entries, seen = input.entries(), dict[str, set[type]]()

    def note(entry: Entry) -> None:
        for name, value in travelling(entry).items():
            seen.setdefault(name, set()).add(type(value))

    if input.origins and not _is_file(input.origins[0]):
        ahead = list(islice(entries, 1))
        entries = chain(ahead, entries)
        for entry in ahead:
            note(entry)
    for origin in filter(_is_file, input.origins):
        for entry in _first_records(replace(input, origins=[origin], skip_invalid=True)):
            note(entry)
    return KEYS | {name: _common(types - {type(None)}) for name, types in seen.items()}, entries


def _is_file(origin: object) -> bool:
    return isinstance(origin, Path) and origin.is_file()


def _first_records(file: Input) -> Iterator[Entry]:
    """Whatever is wrong with it is reported when it is read in earnest."""
    row = by_extension(file.origins[0])  # type: ignore[arg-type]
    if (file.format or (row and row.name)) not in _WITHOUT_COLUMNS:
        with suppress(GraphparseError), warnings.catch_warnings(action="ignore"):
            yield from takewhile(lambda entry: entry.columns is not None, islice(file.entries(), SURVEYED))


def _common(types: set[type]) -> type:
    if types == {int, float}:
        return float
    return types.pop() if types in ({bool}, {int}, {float}) else str
