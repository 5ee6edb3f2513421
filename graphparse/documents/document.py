"""Text that has been read but not yet split or tokenised, so that whoever parses it can do that too."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import fields
from functools import partial
from itertools import chain
from typing import Any, Literal, NamedTuple

from graphparse.documents import html
from graphparse.documents.prose import LESS_THAN, Prose
from graphparse.files.source import MAX_DOCUMENT, Source
from graphparse.graph import ANNOTATION, Graph
from graphparse.text import split_sentences, tokenise
from graphparse.text.abbreviations import own_forms
from graphparse.text.sentences import passages, tokenised

SOURCE_SPANS = "source_spans"  # the key of `Graph.extra` for where the words lie among the markup
EMPTY = "document{s} with no text"

# Scraped records often keep their tags. Prose about HTML seldom has a closing one, or an unspaced break.
_LEFT_OVER = re.compile(r"(?i)<(?:/(?:a|b|div|em|h\d|i|li|p|span|strong)>|br ?/>|(?<=\S<)br>)")
# Around those tags it may be plain text, in which "x<y" opens none.
_NO_TAG = re.compile(r"""<(?!!|/?[A-Za-z][\w:]*(?:\s+[\w:-]+=(?:"[^"<]*"|'[^'<]*'|[^\s<>"']+))*\s*/?>)""")
_ESCAPED = re.compile(r"&(?:#\d+|#[xX][0-9a-fA-F]+|amp|apos|quot|[lg]t|nbsp|[lr][sd]quo|[mn]dash);")
_FIELDS = frozenset(field.name for field in fields(Graph)) - {"extra"}


class Document(NamedTuple):
    """A file's text or a record's, or a part of it.

    Attributes:
        form: "text", "markdown" and "html" are split into sentences. A "passage" lies between two
            sentence ends of a long text. A "line" is one sentence.
        id: The record's own.
        columns: The record's other values.
        offset: Where a passage starts in its file.
    """

    text: str
    form: Literal["text", "markdown", "html", "passage", "line"] = "text"
    id: str | int | None = None
    columns: dict[str, Any] | None = None
    offset: int = 0


def running_text(chunks: Iterable[str], source: Source) -> Iterator[Document]:
    """A text of any length, as passages."""
    is_empty = True
    for offset, passage in passages(chunks, source.abbreviations):
        if passage and not passage.isspace():
            is_empty = False
            yield Document(passage, "passage", None, None, offset)
    if is_empty and source.documents:
        source.notices[EMPTY] += 1


def read_page(form: Literal["markdown", "html"], source: Source) -> Iterator[Document]:
    chunks, size = [], 0
    for chunk in source.chunks():
        chunks.append(chunk)
        if (size := size + len(chunk)) > MAX_DOCUMENT:
            raise source.error(f"the document is over the limit of {MAX_DOCUMENT:,} characters")
    yield Document("".join(chunks), form)


read_markdown, read_html = partial(read_page, "markdown"), partial(read_page, "html")


def sentences(document: Document, abbreviations: Collection[str], notices: Counter[str]) -> Iterator[Graph]:
    if document.form == "passage":
        return tokenised(document.offset, document.text, own_forms(abbreviations))
    if document.form == "line":
        return iter([_unsplit(document, own_forms(abbreviations))])
    return _split(document, abbreviations, notices)


def _unsplit(document: Document, own: frozenset[str]) -> Graph:
    words, spans = tokenise(document.text, own)
    graph = Graph(words, text=document.text, spans=spans, extra=apart_from(_FIELDS, document.columns or {}))
    if document.id is not None:
        graph.id = str(document.id)
        if isinstance(document.id, int):  # so that it is a number again on output
            graph.extra["id"] = document.id
    return graph


def _split(document: Document, abbreviations: Collection[str], notices: Counter[str]) -> Iterator[Graph]:
    extra, count = apart_from({*_FIELDS, SOURCE_SPANS, ANNOTATION}, document.columns or {}), 0
    if (blocks := _blocks(document)) is None:
        graphs = split_sentences(document.text, abbreviations)
    else:
        parts = (_in_markup(prose, document.text, abbreviations) for prose in blocks if prose.last)
        graphs = chain.from_iterable(parts)
    for count, graph in enumerate(graphs, 1):
        graph.extra |= extra
        if document.id is not None:
            graph.id = f"{document.id}-{count}"
            graph.extra.setdefault("document", document.id)
        yield graph
    if not count:
        notices[EMPTY] += 1


def _blocks(document: Document) -> Iterable[Prose] | None:
    """None for a text that has no markup."""
    text = document.text
    if document.form == "markdown":
        from graphparse.documents import markdown  # so that other text does not wait for its library

        return markdown.blocks(text)
    if document.form == "html":
        return html.blocks(text)
    if _LEFT_OVER.search(text):
        return html.blocks(html.open_tags_as_text(_NO_TAG.sub(LESS_THAN, text)))
    if not _ESCAPED.search(text):
        return None
    prose = Prose()
    prose.add_html(text, 0)
    return [prose]


def _in_markup(prose: Prose, document: str, abbreviations: Collection[str]) -> Iterator[Graph]:
    """Inline code is split and tokenised as a stand-in of the same length, which makes it one word."""
    text, parts, done = prose.text, list[str](), 0
    for start, end in (span for span in prose.code if text[slice(*span)].strip()):
        parts += text[done:start], "X" * (end - start) if end - start > 1 else "0"  # X. would be an initial
        done = end
    for graph in split_sentences("".join(parts) + text[done:], abbreviations):
        first, spans = graph.offset or 0, graph.spans or []
        if prose.code:
            stand_in, graph.text = graph.text or "", text[first : first + len(graph.text or "")]
            graph.words = [
                word if stand_in[start:end] == graph.text[start:end] else graph.text[start:end]
                for word, (start, end) in zip(graph.words, spans, strict=True)
            ]
        graph.offset, end = prose.origin(first, first + len(graph.text or ""))
        if document[graph.offset : end] != graph.text:
            graph.extra[SOURCE_SPANS] = [list(prose.origin(first + s, first + e)) for s, e in spans]
        yield graph


def apart_from(reserved: Collection[str], columns: Mapping[str, Any]) -> dict[str, Any]:
    """The columns, with `input_` before each name that is reserved."""

    def free(name: str) -> str:
        if name in reserved:
            while name in reserved or name in columns:
                name = f"input_{name}"
        return name

    return {free(name): value for name, value in columns.items()}
