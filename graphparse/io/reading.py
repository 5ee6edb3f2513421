"""From paths and streams to graphs: choosing the format, skipping bad sentences, reporting."""

import codecs
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import IO, Any, NamedTuple

from graphparse.documents.document import Document, sentences
from graphparse.errors import InputError, SettingsError, warn
from graphparse.files.atomic import PathLike
from graphparse.files.source import Source, is_live
from graphparse.graph import Graph
from graphparse.io.folders import Sections, files_of, parse_sections, section_of, section_of_file
from graphparse.io.registry import FORMATS, READABLE, Format, named
from graphparse.io.sniffing import format_of
from graphparse.text.abbreviations import own_forms

Readable = PathLike | IO[Any]

_UNDERIVABLE = "cannot derive arcs: the sentence has no CCG derivation"


def read(
    source: Readable | Iterable[Readable],
    format: str | None = None,
    *,
    encoding: str | None = None,
    sections: Sections | None = None,
    derive: bool = False,
    skip_invalid: bool = False,
    exclude: Iterable[PathLike] = (),
    documents: bool = False,
    column: str | None = None,
    header: int | None = None,
    keep: Iterable[str] = (),
    from_trees: bool = False,
    abbreviations: Iterable[str] = (),
) -> Iterator[Graph]:
    """Read sentences lazily, in order, from any of the formats.

    Args:
        source: A file, a folder, "-" for standard input, an open stream, or a list of these.
        format: The format's name. By default each file's extension decides, else its content.
        encoding: For files that are not UTF-8 and have no byte-order mark.
        sections: The treebank sections to keep, such as "02-21".
        derive: Extract arcs from CCG derivations even where the source lists arcs.
        skip_invalid: Warn of a malformed sentence and go on, instead of raising `InputError`.
        exclude: Files or folders that no folder stands for, such as the output.
        documents: Split each JSON record, or each of `lines`, into sentences, as a table's rows always are.
        column: The column or key that holds the text. It implies `documents`.
        header: The line of a table's header, from 1, or 0 if it has none.
        keep: Columns to copy to each sentence of their record, however long their values are.
        from_trees: Convert English trees, UD or Penn, to CCG derivations and their arcs.
        abbreviations: Words whose full stop is their own, besides the built-in ones.

    Returns:
        An iterator over a graph for each sentence.

    Raises:
        InputError: A file is missing, which the call itself reports, or is malformed.
        SettingsError: An argument has a value that cannot work.

    Example:
        >>> import io
        >>> [graph.tags for graph in graphparse.read(io.StringIO("Prices/NNS rose/VBD"))]
        [['NNS', 'VBD']]
    """
    input = Input(format, encoding, sections, derive, skip_invalid, documents, column, header, keep)
    input = replace(input, from_trees=from_trees, abbreviations=abbreviations)
    return input.of(source, exclude, as_corpus=not (documents or column)).graphs()


class Entry(NamedTuple):
    """A sentence, or text that is yet to be split into sentences, and where it comes from.

    Attributes:
        document: The record's id, else its number. A file that has no records is document 1.
        columns: The record's other values, if it is a row of a table or a JSON object.
    """

    content: Graph | Document
    source: str | None
    document: str | int
    columns: dict[str, Any] | None


@dataclass
class Input:
    """What to read and how. The first fields are the arguments of `read`."""

    format: str | None = None
    encoding: str | None = None
    sections: Sections | None = None
    derive: bool = False
    skip_invalid: bool = False
    documents: bool = False
    column: str | None = None
    header: int | None = None
    keep: Any = ()
    from_trees: bool = False
    abbreviations: Any = ()
    origins: Sequence[Path | IO[Any]] = ()
    name: str | None = None  # what entries call their source, if not its path
    notices: Counter[str] = field(default_factory=Counter, init=False)
    _reached: tuple[int, Source] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.sections = parse_sections(self.sections)
        self.format = self.format and named(self.format, READABLE).name
        _check_encoding(self.encoding)
        if not isinstance(self.abbreviations, str):
            self.abbreviations = tuple(self.abbreviations)
        own_forms(self.abbreviations)
        if not isinstance(self.column, str | None):
            raise SettingsError(f"column must be a name, not {self.column!r}")
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            raise SettingsError(f"header must be a line's number, or 0 for none, not {self.header!r}")
        self.keep = tuple(_as_list(self.keep))
        self.documents = self.documents or self.column is not None

    @property
    def is_live(self) -> bool:
        """Whether some of it is a pipe or terminal, whose writer may be waiting for each answer."""
        return any(map(is_live, self.origins))

    def settings(self) -> dict[str, Any]:
        """The fields that say how to read."""
        names = [field.name for field in fields(self)]
        return {name: getattr(self, name) for name in names[: names.index("origins")]}

    def of(self, source: Any, exclude: Iterable[PathLike] = (), *, as_corpus: bool = False) -> "Input":
        """These settings for some sources. `as_corpus` prefers a folder's treebank to the texts beside it."""
        origins: list[Any] = []
        for item in _as_list(source):
            if item == "-":
                if sys.stdin is None:
                    raise InputError("standard input is closed")
                origins.append(getattr(sys.stdin, "buffer", sys.stdin))
            elif isinstance(item, str | os.PathLike):
                origins += files_of(
                    item, self.format, self.sections, _as_list(exclude), as_corpus, self.column
                )
            elif hasattr(item, "read"):
                origins.append(item)
            else:
                raise SettingsError(f"a source is a path or an open stream, not {type(item).__name__}")
        return replace(self, origins=origins)

    def graphs(self) -> Iterator[Graph]:
        for entry in self.entries():
            yield from self.sentences(entry, self.notices)
        report(self.notices)

    def entries(self) -> Iterator[Entry]:
        """Read with as little work as finds every error, so that other processes can do the rest."""
        wanted, chosen = FORMATS.get(self.format or ""), parse_sections(self.sections)
        asked = {name: getattr(self, name) for name in ("derive", "documents", "column", "header", "keep")}
        asked["abbreviations"] = own_forms(self.abbreviations)
        for index, origin in enumerate(self.origins):
            source = Source(origin, self.encoding, notices=self.notices, **asked)
            self._reached = index, source
            items = _entries(source, wanted, chosen, self.name or source.name)
            for item in (_converted(item, source) for item in items) if self.from_trees else items:
                if isinstance(item, Entry):
                    yield item
                elif self.skip_invalid:
                    warn(f"{item} (skipped)")
                    self.notices["skipped as malformed"] += 1
                else:
                    raise item

    def sentences(self, entry: Entry, notices: Counter[str]) -> Iterable[Graph]:
        content = entry.content
        return [content] if isinstance(content, Graph) else sentences(content, self.abbreviations, notices)

    @property
    def position(self) -> tuple[int, int]:
        """How many of the origins are done, and how many bytes of the next."""
        return (self._reached[0], self._reached[1].position) if self._reached else (0, 0)


