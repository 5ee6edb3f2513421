"""CSV and TSV as spreadsheets save them: finding the separator and the header, then reading the rows."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from graphparse.documents.columns import folded, names_id, names_text
from graphparse.documents.document import Document
from graphparse.documents.records import Numbered, documents
from graphparse.documents.shapes import unlike_prose
from graphparse.errors import InputError, shown, warn
from graphparse.files.source import MAX_LINE, Source

_SEPARATORS = ",;\t|"
_NO_SEPARATOR = "\x1f"  # for a table of one column, where a comma is only a comma
_LOOKAHEAD = 200  # lines
_ABOVE_HEADER = 30  # rows
_DECLARED = re.compile(r'(?i)"?sep=(.)"?[,;\t ]*[\r\n]*')
_VALUE = re.compile(r"(?!#\Z)[\W\d_]+|.*\s.*[.!]\W*|(?:\S+\s+){8}.*[^?]", re.DOTALL)  # unlike a column's name


class _Row(NamedTuple):
    first: int  # lines before it
    last: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


class _Layout(NamedTuple):
    separator: str
    names: list[str]
    above: int  # lines before the first record
    spaced: bool = False  # whether a space follows each separator


def read_csv(source: Source) -> Iterator[Document | InputError]:
    return _read(source, _SEPARATORS)


def read_tsv(source: Source) -> Iterator[Document | InputError]:
    return _read(source, "\t,;|")


def _read(source: Source, separators: str) -> Iterator[Document | InputError]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    lines = source.chunks()
    head = list(islice(lines, 1))
    layout = _evident_layout(head, separators, source.column)
    if layout is None or not source.is_live:
        head += islice(lines, _LOOKAHEAD)
    if layout is None or _starts_with_notes(_rows(head, layout.separator), source.column):
        layout = _layout(head, separators, source)
    if layout is not None:
        records = _records(chain(head[layout.above :], lines), layout, source)
        yield from documents(records, source, layout.names)


def _rows(lines: list[str], separator: str) -> list[_Row]:
    """A lenient reading of the first lines, less the empty rows."""
    reader, rows, first = csv.reader(lines, delimiter=separator, skipinitialspace=True), [], 0
    with suppress(csv.Error):
        for cells in reader:
            rows.append(_Row(first, reader.line_num, cells))
            first = reader.line_num
    return [row for row in rows if row.filled]


def _evident_layout(line: list[str], separators: str, wanted: str | None) -> _Layout | None:
    """A first line that names the text column needs no look ahead, so a pipe is answered row by row."""
    for separator in separators:
        for row in _rows(line, separator):
            is_named = folded(wanted or "text") in map(folded, row.cells) and not (wanted or "").isdecimal()
            if row.filled > 1 and is_named and line[0].count('"') % 2 == 0:
                return _under(row, line, separator)
    return None


def _starts_with_notes(rows: list[_Row], wanted: str | None) -> bool:
    """Whether pairs such as "Format,Text" and "Author,Ann" stand above the true header."""
    header = _header(rows, wanted)
    above = rows[: rows.index(header)] if header else []
    return len(above) > 1 and all(row.filled <= 2 for row in above)


def _layout(lines: list[str], separators: str, source: Source) -> _Layout | None:
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    if declared:
        lines, separators = ["\n", *lines[1:]], declared[1]
    if not any(line.strip(f"{separators} \r\n") for line in lines):
        return None
    readings = {separator: _rows(lines, separator) for separator in separators}
    headers = {separator: _header(rows, source.column) for separator, rows in readings.items()}

    def merit(separator: str) -> tuple[bool, float]:
        rows, header = readings[separator], headers[separator]
        below = [row for row in rows if not header or row.first >= header.first]
        width = len(header.cells) if header else _usual_width(rows)
        share = sum(len(row.cells) == width for row in below) / max(len(below), 1) * (width > 1)
        return bool(header and width > 1 and _is_named(header, source.column)), share

    separator = max(separators, key=merit)
    named, share = merit(separator)
    column = _rows(lines, _NO_SEPARATOR)
    top = column[0].cells[0] if column else ""
    is_one_column = names_text(top, source.column) and not set(top) & set(separators)
    if not named and (is_one_column or share < (0.5 if headers[separator] else 0.9)):
        if not is_one_column and unlike_prose(lines) == "a table":
            warn(f"{source.name} is read as one column, though its rows have separators; check its header")
        separator = _NO_SEPARATOR
        readings[separator], headers[separator] = column, _header(column, source.column)
    if header := headers[separator]:
        if _may_be_a_record(header, source.column):
            warn(
                f"{source.name}: the row {shown(lines[header.first].strip())} is taken for the header; "
                "if it is a record, put a row of names above it"
            )
        return _under(header, lines, separator)
    warn(f"{source.name}: the table seems to have no header, so its first row is read as a record")
    return _Layout(separator, _distinct([""] * _usual_width(readings[separator])), int(bool(declared)))


def _usual_width(rows: list[_Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=1)


def _is_named(row: _Row, wanted: str | None) -> bool:
    """A cell such as "Note:" heads the next cell, and no column."""
    cells = map(str.strip, row.cells)
    return any(names_text(cell, wanted) and cell[-1:] != ":" and not _VALUE.fullmatch(cell) for cell in cells)


def _has_phrase(row: _Row) -> bool:
    return any(len(cell.split()) > 2 for cell in row.cells)


def _may_be_a_record(row: _Row, wanted: str | None) -> bool:
    """A survey's questions make a header that looks just like a row of questions or headlines."""
    return _has_phrase(row) and not _is_named(row, wanted) and not any(map(names_id, row.cells))


