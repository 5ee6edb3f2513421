"""The rows of a spreadsheet or a delimited file: finding the header, and naming the cells below it."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from statistics import median
from typing import NamedTuple

from graphparse.documents.columns import folded, names_id, names_text
from graphparse.documents.document import Document
from graphparse.documents.records import Numbered, documents
from graphparse.errors import InputError, shown
from graphparse.files.source import Source
from graphparse.text.lists import word_set

LOOKAHEAD = 200  # rows

_ABOVE_HEADER = 30  # rows
_COVER = 3  # rows
_NUMBER = re.compile(r"\W*\d[\W\d]*")
_SENTENCE = re.compile(r".*\s.*[.!]\W*|(?:\S+\s+){8}.*[^?]", re.DOTALL)
_PROSE = re.compile(r"\W*[A-Z]\S*\s")
_IDENTIFIER = re.compile(r"[a-z][A-Za-z]*|\w+_\w+")
_LAST_IN_LOWER_CASE = re.compile(r" ([a-z]+)\Z")
_USUAL_NAMES = word_set(
    """answer author caption category class company complaint country customer date details email headline
    issue label line name opinion product prompt question quote rating reason reply respondent response score
    sentiment source speaker stars status subject timestamp title topic type url user year"""
)


class Row(NamedTuple):
    """Cells, with the lines on which they start and end."""

    first: int
    last: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)

    def names_plainly(self, wanted: str | None) -> bool:
        """Whether it has the name that was asked for, "text" or "id"."""
        names = {"text", "id"} if wanted is None or wanted.isdecimal() else {"text", "id", folded(wanted)}
        return not names.isdisjoint(map(folded, self.cells))


def find_header(rows: list[Row], source: Source) -> Row | None:
    """The row that was named, or else the row of names that has only titles and notes above it.

    `rows` are the first that are not empty.
    """
    if source.header is not None:
        return next((row for row in rows if row.first >= source.header > 0), None)
    header = None
    for place, row in enumerate(rows[:_ABOVE_HEADER]):
        below = [other for other in rows[place + 1 :] if other.cells != row.cells]  # joined files repeat it
        starts_table = place == 0 or _starts_table(row, rows[:place], below, header, source.column)
        if starts_table and _is_header(row, below, source.column):
            header = row
    return header


def _starts_table(
    row: Row, above: list[Row], below: list[Row], rival: Row | None, wanted: str | None
) -> bool:
    """Whether the rows above are too narrow to be records, or are a note or two set apart from the table."""
    if any(_recurs(other, below) for other in above):
        return False
    has_prose = any(_SENTENCE.fullmatch(cell) for other in above for cell in other.cells)
    if has_prose and rival and rival.filled > 1 and _is_names(rival):
        return False
    widest = max(other.filled for other in above)
    size = row.filled + (not row.cells[0].strip())  # a data frame leaves its index unnamed
    if size > widest and median(other.filled for other in below or [row]) > widest:
        return not any(map(_SENTENCE.fullmatch, row.cells)) or row.names_plainly(wanted)
    if not row.names_plainly(wanted) or any(map(_is_value, row.cells)):
        return False
    if row.filled > widest:
        return True
    is_apart = above[-1].last + 1 < row.first and (widest == 2 or sum(map(_is_usual, row.cells)) > 1)
    return (widest == 1 or is_apart) and not has_prose and not (rival and rival.names_plainly(wanted))


def _is_header(row: Row, below: list[Row], wanted: str | None) -> bool:
    """Whether it has a word over a column of numbers, or more cells that are names than are phrases."""
    has_values, recurs = any(map(_is_value, row.cells)), _recurs(row, below)
    if row.names_plainly(wanted):
        return not (has_values and recurs)
    if has_values or recurs:
        return False
    balance = 0
    for cell, *cells in zip_longest(*(each.cells for each in [row, *below]), fillvalue=""):
        cell, values = cell.strip(), list(filter(str.strip, cells))
        if cell and values and all(map(_NUMBER.fullmatch, values)):
            return True
        if _is_usual(cell) or (values and _IDENTIFIER.fullmatch(cell) and all(map(_PROSE.match, values))):
            balance += 1
        elif (words := _LAST_IN_LOWER_CASE.search(cell)) and not _is_usual(words[1]):
            balance -= 1
    return balance > 0


def _is_usual(cell: str) -> bool:
    """A cell such as "Note:" heads the next cell, and no column."""
    return not cell.endswith(":") and (names_text(cell) or names_id(cell) or folded(cell) in _USUAL_NAMES)


def _is_names(row: Row) -> bool:
    """Whether it has only usual names, and among them that of a text."""
    return all(map(_is_usual, filter(str.strip, row.cells))) and any(map(names_text, row.cells))


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _SENTENCE.fullmatch(cell.strip()))


def _recurs(row: Row, below: list[Row]) -> bool:
    """Whether a cell is among the values of its column, as a label is."""
    return any(a.strip() and a == b for other in below for a, b in zip(row.cells, other.cells, strict=False))


def is_cover(rows: list[Row], source: Source) -> bool:
    """Whether a sheet has only a title or a few notes, with no header and no sentence."""
    has_prose = any(_SENTENCE.fullmatch(cell) for row in rows[:_COVER] for cell in row.cells)
    return len(rows) <= _COVER and not has_prose and find_header(rows, source) is None


def read_table(head: list[Row], rows: Iterable[Row | InputError], source: Source) -> Iterator[Document]:
    """The documents of `rows`, whose first that are not empty are also in `head`."""
    header = find_header(head, source)
    if header is None and source.header is None and not _is_record(head[0], head[1:]):
        # With no phrase in it, or with a column that was named, the next step says what the table lacks.
        has_phrases = any(" " in cell.strip() for row in head for cell in row.cells)
        if has_phrases and (source.column or "0").isdecimal():
            raise source.error(
                f"{shown(' | '.join(head[0].cells))} may be the header or a record; "
                f"give the header's line, as in --header {head[0].first}, or --header 0 if there is none"
            )
        header = head[0]
    names = _distinct(header.cells if header else [""] * max(len(row.cells) for row in head))
    return documents(_records(rows, header, names, source), source, names)


def _is_record(row: Row, below: list[Row]) -> bool:
    return any(map(_is_value, row.cells)) or _recurs(row, below)


def _distinct(cells: list[str]) -> list[str]:
    """A column with no name is known by its number, and a name that repeats gets that number added."""
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = " ".join(cell.split()) or f"column_{number}"
        while name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def _records(
    rows: Iterable[Row | InputError], header: Row | None, names: list[str], source: Source
) -> Iterator[Numbered]:
    unnamed = {name for number, name in enumerate(names, 1) if name == f"column_{number}"}
    for row in rows:
        if isinstance(row, InputError):
            if not header or (row.line or 0) > header.last:
                yield row.line or 0, row
        elif not row.filled or (header and (row.first <= header.first or row.cells == header.cells)):
            continue
        elif header and row.filled > 1 and _is_names(row) and source.header is None:
            advice = "save each table by itself, or give the line of the only header with --header"
            raise source.error(f"this looks like a second header; {advice}", row.first)
        elif "".join(row.cells[len(names) :]).strip():
            counts = f"the row has {len(row.cells)} cells, but the table has {len(names)} columns"
            advice = "quote a cell that holds the separator, or give the header's line with --header"
            yield row.first, source.error(f"{counts}; {advice}", row.first)
        else:
            cells = zip(names, row.cells, strict=False)
            yield row.first, {name: cell for name, cell in cells if cell.strip() or name not in unnamed}
