"""Pictures of graphs: arc diagrams and proofs in SVG, and an HTML page of them."""

from collections.abc import Iterable, Iterator

from graphparse.graph import Graph
from graphparse.viewer import svg
from graphparse.viewer.drawings import drawings
from graphparse.viewer.figure import DEFAULT_STYLE, ERRORS, Figure, Style, plain_figure
from graphparse.viewer.page import page


def to_svg(graphs: Iterable[Graph], gold: Iterable[Graph] | None = None, style: Style = DEFAULT_STYLE) -> str:
    """One SVG document with the graphs one under another. With `gold`, their errors are marked."""
    figures = list(_figures(graphs, gold, style))
    parts = [] if gold is None else [svg.legend()]
    for number, figure in enumerate(figures, 1):
        if len(figures) > 1:
            errors = [f"{figure.count(status)} {status}" for status in ERRORS if figure.count(status)]
            parts.append(svg.caption(", ".join([figure.graph.id or str(number), *errors])))
        parts += drawings(figure, style)
    longest = max((len(figure.graph.words) for figure in figures), default=0)
    return svg.element(svg.stack(parts), svg.highlighting(longest)) + "\n"


def to_html(
    graphs: Iterable[Graph],
    gold: Iterable[Graph] | None = None,
    title: str = "graphparse",
    style: Style = DEFAULT_STYLE,
) -> Iterator[str]:
    """The pieces of one self-contained page. With `gold`, errors are marked and can be sorted by."""
    return page(_figures(graphs, gold, style), title, style, compared=gold is not None)


def _figures(graphs: Iterable[Graph], gold: Iterable[Graph] | None, style: Style) -> Iterator[Figure]:
    if gold is None:
        return (plain_figure(graph, style) for graph in graphs)
    from graphparse.viewer.differences import compared_figures

    return compared_figures(gold, graphs, style)
