"""Pairing a system's sentences and words with the gold ones."""

import os
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise, zip_longest
from typing import NamedTuple

from graphparse.errors import InputError
from graphparse.files.atomic import PathLike
from graphparse.formats.ccg.outcomes import is_failure
from graphparse.graph import Graph
from graphparse.text.normalise import normalise_characters, normalise_words

Graphs = Iterable[Graph] | PathLike
_Numbered = tuple[int, Graph]
_KEEP_THE_TEXT = "; output from raw text is aligned only if it keeps its text, as JSON Lines and CoNLL-U do"


class AlignmentError(InputError):
    """The gold and the system's sentences are not the same text."""


class Aligned(NamedTuple):
    """A gold sentence, and the system's analysis of it in the same word numbers.

    Attributes:
        system: Its words that have no gold twin are numbered past the gold ones, so their arcs are wrong.
        places: For each word number, the nearest gold position.
        system_words: How many of the system's words start in this sentence.
        matched_words: How many of those have a gold twin.
        system_sentences: The system's sentences that start in this one.
        matched_sentence: Whether one of those has the same start and end.
    """

    gold: Graph
    system: Graph
    places: Sequence[int]
    system_words: int
    matched_words: int
    system_sentences: Sequence[Graph]
    matched_sentence: bool


class Passage(NamedTuple):
    """The fewest sentences of each side that spell the same text. Unless `recut`, the words are the same."""

    golds: list[Graph]
    systems: list[Graph]
    recut: bool

    def places(self) -> list[list[tuple[int, int]]]:
        """For each word of each system sentence, the gold sentence and word that hold its last character."""
        if not self.recut:
            return [[(0, word) for word in range(len(self.systems[0].words))]]
        words = [(number, word) for number, gold in enumerate(self.golds) for word in range(len(gold.words))]
        ends = [end for spans in _spans(self.golds) for _, end in spans]
        return [[words[bisect_left(ends, end)] for _, end in spans] for spans in _spans(self.systems)]


def align(gold: Graphs, system: Graphs) -> Iterator[Aligned]:
    """One item for each gold sentence. Only output from raw text may be cut differently."""
    for golds, systems, recut in passages(gold, system):
        if recut:
            yield from _project(golds, systems)
        else:
            size = len(golds[0].words)
            yield Aligned(golds[0], systems[0], range(size), size, size, systems, True)


def passages(gold: Graphs, system: Graphs, *, any_cut: bool = False) -> Iterator[Passage]:
    """With `any_cut`, a system that does not keep its text may be cut differently too."""
    golds, systems = enumerate(_graphs(gold), 1), enumerate(_graphs(system), 1)
    held: _Numbered | None = None
    for number, expected in golds:
        found, held = held or next(systems, None), None
        # Some formats cannot hold an empty sentence, so one side may lack it.
        if not expected.words and (found is None or found[1].words):
            both_failed = found is not None and is_failure(expected) and is_failure(found[1])
            found, held = (0, expected), None if both_failed else found
        while found and expected.words and not found[1].words and not _stands_for(expected, found[1]):
            found = next(systems, None)
        if found is None:
            raise AlignmentError(f"the system's output ends before {_name('gold', number, expected)}")
        graph = found[1]
        # A grammar-based parser that fails on a sentence leaves only its id.
        word = _first_difference(expected, graph) if graph.words else None
        if word is None:
            yield Passage([expected], [graph], recut=False)
        elif graph.spans is None and graph.text is None and not any_cut:
            shorter, longer = sorted(("".join(_characters(side)) for side in (expected, graph)), key=len)
            advice = _KEEP_THE_TEXT if longer.startswith(shorter) else ""
            raise AlignmentError(_mismatch((number, expected), word, found, word).cause + advice)
        else:
            yield Passage(*_same_text((number, expected), golds, found, systems), recut=True)
    for number, graph in [held, *systems] if held else systems:
        if graph.words:
            raise AlignmentError(f"the gold sentences end before {_name('system', number, graph)}")


def _graphs(source: Graphs) -> Iterable[Graph]:
    if isinstance(source, str | os.PathLike):
        from graphparse.io.reading import read

        return read(source)
    return [source] if isinstance(source, Graph) else source


def _stands_for(gold: Graph, empty: Graph) -> bool:
    """Whether an empty sentence is a failed parse of this one."""
    return is_failure(empty) or (gold.id is not None and gold.id == empty.id)


def _first_difference(gold: Graph, system: Graph) -> int | None:
    if gold.words == system.words:
        return None
    unknown = _unknown_words(gold) | _unknown_words(system)
    pairs = zip_longest(normalise_words(gold.words), normalise_words(system.words))
    return next((i for i, (a, b) in enumerate(pairs) if a != b and (i not in unknown or not (a and b))), None)


def _unknown_words(graph: Graph) -> set[int]:
    """A PARG file names only the words in arcs. The rest are read as "_", and stand for any word."""
    linked = {word for arc in graph.arcs for word in arc[:2]}
    return {place for place, word in enumerate(graph.words) if word == "_"} - linked


def _shared_length(one: str, other: str) -> int:
    differences = (place for place, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))


def _characters(graph: Graph) -> list[str]:
    """Each word, spelt so that the words join to the same string however the text was cut."""
    words = ["".join(word.split()).replace('"', "''") for word in map(normalise_characters, graph.words)]
    for place, following in enumerate(graph.words[1:]):
        if following.startswith(("/", "*")):  # a cut through what would be one of the Penn Treebank's escapes
            words[place] = words[place].removesuffix("\\")
    return [w if w.isascii() else "".join(map(_any_currency, unicodedata.normalize("NFD", w))) for w in words]


