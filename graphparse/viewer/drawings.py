"""Which drawings a sentence gets."""

from graphparse.viewer import arcs, proofs
from graphparse.viewer.figure import Figure, Style
from graphparse.viewer.svg import Drawing


def drawings(figure: Figure, style: Style) -> list[Drawing]:
    graph = figure.graph
    if style.draw == "arcs" or graph.derivation is None or not graph.words:
        return [arcs.draw(figure, style.width)]
    proof = proofs.draw(graph, style.width)
    return [proof] if style.draw == "derivation" else [arcs.draw(figure, style.width), proof]
