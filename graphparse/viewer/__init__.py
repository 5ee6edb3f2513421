"""Pictures of graphs: SVG arc diagrams, and an HTML page of them."""

from collections.abc import Iterable, Iterator

from graphparse.graph import Graph
from graphparse.viewer import svg
from graphparse.viewer.figure import ERRORS, Figure, plain_figure
from graphparse.viewer.page import page


def to_svg(graphs: Iterable[Graph], gold: Iterable[Graph] | None = None) -> str:
    """One SVG document with the graphs one under another. With `gold`, their errors are marked."""
    figures = list(_figures(graphs, gold))
    drawings = [] if gold is None else [svg.legend()]
    for number, figure in enumerate(figures, 1):
        if len(figures) > 1:
            errors = [f"{figure.count(status)} {status}" for status in ERRORS if figure.count(status)]
            drawings.append(svg.caption(", ".join([figure.graph.id or str(number), *errors])))
        drawings.append(svg.draw(figure))
    longest = max((len(figure.graph.words) for figure in figures), default=0)
    return svg.element(svg.stack(drawings), svg.highlighting(longest)) + "\n"


def to_html(
    graphs: Iterable[Graph], gold: Iterable[Graph] | None = None, title: str = "graphparse"
) -> Iterator[str]:
    """The pieces of one self-contained page. With `gold`, errors are marked and can be sorted by."""
    return page(_figures(graphs, gold), title, compared=gold is not None)


def _figures(graphs: Iterable[Graph], gold: Iterable[Graph] | None) -> Iterator[Figure]:
    if gold is None:
        return map(plain_figure, graphs)
    from graphparse.viewer.differences import compared_figures

    return compared_figures(gold, graphs)
