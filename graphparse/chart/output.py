"""From derivations to graphs."""

from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation
from graphparse.graph import Graph


def set_derivation(graph: Graph, derivation: Derivation) -> None:
    """Give a sentence a derivation, or fragments, with the categories and arcs that follow from it."""
    graph.derivation, graph.categories = derivation, derivation.categories()
    graph.arcs = derive(graph)
