"""The spaCy component that `nlp.add_pipe("graphparse")` makes.

spaCy imports this module, by entry point, for every pipeline, so importing it claims no extension names.

Each graph is stored as a JSON string on its first token, with positions in characters from there. So it
survives whatever keeps a token's user data: `DocBin`, `Doc.from_docs`, other processes, later merges.

`Span.as_doc` copies the data of the tokens outside the span too, and `Doc.from_docs` lays those on other
words. So a graph's key holds a digest of its text, which keeps it from replacing another graph, and a graph
counts only where the document has that text.
"""

import json
import tempfile
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

import graphparse
from graphparse.errors import import_extra
from graphparse.graph import Arc, Decoding, Graph

if TYPE_CHECKING:
    from graphparse.parsing.parser import Parser

spacy = import_extra("spacy", "spacy")

# spaCy 3.7 cannot read a factory whose annotations are strings, so these are real imports.
from spacy.language import Language  # noqa: E402
from spacy.tokens import Doc, Span, Token  # noqa: E402

_RECORD = "graphparse"
_MODEL_FILE = "model"

_Key = tuple[str, str, int, None]  # in `Doc.user_data`: "._.", a name, and the token's first character
_placed: WeakKeyDictionary[Doc, list[_Key]] = WeakKeyDictionary()


class Neighbour(NamedTuple):
    """The token at the other end of an arc."""

    token: Token
    label: str | None


class Component:
    """Parses each sentence of a document over the document's own tokens, leaving out whitespace."""

    def __init__(self, model: str | None = None):
        self._model = model
        self._parser: Parser | None = None
        register_extensions()

    @property
    def parser(self) -> "Parser":
        """Loaded on first use, since a saved pipeline has its own copy and the first path may be gone."""
        if self._parser is None:
            self._parser = graphparse.load(self._model)
        return self._parser

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for batch in spacy.util.minibatch(docs, batch_size):
            sentences = [tokens for doc in batch for tokens in _sentences(doc)]
            graphs = self.parser.parse_many(Graph([token.text for token in tokens]) for tokens in sentences)
            for doc in batch:  # an earlier run may have cut the sentences elsewhere
                _placed.pop(doc, None)
                for key in _keys(doc):
                    del doc.user_data[key]
            for tokens, graph in zip(sentences, graphs, strict=True):
                _store(graph, tokens)
            yield from batch

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self.parser.save(Path(path) / _MODEL_FILE)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "Component":
        self._parser = graphparse.load(Path(path) / _MODEL_FILE)
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            self.to_disk(folder)
            return (Path(folder) / _MODEL_FILE).read_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "Component":
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / _MODEL_FILE).write_bytes(data)
            return self.from_disk(folder)

    def __reduce__(self) -> tuple[Any, ...]:
        """Unpickle through the constructor, since a new process lacks the extensions."""
        return Component, (self._model,), {"_parser": self.parser}


@spacy.Language.factory("graphparse", default_config={"model": None}, assigns=["doc._.graphs"])
def make_component(nlp: Language, name: str, model: str | None) -> Component:
    return Component(model)


def register_extensions() -> None:
    """Define the `._` attributes of documents, spans and tokens.

    The component does this itself. Call it to read stored documents in a program that has no component.
    """
    tokens = spacy.tokens
    tokens.Doc.set_extension("graphs", getter=_graphs, force=True)
    tokens.Span.set_extension("graph", getter=_span_graph, force=True)
    for name, getter in (("arguments", _arguments), ("predicates", _predicates), ("category", _category)):
        tokens.Token.set_extension(name, getter=getter, force=True)


def _sentences(doc: Doc) -> list[list[Token]]:
    """A token's `is_sent_start` holds where the pipeline has set it. Our splitter decides the rest."""
    from graphparse.text import split_sentences

    marks = [token.is_sent_start for token in doc]
    starts = {graph.offset for graph in split_sentences(doc.text)} if None in marks else set()
    sentences: list[list[Token]] = [[]]
    for token, mark in zip(doc, marks, strict=True):
        if mark or (mark is None and token.idx in starts):
            sentences.append([])
        if token.text.strip():
            sentences[-1].append(token)
    return [tokens for tokens in sentences if tokens]


