"""From derivations, and from the categories that they were chosen among, to graphs."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation
from graphparse.derivations.multitags import Multitags
from graphparse.formats.ccg.outcomes import MULTITAGS, NBEST, alternative
from graphparse.graph import Arc, Graph


class Analysis(NamedTuple):
    """A derivation, or fragments, with what follows from it."""

    score: float
    derivation: Derivation
    arcs: list[Arc]
    tops: list[int]

    @classmethod
    def of(cls, words: list[str], score: float, derivation: Derivation) -> "Analysis":
        return cls(score, derivation, derive(Graph(words, derivation=derivation)), [])

    @property
    def spans(self) -> bool:
        return self.derivation.fragments() == 1

    def record(self) -> dict[str, Any]:
        """With the keys and values of a JSON Lines record."""
        graph = Graph([], None, self.derivation.categories(), self.arcs, derivation=self.derivation)
        return alternative(graph, round(self.score, 3)) | ({"tops": list(self.tops)} if self.tops else {})


def set_derivation(graph: Graph, derivation: Derivation) -> None:
    """Give a sentence a derivation, or fragments, with the categories and arcs that follow from it."""
    set_analyses(graph, [Analysis.of(graph.words, 0.0, derivation)], listed=False)


def set_analyses(graph: Graph, ranked: Sequence[Analysis], listed: bool) -> None:
    """Give a sentence the first analysis, and if they are to be `listed`, all of them as its n best."""
    _, graph.derivation, graph.arcs, graph.tops = ranked[0]
    graph.categories = graph.derivation.categories()
    if listed:
        graph.extra[NBEST] = [analysis.record() for analysis in ranked]


def set_multitags(graphs: Iterable[Graph], names: Sequence[str], scores: np.ndarray, beta: float) -> None:
    """List each word's likely categories, as [name, probability]. `scores` has each node's log ones."""
    starts, categories, odds = Multitags.of(scores, math.log(beta))
    chances = np.exp(odds + np.repeat(scores.max(axis=1), np.diff(starts))).tolist()
    pairs = [[names[at], float(f"{chance:.4g}")] for at, chance in zip(categories, chances, strict=True)]
    nodes, first = [pairs[start:stop] for start, stop in pairwise(starts.tolist())], 1
    for graph in graphs:
        graph.extra[MULTITAGS] = nodes[first : first + len(graph.words)]
        first += len(graph.words) + 1
