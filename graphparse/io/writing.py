"""From graphs to files and streams, as UTF-8 whatever the locale."""

import codecs
import io
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from graphparse.errors import InputError, SettingsError, warn
from graphparse.files import foreign
from graphparse.files.atomic import PathLike, atomic_write
from graphparse.files.compression import COMPRESSIONS, compression_suffix, unzipped
from graphparse.formats.ccg.analyses import with_fragments_joined
from graphparse.formats.ccg.outcomes import is_failure
from graphparse.formats.graphs.jsonl import checked
from graphparse.graph import Graph
from graphparse.io.reading import report
from graphparse.io.registry import FORMATS, WRITABLE, Format, by_extension, named

_TABLES = ("csv", "tsv")
_OF_CATEGORIES = ("parg", "candc-deps")
_WITHOUT_EMPTY = {"text", "parg", "sdp", "sdp2014", "conllu", "conllu-ud", "pmb", "prolog", "candc-xml"}


def write(
    graphs: Graph | Iterable[Graph],
    target: PathLike | IO[Any],
    format: str | None = None,
    *,
    flush: bool = False,
    join_fragments: bool = False,
) -> int:
    """Write graphs as they come, in any of the formats.

    Args:
        graphs: One graph, or any number of them.
        target: A path, "-" for standard output, or an open stream. A file appears only once it is
            complete, and is compressed if its name ends in .gz, .bz2, .xz or .zst. An AUTO file gets a
            PARG file beside it.
        format: The format's name. By default the extension decides, else it is JSON Lines.
        flush: Pass each sentence on at once, for a reader at the other end of a pipe.
        join_fragments: Write one tree for a derivation that is in fragments. The arcs stay as they are.

    Returns:
        How many sentences were written.

    Raises:
        InputError: A graph makes no sense or lacks what the format needs, or the file cannot be written.
        SettingsError: The format is unknown, or the target would replace an unrelated PARG file.

    Example:
        >>> graphparse.write(graphparse.Graph(["Prices", "rose"], ["NNS", "VBD"]), "prices.tagged")
        1
    """
    destination, count = Destination(target, format, join_fragments), 0
    check_arcs_file(destination.path, destination.format)
    with destination.opened(flush) as put:
        for position, graph in enumerate([graphs] if isinstance(graphs, Graph) else graphs, 1):
            if not isinstance(graph, Graph):
                raise SettingsError(f"write takes graphs, then the target; it got a {type(graph).__name__}")
            put(drafts := destination.drafts(graph, position, check=True))
            count += drafts[0].written
    return count


class Draft(NamedTuple):
    """Sentences in one format, as UTF-8. A file's header comes from the `first` that is written."""

    data: bytes
    first: Graph | None
    written: int
    left_out: int

    @classmethod
    def joined(cls, drafts: Iterable["Draft"]) -> "Draft":
        data, graphs, written, left_out = zip(*drafts, strict=True)
        return cls(b"".join(data), next(filter(None, graphs), None), sum(written), sum(left_out))


class Destination:
    """Where graphs go. Rendering is apart from writing, so that other processes can do it."""

    def __init__(self, target: PathLike | IO[Any], format: str | None, join_fragments: bool = False):
        self.path = Path(target) if isinstance(target, str | os.PathLike) and target != "-" else None
        self.format = output_format(self.path, format)
        self._join_fragments = join_fragments
        self._files = [(self.format, target), *_arcs_file(self.format, self.path)]

    def drafts(self, graph: Graph, position: int, check: bool = False) -> list[Draft]:
        """The sentence for each file. Only a graph that a user may have built needs the check."""
        try:
            graph = checked(graph) if check else graph
            if is_failure(graph) and (self.format.needs_derivation or self.format.name in _OF_CATEGORIES):
                graph = Graph([], id=graph.id, extra=graph.extra)  # a tree that was not converted has words
            graph = with_fragments_joined(graph) if self._join_fragments else graph
            return [_draft(graph, position, row) for row, _ in self._files]
        except InputError as error:
            name = f"{position} ({graph.id})" if isinstance(graph.id, str) and graph.id else position
            raise InputError(f"cannot write sentence {name} as {self.format.name}: {error.cause}") from None

    @contextmanager
    def opened(self, flush: bool) -> Iterator[Callable[[list[Draft]], None]]:
        """Gives the function that adds a draft to each file."""
        if self.path and _names_another_kind(self.path, self.format):
            warn(f"{self.path} is written as {self.format.name}, though its name says otherwise")
        written = left_out = 0

        def put(drafts: list[Draft]) -> None:
            nonlocal written, left_out
            if not drafts:
                return
            if drafts[0].first and not written:
                writers[0](encoded(self.format.ends(drafts[0].first)[0]))
            written += drafts[0].written
            left_out += drafts[0].left_out
            for writer, draft in zip(writers, drafts, strict=False):
                writer(draft.data)

        with ExitStack() as stack:
            streams = [stack.enter_context(open_output(place, row.name)) for row, place in self._files]
            writers = [writer_of(stream, flush) for stream in streams]
            yield put
            opening, closing = self.format.ends(None)
            writers[0](encoded(closing if written else opening + closing))
        if left_out:
            report(Counter({f"left out: {self.format.name} cannot hold an empty sentence": left_out}))