def report(notices: Counter[str]) -> None:
    """A notice is about sentences, unless it has its own noun, with {s} for the plural."""
    for notice, count in notices.items():
        line = notice if "{s}" in notice else f"sentence{{s}} {notice}"
        warn(f"{count} {line.replace('{s}', '' if count == 1 else 's')}")


def _check_encoding(encoding: str | None) -> None:
    try:
        if encoding is not None:
            "".encode(codecs.lookup(encoding).name)
    except (LookupError, ValueError):
        raise SettingsError(f"unknown encoding {encoding!r}; try one like utf-8 or cp1252") from None


def _as_list(source: Any) -> list[Any]:
    single = isinstance(source, str | bytes) or hasattr(source, "read") or not isinstance(source, Iterable)
    return [source] if single else list(source)


def _entries(
    source: Source, format: Format | None, sections: frozenset[int] | None, label: str
) -> Iterator[Entry | InputError]:
    format, guessed = (format, False) if format else format_of(source)
    hint = f" (read as {format.name}; use --from if that is wrong)" if guessed else ""
    for number, item in enumerate(format.read(source), 1):
        if isinstance(item, InputError):
            yield InputError(item.cause + hint, item.file, item.line)
        elif sections is not None and _section(item.id, source) not in sections:
            continue
        elif isinstance(item, Graph):
            graph = _with_arcs(item, source, format)
            name = number if item.id is None else item.extra.get("id", item.id)
            columns = item.extra if format.name == "jsonl" else None
            yield graph if isinstance(graph, InputError) else Entry(graph, label, name, columns)
        elif source.derive and item.text.strip():
            yield source.error(_UNDERIVABLE, source.line)
        else:
            number = 1 if item.form == "passage" else number
            yield Entry(item, label, number if item.id is None else item.id, item.columns)


def _converted(item: Entry | InputError, source: Source) -> Entry | InputError:
    from graphparse.from_trees import convert, failure  # builds the grammar's tables, which few reads need

    if isinstance(item, InputError):
        return item
    if not isinstance(item.content, Graph):
        cause = "this is text, with no tree to convert; trees are read from CoNLL-U or Penn brackets"
        return source.error(cause, source.line)
    try:
        graph = convert(item.content)
    except InputError as error:
        return source.error(error.cause, source.line)
    if reason := failure(graph):
        source.notices[f"not converted: {reason}"] += 1
    return item._replace(content=graph)


def _with_arcs(graph: Graph, source: Source, format: Format) -> Graph | InputError:
    asked = source.derive and format.reader != FORMATS["auto"].reader  # that one has derived them already
    if not graph.words or not (asked or (format.derived_arcs and not graph.arcs)):
        return graph
    if graph.derivation is not None:
        return with_derived_arcs(graph, source, source.line)
    if not (format.derived_arcs or graph.arcs or graph.decoding):
        return source.error(_UNDERIVABLE, source.line)
    source.notices["with no CCG derivation to take arcs from"] += 1
    return graph


def _section(name: str | int | None, source: Source) -> int:
    """A file may hold many sections, so the sentence's own id comes first."""
    section = section_of(str(name)) if name and len(str(name)) > 3 else None
    if section is None and source.path:
        section = section_of_file(source.path)
    if section is None:
        raise source.error(
            "cannot choose sections: neither the file's name nor the ids give one", source.line
        )
    return section


def with_derived_arcs(graph: Graph, source: Source, line: int) -> Graph | InputError:
    from graphparse.ccg.dependencies import derive  # builds the grammar's tables, which few reads need

    try:
        graph.arcs = derive(graph)
    except InputError as error:
        return source.error(error.cause, line)
    return graph
