"""From the records of any table to documents: one column is the text, one the id, and the rest travel."""

import base64
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from graphparse.documents.columns import SAMPLE, Columns, Record, choose
from graphparse.documents.document import Document
from graphparse.errors import InputError, shown
from graphparse.files.source import Source
from graphparse.graph import Graph

# With its line. A graph or an error stands for a record that has been dealt with.
Numbered = tuple[int, Record | Graph | InputError]


def documents(
    records: Iterable[Numbered], source: Source, names: Sequence[str] | None = None
) -> Iterator[Any]:
    """Where no header gives `names`, they are the keys of the first records."""
    rest, ahead = iter(records), list[Numbered]()
    columns = None

    def sample() -> list[Record]:
        ahead.extend(islice(rest, SAMPLE - len(ahead)))
        return [record for _, record in ahead if isinstance(record, Mapping)]

    for line, first in rest:
        if not isinstance(first, Mapping):
            yield first
            continue
        ahead.append((line, first))
        if names is None:
            has_text = (source.column or "text") in first
            names = list(first if has_text else dict.fromkeys(chain.from_iterable(sample())))
        try:
            columns = choose(names, source.column, sample)
        except InputError as error:
            raise type(error)(error.cause, source.name) from None
        break
    if columns is None:
        return
    for line, record in chain(ahead, rest):
        try:
            yield as_document(record, columns) if isinstance(record, Mapping) else record
        except InputError as error:
            yield source.error(error.cause, line)


def as_document(record: Record, columns: Columns) -> Document:
    others = {name: value if type(value) is int else plain(value) for name, value in record.items()}
    if columns.text not in others:
        raise InputError(f"the record has no {shown(columns.text)}")
    text = others.pop(columns.text)
    if not isinstance(text, str | None):
        raise InputError(f"{shown(columns.text)} must be text, not {shown(text)}")
    name = others.pop(columns.id or "id", None)
    return Document(text or "", "text", as_id(name), others)


def as_id(value: Any) -> str | int | None:
    """Data frames write a column of whole numbers with gaps as floats."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if value is None or type(value) is int else str(value).strip() or None


def plain(value: Any) -> Any:
    """A value as JSON can hold it, with None for every kind of missing one."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    try:
        if isinstance(value, Mapping):
            return {str(key): plain(inner) for key, inner in value.items()}
        if isinstance(value, list | tuple):
            return list(map(plain, value))
    except RecursionError:
        raise InputError("a value is nested too deeply") from None
    if isinstance(value, bytes):
        try:
            return value.decode()
        except UnicodeDecodeError:
            return base64.b64encode(value).decode()
    if hasattr(value, "isoformat"):
        return value.isoformat()
    return plain(value.tolist()) if hasattr(value, "tolist") else str(value)
