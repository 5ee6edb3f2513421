"""Arc diagrams as SVG.

The look is set by attributes, which every SVG program understands. Style sheets add only the
highlighting, which needs no script and so also works in notebooks.
"""

import html
import math
from collections.abc import Iterable
from typing import NamedTuple

from graphparse.display import columns, visible
from graphparse.viewer.figure import ERRORS, EXTRA, MISLABELLED, MISSING, PLAIN, Arrow, Figure
from graphparse.viewer.layout import Route, Span, lay_out

MARGIN = 14
LEVEL_HEIGHT = 19
WORD_SIZE, NOTE_SIZE = 16, 11
NOTE_HEIGHT = 15
_SANS = "Inter,Helvetica,Arial,sans-serif"
_MONOSPACE = "Menlo,Consolas,DejaVu Sans Mono,monospace"
_INK, _FAINT = "#1c2333", "#667085"


class _Line(NamedTuple):
    colour: str
    width: float
    dashes: str


# The colours stay apart for the colour-blind, and the dashes do in black and white.
LINES = {
    PLAIN: _Line("#5b677d", 1.2, ""),
    MISSING: _Line("#0b63c5", 1.8, "7 4"),
    EXTRA: _Line("#d1242f", 2.2, "0.1 4.5"),
    MISLABELLED: _Line("#a86500", 1.8, "9 4 0.1 4"),
}


class Drawing(NamedTuple):
    body: str
    width: int
    height: int


def escape(text: str) -> str:
    return html.escape(visible(text))


def element(drawing: Drawing, style: str = "") -> str:
    """An <svg> element that is right both as a file and inside HTML."""
    body, width, height = drawing
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="graphparse" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{_MONOSPACE}" font-size="{NOTE_SIZE}" '
        f'text-anchor="middle" stroke-linecap="round">{style and f"<style>{style}</style>"}'
        f'<rect width="{width}" height="{height}" rx="8" fill="#fff"/>{body}</svg>'
    )


def highlighting(length: int) -> str:
    """CSS for sentences of up to `length` words.

    Word i has the class wi. Its arcs to its arguments, and those words, have pi; the arcs from its
    predicates, and those words, have ai.
    """
    active = ".graphparse .sentence:has({}:is(:hover,:focus))"
    rules = [
        ".graphparse text{white-space:pre}",
        ".graphparse .word{outline:none;cursor:default}",
        ".graphparse .word>rect{fill:var(--wash,transparent)}",
        ".graphparse .word:is(:hover,:focus)>rect{fill:#eef0f4;stroke:#1c2333}",
        ".graphparse .arc{opacity:var(--lit,var(--unlit,1))}",
        f".graphparse .arc.{PLAIN}{{color:var(--ink,{LINES[PLAIN].colour})}}",
        active.format(".word") + "{--unlit:.18}",
    ]
    for word in range(length):
        scope = active.format(f".w{word}")
        rules.append(f"{scope} .p{word}{{--lit:1;--ink:#067a5b;--wash:#d3f5e7}}")
        rules.append(f"{scope} .a{word}{{--lit:1;--ink:#7a3fd1;--wash:#ebe0ff}}")
    return "".join(rules)


def draw(figure: Figure) -> Drawing:
    graph = figure.graph
    notes = _notes(figure)
    widths = [
        max([_sans_width(word), *(_monospace_width(row[index]) for row, _ in notes)]) + 10
        for index, word in enumerate(graph.words)
    ]
    spans = [Span(arrow.predicate, arrow.argument, _label_width(arrow.label)) for arrow in figure.arrows]
    layout = lay_out(widths, spans)
    floor = MARGIN + (layout.levels * LEVEL_HEIGHT + 8 if spans else 0)
    depth = 28 + NOTE_HEIGHT * len(notes)

    related: list[set[str]] = [set() for _ in graph.words]
    for arrow in figure.arrows:
        if arrow.predicate is not None:
            related[arrow.argument].add(f"p{arrow.predicate}")
            related[arrow.predicate].add(f"a{arrow.argument}")
    parts = [_arc(figure, arrow, route) for arrow, route in zip(figure.arrows, layout.routes, strict=True)]
    for index, (word, x, width) in enumerate(zip(graph.words, layout.centres, widths, strict=True)):
        classes = " ".join(["word", f"w{index}", *sorted(related[index])])
        below = "".join(
            f'<text y="{36 + NOTE_HEIGHT * number}" fill="{colour}">{escape(row[index])}</text>'
            for number, (row, colour) in enumerate(notes)
            if row[index]
        )
        parts.append(
            f'<g class="{classes}" tabindex="0" transform="translate({x:.1f} 3)">'
            f'<rect x="{-width / 2:.1f}" width="{width:.1f}" height="{depth}" rx="6" fill="none"/>'
            f'<text y="19" font-family="{_SANS}" font-size="{WORD_SIZE}" fill="{_INK}">{escape(word)}</text>'
            f"{below}</g>"
        )
    body = f'<g class="sentence" transform="translate({MARGIN} {floor})">{"".join(parts)}</g>'
    return Drawing(body, math.ceil(layout.width) + 2 * MARGIN, floor + depth + MARGIN)