def _recurs(row: _Row, below: list[_Row]) -> bool:
    """Whether a cell is a value of its column, as a label is. Joining files repeats the whole header."""
    others = (other.cells for other in below if other.cells[1:] != row.cells[1:])
    return any(a.strip() and a == b for cells in others for a, b in zip(row.cells, cells, strict=False))


def _header(rows: list[_Row], wanted: str | None) -> _Row | None:
    """The fullest row of names near the top. Only titles and notes may stand above it, never a record."""
    found: dict[int, tuple[int, bool, bool]] = {}
    usual = max(Counter(row.filled for row in rows).items(), key=itemgetter(1), default=(0, 0))[0]
    for place, row in enumerate(rows[:_ABOVE_HEADER]):
        valued = [cell for cell in row.cells if _VALUE.fullmatch(cell.strip())]
        values, has_prose = len(valued), any(cell.lower() != cell.upper() for cell in valued)
        if has_prose and any(rows[at].filled == row.filled == usual > 1 for at in found):
            break  # the first record
        named = _is_named(row, wanted)
        size = row.filled + (not row.cells[0].strip())  # a data frame leaves its index unnamed
        after_gap = place > 0 and rows[place - 1].last < row.first
        if place == 0 or all(above.filled < size for above in rows[:place]):
            fits = not values or (named and 2 * values <= row.filled) or (named and place == 0)
            fits &= named or not _recurs(row, rows[place + 1 :])
        else:
            fits = named and not values and (not found or (after_gap and not _has_phrase(row)))
        if fits and (
            named
            or not any(
                was_named and len(rows[at].cells) > 1 and filled > 1
                for at, (filled, was_named, _) in found.items()
            )
        ):
            found[place] = size, named, after_gap
    return rows[max(found, key=found.__getitem__)] if found else None


def _under(header: _Row, lines: list[str], separator: str) -> _Layout:
    line = lines[header.first].rstrip()
    spaced = 0 < line.count(f"{separator} ") >= line.rstrip(separator).count(separator)
    return _Layout(separator, _distinct(header.cells), header.last, spaced)


def _distinct(cells: list[str]) -> list[str]:
    """A column with no name is known by its number, and a name that repeats gets that number added."""
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = " ".join(cell.split()) or _unnamed(number)
        while name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def _unnamed(number: int) -> str:
    return f"column_{number}"


def _records(lines: Iterable[str], layout: _Layout, source: Source) -> Iterator[Numbered]:
    names = layout.names
    unnamed = [name for number, name in enumerate(names, 1) if name == _unnamed(number)]
    least = max((number for number, name in enumerate(names, 1) if name not in unnamed), default=len(names))
    header = None if len(unnamed) == len(names) or len(names) == 1 else names
    for line, cells in _cells(lines, layout):
        if isinstance(cells, str):
            yield line, source.error(cells, line)
        elif not "".join(cells).strip() or [cells[0].lstrip("\ufeff"), *cells[1:]] == header:
            continue  # joining files repeats their header
        elif len(cells) < least or "".join(cells[len(names) :]).strip():
            advice = f"; put quotes around a cell that holds {layout.separator!r}" * (len(cells) > least)
            count = f"{len(cells)} cell{'s' * (len(cells) > 1)}"
            yield line, source.error(f"the row has {count}, but the table has {least} columns{advice}", line)
        else:
            record = dict(zip(names, cells, strict=False))
            for name in unnamed:
                if not record.get(name, "").strip():
                    record.pop(name, None)
            yield line, record


def _cells(lines: Iterable[str], layout: _Layout) -> Iterator[tuple[int, list[str] | str]]:
    """Each row's first line, and its cells or else what is wrong. A bad row takes no later line with it."""
    rest, again, used = iter(lines), deque[str](), list[str]()

    def next_line() -> str | None:
        line = again.popleft() if again else next(rest, None)
        if line is not None:
            used.append(line)
        return line

    separator, width, number = layout.separator, len(layout.names), layout.above + 1
    dialect = {"delimiter": separator, "skipinitialspace": layout.spaced, "strict": True}
    reader = csv.reader(iter(next_line, None), **dialect)  # type: ignore[arg-type]
    while True:
        used.clear()
        try:
            cells: list[str] | str | None = next(reader, None)
            # Many programs never quote a TSV file, so its quotation marks may pair up across rows.
            if (
                len(used) > 1
                and separator == "\t"
                and all(line.count("\t") == width - 1 > 0 for line in used)
            ):
                raise csv.Error
        except csv.Error:
            cells = _padded(used, dialect)
            if cells is None:
                again.extendleft(reversed(used[1:]))
                del used[1:]
                cells = _unquoted(used[0], separator, width)
            reader = csv.reader(iter(next_line, None), **dialect)  # type: ignore[arg-type]
        if cells is None:
            return
        yield number, cells
        number += len(used)


def _padded(lines: list[str], dialect: dict[str, object]) -> list[str] | None:
    """The cells of a row whose only fault is spaces after its last quote."""
    if lines[-1].rstrip("\r\n").endswith(" "):
        with suppress(csv.Error):
            return next(csv.reader([*lines[:-1], lines[-1].rstrip()], **dialect))  # type: ignore[arg-type]
    return None


def _unquoted(line: str, separator: str, width: int) -> list[str] | str:
    """A line whose quotation marks are part of its text, as in: "Stop" is all he said."""
    cells = line.rstrip("\r\n").split(separator)
    is_escaped = '\\"' in line
    is_balanced = not is_escaped and all(cell.count('"') % 2 == 0 for cell in cells)
    if len(cells) == width and (separator == "\t" or is_balanced):
        return cells
    if is_escaped:
        return 'a quote within a quoted cell must be doubled, as "", not written as \\"'
    return "a quoted cell is not closed, or is over 10 MB, or has a quote within it that is not doubled"
