"""Making the copies of a sentence differ, so that a network learns their construction and not their words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random

from eval.bundle.weighting import Weights
from graphparse.ccg.category import Functor, is_modifier, parse_leniently
from graphparse.factorization.neural.casual import capitalised, without
from graphparse.graph import Graph

CUT, SWAPPED = 0.5, 0.25  # shares of the modifiers, and of the words that may be swapped
OPEN_CLASSES = ("NN", "VB", "JJ")
FREQUENT = 200  # words that are never swapped, since their grammar is their own

Kind = tuple[str, str]  # a tag and a category


def with_varied_copies(graphs: Sequence[Graph], weights: Weights) -> Iterator[Graph]:
    """A sentence that repeats the one before it loses some modifiers, and has some words swapped."""
    random, thesaurus = Random(0), _Thesaurus(graphs)
    yield from graphs[:1]
    for before, graph in pairwise(graphs):
        is_copy = graph.words == before.words
        yield thesaurus.swapped(_shortened(graph, weights, random), random) if is_copy else graph


class _Thesaurus:
    """Words of the same tag and category, each as often as the corpus has it."""

    def __init__(self, graphs: Sequence[Graph]):
        counts = Counter(word.lower() for graph in graphs for word in graph.words)
        self.frequent = {word for word, _ in counts.most_common(FREQUENT)}
        self.words: dict[Kind, list[str]] = defaultdict(list)
        for graph in graphs:
            for at, kind in self._swappable(graph):
                self.words[kind].append(graph.words[at])

    def swapped(self, graph: Graph, random: Random) -> Graph:
        words = list(graph.words)
        for at, kind in self._swappable(graph):
            if random.random() < SWAPPED:
                other = random.choice(self.words[kind])
                words[at] = capitalised(other) if words[at][0].isupper() else other
        return Graph(words, graph.tags, graph.categories, graph.arcs, graph.tops)

    def _swappable(self, graph: Graph) -> Iterator[tuple[int, Kind]]:
        for at, kind in enumerate(zip(graph.tags or (), graph.categories or (), strict=True)):
            word = graph.words[at]
            if kind[0].startswith(OPEN_CLASSES) and word.isalpha() and word.lower() not in self.frequent:
                yield at, kind


def _shortened(graph: Graph, weights: Weights, random: Random) -> Graph:
    """What the sentence was copied for stays in it."""
    worth, word = weights.copies_of(graph), 0
    while word < len(graph.words):
        if random.random() < CUT and (span := _modifier_span(graph, word)):
            shorter = without(graph, span)
            if weights.copies_of(shorter) >= worth:
                graph, word = shorter, span.start
                continue
        word += 1
    return graph


def _modifier_span(graph: Graph, word: int) -> range | None:
    """The phrase that a modifier heads, with the comma that sets it off, if the rest can do without it."""
    assert graph.categories and graph.tags
    category = parse_leniently(graph.categories[word])
    while isinstance(category, Functor) and not is_modifier(category):
        category = category.result
    if not category.arity or graph.tags[word] in ("CC", "HYPH", "POS", "$"):
        return None
    outward = [str(slot) for slot in range(1, category.arity + 1)]
    links = [arc[:2] for arc in graph.arcs if arc.predicate != word or arc.label not in outward]
    phrase = {word}
    while new := {end for link in links if not phrase.isdisjoint(link) for end in link} - phrase:
        phrase |= new
    start, stop = min(phrase), max(phrase) + 1
    linked = {end for arc in graph.arcs for end in arc[:2]}
    others = linked - phrase
    if not others or not phrase.isdisjoint(graph.tops) or not others.isdisjoint(range(start, stop)):
        return None
    # Only commas may stand at its edges without arcs: brackets or a coordinator would be left dangling.
    before, after = (at in range(len(graph.words) - 1) and at not in linked for at in (start - 1, stop))
    if (before and graph.words[start - 1] != ",") or (after and graph.words[stop] != ","):
        return None
    ends = after or stop >= len(graph.words) - 1
    return range(start - (before and ends), stop + (after and (before or start == 0)))
