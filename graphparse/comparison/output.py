"""From derivations to graphs, and from a model to its score on held-out sentences."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation
from graphparse.graph import Graph
from graphparse.progress import Progress
from graphparse.settings import ParseOptions
from graphparse.system import System

Trained = TypeVar("Trained", bound=System)
BATCH = 200  # sentences


def set_derivation(graph: Graph, derivation: Derivation) -> None:
    """Give a sentence a derivation, or fragments, with the categories and arcs that follow from it."""
    graph.derivation, graph.categories = derivation, derivation.categories()
    graph.arcs = derive(graph)


def best_epoch(models: Iterable[Trained], dev: Sequence[Graph], progress: Progress) -> Trained:
    """Report the LF of each epoch's model, and return the best. Of equals, the last has learnt the most."""
    best, best_score, best_number = None, 0.0, 0
    for number, model in enumerate(models, 1):
        score = labelled_f(model, dev)
        progress.say(f"epoch {number}: dev LF {score:.2f}")
        if score >= best_score:
            best, best_score, best_number = model, score, number
    assert best is not None
    progress.say(f"keeping epoch {best_number}")
    return best


def labelled_f(model: System, gold: Sequence[Graph]) -> float:
    """The F-score over (predicate, category, slot, argument), in per cent, from the sentences' own tags."""
    parsed = [Graph(graph.words, graph.tags) for graph in gold]
    for start in range(0, len(parsed), BATCH):
        model.annotate(parsed[start : start + BATCH], ParseOptions())
    wanted, found = _dependencies(gold), _dependencies(parsed)
    return 200 * len(wanted & found) / max(len(wanted) + len(found), 1)


def _dependencies(graphs: Sequence[Graph]) -> set[tuple[object, ...]]:
    return {
        (number, arc.predicate, graph.categories and graph.categories[arc.predicate], arc.label, arc.argument)
        for number, graph in enumerate(graphs)
        for arc in graph.arcs
    }
