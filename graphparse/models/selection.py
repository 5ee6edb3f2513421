"""Scoring a system on dev as it trains, and keeping its best epoch."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from graphparse.evaluation import Scores, evaluate
from graphparse.graph import Graph
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.system import System
from graphparse.progress import Progress
from graphparse.settings import ParseOptions

Trained = TypeVar("Trained", bound=System)


def unparsed(graphs: Sequence[Graph]) -> list[Graph]:
    """Copies with only the words and tags."""
    return [Graph(graph.words, graph.tags) for graph in graphs]


def dev_scores(system: System, dev: Sequence[Graph]) -> Scores:
    found = unparsed(dev)
    for batch in batches(found, BATCH_WORDS):
        system.annotate(batch, ParseOptions())
    return evaluate(dev, found)


def best_epoch(epochs: Iterable[Trained], dev: Sequence[Graph], progress: Progress) -> Trained:
    """Report each epoch's model, and return the one with the best UF + LF; of equals, the latest."""
    best: tuple[float, int, Trained] | None = None
    for number, system in enumerate(epochs, 1):
        scores = dev_scores(system, dev)
        progress.say(
            f"epoch {number}: dev UF {scores.uf:.2f}" + ("" if scores.lf is None else f", LF {scores.lf:.2f}")
        )
        if best is None or scores.uf + (scores.lf or 0) >= best[0]:
            best = scores.uf + (scores.lf or 0), number, system
    if best is None:
        raise ValueError("there was no epoch")
    progress.say(f"keeping epoch {best[1]}")
    return best[2]
