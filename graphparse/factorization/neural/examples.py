"""Training sentences in numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphparse.factorization.arcs import gold_keys
from graphparse.factorization.inventory import Inventory
from graphparse.formats.ccg.outcomes import MULTITAGS
from graphparse.graph import Graph

UNKNOWN = -1  # a tag, category or label that the corpus does not give


class Example(NamedTuple):
    """Node 0 is the root."""

    words: list[str]
    tags: np.ndarray  # [nodes]
    categories: np.ndarray  # [nodes]
    arcs: np.ndarray  # [arcs, 3]: predicate, argument and label, sorted
    doubts: np.ndarray  # [rows, 3]: a node that a teacher was unsure of, a category, and its probability


def make_examples(graphs: Sequence[Graph], tag_set: Sequence[str], inventory: Inventory) -> list[Example]:
    if not graphs:
        return []
    starts = np.cumsum([0] + [len(graph.words) + 1 for graph in graphs])
    predicate, argument = np.divmod(gold_keys(starts, graphs), starts[-1])
    arcs = np.column_stack((predicate, argument, inventory.gold_labels(graphs, starts, predicate, argument)))
    index = {tag: number for number, tag in enumerate(tag_set)}
    tags = [index.get(tag, UNKNOWN) for graph in graphs for tag in graph.tags or [""] * len(graph.words)]
    roots = starts[:-1] - np.arange(len(graphs))
    tag_rows, category_rows = (
        np.split(np.insert(np.array(classes, np.int64), roots, UNKNOWN), starts[1:-1])
        for classes in (tags, inventory.gold_categories(graphs))
    )
    arc_rows = np.split(arcs, np.searchsorted(predicate, starts[1:-1]))
    classes = {category: number for number, category in enumerate(inventory.categories)}
    return [
        Example(
            graph.words,
            tag_rows[at],
            category_rows[at],
            arc_rows[at] - (starts[at], starts[at], 0),
            _doubts(graph, classes),
        )
        for at, graph in enumerate(graphs)
    ]


def _doubts(graph: Graph, classes: dict[str, int]) -> np.ndarray:
    rows = [
        (node, classes[category], chance)
        for node, likely in enumerate(graph.extra.get(MULTITAGS, ()), 1)
        for category, chance in likely
        if category in classes
    ]
    return np.array(rows, np.float32).reshape(-1, 3)