def _any_currency(character: str) -> str:
    return "$" if unicodedata.category(character) == "Sc" else character


def _same_text(
    first_gold: _Numbered, golds: Iterator[_Numbered], first_system: _Numbered, systems: Iterator[_Numbered]
) -> tuple[list[Graph], list[Graph]]:
    """Read on from both sides until they end a sentence at the same character."""
    blocks = [first_gold], [first_system]
    unmatched = ["".join(_characters(block[0][1])) for block in blocks]
    while True:
        shared = _shared_length(*unmatched)
        unmatched = [text[shared:] for text in unmatched]
        if not any(unmatched):
            return [graph for _, graph in blocks[0]], [graph for _, graph in blocks[1]]
        behind = 1 if unmatched[0] else 0
        following = None if all(unmatched) else next((golds, systems)[behind], None)
        if following is None:
            gold, system = blocks[0][-1], blocks[1][-1]
            gold_word, system_word = _word_at(gold[1], unmatched[0]), _word_at(system[1], unmatched[1])
            raise _mismatch(gold, gold_word, system, system_word)
        blocks[behind].append(following)
        unmatched[behind] = "".join(_characters(following[1]))


def _word_at(graph: Graph, remainder: str) -> int:
    ends = list(accumulate(map(len, _characters(graph)), initial=0))
    return bisect_right(ends, ends[-1] - len(remainder)) - 1


def _mismatch(gold: _Numbered, gold_word: int, system: _Numbered, system_word: int) -> AlignmentError:
    def describe(side: str, numbered: _Numbered, word: int) -> str:
        words = numbered[1].words
        content = f"has {words[word][:40]!r} as word {word + 1}" if word < len(words) else None
        return f"{_name(side, *numbered)} {content or f'ends after word {word}'}"

    gold_place, system_place = describe("gold", gold, gold_word), describe("system", system, system_word)
    return AlignmentError(f"the words do not line up: {gold_place}, but {system_place}")


def _name(side: str, number: int, graph: Graph) -> str:
    return f"{side} sentence {number}" + (f" (id {graph.id})" if graph.id not in (None, str(number)) else "")


def _spans(graphs: list[Graph]) -> list[list[tuple[int, int]]]:
    """The span of each word of each sentence, counted in the characters of them all."""
    spans, end = [], 0
    for graph in graphs:
        edges = list(accumulate(map(len, _characters(graph)), initial=end))
        spans.append(list(pairwise(edges)))
        end = edges[-1]
    return spans


class _Projection:
    """Collects the part of the system's analysis that falls to one gold sentence."""

    def __init__(self, gold: Graph, spans: list[tuple[int, int]], first_word: int):
        size = len(spans)
        self.gold, self.first_word = gold, first_word
        self.extent = (spans[0][0], spans[-1][1]) if spans else None
        self.numbers = {span: number for number, span in enumerate(spans)}
        self.system = Graph(list(gold.words))
        self.labels: dict[str, dict[int, str]] = {"tags": {}, "categories": {}}
        self.places = list(range(size))
        self.sentences: list[Graph] = []
        self.system_words = self.matched_words = 0
        self.matched_sentence = not spans

    def number(self, graph: Graph, word: int, span: tuple[int, int], nearest: int) -> int:
        """The number that a word of the system has here."""
        number = self.numbers.setdefault(span, len(self.places))
        if number == len(self.places):
            self.system.words.append(graph.words[word])
            self.places.append(nearest - self.first_word)
        for name, known in self.labels.items():
            if (labels := getattr(graph, name)) is not None:
                known[number] = labels[word]
        return number

    def finish(self) -> Aligned:
        for name, known in self.labels.items():
            if known:
                setattr(self.system, name, [known.get(number, "") for number in range(len(self.places))])
        words = self.system_words, self.matched_words
        return Aligned(self.gold, self.system, self.places, *words, self.sentences, self.matched_sentence)


def _project(golds: list[Graph], systems: list[Graph]) -> Iterator[Aligned]:
    """Words are twins if their spans are equal. An arc falls to the gold sentence of its argument."""
    projections: list[_Projection] = []
    starts: list[int] = []
    owners: list[_Projection] = []
    for gold, spans in zip(golds, _spans(golds), strict=True):
        projections.append(_Projection(gold, spans, len(starts)))
        starts += [start for start, _ in spans]
        owners += projections[-1:] * len(spans)
    for graph, spans in zip(systems, _spans(systems), strict=True):
        if not spans:
            continue
        nearest = [bisect_right(starts, start) - 1 for start, _ in spans]
        homes = [owners[place] for place in nearest]
        homes[0].sentences.append(graph)
        homes[0].matched_sentence |= homes[0].extent == (spans[0][0], spans[-1][1])
        numbers = [home.number(graph, word, spans[word], nearest[word]) for word, home in enumerate(homes)]
        for home, number in zip(homes, numbers, strict=True):
            home.system_words += 1
            home.matched_words += number < len(home.gold.words)
        for top in graph.tops:
            homes[top].system.tops.append(numbers[top])
        for arc in graph.arcs:
            home = homes[arc.argument]
            predicate = home.number(graph, arc.predicate, spans[arc.predicate], nearest[arc.predicate])
            home.system.arcs.append(arc._replace(predicate=predicate, argument=numbers[arc.argument]))
    return (projection.finish() for projection in projections)
