"""CSV and TSV as programs save them: finding the separator, and cutting the lines into cells."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from graphparse.documents.columns import folded
from graphparse.documents.document import Document
from graphparse.documents.tables import LOOKAHEAD, Row, find_header, read_table
from graphparse.errors import InputError
from graphparse.files.source import MAX_LINE, Source

_SEPARATORS = "\t,;|"
_NO_SEPARATOR = "\x1f"  # for a table of one column, where a comma is only a comma
_DECLARED = re.compile(r'(?i)"?sep=(.)"?[,;\t ]*[\r\n]*')


def read(source: Source) -> Iterator[Document | InputError]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    lines = source.whole_lines()
    head = list(islice(lines, 1))
    names = map(folded, re.split(f"[{_SEPARATORS}]", "".join(head)))
    # A first line that names the text needs no look ahead, so a pipe is answered row by row.
    if not (source.is_live and source.header is None and folded(source.column or "text") in names):
        head += islice(lines, LOOKAHEAD + (source.header or 0))
    if head and (declared := _DECLARED.fullmatch(head[0])):
        head[0], separator = "\n", declared[1]
    else:
        separator = _separator(head, source)
    if rows := _first_rows(head, separator):
        top = find_header(rows, source) or rows[0]
        line = head[top.first - 1].rstrip()
        is_spaced = 0 < line.count(f"{separator} ") >= line.rstrip(separator).count(separator)
        yield from read_table(rows, _rows(chain(head, lines), separator, is_spaced, top, source), source)


def _first_rows(lines: list[str], separator: str) -> list[Row]:
    """A lenient reading, less the empty rows."""
    reader, rows, first = csv.reader(lines, delimiter=separator, skipinitialspace=True), [], 1
    with suppress(csv.Error):
        for cells in reader:
            rows.append(Row(first, reader.line_num, cells))
            first = reader.line_num + 1
    return [row for row in rows if row.filled]


def _separator(lines: list[str], source: Source) -> str:
    """The one that parts the most names in a header. With no header, one that cuts nearly all rows alike."""
    readings = {separator: _first_rows(lines, separator) for separator in _NO_SEPARATOR + _SEPARATORS}
    headers = {separator: row for separator, rows in readings.items() if (row := find_header(rows, source))}
    best = max(headers, key=lambda separator: len(headers[separator].cells), default=None)
    if best and len(headers[best].cells) > 1:
        return best
    if best and headers[best].names_plainly(source.column):
        return _NO_SEPARATOR
    for separator in _SEPARATORS:
        widths = Counter(len(row.cells) for row in readings[separator] if len(row.cells) > 1)
        unlike_prose = re.compile(rf"{separator}(?!\s|\d{{3}}\b)" if separator in ",;" else "")
        count = min(max(widths.values(), default=-1), sum(bool(unlike_prose.search(line)) for line in lines))
        if count >= 0.7 * len(readings[separator]):
            return separator
    return _NO_SEPARATOR


def _rows(
    lines: Iterable[str], separator: str, is_spaced: bool, top: Row, source: Source
) -> Iterator[Row | InputError]:
    """A damaged row takes no later line with it."""
    rest, again, used = iter(lines), deque[str](), list[str]()
    number, width = 1, len(top.cells)

    def next_line() -> str | None:
        line = again.popleft() if again else next(rest, None)
        if line is not None:
            used.append(line)
        return line

    def cut(lines: Iterable[str]) -> list[str] | None:
        with suppress(csv.Error):
            return next(csv.reader(lines, delimiter=separator, skipinitialspace=is_spaced, strict=True), None)
        return None

    while (cells := cut(iter(next_line, None))) is not None or used:
        if cells is None and used[-1].rstrip().endswith('"'):
            cells = cut([*used[:-1], used[-1].rstrip()])
        # Many programs never quote a TSV file, so its quotation marks may pair up across rows.
        is_unquoted = len(used) > 1 and all(line.count("\t") == width - 1 > 0 for line in used)
        if cells is None or (separator == "\t" and is_unquoted):
            again.extendleft(reversed(used[1:]))
            del used[1:]
            cells = _unquoted(used[0], separator, width)
        if cells is None:
            cause = 'a quoted cell is not closed, or is over 10 MB, or has a quote that is not doubled, as ""'
            yield source.error(cause, number)
        else:
            yield Row(number, number + len(used) - 1, cells)
        number += len(used)
        used.clear()


def _unquoted(line: str, separator: str, width: int) -> list[str] | None:
    """The cells of a line whose quotation marks are part of its text, as in: "Stop" is all he said."""
    cells = line.rstrip("\r\n").split(separator)
    is_balanced = '\\"' not in line and all(cell.count('"') % 2 == 0 for cell in cells)
    return cells if len(cells) == width and (separator == "\t" or is_balanced) else None
