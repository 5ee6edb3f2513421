"""What the scores count, and how counts become per cents."""

from typing import Any, NamedTuple

from graphparse.graph import Graph

ROOT = -1
Dependency = tuple[int, int, str | None, str | None]  # predicate, argument, label, CCG category


class Dependencies(NamedTuple):
    """The distinct dependencies of a graph, each with its long-range mark, and their distinct pairs."""

    labelled: dict[Dependency, bool]
    unlabelled: set[tuple[int, int]]

    def without_tops(self) -> "Dependencies":
        labelled = {dependency: mark for dependency, mark in self.labelled.items() if dependency[0] != ROOT}
        return Dependencies(labelled, {pair for pair in self.unlabelled if pair[0] != ROOT})


def dependencies(graph: Graph, with_categories: bool) -> Dependencies:
    categories = graph.categories if with_categories else None
    labelled: dict[Dependency, bool] = {(ROOT, top, None, None): False for top in graph.tops}
    for predicate, argument, label, long_range, _, _ in graph.arcs:
        category = categories[predicate] if categories and label and label.isdigit() else None
        labelled[predicate, argument, label, category] = long_range
    return Dependencies(labelled, {dependency[:2] for dependency in labelled})


def per_cent(part: Any, whole: Any) -> Any:
    """Of numbers or arrays alike. A share of nothing is 0."""
    return 100 * part / (whole + (whole == 0))
