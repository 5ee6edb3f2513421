"""Variants of training sentences, as people type them.

Apostrophes and quotation marks of every shape need none: `normalise_words` has made them one already.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graphparse.factorization.inventory import UNKNOWN
from graphparse.graph import Graph

# Shares of the sentences.
CASES: dict[Callable[[str], str], float] = {str.lower: 0.08, str.upper: 0.005, str.capitalize: 0.01}
UNSTOPPED, MARKED, CITED = 0.1, 0.04, 0.015
STOPS = (".", "?", "!")
PAIRS = (('"', '"'), ("'", "'"), ("*", "*"))  # round a word; "*" is the normal form of any emphasis


class Mark(NamedTuple):
    word: str
    tag: str = UNKNOWN
    category: str = UNKNOWN


@dataclass(frozen=True)
class Typist:
    """Adds marks only where the bank leaves quotation marks out of its graphs, and labels them as it does."""

    quotes: tuple[Mark, Mark] | None = None

    @classmethod
    def of(cls, graphs: Iterable[Graph]) -> "Typist":
        seen: Counter[tuple[Mark, Mark] | None] = Counter()
        for graph in (graph for graph in graphs if graph.words.count('"') == 2):
            unknown = [UNKNOWN] * len(graph.words)
            tags, categories = graph.tags or unknown, graph.categories or unknown
            first, last = (at for at, word in enumerate(graph.words) if word == '"')
            marks = Mark('"', tags[first], categories[first]), Mark('"', tags[last], categories[last])
            seen[None if _is_linked(graph, first) else marks] += 1
        return cls(max(seen, key=seen.__getitem__, default=None))

    def vary(self, graph: Graph, random: np.random.Generator) -> Graph:
        """Mostly the sentence itself. Of a variant, only the graph is kept."""
        case, marks = random.random(2).tolist()
        length = len(graph.words)
        # This range and that of lower case overlap by half, since the two habits go together.
        unstopped = 0 <= case - CASES[str.lower] / 2 < UNSTOPPED
        if unstopped and length > 1 and graph.words[-1] in STOPS and not _is_linked(graph, length - 1):
            graph = _spliced(graph, length - 1, [], dropped=1)
        if case < CASES[str.lower]:
            graph = _recased(graph, str.lower)
        elif case > 1 - CASES[str.upper] - CASES[str.capitalize]:
            graph = _recased(graph, str.upper if case > 1 - CASES[str.upper] else str.capitalize)
        if self.quotes and marks < MARKED + CITED:
            return _marked(graph, self.quotes if marks < MARKED else None, random)
        return graph


def _marked(graph: Graph, quotes: tuple[Mark, Mark] | None, random: np.random.Generator) -> Graph:
    """Put marks round a word or two, or else a citation after one."""
    places = [at for at, word in enumerate(graph.words) if len(word) > 3 and word[0].isalpha()]
    if not places:
        return graph
    at = places[random.integers(len(places))]
    if quotes is None:
        return _spliced(graph, at + 1, _citation(random))
    opening, closing = PAIRS[random.integers(len(PAIRS))]
    graph = _spliced(graph, at + 1, [quotes[1]._replace(word=closing)])
    return _spliced(graph, max(0, at - (random.random() < 0.2)), [quotes[0]._replace(word=opening)])


def _citation(random: np.random.Generator) -> list[Mark]:
    """It has no arcs, and what it teaches is that the other arcs pass over it."""
    numbers = (
        random.integers(1, 60, random.integers(1, 3))
        if random.random() < 0.7
        else random.integers(1950, 2030, 1)
    )
    return [Mark(word) for word in ("[", *" , ".join(map(str, numbers)).split(), "]")]


def _is_linked(graph: Graph, word: int) -> bool:
    return word in graph.tops or any(word in arc[:2] for arc in graph.arcs)


def _recased(graph: Graph, change: Callable[[str], str]) -> Graph:
    return Graph(
        list(map(change, graph.words)), graph.tags, graph.categories, graph.arcs, graph.tops, graph.id
    )


def _spliced(graph: Graph, at: int, marks: list[Mark], dropped: int = 0) -> Graph:
    words, tags, categories = (
        values and [*values[:at], *(mark[field] for mark in marks), *values[at + dropped :]]
        for field, values in enumerate((graph.words, graph.tags, graph.categories))
    )
    moved = [word + (len(marks) - dropped) * (word >= at) for word in range(len(graph.words))]
    arcs = [arc._replace(predicate=moved[arc.predicate], argument=moved[arc.argument]) for arc in graph.arcs]
    return Graph(words or [], tags, categories, arcs, [moved[top] for top in graph.tops], graph.id)
