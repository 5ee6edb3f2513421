"""Fixing a table's columns before its first row, though each file and each JSON record may have its own."""

import pickle
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, takewhile
from pathlib import Path
from typing import IO, Any

from graphparse.errors import GraphparseError
from graphparse.extraction.rows import KEYS, travelling
from graphparse.io.reading import Entry, Input
from graphparse.io.registry import by_extension

LATE = "other_columns"  # holds as JSON what a pipe brings after its header has been written

_WITHOUT_COLUMNS = ("markdown", "html", "docx", "pdf")


class _Large:
    """Stands for the type of a whole number that a float cannot hold exactly."""


def survey(input: Input, can_wait: bool) -> tuple[dict[str, type], Iterator[Entry]]:
    """Each column with the type of its values, and the entries to parse.

    Files are read once for this and again for parsing. A stream is put aside in a temporary file if the
    output `can_wait` for its end. Otherwise its first record gives the columns, and `LATE` takes any others.
    """
    entries, seen = input.entries(), dict[str, set[type]]()

    def noted(entries: Iterable[Entry]) -> Iterator[Entry]:
        for entry in entries:
            for name, value in travelling(entry).items():
                seen.setdefault(name, set()).add(_type(value))
            yield entry

    files = [origin for origin in input.origins if isinstance(origin, Path) and origin.is_file()]
    has_stream, late = len(files) < len(input.origins), {}
    if has_stream and can_wait:
        entries = _put_aside(noted(entries))
    else:
        if has_stream:
            ahead = list(islice(noted(entries), 1))
            entries = chain(ahead, entries)
            if len(input.origins) > 1 or any(entry.columns is not None for entry in ahead):
                late = {LATE: str}
        for file in files:
            for _ in noted(_records(replace(input, origins=[file], skip_invalid=True))):
                pass
    types = {name: _common(types - {type(None)}) for name, types in seen.items() if name not in late}
    return KEYS | types | late, entries


def _records(file: Input) -> Iterator[Entry]:
    """Whatever is wrong with it is reported when it is read in earnest."""
    row = by_extension(file.origins[0])  # type: ignore[arg-type]
    if (file.format or (row and row.name)) not in _WITHOUT_COLUMNS:
        with suppress(GraphparseError), warnings.catch_warnings(action="ignore"):
            yield from takewhile(lambda entry: entry.columns is not None, file.entries())


def _put_aside(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Take all the entries now, and give them again lazily."""

    def again(file: IO[bytes], count: int) -> Iterator[Entry]:
        with file:
            file.seek(0)
            yield from (pickle.load(file) for _ in range(count))

    file, count = tempfile.TemporaryFile(), 0  # noqa: SIM115 (`again` closes it)
    for entry in entries:
        pickle.dump(entry, file)
        count += 1
    return again(file, count)


def _type(value: Any) -> type:
    if type(value) is int and abs(value) >= 2**53:
        return _Large if abs(value) < 2**63 else str
    return type(value)


def _common(types: set[type]) -> type:
    if types and types <= {int, _Large}:
        return int
    if types in ({float}, {int, float}):
        return float
    return bool if types == {bool} else str
