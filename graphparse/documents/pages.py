"""Markdown and HTML files, each of which is one document."""

from collections.abc import Iterator

from graphparse.documents.document import Document
from graphparse.files.source import MAX_DOCUMENT, Source


def read_markdown(source: Source) -> Iterator[Document]:
    yield Document(_whole(source), "markdown")


def read_html(source: Source) -> Iterator[Document]:
    yield Document(_whole(source), "html")


def _whole(source: Source) -> str:
    chunks, size = [], 0
    for chunk in source.chunks():
        chunks.append(chunk)
        if (size := size + len(chunk)) > MAX_DOCUMENT:
            raise source.error(f"the document is over the limit of {MAX_DOCUMENT:,} characters")
    return "".join(chunks)
