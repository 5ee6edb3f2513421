"""Arc diagrams as SVG."""

import math

from graphparse.viewer.figure import PLAIN, Figure
from graphparse.viewer.fitting import MIN_SCALE, Line, Piece, fit, label_width
from graphparse.viewer.layout import Route
from graphparse.viewer.svg import LINES, MARGIN, Drawing, escape, stack, stroke, word_text

LEVEL_HEIGHT = 18
NOTE_HEIGHT = 13


def draw(figure: Figure, width: int) -> Drawing:
    related: list[set[str]] = [set() for _ in figure.graph.words]
    for arrow in figure.arrows:
        if arrow.predicate is not None:
            related[arrow.argument].add(f"p{arrow.predicate}")
            related[arrow.predicate].add(f"a{arrow.argument}")
    body, full_width, height = stack(_line(figure, line, related) for line in fit(figure, width - 2 * MARGIN))
    if not MIN_SCALE * full_width <= width < full_width:
        return Drawing(f'<g class="sentence">{body}</g>', full_width, height)
    scale = width / full_width
    return Drawing(
        f'<g class="sentence" transform="scale({scale:.4f})">{body}</g>', width, math.ceil(scale * height)
    )


def _line(figure: Figure, line: Line, related: list[set[str]]) -> Drawing:
    layout = line.layout
    floor = MARGIN + (layout.levels * LEVEL_HEIGHT + 8 if line.pieces else 0)
    depth = 26 + NOTE_HEIGHT * max((len(column.notes) for column in line.columns), default=0)
    parts = [_arc(figure, piece, route) for piece, route in zip(line.pieces, layout.routes, strict=True)]
    for index, (width, notes), x in zip(line.words, line.columns, layout.centres[1:-1], strict=True):
        classes = " ".join(["word", f"w{index}", *sorted(related[index])])
        word = word_text(figure.graph.words[index], 'y="17"')
        below = "".join(
            f'<text y="{32 + NOTE_HEIGHT * number}" fill="{colour}">{escape(text)}</text>'
            for number, (text, colour) in enumerate(notes)
        )
        parts.append(
            f'<g class="{classes}" tabindex="0" transform="translate({x:.1f} 3)">'
            f'<rect x="{1 - width / 2:.1f}" width="{width - 2:.1f}" height="{depth}" rx="6" fill="none"/>'
            f"{word}{below}</g>"
        )
    body = f'<g transform="translate({MARGIN} {floor})">{"".join(parts)}</g>'
    return Drawing(body, math.ceil(layout.width) + 2 * MARGIN, floor + depth + MARGIN)


def _arc(figure: Figure, piece: Piece, route: Route) -> str:
    """An arc stands on y = 0 and ends in an arrowhead on its argument."""
    arrow, words = piece.arrow, figure.graph.words
    source, target, label_x, level = route
    y = -level * LEVEL_HEIGHT - 2
    if arrow.predicate is None:
        path, title = f"M{target:.1f} {y}V-6", words[arrow.argument]
    else:
        bend = math.copysign(min(7, abs(target - source) / 2), target - source)
        path = f"M{source:.1f} 0V{y + 7}q0-7 {bend:.1f}-7" if piece.starts else f"M{source:.1f} {y}"
        path += f"H{target - bend:.1f}q{bend:.1f} 0 {bend:.1f} 7V-6" if piece.ends else f"H{target:.1f}"
        title = f"{words[arrow.predicate]} → {words[arrow.argument]}"
    details = [arrow.label, "" if arrow.status == PLAIN else arrow.status, arrow.note]
    head = f'<path d="M{target:.1f} 1l-3.5-8h7z"/>' if piece.ends else ""
    label = ""
    if piece.label:
        width = label_width(piece.label)
        label = (
            f'<rect x="{label_x - width / 2:.1f}" y="{y - 7}" width="{width:.1f}" height="14" rx="7" '
            f'fill="#f1f3f7"/><text x="{label_x:.1f}" y="{y + 3.5}">{escape(piece.label)}</text>'
        )
    classes = f"arc {arrow.status} a{arrow.argument}" + f" p{arrow.predicate}" * (arrow.predicate is not None)
    return (
        f'<g class="{classes}" color="{LINES[arrow.status].colour}" fill="currentColor">'
        f"<title>{escape(', '.join(filter(None, [title, *details])))}</title>"
        f"{stroke(arrow.status, path)}{head}{label}</g>"
    )