def _store(graph: Graph, tokens: list[Token]) -> None:
    first, last = tokens[0], tokens[-1]
    text = first.doc[first.i : last.i + 1].text
    record = {
        "words": graph.words,
        "tags": graph.tags,
        "categories": graph.categories,
        "arcs": graph.arcs,
        "tops": graph.tops,
        "decoding": graph.decoding,
        "text": text,
        "spans": [(token.idx - first.idx, token.idx - first.idx + len(token)) for token in tokens],
    }
    name = f"{_RECORD}:{zlib.crc32(text.encode()):x}"
    first.doc.user_data["._.", name, first.idx, None] = json.dumps(record)


def _restore(doc: Doc, key: _Key) -> Graph:
    graph = Graph(**json.loads(doc.user_data[key]), offset=key[2])
    graph.arcs = [Arc(*arc) for arc in graph.arcs]
    graph.spans = [(start, end) for start, end in graph.spans or ()]
    graph.decoding = Decoding(*graph.decoding) if graph.decoding else None
    return graph


def _graphs(doc: Doc) -> list[Graph]:
    return [_restore(doc, key) for key in _own_keys(doc) if key in doc.user_data]


def _keys(doc: Doc) -> list[_Key]:
    extensions = (key for key in doc.user_data if isinstance(key, tuple) and len(key) == 4)
    return [key for key in extensions if str(key[1]).partition(":")[0] == _RECORD]


def _own_keys(doc: Doc) -> list[_Key]:
    """The keys of the graphs that lie on their own text, in order. Of two that overlap, the first stays."""
    if not _placed.get(doc):
        texts = {key: json.loads(doc.user_data[key])["text"] for key in _keys(doc)}
        whole, end = doc.text if texts else "", 0
        _placed[doc] = []
        for key in sorted(texts, key=lambda key: (key[2], -len(texts[key]))):
            if key[2] >= end and whole.startswith(texts[key], key[2]):
                _placed[doc].append(key)
                end = key[2] + len(texts[key])
    return _placed[doc]


def _span_graph(span: Span) -> Graph | None:
    """The graph of the sentence in which the span's first word lies."""
    return next((_locate(token)[0] for token in span if token.text.strip()), None)


def _locate(token: Token) -> tuple[Graph | None, list[int]]:
    """A token's graph and its words there, of which a token merged after parsing has several."""
    keys, end = _own_keys(token.doc), token.idx + len(token)
    place = bisect_left(keys, end, key=lambda key: key[2]) - 1
    if place < 0 or keys[place] not in token.doc.user_data:
        return None, []
    graph, offset = _restore(token.doc, keys[place]), keys[place][2]
    words = [word for word, (at, _) in enumerate(graph.spans or ()) if token.idx <= offset + at < end]
    return (graph if token.idx < offset + len(graph.text or "") else None), words


def _category(token: Token) -> str | None:
    graph, words = _locate(token)
    return graph.categories[words[-1]] if graph and graph.categories and words else None


def _arguments(token: Token) -> list[Neighbour]:
    return _neighbours(token, outgoing=True)


def _predicates(token: Token) -> list[Neighbour]:
    return _neighbours(token, outgoing=False)


def _neighbours(token: Token, *, outgoing: bool) -> list[Neighbour]:
    graph, words = _locate(token)
    if graph is None or graph.spans is None or graph.offset is None:
        return []
    found = []
    for arc in graph.arcs:
        near, far = (arc.predicate, arc.argument) if outgoing else (arc.argument, arc.predicate)
        if near in words and far not in words:
            start = graph.offset + graph.spans[far][0]
            if span := token.doc.char_span(start, start + 1, alignment_mode="expand"):
                found.append(Neighbour(span[0], arc.label))
    found.sort(key=lambda neighbour: (neighbour.token.i, neighbour.label or ""))
    return [neighbour for neighbour, _ in groupby(found)]
