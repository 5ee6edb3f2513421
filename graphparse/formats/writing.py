"""From graphs to files and streams, as UTF-8 whatever the locale."""

import gzip
import io
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from graphparse.errors import InputError, SettingsError
from graphparse.files import PathLike, atomic_write
from graphparse.formats.reading import report
from graphparse.formats.registry import FORMATS, WRITABLE, Format, by_extension, is_gzip, named, unzipped
from graphparse.graph import Graph


def write(
    graphs: Graph | Iterable[Graph],
    target: PathLike | IO[Any],
    format: str | None = None,
    *,
    flush: bool = False,
) -> int:
    """Write graphs as they come, and return how many were written.

    Args:
        target: A path, "-" for standard output, or an open stream. A file appears only once it is
            complete, and is gzipped if its name ends in .gz. An AUTO file gets a PARG file beside it.
        format: A name from `FORMATS`. By default the extension decides, else it is JSON Lines.
        flush: Pass each sentence on at once, for a reader at the other end of a pipe.
    """
    path = Path(target) if isinstance(target, str | os.PathLike) and target != "-" else None
    chosen = output_format(path, format)
    with ExitStack() as stack:
        outputs = [
            _Output(row, stack.enter_context(_open(place)))
            for row, place in [(chosen, target), *_arcs_file(chosen, path)]
        ]
        total = 0
        for total, graph in enumerate([graphs] if isinstance(graphs, Graph) else graphs, 1):
            if not isinstance(graph, Graph):
                raise SettingsError(f"write takes graphs, then the target; it got a {type(graph).__name__}")
            for output in outputs:
                output.add(graph, total)
                if flush:
                    output.stream.flush()
    if left_out := total - outputs[0].count:
        report(Counter({f"left out: {chosen.name} cannot hold an empty sentence": left_out}))
    return outputs[0].count


def output_format(path: Path | None, name: str | None) -> Format:
    format = named(name, WRITABLE) if name else (path and by_extension(path)) or FORMATS["jsonl"]
    return named(format.name, WRITABLE)


class _Output:
    def __init__(self, format: Format, stream: IO[Any]):
        self.format, self.render, self.stream = format, format.render, stream
        self.binary = not isinstance(stream, io.TextIOBase) and not hasattr(stream, "encoding")
        self.count = 0

    def add(self, graph: Graph, position: int) -> None:
        if not graph.words and not self.format.holds_empty:
            return
        try:
            text = self.render(graph, position)
        except InputError as error:
            name = f"sentence {position}" + (f" ({graph.id})" if graph.id else "")
            raise InputError(f"cannot write {name} as {self.format.name}: {error.cause}") from error
        if not self.count:
            text = self.format.opening(graph) + text
        self.count += 1
        # A lone surrogate has no UTF-8 form. Its backslash escape is also its JSON form.
        self.stream.write(text.encode(errors="backslashreplace") if self.binary else text)


def _arcs_file(format: Format, path: Path | None) -> list[tuple[Format, Path]]:
    """AUTO has no place for arcs, so they go where its reader looks first."""
    if format.name != "auto" or path is None or not path.name:
        return []
    is_device = path.exists() and (not path.is_file() or path.absolute().parts[1] in ("dev", "proc"))
    beside = path.with_name(unzipped(path).stem + (".parg.gz" if is_gzip(path) else ".parg"))
    return [] if is_device or beside == path else [(FORMATS["parg"], beside)]


@contextmanager
def _open(target: Any) -> Iterator[Any]:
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
    elif is_gzip(Path(target)):  # with no name or time in the header, equal graphs give equal bytes
        with atomic_write(target) as file, gzip.GzipFile("", "wb", 6, file, mtime=0) as stream:
            yield stream
    else:
        with atomic_write(target) as file:
            yield file
