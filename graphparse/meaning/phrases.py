"""The stretch of words that an argument heads."""

from bisect import bisect_left, bisect_right
from collections.abc import Container
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from graphparse.graph import Graph
from graphparse.meaning.brackets import balanced, partners
from graphparse.meaning.links import APPOSITION, Links
from graphparse.text.typesetting import mend

# These govern their noun, as in "which firm", but belong in its phrase.
_DETERMINERS = frozenset({"what", "whatever", "which", "whichever", "whose"})


class Argument(NamedTuple):
    """A word and the phrase that it heads.

    Attributes:
        word: The head word.
        phrase: Its phrase, as the sentence writes it but on one line.
        position: The index of the head word.
        start: The index of the phrase's first word.
        end: The index after its last word, so that the phrase is `graph.words[start:end]`.
    """

    word: str
    phrase: str
    position: int
    start: int
    end: int


# A named tuple's own constructor is written in Python, and takes three times as long.
_argument = partial(tuple.__new__, Argument)


def _spaced(words: list[str]) -> list[tuple[int, int]]:
    """The spans of words that single spaces part."""
    starts = accumulate((len(word) + 1 for word in words), initial=0)
    return [(start, start + len(word)) for start, word in zip(starts, words, strict=False)]


class Phrases:
    """Finds phrases by following links down from a word. Cycles are harmless: no word is visited twice.

    Attributes:
        text: The sentence as written, or else its words with spaces between them.
        spans: The (start, end) of each word in `text`.
    """

    def __init__(self, graph: Graph, reading: Links):
        self.reading = reading
        spans = graph.spans if graph.text else None
        self._words = graph.words
        self.text = graph.text if graph.text and spans else " ".join(graph.words)
        self.spans = spans or _spaced(graph.words)
        self._partners = partners(reading.words, reading.tags, spans)
        self._is_tidy = self.text.isprintable() and "  " not in self.text

    def argument(self, word: int, predicate: int, walls: list[int]) -> Argument:
        """`word` with its phrase as an argument of `predicate`.

        The phrase stays between the sorted `walls`, and leaves out whatever leads to the predicate, so that
        what Acme bought in "the firm that Acme bought" is "the firm".
        """
        below, words = self.reading.below, self.reading.words
        if not below[word] and self._is_tidy and words[word - 1] not in _DETERMINERS:
            return _argument((self._words[word], self._words[word], word, word, word + 1))
        before, after = bisect_left(walls, word), bisect_right(walls, word)
        low, high = walls[before - 1] + 1 if before else 0, walls[after] if after < len(walls) else len(words)
        inside, is_cut = self._below(word, low, high, ())
        if is_cut and len(inside) > 1 and self.reading.above[predicate]:
            leading = self._leading(predicate, word, low)
            if not leading.isdisjoint(inside):
                inside, _ = self._below(word, low, high, leading)
        start, end = min(inside), max(inside) + 1
        if end - start > len(inside):
            whole = range(start, end)
            start = self._edge(inside, whole, range(word, start - 1, -1))
            end = self._edge(inside, whole, range(word, end)) + 1
        if word in self.reading.partitives:
            end = word + 3  # none of whom
        if start > low and words[start - 1] in _DETERMINERS and word in below[start - 1]:
            start -= 1
        return self.spanning(word, start, end, low, high)

    def contents(self, words: list[int], predicate: int, walls: list[int]) -> list[Argument]:
        """The phrases of these words, each named by its content words: "sell" for "to sell"."""
        found: dict[int, Argument] = {}
        for word in words:
            argument = self.argument(word, predicate, walls)
            for content in self.reading.contents(word):
                if content not in found:
                    _, phrase, _, start, end = argument
                    found[content] = _argument((self._words[content], phrase, content, start, end))
        return list(found.values())

    def spanning(self, word: int, start: int, end: int, low: int, high: int) -> Argument:
        """`word` with that stretch as its phrase. Brackets and quotes may widen it as far as `low:high`."""
        if self._partners:
            start, end = balanced(self._partners, word, start, end, range(low, high))
        phrase = self.text[self.spans[start][0] : self.spans[end - 1][1]]
        return _argument((self._words[word], phrase if self._is_tidy else mend(phrase), word, start, end))

    def with_asides(self, argument: Argument, walls: list[int]) -> Argument:
        """The phrase with its appositions, as in "60% (n = 40)", where they have no cell of their own."""
        word, end = argument.position, argument.end
        for aside in sorted(self.reading.dependents(word, APPOSITION)):
            if aside >= end and not any(end <= wall <= aside for wall in walls):
                end = self.argument(aside, word, walls).end
        if end == argument.end:
            return argument
        return self.spanning(word, argument.start, end, argument.start, len(self._words))

    def bracketed(self, opener: int) -> Argument | None:
        """All of an aside such as "(n = 40)". One with a verb has a row of its own, and so gives None."""
        closer = self._partners.get(opener)
        if closer is None or not self.reading.verbs.isdisjoint(range(opener, closer)):
            return None
        return self.spanning(self.reading.contents(opener)[0], opener, closer + 1, opener, closer + 1)

    def possessors(self, noun: int) -> list[Argument]:
        """The "the firm" of "the firm's claim"."""
        return [self.argument(word, noun, [noun]) for word in self.reading.possessors(noun)]

    def joined(self, arguments: list[Argument]) -> str:
        """One phrase for all the conjuncts of a role, as in "Ann and Bo"."""
        first, last = arguments[0], arguments[-1]
        if last.end <= first.end:
            return first.phrase
        return self.spanning(first.position, first.start, last.end, first.start, last.end).phrase

    def _below(self, word: int, low: int, high: int, barred: Container[int]) -> tuple[set[int], bool]:
        """The words that hang from this one, less its own appositions, and whether any lay out of bounds."""
        below = self.reading.below
        inside, is_cut, pending = {word}, False, list(below[word])
        if APPOSITION in below[word].values():
            pending = [other for other in pending if below[word][other] is not APPOSITION]
        for other in pending:
            if not low <= other < high:
                is_cut = True
            elif other not in inside and other not in barred:
                inside.add(other)
                pending += below[other]
        return inside, is_cut

    def _leading(self, predicate: int, word: int, start: int) -> set[int]:
        above, found = self.reading.above, set()
        pending = list(above[predicate])
        for other in pending:
            if other != word and start <= other and other not in found:
                found.add(other)
                pending += above[other]
        return found

    def _edge(self, inside: set[int], whole: range, outwards: range) -> int:
        """The phrase's last word that way. A verb ends it, as does a word that hangs outside `whole`."""
        above, edge = self.reading.above, outwards.start
        for word in outwards:
            if word in inside:
                edge = word
            elif word in self.reading.forms or any(head not in whole for head in above[word]):
                break
        return edge
