"""`graphparse.extract`: facts from whatever a program holds its texts in."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from itertools import tee
from typing import Any

from graphparse.documents.document import Document
from graphparse.documents.records import as_id, documents, plain
from graphparse.errors import InputError
from graphparse.extraction.rows import options_for, rows
from graphparse.files.source import Source
from graphparse.graph import Graph
from graphparse.io.reading import Entry, Input, report
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser


def extract(
    texts: Any,
    parser: Parser | None = None,
    *,
    column: str | None = None,
    abbreviations: Iterable[str] = (),
    jobs: int = 1,
    **options: Any,
) -> Iterator[dict[str, Any]]:
    """Yield a flat dictionary for each fact, lazily and in order.

    Args:
        texts: A string, a path, a pandas column or data frame, or any number of strings, paths,
            dictionaries or graphs. A missing value is an empty document. A string is never a file's name.
        parser: By default the bundled model.
        column: The column or key that holds the text, where there is a choice.
        abbreviations: Words whose full stop is their own, besides the built-in ones.
        jobs: How many threads parse.
        options: The fields of `ParseOptions`.
    """
    if not isinstance(parser, Parser | None):
        raise TypeError(f"the parser comes from load or train, and is not a {type(parser).__name__}")
    input = Input(documents=True, column=column, abbreviations=abbreviations)
    entries = _entries(texts, input)
    parser = parser or load()
    found = ((graph, entry) for entry in entries for graph in input.sentences(entry, input.notices))
    ahead, behind = tee(found)
    graphs = parser.parse_many((graph for graph, _ in ahead), jobs, **asdict(options_for(parser, options)))

    def facts() -> Iterator[dict[str, Any]]:
        for graph, (_, entry) in zip(graphs, behind, strict=True):
            yield from rows(graph, entry)
        report(input.notices)

    return facts()


def _entries(texts: Any, input: Input) -> Iterator[Entry]:
    labelled, names = _labelled(texts, input.column)
    for_labels, for_items = tee(labelled)
    source = Source(io.StringIO(), column=input.column)
    source.name = "texts"
    items = documents(enumerate((item for _, item in for_items), 1), source, names)
    return (
        entry
        for (label, _), item in zip(for_labels, items, strict=True)
        for entry in _entries_of(item, as_id(plain(label)), input)
    )


def _labelled(texts: Any, column: str | None) -> tuple[Iterable[tuple[Any, Any]], list[str] | None]:
    """Each item with its label or number, and a data frame's columns."""
    if hasattr(texts, "itertuples"):
        names = list(map(str, texts.columns))
        return (
            (label, dict(zip(names, row, strict=True))) for label, *row in texts.itertuples(name=None)
        ), names
    if hasattr(texts, "to_pylist"):  # an Arrow table or column
        return enumerate(texts.to_pylist(), 1), None
    is_record = isinstance(texts, Mapping) and (column or "text") in texts
    if (
        is_record
        or isinstance(texts, str | bytes)
        or hasattr(texts, "read")
        or not isinstance(texts, Iterable)
    ):
        return [(1, texts)], None
    return texts.items() if hasattr(texts, "items") else enumerate(texts, 1), None


def _entries_of(item: Any, label: Any, input: Input) -> Iterable[Entry]:
    if isinstance(item, InputError):
        raise item
    if isinstance(item, Document):
        return [Entry(item, None, label if item.id is None else item.id, item.columns)]
    if isinstance(item, Graph):
        return [Entry(item, None, item.id or label, item.extra)]
    if isinstance(item, os.PathLike) or hasattr(item, "read"):
        files = input.of(item)
        files.notices = input.notices
        return files.entries()
    if isinstance(item, str):
        return [Entry(Document(str(item)), None, label, None)]
    if isinstance(plain(item), int | float | None):
        return [Entry(Document(""), None, label, None)]
    raise TypeError(
        f"document {label} is a {type(item).__name__}, but must be a string, a path, a dictionary or a Graph"
    )
