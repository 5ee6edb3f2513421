"""From graphs to files and streams, as UTF-8 whatever the locale."""

import io
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from graphparse.errors import InputError, SettingsError, warn
from graphparse.files import PathLike, atomic_write
from graphparse.formats import foreign
from graphparse.formats.compression import COMPRESSIONS, compression_suffix, unzipped
from graphparse.formats.reading import report
from graphparse.formats.registry import FORMATS, WRITABLE, Format, by_extension, named
from graphparse.formats.validation import checked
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
            complete, and is compressed if its name ends in .gz, .bz2 or .xz. An AUTO file gets a PARG
            file beside it.
        format: A name from `FORMATS`. By default the extension decides, else it is JSON Lines.
        flush: Pass each sentence on at once, for a reader at the other end of a pipe.
    """
    path = Path(target) if isinstance(target, str | os.PathLike) and target != "-" else None
    chosen = output_format(path, format)
    if path and _names_another_kind(path, chosen):
        warn(f"{path} is written as {chosen.name}, though its name says otherwise")
    with ExitStack() as stack:
        outputs = [
            _Output(row, stack.enter_context(_open(place)))
            for row, place in [(chosen, target), *_arcs_file(chosen, path)]
        ]
        total = 0
        for total, graph in enumerate([graphs] if isinstance(graphs, Graph) else graphs, 1):
            if not isinstance(graph, Graph):
                raise SettingsError(f"write takes graphs, then the target; it got a {type(graph).__name__}")
            try:
                graph = checked(graph)
            except InputError as error:
                raise _unwritable(graph, total, chosen, error) from None
            for output in outputs:
                output.add(graph, total)
                if flush:
                    output.stream.flush()
    if left_out := total - outputs[0].count:
        report(Counter({f"left out: {chosen.name} cannot hold an empty sentence": left_out}))
    return outputs[0].count


def output_format(path: Path | None, name: str | None) -> Format:
    """The format that is named, else the extension's, else JSON Lines if the extension means nothing."""
    if name:
        return named(name, WRITABLE)
    format = named(((path and by_extension(path, WRITABLE)) or FORMATS["jsonl"]).name, WRITABLE)
    if path and _names_another_kind(path, format):
        suffix = unzipped(path).suffix
        advice = (
            f"end the name in .jsonl or another format's extension, then perhaps {', '.join(COMPRESSIONS)}"
        )
        raise SettingsError(f"{path}: cannot write a {suffix} file; {advice}")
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
            raise _unwritable(graph, position, self.format, error) from error
        if not self.count:
            text = self.format.opening(graph) + text
        self.count += 1
        # A lone surrogate has no UTF-8 form. Its backslash escape is also its JSON form.
        self.stream.write(text.encode(errors="backslashreplace") if self.binary else text)


def _unwritable(graph: Graph, position: int, format: Format, error: InputError) -> InputError:
    name = f"sentence {position}" + (f" ({graph.id})" if isinstance(graph.id, str) and graph.id else "")
    return InputError(f"cannot write {name} as {format.name}: {error.cause}")


def _arcs_file(format: Format | None, path: Path | None) -> list[tuple[Format, Path]]:
    """AUTO has no place for arcs, so they go where its reader looks first."""
    if format is None or format.name != "auto" or path is None or not path.name:
        return []
    is_device = path.exists() and (not path.is_file() or path.absolute().parts[1] in ("dev", "proc"))
    beside = path.with_name(f"{unzipped(path).stem}.parg{compression_suffix(path)}")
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
    elif suffix := compression_suffix(Path(target)):
        with atomic_write(target) as file, COMPRESSIONS[suffix].writer(file) as stream:
            yield stream
    else:
        with atomic_write(target) as file:
            yield file
