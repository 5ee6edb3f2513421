"""From paths and streams to graphs: choosing the format, skipping bad sentences, reporting."""

import codecs
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import IO, Any

from graphparse.errors import InputError, SettingsError, warn
from graphparse.files import PathLike
from graphparse.formats.folders import Sections, corpus_files, parse_sections, section_of, section_of_file
from graphparse.formats.registry import READABLE, Format, named
from graphparse.formats.sniffing import format_of, unlike_prose
from graphparse.formats.source import OPENING, Source
from graphparse.graph import Graph

Readable = PathLike | IO[Any]


def read(
    source: Readable | Iterable[Readable],
    format: str | None = None,
    *,
    encoding: str | None = None,
    sections: Sections | None = None,
    derive: bool = False,
    skip_invalid: bool = False,
    exclude: Iterable[PathLike] = (),
) -> Iterator[Graph]:
    """Read sentences lazily, in order. A missing file is reported by the call itself.

    Args:
        source: A file, a folder, "-" for standard input, an open stream, or a list of these.
        format: A name from `FORMATS`. By default each file's extension decides, else its content.
        encoding: For files that are neither UTF-8 nor UTF-16.
        sections: The treebank sections to keep, such as "02-21".
        derive: Extract arcs from CCG derivations even where the source lists arcs.
        skip_invalid: Warn of a malformed sentence and go on, instead of raising `InputError`.
        exclude: Files or folders that no folder stands for, such as the output.
    """
    wanted = named(format, READABLE) if format else None
    chosen = parse_sections(sections)
    _check_encoding(encoding)
    excluded = _as_list(exclude)
    origins = [origin for item in _as_list(source) for origin in _expand(item, format, chosen, excluded)]

    def graphs() -> Iterator[Graph]:
        notices = Counter[str]()
        for origin in origins:
            opened = Source(origin, encoding, derive=derive, notices=notices)
            for item in _sentences(opened, wanted, chosen):
                if isinstance(item, Graph):
                    yield item
                elif skip_invalid:
                    warn(f"{item} (skipped)")
                    notices["skipped as malformed"] += 1
                else:
                    raise item
        report(notices)

    return graphs()


def report(notices: Counter[str]) -> None:
    for notice, count in notices.items():
        warn(f"{count} sentence{'' if count == 1 else 's'} {notice}")


def _check_encoding(encoding: str | None) -> None:
    try:
        if encoding is not None:
            "".encode(codecs.lookup(encoding).name)
    except (LookupError, ValueError):
        raise SettingsError(f"unknown encoding {encoding!r}; try one like utf-8 or cp1252") from None


def _as_list(source: Any) -> list[Any]:
    single = isinstance(source, str | bytes) or hasattr(source, "read") or not isinstance(source, Iterable)
    return [source] if single else list(source)


def _expand(item: Any, format: str | None, sections: frozenset[int] | None, exclude: list[Any]) -> list[Any]:
    if item == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return [getattr(sys.stdin, "buffer", sys.stdin)]
    if isinstance(item, str | os.PathLike):
        return corpus_files(item, format, sections, exclude=exclude)
    if hasattr(item, "read"):
        return [item]
    raise SettingsError(f"a source is a path or an open stream, not {type(item).__name__}")


def _sentences(
    source: Source, format: Format | None, sections: frozenset[int] | None
) -> Iterator[Graph | InputError]:
    format, guessed = (format, False) if format else format_of(source)
    hint = f" (read as {format.name}; use --from if that is wrong)" if guessed else ""
    items = format.read(source)
    for item in _doubting_prose(items, source) if guessed and format.name == "text" else items:
        if isinstance(item, InputError):
            yield InputError(item.cause + hint, item.file, item.line)
        elif sections is None or _section(item, source) in sections:
            yield _with_arcs(item, source, format)


def _doubting_prose(items: Iterator[Graph | InputError], source: Source) -> Iterator[Graph | InputError]:
    """Judge the opening lines once they have passed, so that a pipe need not wait for them."""
    for item in items:
        yield item
        if len(source.opening) == OPENING:
            break
    if shape := unlike_prose(source.opening):
        warn(f"{source.name} is read as prose but looks like {shape}; name its format with --from")
    yield from items


def _with_arcs(graph: Graph, source: Source, format: Format) -> Graph | InputError:
    asked = source.derive and format.name != "auto"  # that reader has derived them already
    if not graph.words or not (asked or format.derived_arcs):
        return graph
    if graph.derivation is not None:
        return with_derived_arcs(graph, source, source.line)
    if not (format.derived_arcs or graph.arcs or graph.decoding):
        return source.error("cannot derive arcs: the sentence has no CCG derivation", source.line)
    source.notices["with no CCG derivation to take arcs from"] += 1
    return graph


def _section(graph: Graph, source: Source) -> int:
    """A file may hold many sections, so the sentence's own id comes first."""
    section = section_of(graph.id) if graph.id and len(graph.id) > 3 else None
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
