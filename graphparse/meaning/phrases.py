"""The stretch of words that an argument heads."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from graphparse.graph import Graph
from graphparse.meaning.links import Link


class Phrases:
    """Finds phrases by following links down from a word. Cycles are harmless: no word is visited twice."""

    def __init__(self, graph: Graph, links: Iterable[Link]):
        self._graph = graph
        self._dependents: dict[int, list[int]] = defaultdict(list)
        self._heads: dict[int, list[int]] = defaultdict(list)
        for head, dependent, _ in links:
            self._dependents[head].append(dependent)
            self._heads[dependent].append(head)
        self._linked = self._heads.keys() | self._dependents.keys()

    def span(self, word: int, predicate: int, walls: list[int]) -> tuple[int, int]:
        """The (start, end) of the phrase of `word` as an argument of `predicate`.

        It stays between the sorted `walls`, and leaves out whatever leads to the predicate, so that
        what Acme bought in "the firm that Acme bought" is "the firm".
        """
        before, after = bisect_left(walls, word), bisect_right(walls, word)
        start = walls[before - 1] + 1 if before else 0
        end = walls[after] if after < len(walls) else len(self._graph.words)
        leading = reach(predicate, self._heads, lambda other: other != word and start <= other)
        inside = reach(word, self._dependents, lambda other: start <= other < end and other not in leading)
        first = self._edge(inside, range(word, min(inside) - 1, -1))
        return first, self._edge(inside, range(word, max(inside) + 1)) + 1

    def text(self, start: int, end: int) -> str:
        """The user's own characters where the graph has them, else the words with spaces between."""
        graph = self._graph
        if graph.text is not None and graph.spans:
            return graph.text[graph.spans[start][0] : graph.spans[end - 1][1]]
        return " ".join(graph.words[start:end])

    def _edge(self, inside: set[int], outwards: range) -> int:
        """The last word of the phrase that way. Commas and conjunctions have no links, and do not end it."""
        edge = outwards.start
        for word in outwards:
            if word in inside:
                edge = word
            elif word in self._linked:
                break
        return edge


def reach(start: int, neighbours: Mapping[int, list[int]], allowed: Callable[[int], bool]) -> set[int]:
    """`start` and all that can be reached from it through allowed words."""
    seen, pending = {start}, [start]
    while pending:
        for word in neighbours.get(pending.pop(), ()):
            if word not in seen and allowed(word):
                seen.add(word)
                pending.append(word)
    return seen
