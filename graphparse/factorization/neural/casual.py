"""Variants of training sentences, as people type them.

Apostrophes and quotation marks of every shape need none: `normalise_words` has made them one already.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from graphparse.factorization.inventory import UNKNOWN
from graphparse.graph import Graph
from graphparse.settings import MAX_WORDS

# Shares of the sentences.
CASES: dict[Callable[[str], str], float] = {str.lower: 0.08, str.upper: 0.005, str.capitalize: 0.01}
UNSTOPPED, MARKED, CITED = 0.1, 0.04, 0.015
HEADLINE, LONGEST_HEADLINE = 0.04, 16  # of the sentences with no more than so many words
LENGTHENED = 0.08  # of those with a list, since a corpus has hardly any long ones
ARTICLES = ("the", "a", "an")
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
    items: dict[tuple[str, str], list[str]] = field(default_factory=dict)  # listed words, by tag and category

    @classmethod
    def of(cls, graphs: Sequence[Graph]) -> "Typist":
        seen: Counter[tuple[Mark, Mark] | None] = Counter()
        for graph in (graph for graph in graphs if graph.words.count('"') == 2):
            unknown = [UNKNOWN] * len(graph.words)
            tags, categories = graph.tags or unknown, graph.categories or unknown
            first, last = (at for at, word in enumerate(graph.words) if word == '"')
            marks = Mark('"', tags[first], categories[first]), Mark('"', tags[last], categories[last])
            seen[None if _is_linked(graph, first) else marks] += 1
        items = defaultdict(list)
        for graph in graphs:
            if (at := _list_item(graph)) is not None:
                items[_mark(graph, at)[1:]].append(graph.words[at])
        return cls(max(seen, key=seen.__getitem__, default=None), dict(items))

    def vary(self, graph: Graph, random: np.random.Generator) -> Graph:
        """Mostly the sentence itself. Of a variant, only the graph is kept."""
        case, marks, form = random.random(3).tolist()
        if form > 1 - LENGTHENED and (item := _list_item(graph)) is not None:
            graph = _lengthened(graph, item, self.items, random)
        headline = form < HEADLINE and len(graph.words) <= LONGEST_HEADLINE
        if headline:
            graph = _without_articles(graph)
        length = len(graph.words)
        # This range and that of lower case overlap by half, since the two habits go together.
        unstopped = headline or 0 <= case - CASES[str.lower] / 2 < UNSTOPPED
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


def _mark(graph: Graph, at: int) -> Mark:
    return Mark(
        *(values[at] if values else UNKNOWN for values in (graph.words, graph.tags, graph.categories))
    )


def _without_articles(graph: Graph) -> Graph:
    """As in a headline. An article with any arc but the one to its noun stays."""
    for at in reversed(range(len(graph.words) - 1)):
        is_article = graph.words[at].lower() in ARTICLES and at not in graph.tops
        if is_article and sum(at in arc[:2] for arc in graph.arcs) <= 1:
            graph = without(graph, range(at, at + 1))
    return graph


def without(graph: Graph, span: range) -> Graph:
    """The sentence less these words and their arcs. If it began with a capital, it still does."""
    shorter = _spliced(graph, span.start, [], dropped=len(span))
    if span.start == 0 and graph.words[0][0].isupper():
        shorter.words[0] = capitalised(shorter.words[0])
    return shorter


def capitalised(word: str) -> str:
    return word[0].upper() + word[1:]


def _list_item(graph: Graph) -> int | None:
    """A word between commas that is only an argument, and has a fellow in each slot that it fills."""
    words = graph.words
    for at in range(2, len(words) - 2) if words.count(",") > 1 else ():
        if words[at - 1] == "," == words[at + 1] and at not in graph.tops:
            own = {(arc.predicate, arc.label) for arc in graph.arcs if at in arc[:2]}
            others = {(arc.predicate, arc.label) for arc in graph.arcs if at not in arc[:2]}
            if own and own <= others:
                return at
    return None


def _lengthened(
    graph: Graph, at: int, items: dict[tuple[str, str], list[str]], random: np.random.Generator
) -> Graph:
    """After a list's item, put words that other lists have, each with the item's arcs."""
    item, comma = _mark(graph, at), _mark(graph, at + 1)
    choices, room = items.get(item[1:], [item.word]), (MAX_WORDS - len(graph.words)) // 2
    count = min(int(np.exp(random.uniform(1, np.log(MAX_WORDS / 2)))), room)
    words = [choices[choice] for choice in random.integers(len(choices), size=count)]
    longer = _spliced(graph, at + 1, [mark for word in words for mark in (comma, item._replace(word=word))])
    own = [arc for arc in longer.arcs if arc.argument == at]
    longer.arcs += [arc._replace(argument=at + 2 * place) for place in range(1, count + 1) for arc in own]
    return longer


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
    kept = (word for word in range(len(graph.words)) if not at <= word < at + dropped)
    moved = {word: word + (len(marks) - dropped) * (word >= at) for word in kept}
    arcs = [
        arc._replace(predicate=moved[arc.predicate], argument=moved[arc.argument])
        for arc in graph.arcs
        if arc.predicate in moved and arc.argument in moved
    ]
    tops = [moved[top] for top in graph.tops if top in moved]
    return Graph(words or [], tags, categories, arcs, tops, graph.id)
