"""Prepositions and subordinators, of one word or several."""

from itertools import pairwise

from graphparse.meaning.english import COMPLEMENTISERS, LONG_PREPOSITIONS
from graphparse.meaning.links import INTRODUCED, Links

# For each word, the long prepositions that have it and its place in them, the longest first.
_PLACES: dict[str, list[tuple[list[str], int]]] = {}
for _phrase in sorted(LONG_PREPOSITIONS, key=lambda phrase: (-len(phrase), phrase)):
    for _place, _word in enumerate(_phrase):
        _PLACES.setdefault(_word, []).append((list(_phrase), _place))
_PAIRS = frozenset(pair for phrase in LONG_PREPOSITIONS for pair in pairwise(phrase))
_PUNCTUATION = ".,:;!?-()[]*\"'"


def is_punctuation(word: str) -> bool:
    """A dash or a colon may have the category of a preposition. "@" and "/" may be one."""
    return not word.strip(_PUNCTUATION)


def long_preposition(reading: Links, word: int) -> range:
    """The preposition of several words that this word is a part of, or else the word alone."""
    own = reading.words[word]
    if (reading.words[word - 1], own) in _PAIRS or (own, reading.word(word + 1)) in _PAIRS:
        for phrase, place in _PLACES[own]:
            start = word - place
            if start >= 0 and reading.words[start : start + len(phrase)] == phrase:
                return range(start, start + len(phrase))
    return range(word, word + 1)


def preposition(reading: Links, word: int, *, is_complement: bool) -> tuple[range, list[int]] | None:
    """The words of the preposition or subordinator that `word` is or is in, and what that introduces.

    A complement's "that" or "whether" only marks a clause. "On" in "relies on it" does more.
    """
    spelt = reading.words[word]
    if word in reading.measures or spelt in ("which", "who") or is_punctuation(spelt):
        return None
    if reading.tags[word] in ("CD", "$"):
        return None
    if is_complement and spelt in COMPLEMENTISERS:
        return None
    parts = long_preposition(reading, word)
    if len(parts) > 1:
        following = [other for part in parts for other in reading.below[part] if other >= parts.stop]
        if following:
            return parts, sorted(set(following))
    if reading.tags[word] in ("RBR", "JJR"):  # earlier this month
        return None
    following = sorted(reading.dependents(word, INTRODUCED))
    if len(following) > 1:  # not the days of "two days after the sale", nor Ann in "for Ann to go"
        subjects = [noun for verb in reading.contents(following[-1]) for noun in reading.subjects(verb)]
        following = [other for other in following if other > word and other not in subjects] or following
    is_double = following == [word + 1] and reading.tags[word + 1] in ("IN", "TO", "ADP")  # from behind it
    if is_double and (further := sorted(reading.dependents(word + 1, INTRODUCED))):
        return range(word, word + 2), further
    return (range(word, word + 1), following) if following else None
