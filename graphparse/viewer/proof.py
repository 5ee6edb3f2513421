r"""Derivations in the usual style of proofs: where the parts go, and how they look as plain text::

    We       won        it
    --  --------------  --
    NP  (S[dcl]\NP)/NP  NP
        ----------------->
            S[dcl]\NP
    ---------------------<
            S[dcl]

A proof that is too large is shown in panels. A phrase is proved in a numbered panel, and then stands in a
later one as if it were a word.
"""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from graphparse.ccg.constituents import constituents
from graphparse.display import columns, visible
from graphparse.formats.ccg.analyses import derivation_of
from graphparse.graph import Graph

MAX_ROWS = 16  # of a panel, so that one fits a screen or a page
DEFAULT_COLUMNS = 120
_LONGEST_PHRASE = 24  # in characters; a longer one is shown by its two ends


class Metrics(NamedTuple):
    """The widths of a word and of a category or a rule's name, and the least room between two columns."""

    word: Callable[[str], float]
    note: Callable[[str], float]
    gap: float


class Line(NamedTuple):
    """A step: a line under the columns `first` to `last`, with the rule at its end and the result below."""

    first: int
    last: int
    rule: str
    category: str


class Panel(NamedTuple):
    """One proof. Only the panel of a phrase has a `label`. `edges` holds each column's left and right x."""

    label: str
    words: list[str]
    edges: list[tuple[float, float]]
    rows: list[list[Line]]


@dataclass(slots=True)
class _Block:
    """A node as it is drawn. A word or a phrase has no children, and only it has `text`."""

    start: int
    end: int
    category: str
    rule: str
    text: str
    children: list["_Block"]
    width: float = 0.0
    rows: int = 1


def panels(graph: Graph, metrics: Metrics, width: float) -> list[Panel]:
    """The panels of the phrases, then the sentence's. Only a single step can be wider than `width`.

    Fragments stand side by side, as far as they fit.
    """
    found: list[Panel] = []
    words = list(map(visible, graph.words))
    shelves: list[list[_Block]] = []
    room = 0.0

    def set_aside(block: _Block) -> _Block:
        label = f"({len(found) + 1})"
        found.append(_panel([block], label, metrics))
        text = f"{label} {_phrase(words, block.start, block.end)}"
        return _measured(_Block(block.start, block.end, block.category, "", text, []), metrics)

    for root in constituents(derivation_of(graph)) if words else ():
        done: list[_Block] = []
        for node in root.bottom_up():
            children = [done.pop() for _ in node.children][::-1]
            text = "" if children else words[node.start]
            block = _Block(node.start, node.end, visible(node.category.text), node.use.symbol, text, children)
            while _measured(block, metrics).width > width or block.rows > MAX_ROWS:
                tall = block.rows > MAX_ROWS
                parts = [index for index, child in enumerate(children) if child.rows > (1 if tall else 2)]
                if not parts:
                    break
                sizes = [child.rows if tall else child.width for child in children]
                largest = max(parts, key=lambda index: sizes[index])
                children[largest] = set_aside(children[largest])
            done.append(block)
        if done[0].width > room:
            shelves.append([])
            room = width
        shelves[-1].append(done[0])
        room -= done[0].width + metrics.gap
    return found + [_panel(shelf, "", metrics) for shelf in shelves]


def _phrase(words: list[str], start: int, end: int) -> str:
    whole = " ".join(words[start : min(end, start + _LONGEST_PHRASE)])
    is_short = len(whole) <= _LONGEST_PHRASE or end - start < 3
    return whole if is_short else f"{words[start]} ... {words[end - 1]}"


def _measured(block: _Block, metrics: Metrics) -> _Block:
    above = sum(child.width + metrics.gap for child in block.children) - metrics.gap
    notes = map(metrics.note, (block.category, f"-{block.rule}"))
    block.width = max(above, metrics.word(block.text), *notes)
    block.rows = 1 + max((child.rows for child in block.children), default=0)
    return block


def _panel(roots: list[_Block], label: str, metrics: Metrics) -> Panel:
    """A node that is wider than its children hands the spare room to the last of them."""
    words: list[str] = []
    widths: list[float] = []
    rows: list[list[Line]] = [[] for _ in range(max(root.rows for root in roots))]

    def place(block: _Block, room: float) -> None:
        first = len(words)
        for child in block.children[:-1]:
            place(child, child.width)
            room -= child.width + metrics.gap
        if block.children:
            place(block.children[-1], room)
        else:
            words.append(block.text)
            widths.append(room)
        rows[block.rows - 1].append(Line(first, len(words) - 1, block.rule, block.category))

    for root in roots:
        place(root, root.width)
    lefts = accumulate((width + metrics.gap for width in widths), initial=0.0)
    edges = [(left, left + width) for left, width in zip(lefts, widths, strict=False)]
    return Panel(label, words, edges, rows)


def render(graph: Graph, number: int) -> str:
    return "\n".join([heading(graph, number), *lines(graph)]) + "\n\n"


def heading(graph: Graph, number: int) -> str:
    text = " ".join(graph.words if graph.text is None else graph.text.split())
    return visible(f"Sentence {graph.id or number}: {text or '(empty)'}")


def lines(graph: Graph) -> Iterator[str]:
    """The panels as indented text that fits the terminal, each after a blank line."""
    room = shutil.get_terminal_size((DEFAULT_COLUMNS, 0)).columns - 2
    for panel in panels(graph, Metrics(columns, columns, 2), room):
        yield ""
        yield from (f"  {line}".rstrip() for line in _text(panel))


def _text(panel: Panel) -> Iterator[str]:
    def centred(cells: list[tuple[int, int, str]]) -> str:
        pieces, end = [], 0
        for first, last, text in cells:
            start = int(panel.edges[first][0] + panel.edges[last][1] - columns(text)) // 2
            pieces.append(" " * (start - end) + text)
            end = start + columns(text)
        return "".join(pieces)

    def stroke(line: Line) -> str:
        return line.rule.rjust(int(panel.edges[line.last][1] - panel.edges[line.first][0]), "-")

    if panel.label:
        yield panel.label
    yield centred([(index, index, word) for index, word in enumerate(panel.words)])
    for row in panel.rows:
        yield centred([(line.first, line.last, stroke(line)) for line in row])
        yield centred([(line.first, line.last, line.category) for line in row])
