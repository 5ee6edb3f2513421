"""Text with no annotation: running `text`, raw `lines` and `tokens`."""

from collections.abc import Iterator

from graphparse.documents.document import Document, running_text
from graphparse.files.source import Source
from graphparse.formats.checks import as_field, fields
from graphparse.graph import Graph


def read_text(source: Source) -> Iterator[Document]:
    return running_text(source.chunks(), source)


def read_lines(source: Source) -> Iterator[Document]:
    return (Document(line, "text" if source.documents else "line") for _, line in source.lines())


def read_tokens(source: Source) -> Iterator[Graph]:
    return (Graph(fields(line)) for _, line in source.lines())


def render_line(graph: Graph, number: int) -> str:
    text = " ".join(graph.words) if graph.text is None else graph.text
    return " ".join(text.splitlines()) + "\n"


def render_text(graph: Graph, number: int) -> str:
    """A paragraph for each sentence, so that even one with no full stop ends where it did."""
    return render_line(graph, number) + "\n"


def render_tokens(graph: Graph, number: int) -> str:
    return " ".join(map(as_field, graph.words)) + "\n"
