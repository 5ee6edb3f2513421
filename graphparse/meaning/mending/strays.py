"""Phrases that nothing governs, which would otherwise be in no fact."""

from collections.abc import Container

from graphparse.meaning.clauses import attachment
from graphparse.meaning.english import COORDINATORS
from graphparse.meaning.frames import Frame
from graphparse.meaning.links import COMPLEMENT, MODIFIER, NOUN_TAGS, Links

_NO_PHRASES = ("CC", "LQU", "RQU", "LRB", "RRB", ",", ".", ":", ";", "LS", "POS")  # tags
_CONJUNCTIONS = COORDINATORS - {"then", "not"} | {"of"}  # the last words of "rather than" and its kin too
_WH_ADVERBS = frozenset({"when", "where", "why", "how", "whenever", "wherever"})


def attach_strays(reading: Links, frames: list[Frame], tops: Container[int]) -> None:
    """Each goes where its category points, and else to the nearest verb."""
    above, tags = reading.above, reading.tags
    for word in [word for word, heads in enumerate(above) if not heads and tags[word] not in _NO_PHRASES]:
        own = frames[word]
        if reading.words[word] in _CONJUNCTIONS and not own.roles:
            continue
        if own.form or word in tops or not (reading.below[word] or reading.words[word][0].isalnum()):
            continue
        if any(frames[other].form and other > word and not own.modifies for other in reading.below[word]):
            continue  # a question word, or a complementiser at the top of its sentence
        host = _noun(reading, word, own.looks_back) if own.modifies.startswith("N") else None
        if host is None:
            host = _verb(reading, word, looks_back=own.looks_back or not own.modifies)
        if host is not None and not reading.is_within(host, word):
            reading.guess(host, word, COMPLEMENT if own.is_phrase else MODIFIER)


def _noun(reading: Links, word: int, looks_back: bool) -> int | None:
    """The nearest noun that way that is outside the word's own phrase, short of any verb."""
    for other in range(word - 1, -1, -1) if looks_back else range(word + 1, len(reading.words)):
        if other in reading.forms:
            break
        is_free = MODIFIER not in reading.above[other].values() and not reading.is_within(other, word)
        if is_free and reading.tags[other].startswith(NOUN_TAGS):
            return other
    return None


def _verb(reading: Links, word: int, *, looks_back: bool) -> int | None:
    outside = [verb for verb in sorted(reading.verbs) if not reading.is_within(verb, word)]
    before = [verb for verb in outside if verb < word]
    after = [verb for verb in outside if verb > word]
    if before and (looks_back or not after):
        return before[-1]
    return next(
        (verb for verb in after if attachment(reading, verb).host is None), after[0] if after else None
    )


def wh_adverb(reading: Links, top: int) -> int | None:
    """The "why" of "why he left". It governs its clause in CCG, but is an adverbial of that clause too."""
    for head in reading.above[top]:
        if reading.words[head] in _WH_ADVERBS and head < top:
            return head
    return None
