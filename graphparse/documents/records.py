"""From the records of any table to documents: one column is the text, one the id, and the rest travel."""

import base64
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from graphparse.documents.columns import Record, folded, id_column, text_column, text_keys
from graphparse.documents.document import Document
from graphparse.errors import InputError, shown, warn
from graphparse.files.source import Source
from graphparse.graph import Graph

SAMPLE = 50  # records that are looked at where the names of the columns do not settle it
LONG = 1_000  # characters; a longer value is not copied to every sentence of its record unless it is kept

# With its line. A graph or an error stands for a record that has been dealt with.
Numbered = tuple[int, Record | Graph | InputError]


def documents(
    records: Iterable[Numbered], source: Source, names: Sequence[str] | None = None, is_split: bool = True
) -> Iterator[Any]:
    """Where no header gives `names`, they are the keys of the first records.

    A record that is not split is one sentence, and its other values pass through as they are.
    """
    rest, ahead = iter(records), list[Numbered]()
    text = name = None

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
            text = text_column(names, source.column, sample)
        except InputError as error:
            raise type(error)(error.cause, source.name) from None
        name = id_column(names, text) if is_split else None
        break
    for line, record in chain(ahead, rest):
        if not isinstance(record, Mapping):
            yield record
            continue
        try:
            yield _document(record, str(text), name or "id", is_split, source)
        except InputError as error:
            yield source.error(error.cause, line)


def _document(record: Record, text_key: str, id_key: str, is_split: bool, source: Source) -> Document:
    """A record that lacks the usual key may have its text under another, and else is an empty document."""
    if text_key not in record:
        text_key = next(iter(text_keys(record, source.column)), text_key)
    others = dict(record)
    text, name = plain(others.pop(text_key, None)), as_id(plain(others.pop(id_key, None)))
    if isinstance(text, list) and all(isinstance(paragraph, str) for paragraph in text):
        text = "\n\n".join(text)
    if not isinstance(text, str | None):
        raise InputError(f"{shown(text_key)} must be text, not {shown(text)}")
    if not is_split:
        return Document(text or "", "line", name, others)
    for key, value in others.items():
        others[key] = value = plain(value)
        if len(str(value)) > LONG and folded(key) not in map(folded, source.keep):
            others[key] = None
            warn(f"values of {shown(key)} over {LONG:,} characters are not copied; say --keep to have them")
    return Document(text or "", "text", name, others)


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
