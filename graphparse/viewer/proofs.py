"""Derivations as SVG, in the usual style of proofs."""

import math

from graphparse.graph import Graph
from graphparse.viewer.proof import Metrics, Panel, panels
from graphparse.viewer.svg import (
    CATEGORY_INK,
    FAINT,
    MARGIN,
    Drawing,
    caption,
    escape,
    monospace_width,
    sans_width,
    stack,
    word_text,
)

_ROW_HEIGHT = 24
_WORD_HEIGHT = 18
_RULE_LOOK = 'text-anchor="end" fill="#0b63c5"'
_METRICS = Metrics(sans_width, monospace_width, 12)


def draw(graph: Graph, width: int) -> Drawing:
    parts = []
    for panel in panels(graph, _METRICS, width - 2 * MARGIN):
        parts += [caption(panel.label), _panel(panel, 0)] if panel.label else [_panel(panel, MARGIN)]
    return stack(parts)


def _panel(panel: Panel, top: int) -> Drawing:
    parts = [
        word_text(word, f'x="{(left + right) / 2:.1f}" y="{_WORD_HEIGHT - 6}"')
        for word, (left, right) in zip(panel.words, panel.edges, strict=True)
    ]
    for number, row in enumerate(panel.rows):
        y = _WORD_HEIGHT + number * _ROW_HEIGHT
        for first, last, rule, category in row:
            left, right = panel.edges[first][0], panel.edges[last][1]
            name = f'<text x="{right:.1f}" y="{y + 3}" {_RULE_LOOK}>{escape(rule)}</text>'
            end = right - (monospace_width(rule) + 2 if rule else 0)
            parts.append(
                f'<path d="M{left:.1f} {y}H{end:.1f}" stroke="{FAINT}"/>{name if rule else ""}'
                f'<text x="{(left + right) / 2:.1f}" y="{y + 15}">{escape(category)}</text>'
            )
    place = f'transform="translate({MARGIN} {top}.5)"'
    body = f'<g class="proof" {place} fill="{CATEGORY_INK}">{"".join(parts)}</g>'
    height = top + _WORD_HEIGHT + len(panel.rows) * _ROW_HEIGHT + MARGIN // 2
    return Drawing(body, math.ceil(panel.edges[-1][1]) + 2 * MARGIN, height)
