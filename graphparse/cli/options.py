"""The options of every command that reads or writes sentences."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from graphparse.errors import InputError, SettingsError
from graphparse.files import source
from graphparse.files.atomic import PathLike, check_writable
from graphparse.graph import Graph
from graphparse.io import reading, writing
from graphparse.io.registry import READABLE, WRITABLE
from graphparse.io.writing import check_arcs_file, output_format, written_files

Command = Callable[..., Any]
Paths = PathLike | Sequence[PathLike]

PICTURES = (".html", ".htm", ".svg")


@dataclass(frozen=True)
class Reader:
    """How to read input. No paths, or "-", means standard input."""

    format: str | None = None
    encoding: str | None = None
    sections: str | None = None
    derive: bool = False
    skip_invalid: bool = False
    from_trees: bool = False
    documents: bool = False
    column: str | None = None
    header: int | None = None
    keep: tuple[str, ...] = ()

    def read(self, paths: Paths = (), exclude: Sequence[PathLike] = ()) -> Iterator[Graph]:
        """`exclude` holds the command's outputs, which no folder stands for."""
        return reading.read(sources(paths), exclude=exclude, **asdict(self))


@dataclass(frozen=True)
class Writer:
    """Where and how to write output. No output, or "-", means standard output."""

    format: str | None = None
    output: str | None = None
    join_fragments: bool = False

    @property
    def path(self) -> Path | None:
        return None if self.output in (None, "-") else Path(str(self.output))

    @property
    def on_terminal(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    @property
    def chosen_format(self) -> str:
        """Unless told otherwise, a table on a terminal and JSON Lines elsewhere."""
        return output_format(self.path, self.format or ("table" if self.on_terminal else None)).name

    @property
    def files(self) -> list[PathLike]:
        return written_files(self.path or "-", self.chosen_format)

    def check(self) -> None:
        """Fail before the work starts if its result could not be written."""
        if self.path and not self.format and self.path.suffix.lower() in PICTURES:
            raise SettingsError(f"{self.path}: write a .jsonl file, then draw it with graphparse show")
        check_arcs_file(self.path, output_format(self.path, self.format))
        self.check_writable()

    def check_writable(self) -> None:
        if self.path:
            check_writable(self.path)
        elif sys.stdout is None:
            raise InputError("standard output is closed")

    def write(self, graphs: Iterable[Graph], flush: bool = False) -> int:
        target, flush = self.path or "-", flush or self.on_terminal
        return writing.write(
            graphs, target, self.chosen_format, flush=flush, join_fragments=self.join_fragments
        )


def model_files(model: str | None) -> list[PathLike | None]:
    """The files that `--model` may stand for."""
    return [model, *Path(__file__).parents[1].glob("models/*.model")]


def is_live(paths: Paths = ()) -> bool:
    """Whether input comes from a pipe or terminal, whose writer may be waiting for each answer."""
    places = (sys.stdin if name == "-" else Path(name) for name in _listed(paths))
    return any(source.is_live(place) for place in places if not (isinstance(place, Path) and place.is_dir()))


def sources(paths: Paths) -> list[Any]:
    return [_standard_input() if name == "-" else name for name in _listed(paths)]


def _listed(paths: Paths) -> Sequence[PathLike]:
    return [paths or "-"] if isinstance(paths, str | os.PathLike) else paths or ["-"]


def _standard_input() -> Any:
    """Python aborts at exit if a thread is still waiting in stdin's buffer, so go beneath it."""
    return getattr(getattr(sys.stdin, "buffer", None), "raw", "-")


def bundle(
    name: str, settings: type, *options: Callable[[Command], Command], prefix: str | None = None
) -> Callable[[Command], Command]:
    """Make a decorator that adds options and passes them as one `settings` object, called `name`.

    Each is named for a field, after the `prefix`, which by default is `name_`.
    """
    keys = {(f"{name}_" if prefix is None else prefix) + field.name: field.name for field in fields(settings)}

    def decorate(command: Command) -> Command:
        @wraps(command)
        def bundled(*arguments: Any, **values: Any) -> Any:
            given = {field: values.pop(key) for key, field in keys.items() if key in values}
            return command(*arguments, **values, **{name: settings(**given)})

        decorated: Command = bundled
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def format_option(flag: str, name: str, choices: tuple[str, ...], help: str) -> Callable[[Command], Command]:
    choice = click.Choice(choices, case_sensitive=False)
    return click.option(
        flag, name, type=choice, metavar="FORMAT", help=f"{help} One of: {', '.join(choices)}."
    )


_from = format_option(
    "--from", "reader_format", READABLE, "Input format; by default from the extension or content."
)
_encoding = click.option(
    "--encoding", "reader_encoding", metavar="NAME", help="Input encoding, if not UTF-8."
)
_skip_invalid = click.option(
    "--skip-invalid", "reader_skip_invalid", is_flag=True, help="Report bad sentences and go on."
)
output_option = click.option(
    "-o", "--output", "writer_output", metavar="OUT", help="Output file; by default standard output."
)

# These go beside `input_options` or `text_options`, whose reader takes them.
from_trees_option = click.option(
    "--from-trees",
    "reader_from_trees",
    is_flag=True,
    help="Turn English trees, in CoNLL-U or Penn brackets, into CCG derivations and their arcs.",
)

documents_option = click.option(
    "--documents", "reader_documents", is_flag=True, help="Split each record into sentences."
)


def column_option(command: Command) -> Command:
    """Add the options that say how to read a table."""
    command = click.option(
        "--keep",
        "reader_keep",
        multiple=True,
        metavar="NAME",
        help="A column to copy to each row of the output, however long its values are.",
    )(command)
    command = click.option(
        "--header",
        "reader_header",
        type=click.IntRange(0),
        metavar="LINE",
        help="The line of a table's header, or 0 if it has none.",
    )(command)
    return click.option(
        "--column",
        "reader_column",
        metavar="NAME",
        help="The column of a table, or the key of JSON records, that holds each document's text.",
    )(command)


text_options = bundle("reader", Reader, _from, _encoding, _skip_invalid)

input_options = bundle(
    "reader",
    Reader,
    _from,
    _encoding,
    click.option("--sections", "reader_sections", metavar="LIST", help="Treebank sections, such as 02-21."),
    click.option("--derive", "reader_derive", is_flag=True, help="Take arcs from CCG derivations, not PARG."),
    _skip_invalid,
)

output_options = bundle(
    "writer",
    Writer,
    format_option("--to", "writer_format", WRITABLE, "Output format; by default from the extension of -o."),
    output_option,
    click.option(
        "--join-fragments",
        "writer_join_fragments",
        is_flag=True,
        help="Write one tree for a derivation that is in fragments.",
    ),
)
