"""The stretch of words that an argument heads."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from graphparse.graph import Graph
from graphparse.meaning.brackets import balanced, partners
from graphparse.meaning.links import APPOSITION, Reading
from graphparse.text.typesetting import mend

_DETERMINERS = frozenset({"what", "whatever", "which", "whichever", "whose"})


class Argument(NamedTuple):
    """A word and the phrase that it heads, which is `graph.words[start:end]`."""

    word: str
    phrase: str
    position: int
    start: int
    end: int


class Phrases:
    """Finds phrases by following links down from a word. Cycles are harmless: no word is visited twice."""

    def __init__(self, graph: Graph, reading: Reading):
        self._words, self._text = graph.words, graph.text or ""
        self._spans = graph.spans if graph.text is not None else None
        self._reading = reading
        self._partners = partners(reading.words, reading.tags, self._spans)
        self._is_tidy = self._text.isprintable() and "  " not in self._text

    def argument(self, word: int, predicate: int, walls: list[int]) -> Argument:
        """`word` with its phrase as an argument of `predicate`.

        The phrase stays between the sorted `walls`, and leaves out whatever leads to the predicate, so that
        what Acme bought in "the firm that Acme bought" is "the firm".
        """
        if not self._reading.below[word] and not self._is_asked_for(word, word):
            return Argument(
                self._words[word],
                self._words[word] if self._is_tidy else mend(self._words[word]),
                word,
                word,
                word + 1,
            )
        before, after = bisect_left(walls, word), bisect_right(walls, word)
        room = range(
            walls[before - 1] + 1 if before else 0, walls[after] if after < len(walls) else len(self._words)
        )
        inside, is_cut = self._below(word, room, set())
        if is_cut and self._reading.above[predicate]:
            leading = self._leading(predicate, word, room.start)
            if not leading.isdisjoint(inside):
                inside, _ = self._below(word, room, leading)
        start, end = min(inside), max(inside) + 1
        if end - start > len(inside):
            start = self._edge(inside, range(word, start - 1, -1))
            end = self._edge(inside, range(word, end)) + 1
        if start > room.start and self._is_asked_for(word, start):
            start -= 1
        return self.spanning(word, start, end, room)

    def spanning(self, word: int, start: int, end: int, room: range) -> Argument:
        """`word` with that stretch as its phrase, as nearly as brackets and quotes allow."""
        if self._partners:
            start, end = balanced(self._partners, word, start, end, room)
        if self._spans:
            phrase = self._text[self._spans[start][0] : self._spans[end - 1][1]]
        else:
            phrase = " ".join(self._words[start:end])
        return Argument(self._words[word], phrase if self._is_tidy else mend(phrase), word, start, end)

    def _is_asked_for(self, word: int, start: int) -> bool:
        """Whether "which" or "whose" opens the phrase. It governs the noun, but belongs with it."""
        return word in self._reading.below[start - 1] and self._reading.words[start - 1] in _DETERMINERS

    def _below(self, word: int, room: range, barred: set[int]) -> tuple[set[int], bool]:
        """The words that hang from this one, less its own appositions, and whether any lay out of bounds."""
        below, start, end = self._reading.below, room.start, room.stop
        inside, is_cut = {word}, False
        pending = [other for other, role in below[word].items() if role is not APPOSITION]
        for other in pending:
            if not start <= other < end:
                is_cut = True
            elif other not in inside and other not in barred:
                inside.add(other)
                pending += below[other]
        return inside, is_cut

    def _leading(self, predicate: int, word: int, start: int) -> set[int]:
        above, found = self._reading.above, set()
        pending = list(above[predicate])
        for other in pending:
            if other != word and start <= other and other not in found:
                found.add(other)
                pending += above[other]
        return found

    def _edge(self, inside: set[int], outwards: range) -> int:
        """The last word of the phrase that way. Commas and conjunctions have no links, and do not end it."""
        edge = outwards.start
        for word in outwards:
            if word in inside:
                edge = word
            elif self._reading.is_linked(word):
                break
        return edge
