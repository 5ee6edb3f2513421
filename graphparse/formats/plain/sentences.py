"""Text with no annotation: running `text`, raw `lines` and `tokens`."""

from collections.abc import Iterator

from graphparse.documents.document import EMPTY, Document
from graphparse.errors import InputError
from graphparse.files.source import Source
from graphparse.formats.checks import as_field, check_words, each, fields
from graphparse.graph import Graph
from graphparse.text.sentences import passages


def read_text(source: Source) -> Iterator[Document]:
    is_empty = True
    for offset, passage in passages(source.chunks(), source.abbreviations):
        if passage and not passage.isspace():
            is_empty = False
            yield Document(passage, "passage", None, None, offset)
    if is_empty and source.documents:
        source.notices[EMPTY] += 1


def read_lines(source: Source) -> Iterator[Document]:
    return (Document(line, "text" if source.documents else "line") for _, line in source.lines())


def read_tokens(source: Source) -> Iterator[Graph | InputError]:
    return each(source, source.lines(), _parse_tokens)


def _parse_tokens(line: str) -> Graph:
    words = fields(line)
    check_words(words)
    return Graph(words)


def render_line(graph: Graph, number: int) -> str:
    text = " ".join(graph.words) if graph.text is None else graph.text
    return " ".join(text.splitlines()) + "\n"


def render_text(graph: Graph, number: int) -> str:
    """A paragraph for each sentence, so that even one with no full stop ends where it did."""
    return render_line(graph, number) + "\n"


def render_tokens(graph: Graph, number: int) -> str:
    return " ".join(map(as_field, graph.words)) + "\n"
