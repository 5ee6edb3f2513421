"""Where the parts of an arc diagram go.

Nothing collides, by construction. Arcs that share a stretch of the sentence run at different levels.
Each end of an arc has its own port on its word. A label lies on its arc in a gap between two words'
ports, where no upright line passes, and that gap is made wide enough for it.
"""

from collections.abc import Sequence
from typing import NamedTuple

PORT_SPACING = 8.0
LABEL_MARGIN = 4.0


class Reach(NamedTuple):
    """What an arc asks for. A top has no `source`, and a loop's `source` is its `target`.

    The label lies in the gap after the word `label_after`, which by default is half way along.
    """

    source: int | None
    target: int
    label_width: float
    label_after: int | None = None


class Route(NamedTuple):
    """What an arc gets: the x of its two ends and of its label's centre, and its level, from 1."""

    source: float
    target: float
    label: float
    level: int


class Layout(NamedTuple):
    centres: list[float]
    routes: list[Route]
    width: float
    levels: int


class _Ports(NamedTuple):
    """Offsets from the words' centres: of each span's (left, right) ends, and of each word's outermost."""

    ends: list[list[float]]
    reach: list[float]


def lay_out(word_widths: Sequence[float], spans: Sequence[Reach]) -> Layout:
    """Each word's width includes the room around it. One of no width is a side of the picture, where arcs
    end at their own level and so need no ports apart.
    """
    levels = _levels(len(word_widths), spans)
    ports = _ports(word_widths, spans, levels)
    centres, width = _centres(word_widths, spans, ports)
    routes = []
    for span, level, offsets in zip(spans, levels, ports.ends, strict=True):
        first, last = _extent(span)
        left, right = centres[first] + offsets[0], centres[last] + offsets[1]
        label = (left + right) / 2
        if _joins_two(span):
            gap = _label_gap(span)
            margin = span.label_width / 2 + LABEL_MARGIN
            label = max(label, centres[gap] + ports.reach[gap] + margin)
            label = min(label, centres[gap + 1] - ports.reach[gap + 1] - margin)
        source, target = (left, right) if span.target == last else (right, left)
        routes.append(Route(source, target, label, level))
    return Layout(centres, routes, width, max(levels, default=0))


def _centres(
    word_widths: Sequence[float], spans: Sequence[Reach], ports: _Ports
) -> tuple[list[float], float]:
    """The x of each word, as close as words and labels allow, and the width of them all."""
    label_room = [0.0] * len(word_widths)  # in the gap after each word
    for span in spans:
        if _joins_two(span):
            gap = _label_gap(span)
            label_room[gap] = max(label_room[gap], span.label_width + 2 * LABEL_MARGIN)

    halves = [
        max(width / 2, reach and reach + PORT_SPACING / 2)
        for width, reach in zip(word_widths, ports.reach, strict=True)
    ]
    for span, offsets in zip(spans, ports.ends, strict=True):
        if span.source is None:  # a top's label is above every arc, so only other tops can be in its way
            halves[span.target] = max(halves[span.target], abs(offsets[0]) + span.label_width / 2 + 1)
    centres = halves[:1]
    for word in range(1, len(halves)):
        for_words = halves[word - 1] + halves[word]
        for_labels = ports.reach[word - 1] + label_room[word - 1] + ports.reach[word]
        centres.append(centres[-1] + max(for_words, for_labels))
    return centres, centres[-1] + halves[-1] if centres else 0.0


def _joins_two(span: Reach) -> bool:
    return span.source not in (None, span.target)


def _extent(span: Reach) -> tuple[int, int]:
    source = span.target if span.source is None else span.source
    return min(source, span.target), max(source, span.target)


def _label_gap(span: Reach) -> int:
    first, last = _extent(span)
    return (first + last - 1) // 2 if span.label_after is None else span.label_after


def _levels(length: int, spans: Sequence[Reach]) -> list[int]:
    """Stack each arc above the shorter ones that it overlaps, and the tops above them all."""
    heights = [0] * length  # over the gap after each word
    levels = [0] * len(spans)
    extents = [_extent(span) for span in spans]
    for index in sorted(range(len(spans)), key=lambda index: extents[index][1] - extents[index][0]):
        if spans[index].source is not None:
            first, last = extents[index]
            last = max(last, first + 1)  # a loop lies under the arcs that leave its word to the right
            levels[index] = max(heights[first:last]) + 1
            heights[first:last] = [levels[index]] * (last - first)
    above_all = max(heights, default=0) + 1
    return [level or above_all for level in levels]


def _ports(word_widths: Sequence[float], spans: Sequence[Reach], levels: list[int]) -> _Ports:
    """Order each word's ports so that its arcs nest: leftward ones rising, tops, rightward ones falling."""
    queues: list[list[tuple[int, int, int, int]]] = [[] for _ in word_widths]
    for index, (span, level) in enumerate(zip(spans, levels, strict=True)):
        first, last = _extent(span)
        if span.source is None:
            queues[first].append((1, 0, index, 0))
        else:
            queues[first].append((2, -level, index, 0))
            queues[last].append((2, -level, index, 1) if first == last else (0, level, index, 1))

    ends = [[0.0, 0.0] for _ in spans]
    reach = []
    for queue, width in zip(queues, word_widths, strict=True):
        offsets, position, spacing = [], 0.0, PORT_SPACING if width else 0.0
        for _, _, index, end in sorted(queue):
            span = spans[index]
            offsets.append((index, end, position))
            position += spacing
            if span.source == span.target and end == 0:  # a loop's label lies between its own ports
                position += span.label_width + 2 * LABEL_MARGIN
        reach.append(max(position - spacing, 0.0) / 2)
        for index, end, offset in offsets:
            ends[index][end:] = [offset - reach[-1]] * (2 - end)
    return _Ports(ends, reach)