def output_format(path: Path | None, name: str | None) -> Format:
    """The format that is named, else the extension's, else JSON Lines if the extension means nothing."""
    if name:
        return named(name, WRITABLE)
    format = (path and by_extension(path, WRITABLE)) or FORMATS["jsonl"]
    if path and (format.renderer is None or _names_another_kind(path, format)):
        advice = f"end the name in .jsonl or another format's, then perhaps {', '.join(COMPRESSIONS)}"
        raise SettingsError(f"{path}: cannot write a {unzipped(path).suffix} file; {advice}")
    return format


def _names_another_kind(path: Path, format: Format) -> bool:
    """Formats with one reader, such as the two years of SDP, go by one extension."""
    suffix, row = unzipped(path).suffix.lower(), by_extension(path, (format.name,))
    if row is None:
        return suffix in foreign.EXTENSIONS
    return row is not format and (row.reader is None or row.reader != format.reader)


def written_files(target: PathLike, format: str) -> list[PathLike]:
    """The target, and whatever `write` puts beside it."""
    path = None if target == "-" else Path(target)
    return [target, *(beside for _, beside in _arcs_file(FORMATS.get(format), path))]


def encoded(text: str) -> bytes:
    """A lone surrogate has no UTF-8 form. Its backslash escape is also its JSON form."""
    return text.encode(errors="backslashreplace")


def writer_of(stream: IO[Any], flush: bool) -> Callable[[bytes], None]:
    """A function that writes UTF-8 to a stream of either bytes or text."""
    binary = not isinstance(stream, io.TextIOBase) and not hasattr(stream, "encoding")

    def put(data: bytes) -> None:
        stream.write(data if binary else data.decode())
        if flush:
            stream.flush()

    return put


def _draft(graph: Graph, position: int, format: Format) -> Draft:
    if not graph.words and format.name in _WITHOUT_EMPTY:
        return Draft(b"", None, 0, 1)
    return Draft(encoded(format.render(graph, position)), graph, 1, 0)


def _arcs_file(format: Format | None, path: Path | None) -> list[tuple[Format, Path]]:
    """AUTO has no place for arcs, so they go where its reader looks first."""
    if format is None or format.reader != FORMATS["auto"].reader or path is None or not path.name:
        return []
    is_device = path.exists() and (not path.is_file() or path.absolute().parts[1] in ("dev", "proc"))
    beside = path.with_name(f"{unzipped(path).stem}.parg{compression_suffix(path)}")
    return [] if is_device or beside == path else [(FORMATS["parg"], beside)]


def check_arcs_file(path: Path | None, format: Format) -> None:
    """Refuse to replace a PARG file that belongs to no AUTO file of the target's name."""
    for _, beside in _arcs_file(format, path):
        if beside.exists() and path and not path.exists():
            raise SettingsError(f"the arcs of {path} would overwrite {beside}; choose another name")


@contextmanager
def open_output(target: Any, format: str) -> Iterator[Any]:
    if target == "-":
        sys.stdout.flush()
        target = getattr(sys.stdout, "buffer", sys.stdout)
    if hasattr(target, "write"):
        try:
            yield target
        finally:
            target.flush()
    elif not isinstance(target, str | os.PathLike):
        raise SettingsError(f"a target is a path or an open stream, not {type(target).__name__}")
    elif suffix := compression_suffix(Path(target)):
        from xopen import xopen

        level = 6 if suffix == ".gz" else None  # gzip's own default; xopen's makes larger files
        with atomic_write(target) as file, xopen(file, "wb", level, threads=0, format=suffix[1:]) as stream:
            yield stream
    else:
        is_table = format in _TABLES and Path(target).suffix.lower()[1:] in _TABLES
        with atomic_write(target) as file:
            if is_table and file.seekable():
                file.write(codecs.BOM_UTF8)  # without it, Excel reads the file in the system's code page
            yield file
