"""Facts as JSON Lines, CSV, TSV, Parquet, or a table to read on a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from graphparse.errors import import_extra
from graphparse.extraction import terminal
from graphparse.extraction.columns import LATE, survey
from graphparse.extraction.rows import sentence_rows
from graphparse.extraction.runs import runs
from graphparse.files.atomic import PathLike
from graphparse.formats.graphs import spreadsheet
from graphparse.formats.graphs.jsonl import as_line
from graphparse.graph import Graph
from graphparse.io.reading import Entry, Input
from graphparse.io.writing import encoded, open_output, writer_of
from graphparse.parsing.jobs import run
from graphparse.parsing.parser import Parser
from graphparse.settings import ParseOptions

GROUP = 32 << 20  # bytes of rows that make a group in a Parquet file

Row = dict[str, Any]
Parsed = tuple[Graph, Entry]


@dataclass(frozen=True)
class Facts:
    """The product of `extract`."""

    options: ParseOptions
    format: str
    nouns: bool = False

    def write(self, input: Input, parser: Parser, target: PathLike, **how: Any) -> int:
        columns, entries = dict[str, type](), None
        if self.format not in ("jsonl", "table"):
            columns, entries = survey(input, can_wait=self.format == "parquet" or not input.is_live)
        kinds = {"jsonl": _JsonLines, "table": _Terminal, "parquet": _Parquet}
        output: Any = kinds.get(self.format, _Delimited)(target, self.format, columns, self.nouns)
        return run(input, parser, self.options, output, entries=entries, runs=runs, **how)


@dataclass(frozen=True)
class _Table:
    target: PathLike
    format: str
    columns: dict[str, type]  # empty if each row may have its own
    nouns: bool

    def render(self, graph: Graph, entry: Entry, number: int) -> Parsed:
        """A sentence's rows depend on its neighbours, so they are made for a whole bundle."""
        return graph, entry


class _Text(_Table):
    def header(self) -> str:
        return ""

    def text(self, sentences: list[list[Row]]) -> str:
        raise NotImplementedError

    def bundle(self, rendered: list[Parsed]) -> bytes:
        return encoded(self.text(list(sentence_rows(rendered, nouns=self.nouns))))

    @contextmanager
    def opened(self, flush: bool) -> Iterator[Callable[[bytes], None]]:
        with open_output(self.target, self.format) as stream:
            write = writer_of(stream, flush)
            write(encoded(self.header()))
            yield write


class _JsonLines(_Text):
    def text(self, sentences: list[list[Row]]) -> str:
        return "".join([as_line(row) for found in sentences for row in found])


class _Terminal(_Text):
    def header(self) -> str:
        return terminal.HEADER

    def text(self, sentences: list[list[Row]]) -> str:
        return "".join(map(terminal.render, filter(None, sentences)))


class _Delimited(_Text):
    def header(self) -> str:
        return spreadsheet.lines([self.columns], spreadsheet.SEPARATORS[self.format])

    def text(self, sentences: list[list[Row]]) -> str:
        cells = (self.cells(row) for found in sentences for row in found)
        return spreadsheet.lines(cells, spreadsheet.SEPARATORS[self.format])

    def cells(self, row: Row) -> Iterator[Any]:
        if LATE in self.columns:
            late = {name: value for name, value in row.items() if name not in self.columns or name == LATE}
            row = row | {LATE: late or None}
        return map(row.get, self.columns)


class _Parquet(_Table):
    def schema(self) -> Any:
        arrow = import_extra("pyarrow", "parquet")
        types = {str: arrow.string(), int: arrow.int64(), float: arrow.float64(), bool: arrow.bool_()}
        return arrow.schema([(name, types[kind]) for name, kind in self.columns.items()])

    def bundle(self, rendered: list[Parsed]) -> Any:
        found = [row for some in sentence_rows(rendered, nouns=self.nouns) for row in some]
        arrays = [_array(kind, [row.get(name) for row in found]) for name, kind in self.columns.items()]
        return import_extra("pyarrow", "parquet").record_batch(arrays, schema=self.schema())

    @contextmanager
    def opened(self, flush: bool) -> Iterator[Callable[[Any], None]]:
        arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
        held: list[Any] = []
        size = 0

        def write_group() -> None:
            if (group := arrow.Table.from_batches(held, self.schema())).num_rows:
                file.write_table(group.combine_chunks())
            held.clear()

        def write(batch: Any) -> None:
            nonlocal size
            held.append(batch)
            if (size := size + batch.nbytes) >= GROUP:
                write_group()
                size = 0

        with (
            open_output(self.target, self.format) as stream,
            parquet.ParquetWriter(stream, self.schema()) as file,
        ):
            yield write
            write_group()


def _array(kind: type, values: list[Any]) -> list[Any]:
    """A column of strings holds other values as JSON. Arrow refuses a lone surrogate."""
    if kind is not str:
        return values
    texts = (value if value is None or type(value) is str else spreadsheet.as_json(value) for value in values)
    return [text if not text or text.isascii() else encoded(text) for text in texts]
