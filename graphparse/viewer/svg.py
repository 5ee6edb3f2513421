"""What all pictures share: the SVG document, colours, and the widths of text.

The look is set by attributes, which every SVG program understands. Style sheets add only the
highlighting, which needs no script and so also works in notebooks.
"""

import html
import math
from collections.abc import Iterable
from typing import NamedTuple

from graphparse.display import columns, visible
from graphparse.viewer.figure import ERRORS, EXTRA, MISLABELLED, MISSING, PLAIN

MARGIN = 14
WORD_SIZE, NOTE_SIZE = 14, 10
SANS = "Inter,Helvetica,Arial,sans-serif"
_MONOSPACE = "Menlo,Consolas,DejaVu Sans Mono,monospace"
INK, FAINT, CATEGORY_INK = "#1c2333", "#667085", "#3b4760"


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


def word_text(word: str, place: str) -> str:
    return f'<text {place} font-family="{SANS}" font-size="{WORD_SIZE}" fill="{INK}">{escape(word)}</text>'


def caption(text: str) -> Drawing:
    body = f'<text x="{MARGIN}" y="22" text-anchor="start" fill="{FAINT}">{escape(text)}</text>'
    return Drawing(body, math.ceil(monospace_width(text)) + 2 * MARGIN, 26)


def legend() -> Drawing:
    """The line of each kind of error, with its name."""
    parts, x = [], MARGIN
    for status in ERRORS:
        parts.append(
            f'<g color="{LINES[status].colour}">{stroke(status, f"M{x} 15h34")}'
            f'<text x="{x + 42}" y="19" text-anchor="start" fill="currentColor">{status}</text></g>'
        )
        x += 60 + math.ceil(monospace_width(status))
    return Drawing("".join(parts), x, 30)


def stack(drawings: Iterable[Drawing]) -> Drawing:
    parts, width, height = [], 1, 0
    for drawing in drawings:
        parts.append(f'<g transform="translate(0 {height})">{drawing.body}</g>')
        width, height = max(width, drawing.width), height + drawing.height
    return Drawing("\n".join(parts), width, max(height, 1))


def stroke(status: str, path: str) -> str:
    _, width, dashes = LINES[status]
    pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="{width}"{pattern}/>'


# The reader's fonts are unknown, so these widths are generous estimates.


def monospace_width(text: str) -> float:
    text = visible(text)
    return NOTE_SIZE * 0.62 * len(text) if text.isascii() else NOTE_SIZE * 0.7 * columns(text)


def sans_width(text: str) -> float:
    return WORD_SIZE * sum(map(_character_width, visible(text)))


def _character_width(character: str) -> float:
    if character in "fijlrtI.,:;'!|()- ":
        return 0.38
    if character in "mwMW@%—…" or ord(character) >= 0x400:
        return {0: 0.0, 1: 1.0, 2: 1.3}[columns(character)]
    return 0.78 if character.isupper() else 0.63