def caption(text: str) -> Drawing:
    body = f'<text x="{MARGIN}" y="22" text-anchor="start" fill="{_FAINT}">{escape(text)}</text>'
    return Drawing(body, math.ceil(_monospace_width(text)) + 2 * MARGIN, 26)


def legend() -> Drawing:
    """The line of each kind of error, with its name."""
    parts, x = [], MARGIN
    for status in ERRORS:
        parts.append(
            f'<g color="{LINES[status].colour}">{_stroke(status, f"M{x} 15h34")}'
            f'<text x="{x + 42}" y="19" text-anchor="start" fill="currentColor">{status}</text></g>'
        )
        x += 60 + math.ceil(_monospace_width(status))
    return Drawing("".join(parts), x, 30)


def stack(drawings: Iterable[Drawing]) -> Drawing:
    parts, width, height = [], 1, 0
    for drawing in drawings:
        parts.append(f'<g transform="translate(0 {height})">{drawing.body}</g>')
        width, height = max(width, drawing.width), height + drawing.height
    return Drawing("\n".join(parts), width, max(height, 1))


def _notes(figure: Figure) -> list[tuple[list[str], str]]:
    """The rows of small print under the words, each with its colour."""
    graph = figure.graph
    corrections = [figure.corrections.get(index, "") for index in range(len(graph.words))]
    rows = [
        (graph.tags, _FAINT),
        ([category if category != "_" else "" for category in graph.categories or ()], "#3b4760"),
        ([category and f"gold: {category}" for category in corrections], LINES[MISLABELLED].colour),
    ]
    return [(row, colour) for row, colour in rows if row and any(row)]


def _arc(figure: Figure, arrow: Arrow, route: Route) -> str:
    """An arc stands on y = 0 and ends in an arrowhead on its argument."""
    source, target, label_x, level = route
    y = -level * LEVEL_HEIGHT - 2
    words = figure.graph.words
    if arrow.predicate is None:
        path, title = f"M{target:.1f} {y}V-6", words[arrow.argument]
    else:
        bend = math.copysign(min(7, abs(target - source) / 2), target - source)
        path = f"M{source:.1f} 0V{y + 7}q0-7 {bend:.1f}-7H{target - bend:.1f}q{bend:.1f} 0 {bend:.1f} 7V-6"
        title = f"{words[arrow.predicate]} → {words[arrow.argument]}"
    details = [arrow.label, "" if arrow.status == PLAIN else arrow.status, arrow.note]
    label = ""
    if arrow.label:
        width = _label_width(arrow.label)
        label = (
            f'<rect x="{label_x - width / 2:.1f}" y="{y - 7}" width="{width:.1f}" height="14" rx="7" '
            f'fill="#f1f3f7"/><text x="{label_x:.1f}" y="{y + 4}">{escape(arrow.label)}</text>'
        )
    classes = f"arc {arrow.status} a{arrow.argument}" + f" p{arrow.predicate}" * (arrow.predicate is not None)
    return (
        f'<g class="{classes}" color="{LINES[arrow.status].colour}" fill="currentColor">'
        f"<title>{escape(', '.join(filter(None, [title, *details])))}</title>"
        f'{_stroke(arrow.status, path)}<path d="M{target:.1f} 1l-3.5-8h7z"/>{label}</g>'
    )


def _stroke(status: str, path: str) -> str:
    _, width, dashes = LINES[status]
    pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="{width}"{pattern}/>'


def _label_width(label: str) -> float:
    return _monospace_width(label) + 8 if label else 0.0


# The reader's fonts are unknown, so these widths are generous estimates.


def _monospace_width(text: str) -> float:
    text = visible(text)
    return NOTE_SIZE * 0.62 * len(text) if text.isascii() else NOTE_SIZE * 0.7 * columns(text)


def _sans_width(text: str) -> float:
    return WORD_SIZE * sum(map(_character_width, visible(text)))


def _character_width(character: str) -> float:
    if character in "fijlrtI.,:;'!|()- ":
        return 0.38
    if character in "mwMW@%—…" or ord(character) >= 0x400:
        return {0: 0.0, 1: 1.0, 2: 1.3}[columns(character)]
    return 0.78 if character.isupper() else 0.63
