"""A row for each fact: where it is said, what is said, and the other columns of its record."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeGuard

from graphparse.documents.document import SOURCE_SPANS, apart_from
from graphparse.documents.records import plain
from graphparse.graph import ANNOTATION, Graph
from graphparse.io.reading import Entry
from graphparse.meaning.facts import FACT_KEYS, facts
from graphparse.parsing.parser import Parser, checked_options, system_of
from graphparse.settings import ParseOptions

KEYS: dict[str, type] = {
    "source": str,
    "document": str,
    "sentence": str,
    "start": int,
    "end": int,
} | FACT_KEYS

# What graphparse itself keeps among a sentence's extra keys.
_OURS = frozenset({ANNOTATION, SOURCE_SPANS, "id", "nbest", "conllu", "sdp"})


def sentence_rows(
    sentences: Iterable[tuple[Graph, Entry]], *, nouns: bool = False
) -> Iterator[list[dict[str, Any]]]:
    """The rows of each parsed sentence, lazily and in order."""
    return (rows(graph, entry) for graph, entry in sentences)


def rows(graph: Graph, entry: Entry) -> list[dict[str, Any]]:
    found = facts(graph)
    if not found:
        return found
    sentence = " ".join(graph.words) if graph.text is None else graph.text
    start, spans = graph.offset or 0, graph.extra.get(SOURCE_SPANS)
    end = spans[-1][1] if _is_spans(spans) else start + len(sentence)
    place = {
        "source": entry.source,
        "document": entry.document,
        "sentence": sentence,
        "start": start,
        "end": end,
    }
    others = travelling(entry)
    return [place | fact | others for fact in found]


def _is_spans(value: Any) -> TypeGuard[list[Any]]:
    """JSON lets any value in under that key."""
    match value:
        case [*_, [int(), int()]]:
            return True
    return False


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
