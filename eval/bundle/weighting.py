"""Which sentences show a construction that a random sample has too little of."""

from collections import Counter
from typing import NamedTuple

from graphparse.graph import Graph

RARE = 10_000  # a category that fewer than one word in so many has
LIST = 4  # fillers of one slot


class Rarity(NamedTuple):
    common: frozenset[str]  # categories

    @classmethod
    def of(cls, categories: Counter[str]) -> "Rarity":
        return cls(
            frozenset(name for name, count in categories.items() if count * RARE >= categories.total())
        )

    def is_rare(self, graph: Graph) -> bool:
        """Whether it has a rare category, a gap, a fronted quotation, a figure as object, or a list."""
        categories, tags = graph.categories or [], graph.tags or []
        if not self.common.issuperset(categories):
            return True
        for predicate, argument, slot, long_range, _, _ in graph.arcs:
            is_object = slot != "1" and tags[predicate].startswith("VB")
            is_figure = tags[argument] == "CD" or graph.words[argument] == "%"
            if is_object and (long_range or argument < predicate or is_figure):
                return True
        fillers = Counter((arc.predicate, arc.label) for arc in graph.arcs)
        return max(fillers.values(), default=0) >= LIST
