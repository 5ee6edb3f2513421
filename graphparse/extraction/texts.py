"""`graphparse.extract`: facts from whatever a program holds its texts in."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import tee
from typing import Any, Unpack

from graphparse.documents.document import Document
from graphparse.documents.records import as_id, documents, plain
from graphparse.errors import InputError
from graphparse.extraction.rows import options_for, sentence_rows
from graphparse.files.source import Source
from graphparse.graph import Graph
from graphparse.io.reading import Entry, Input, report
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser, parse_sentences
from graphparse.settings import ParseKeywords, ParseOptions, at_least, lists_keywords


@lists_keywords(ParseOptions)
def extract(
    texts: Any,
    parser: Parser | None = None,
    *,
    column: str | None = None,
    header: int | None = None,
    keep: Iterable[str] = (),
    abbreviations: Iterable[str] = (),
    jobs: int = 1,
    nouns: bool = False,
    **options: Unpack[ParseKeywords],
) -> Iterator[dict[str, Any]]:
    """Find the facts in documents: who did what to whom, and where that is said.

    Args:
        texts: A string, a path, a pandas column or data frame, or any number of strings, paths,
            dictionaries or graphs. A missing value is an empty document. A string is never a file's name.
        parser: By default the bundled model.
        column: The column or key that holds the text, where there is a choice.
        header: The line of a table's header in its file, from 1, or 0 if it has none.
        keep: Columns to copy to each fact of their record, however long their values are.
        abbreviations: Words whose full stop is their own, besides the built-in ones.
        jobs: How many threads parse.
        nouns: Also give rows for the events that nouns name, as in "the inhibition of COX by aspirin".
        **options: The fields of `ParseOptions`.

    Returns:
        A flat dictionary for each fact, lazily and in order, with the columns of `graphparse extract`.

    Raises:
        InputError: A file is missing or malformed, or the column that holds the text is not clear.
        SettingsError: An option is unknown or out of range, or the model cannot obey it.

    Example:
        >>> facts = graphparse.extract(["Acme bought the firm.", "Floods closed two bridges."])
        >>> [(fact["document"], fact["subject"], fact["lemma"]) for fact in facts]
        [(1, 'Acme', 'buy'), (2, 'Floods', 'close')]
    """
    if not isinstance(parser, Parser | None):
        raise TypeError(f"the parser comes from load or train, and is not a {type(parser).__name__}")
    at_least("jobs", 0 if jobs is None else jobs, 1)
    input = Input(documents=True, column=column, header=header, keep=keep, abbreviations=abbreviations)
    entries = _entries(texts, input)
    parser = parser or load()
    found = ((graph, entry) for entry in entries for graph in input.sentences(entry, input.notices))
    ahead, behind = tee(found)
    graphs = parse_sentences(parser, (graph for graph, _ in ahead), options_for(parser, options), jobs)

    def facts() -> Iterator[dict[str, Any]]:
        for rows in sentence_rows(zip(graphs, (entry for _, entry in behind), strict=True), nouns=nouns):
            yield from rows
        report(input.notices)

    return facts()


def _entries(texts: Any, input: Input) -> Iterator[Entry]:
    labelled, names = _labelled(texts, input.column)
    for_labels, for_items = tee(labelled)
    source = Source(io.StringIO(), column=input.column, keep=input.keep)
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
