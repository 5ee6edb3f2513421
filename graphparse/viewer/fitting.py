"""Fitting an arc diagram to a width.

Words first move closer, then long categories fold, then the picture shrinks a little. If that is not
enough, the sentence breaks into lines. An arc between two lines is drawn in two pieces, each of which
runs off the side and names the word at its far end.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from graphparse.viewer.figure import MISLABELLED, Arrow, Figure
from graphparse.viewer.layout import Layout, Reach, lay_out
from graphparse.viewer.svg import CATEGORY_INK, FAINT, LINES, monospace_width, sans_width

MAX_BROKEN = 100  # words: over more lines than these need, arcs are easier to follow by scrolling
MIN_SCALE = 0.86  # which leaves words at 12 pixels
_SPACINGS = ((18, False), (6, False), (4, True))  # the room between words, and whether categories fold
_FOLDED_WIDTH = monospace_width(r"(S[dcl]")
_PIECE = re.compile(r"(?<!\(.)(?<!\(NP)(?=[/\\])|(?<=gold: )")


class Column(NamedTuple):
    """A word's width with the room around it, and the small print under it: each line's text and colour."""

    width: float
    notes: list[tuple[str, str]]


class Piece(NamedTuple):
    """What one line shows of an arrow. `starts` and `ends` say if it has the predicate and the argument."""

    arrow: Arrow
    label: str
    starts: bool = True
    ends: bool = True


class Line(NamedTuple):
    """Some words and their arcs. In `layout`, a word of no width stands for each side of the picture."""

    words: range
    columns: list[Column]
    pieces: list[Piece]
    layout: Layout


def fit(figure: Figure, width: float) -> list[Line]:
    """The fewest lines, with the most room that so few allow. A single one may still need to shrink."""
    size = len(figure.graph.words)
    for room, fold in _SPACINGS:
        whole = _line(figure, _columns(figure, room, fold), range(size))
        if whole.layout.width <= width or size > MAX_BROKEN:
            return [whole]
    if whole.layout.width * MIN_SCALE <= width:
        return [whole]
    return min((list(_broken(figure, _columns(figure, *spacing), width)) for spacing in _SPACINGS), key=len)


def label_width(label: str) -> float:
    return monospace_width(label) + 7 if label else 0.0


def _columns(figure: Figure, room: float, fold: bool) -> list[Column]:
    graph, columns = figure.graph, []
    for index, word in enumerate(graph.words):
        width = sans_width(word)
        notes = [(graph.tags[index], FAINT)] if graph.tags else []
        category = graph.categories[index] if graph.categories and graph.categories[index] != "_" else ""
        correction = f"gold: {figure.corrections[index]}" if index in figure.corrections else ""
        for text, colour in ((category, CATEGORY_INK), (correction, LINES[MISLABELLED].colour)):
            lines = _folded(text, max(width, _FOLDED_WIDTH)) if fold else [text]
            notes += [(line, colour) for line in lines if line]
        columns.append(Column(max([width, *(monospace_width(text) for text, _ in notes)]) + room, notes))
    return columns


def _folded(category: str, width: float) -> list[str]:
    """Break before slashes, but keep the shortest brackets whole."""
    lines = [""]
    for piece in _PIECE.split(category):
        if lines[-1] and monospace_width(lines[-1] + piece) > width:
            lines.append("")
        lines[-1] += piece
    return lines


def _broken(figure: Figure, columns: list[Column], width: float) -> Iterator[Line]:
    """Lines of about equal length, each broken where few arcs pass."""
    size, start = len(columns), 0
    # What it costs to break before each word. A line should not start with punctuation.
    costs = [0 if word[:1].isalnum() else 1.5 for word in figure.graph.words]
    for predicate, argument, *_ in figure.arrows:
        for word in (
            range(min(predicate, argument), max(predicate, argument)) if predicate is not None else ()
        ):
            costs[word + 1] += 1
    while start < size:
        lines: dict[int, Line] = {}
        for end in range(start + 1, size + 1):
            if sum(column.width for column in columns[start:end]) > width and lines:
                break
            line = _line(figure, columns, range(start, end))
            if line.layout.width <= width or not lines:
                lines[end] = line
        even = start + (size - start) / math.ceil((size - start) / (max(lines) - start))
        start = size if size in lines else min(lines, key=lambda end: costs[end] + abs(end - even) / 2)
        yield lines[start]


def _line(figure: Figure, columns: list[Column], words: range) -> Line:
    def place(word: int) -> int:
        return min(max(word - words.start + 1, 0), len(words) + 1)

    pieces, spans = [], []
    for arrow in figure.arrows:
        predicate, argument, label, *_ = arrow
        starts, ends = predicate is not None and predicate in words, argument in words
        if ends and (starts or predicate is None):
            piece, side = Piece(arrow, label), None
        elif predicate is not None and (starts or ends):
            far = argument if starts else predicate
            name = figure.graph.words[far]
            label = (f"{label}: {name}" if starts else f"{label} of {name}") if label else name
            piece, side = Piece(arrow, label, starts, ends), 0 if far < words.start else len(words)
        else:
            continue
        pieces.append(piece)
        spans.append(
            Reach(None if predicate is None else place(predicate), place(argument), label_width(label), side)
        )
    shown = columns[words.start : words.stop]
    return Line(words, shown, pieces, lay_out([0.0, *(column.width for column in shown), 0.0], spans))
