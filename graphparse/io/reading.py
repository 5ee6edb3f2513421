"""From paths and streams to graphs: choosing the format, skipping bad sentences, reporting."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any, NamedTuple

from graphparse.documents.document import Document, sentences
from graphparse.errors import InputError, SettingsError, warn
from graphparse.files.atomic import PathLike
from graphparse.files.source import Source, is_live
from graphparse.graph import Graph
from graphparse.io.folders import Sections, corpus_files, listed, parse_sections, section_of, section_of_file
from graphparse.io.registry import FORMATS, READABLE, Format, named
from graphparse.io.sniffing import format_of
from graphparse.text.abbreviations import own_forms

Readable = PathLike | IO[Any]

_UNDERIVABLE = "cannot derive arcs: the sentence has no CCG derivation"
_TREELESS = "this is text, with no tree to convert; trees are read from CoNLL-U or Penn brackets"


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
    settings = format, encoding, sections, derive, skip_invalid, documents, column, header, keep
    input = Input(*settings, from_trees, abbreviations)
    return input.of(source, exclude, documents=input.documents).graphs()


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
    sections: Any = None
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
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, ValueError):
            raise SettingsError(f"unknown encoding {self.encoding!r}; try one like utf-8 or cp1252") from None
        if not isinstance(self.abbreviations, str):
            self.abbreviations = tuple(self.abbreviations)
        own_forms(self.abbreviations)
        if not isinstance(self.column, str | None):
            raise SettingsError(f"column must be a name, not {self.column!r}")
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            raise SettingsError(f"header must be a line's number, or 0 for none, not {self.header!r}")
        self.keep = tuple(listed(self.keep))
        self.documents = self.documents or self.column is not None

    @property
    def is_live(self) -> bool:
        """Whether some of it is a pipe or terminal, whose writer may be waiting for each answer."""
        return any(map(is_live, self.origins))

    def of(self, source: Any, exclude: Iterable[PathLike] = (), *, documents: bool = True) -> "Input":
        """These settings for some sources. The other arguments are those of `corpus_files`."""
        choice: dict[str, Any] = {"exclude": listed(exclude), "documents": documents, "column": self.column}
        origins: list[Any] = []
        for item in listed(source):
            if item == "-":
                if sys.stdin is None:
                    raise InputError("standard input is closed")
                origins.append(getattr(sys.stdin, "buffer", sys.stdin))
            elif isinstance(item, str | os.PathLike):
                origins += corpus_files(item, self.format, self.sections, **choice)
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
        asked = {name: getattr(self, name) for name in ("derive", "documents", "column", "header", "keep")}
        asked["abbreviations"] = own_forms(self.abbreviations)
        for index, origin in enumerate(self.origins):
            source = Source(origin, self.encoding, notices=self.notices, **asked)
            self._reached = index, source
            for item in self._entries(source):
                if isinstance(item, Entry):
                    yield item
                elif self.skip_invalid:
                    warn(f"{item} (skipped)")
                    self.notices["skipped as malformed"] += 1
                else:
                    raise item

    def _entries(self, source: Source) -> Iterator[Entry | InputError]:
        format, guessed = (FORMATS[self.format], False) if self.format else format_of(source)
        hint = f" (read as {format.name}; use --from if that is wrong)" if guessed else ""
        for number, item in enumerate(format.read(source), 1):
            if isinstance(item, InputError):
                yield InputError(item.cause + hint, item.file, item.line)
            elif self.sections is None or _section(item.id, source) in self.sections:
                try:
                    yield self._entry(item, number, source, format)
                except InputError as error:
                    yield source.error(error.cause, source.line)

    def _entry(self, item: Graph | Document, number: int, source: Source, format: Format) -> Entry:
        label = self.name or source.name
        if isinstance(item, Graph):
            name = number if item.id is None else item.extra.get("id", item.id)
            columns = item.extra if format.name == "jsonl" else None
            _derive_arcs(item, source, format)
            return Entry(_converted(item, source) if self.from_trees else item, label, name, columns)
        if self.derive and item.text.strip():
            raise InputError(_UNDERIVABLE)
        if self.from_trees:
            raise InputError(_TREELESS)
        number = 1 if item.form == "passage" else number
        return Entry(item, label, number if item.id is None else item.id, item.columns)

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


def _converted(tree: Graph, source: Source) -> Graph:
    from graphparse.from_trees import convert, failure  # builds the grammar's tables, which few reads need

    graph = convert(tree)
    if reason := failure(graph):
        source.notices[f"not converted: {reason}"] += 1
    return graph


def _derive_arcs(graph: Graph, source: Source, format: Format) -> None:
    asked = source.derive and format.reader != FORMATS["auto"].reader  # that one has derived them already
    if not graph.words or not (asked or (format.derived_arcs and not graph.arcs)):
        return
    if graph.derivation is not None:
        from graphparse.ccg.dependencies import derive  # builds the grammar's tables, which few reads need

        graph.arcs = derive(graph)
    elif format.derived_arcs or graph.arcs or graph.decoding:
        source.notices["with no CCG derivation to take arcs from"] += 1
    else:
        raise InputError(_UNDERIVABLE)


def _section(name: str | int | None, source: Source) -> int:
    """A file may hold many sections, so the sentence's own id comes first."""
    section = section_of(str(name)) if name and len(str(name)) > 3 else None
    if section is None and source.path:
        section = section_of_file(source.path)
    if section is None:
        raise source.error("cannot choose sections: neither the file's name nor an id gives one", source.line)
    return section
