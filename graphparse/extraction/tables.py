"""Facts as JSON Lines, CSV, TSV, Parquet, or a table to read on a terminal."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from graphparse.errors import InputError, import_extra, shown, warn
from graphparse.extraction import terminal
from graphparse.extraction.columns import SURVEYED, survey
from graphparse.extraction.rows import rows
from graphparse.files.atomic import PathLike
from graphparse.formats.graphs import spreadsheet
from graphparse.formats.graphs.jsonl import as_line
from graphparse.graph import Graph
from graphparse.io.reading import Entry, Input
from graphparse.io.writing import encoded, open_output, writer_of
from graphparse.parsing.jobs import Output, run
from graphparse.parsing.parser import Parser
from graphparse.settings import ParseOptions

GROUP = 32 << 20  # bytes of rows that make a group in a Parquet file

Row = dict[str, Any]

_WHOLE = {int: 2**63, float: 2**53}  # the whole numbers that each type of column holds exactly
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


@dataclass(frozen=True)
class Facts:
    """The product of `extract`."""

    options: ParseOptions
    format: str

    def write(self, input: Input, parser: Parser, target: PathLike, **how: Any) -> int:
        output: Output
        if self.format in ("jsonl", "table"):
            output, entries = (_JsonLines if self.format == "jsonl" else _Terminal)(target, {}), None
        else:
            columns, entries = survey(input)
            is_parquet = self.format == "parquet"
            output = _Parquet(target, columns) if is_parquet else _Delimited(target, columns, self.format)
        return run(input, parser, self.options, output, entries=entries, **how)


@dataclass(frozen=True)
class _Table:
    target: PathLike
    columns: dict[str, type]  # empty if each row may have its own

    def render(self, graph: Graph, entry: Entry, number: int) -> list[Row]:
        found = rows(graph, entry)
        if found and self.columns and not found[0].keys() <= self.columns.keys():
            for name in sorted(found[0].keys() - self.columns.keys()):
                warn(
                    f"the column {name!r} is left out, since it is not in the first {SURVEYED:,} records "
                    "of a file, or the first of a pipe; --to jsonl keeps it"
                )
        return found


class _Text(_Table):
    def header(self) -> str:
        return ""

    def text(self, sentences: list[list[Row]]) -> str:
        raise NotImplementedError

    def bundle(self, rendered: list[list[Row]]) -> bytes:
        return encoded(self.text(rendered))

    @contextmanager
    def opened(self, flush: bool) -> Iterator[Callable[[bytes], None]]:
        with open_output(self.target) as stream:
            write = writer_of(stream, flush)
            write(encoded(self.header()))
            yield write


class _JsonLines(_Text):
    def text(self, sentences: list[list[Row]]) -> str:
        return "".join([as_line(_encode(row)) for found in sentences for row in found])


class _Terminal(_Text):
    def header(self) -> str:
        return terminal.HEADER

    def text(self, sentences: list[list[Row]]) -> str:
        return "".join(map(terminal.render, filter(None, sentences)))


@dataclass(frozen=True)
class _Delimited(_Text):
    format: str

    def header(self) -> str:
        return spreadsheet.lines([self.columns], spreadsheet.SEPARATORS[self.format])

    def text(self, sentences: list[list[Row]]) -> str:
        cells = (map(row.get, self.columns) for found in sentences for row in found)
        return spreadsheet.lines(cells, spreadsheet.SEPARATORS[self.format])


class _Parquet(_Table):
    def schema(self) -> Any:
        arrow = import_extra("pyarrow", "parquet")
        types = {str: arrow.string(), int: arrow.int64(), float: arrow.float64(), bool: arrow.bool_()}
        return arrow.schema([(name, types[kind]) for name, kind in self.columns.items()])

    def bundle(self, rendered: list[list[Row]]) -> Any:
        found = [row for some in rendered for row in some]
        arrays = [_array(name, kind, [row.get(name) for row in found]) for name, kind in self.columns.items()]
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

        with open_output(self.target) as stream, parquet.ParquetWriter(stream, self.schema()) as file:
            yield write
            write_group()


def _array(name: str, kind: type, values: list[Any]) -> list[Any]:
    """Arrow would cut a fraction short in silence, and refuses a lone surrogate."""
    if kind is str:
        texts = (
            value if value is None or type(value) is str else spreadsheet.as_json(value) for value in values
        )
        return [text if not text or text.isascii() else encoded(text) for text in texts]
    for value in values:
        fits = type(value) is kind or (kind, type(value)) == (float, int)
        if value is not None and not (fits and (type(value) is not int or abs(value) < _WHOLE[kind])):
            cause = f"Parquet's column {name!r} is of the type {kind.__name__} and cannot hold {shown(value)}"
            raise InputError(f"{cause}; use --to csv or jsonl")
    return values
