"""Repeating the sentences that show a construction which a random sample has too little of."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from graphparse.ccg.category import arity
from graphparse.evaluation.constructions import constructions
from graphparse.evaluation.dependencies import dependencies
from graphparse.graph import Graph

RARE = 10_000  # a category that fewer than one word in so many has
LIST = 4  # fillers of one slot
USUAL = 0.14  # a construction that this share of the sentences have is taken once


class Weights(NamedTuple):
    common: frozenset[str]  # categories
    copies: dict[str, int]  # by construction

    @classmethod
    def of(cls, graphs: Sequence[Graph]) -> "Weights":
        """A construction that is four times as rare is taken twice as often."""
        categories = Counter(category for graph in graphs for category in graph.categories or ())
        common = frozenset(name for name, count in categories.items() if count * RARE >= categories.total())
        counts = Counter(kind for graph in graphs for kind in _kinds(graph, common))
        return cls(
            common, {kind: round((USUAL * len(graphs) / count) ** 0.5) for kind, count in counts.items()}
        )

    def copies_of(self, graph: Graph) -> int:
        return max([1, *(self.copies.get(kind, 1) for kind in _kinds(graph, self.common))])

    def extra_copies(self, graph: Graph, most: int) -> int:
        return min(self.copies_of(graph) - 1, most)


def _kinds(graph: Graph, common: frozenset[str]) -> set[str]:
    categories, tags = graph.categories or [], graph.tags or []
    found = constructions(dependencies(graph, True).labelled, range(len(graph.words)))
    kinds = {construction.value for construction in found.values()}
    if not common.issuperset(categories):
        kinds.add("rare category")
    fillers = Counter((arc.predicate, arc.label) for arc in graph.arcs)
    if max(fillers.values(), default=0) >= LIST:
        kinds.add("list")
    for predicate, argument, slot, *_ in graph.arcs:
        if slot != "1" and tags[predicate].startswith("VB"):
            if argument < predicate and argument in graph.tops:
                kinds.add("quotation")
            if tags[argument] == "CD" or graph.words[argument] == "%":
                kinds.add("figure")
            if slot == "3" and fillers[predicate, "2"] == fillers[predicate, "3"] > 1:
                kinds.add("argument cluster")
        if tags[predicate] in ("CC", ",", ";") and _stands_for_verb(categories[predicate]):
            kinds.add("gapping")
    return kinds


def _stands_for_verb(category: str) -> bool:
    """Whether a conjunction takes two phrases or more, besides the clause or verb phrase that it modifies."""
    return arity(category) >= (4 if category.lstrip("(").startswith(r"S\NP") else 3)
