"""A row for each fact: where it is said, what is said, and the other columns of its record."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from graphparse.documents.document import SOURCE_SPANS, apart_from
from graphparse.documents.records import plain
from graphparse.extraction.context import in_context
from graphparse.graph import ANNOTATION, Graph
from graphparse.io.reading import Entry
from graphparse.meaning.facts import FACT_KEYS, tabulate
from graphparse.parsing.parser import Parser, checked_options, system_of
from graphparse.settings import ParseOptions

KEYS: dict[str, type] = {
    "source": str,
    "document": str,
    "sentence": str,
    "start": int,
    "end": int,
} | FACT_KEYS

_BLANK: dict[str, Any] = dict.fromkeys(KEYS)
# What graphparse itself keeps among a sentence's extra keys.
_OURS = frozenset({ANNOTATION, SOURCE_SPANS, "id", "nbest", "conllu", "sdp"})


def sentence_rows(
    sentences: Iterable[tuple[Graph, Entry]], *, nouns: bool = False
) -> Iterator[list[dict[str, Any]]]:
    """The rows of each parsed sentence, lazily and in order."""
    for sentence, entry, spans, shift in in_context(sentences):
        if not sentence.verbs and not (nouns and spans):
            yield []
            continue
        graph = sentence.graph
        blank = _BLANK.copy()
        blank["source"] = entry.source
        blank["document"] = entry.document
        blank["sentence"] = text = " ".join(graph.words) if graph.text is None else graph.text
        blank["start"] = start = graph.offset or 0
        blank["end"] = (
            start + len(text) if SOURCE_SPANS not in graph.extra else spans[len(graph.words) - 1][1] + shift
        )
        if entry.columns:
            blank |= travelling(entry)
        yield tabulate(sentence, blank, spans, shift, nouns=nouns)


def travelling(entry: Entry) -> dict[str, Any]:
    """A record's other columns, under their names in a row."""
    columns = entry.columns or {}
    if isinstance(entry.content, Graph) and columns is entry.content.extra:
        columns = {name: plain(value) for name, value in columns.items() if name not in _OURS}
    return columns if KEYS.keys().isdisjoint(columns) else apart_from(KEYS, columns)


def options_for(parser: Parser, keywords: Mapping[str, Any]) -> ParseOptions:
    """A fact's probability comes from those of its arcs, where the model has any."""
    options = checked_options(parser, keywords)
    if "probabilities" in keywords or "probabilities" not in system_of(parser).options:
        return options
    return replace(options, probabilities=True)
