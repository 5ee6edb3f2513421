"""Showing the user's text so that it cannot act on a terminal or break a document."""

import re
from collections.abc import Sequence

from wcwidth import wcswidth

# Controls, line breaks, overrides of writing direction, and what XML and UTF-8 cannot hold.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """The text with each unsafe character spelt as its Python escape."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def columns(text: str) -> int:
    """How many cells of a terminal some `visible` text fills."""
    return len(text) if text.isascii() else max(wcswidth(text), 0)


def aligned(rows: Sequence[Sequence[str]], names: int) -> list[str]:
    """A line for each row of cells: the first `names` columns to the left, and the rest to the right."""
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]

    def pad(column: int, cell: str) -> str:
        room = " " * (widths[column] - columns(cell))
        return cell + room if column < names else room + cell

    return ["  ".join(pad(column, cell) for column, cell in enumerate(row)) for row in rows]
