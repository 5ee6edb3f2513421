"""Variants of training sentences that make a model robust to casual text."""

import numpy as np

from graphparse.graph import Graph

LOWER_CASED, UNSTOPPED = 0.08, 0.1  # shares of the sentences
STOPS = (".", "?", "!")


def vary(graph: Graph, random: np.random.Generator) -> Graph:
    """Now and then, lower-case a sentence, or drop its final stop, or both. Only its graph is kept."""
    words, draw = graph.words, random.random()
    if draw < LOWER_CASED:
        words = [word.lower() for word in words]
    # The two ranges overlap by half, since the two habits go together.
    if 0 <= draw - LOWER_CASED / 2 < UNSTOPPED and len(words) > 1 and words[-1] in STOPS:
        last = len(words) - 1
        if last not in graph.tops and not any(last in arc[:2] for arc in graph.arcs):
            words = words[:last]
    tags, categories = (values and values[: len(words)] for values in (graph.tags, graph.categories))
    return Graph(words, tags, categories, graph.arcs, graph.tops, graph.id)
