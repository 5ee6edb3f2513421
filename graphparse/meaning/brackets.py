"""Pairing a sentence's brackets and quotes, so that no phrase holds one without the other."""

BRACKETS = ("(", "[")
_OPENERS = {")": "(", "]": "[", "}": "{", '"': '"', "'": "'", "*": "*"}
_MARKS = frozenset({*_OPENERS, *_OPENERS.values()})
_STOPS = frozenset({",", ".", "!", "?", ";", ":", "..."})


def partners(words: list[str], tags: list[str], spans: list[tuple[int, int]] | None) -> dict[int, int | None]:
    """The partner of each bracket and quote, in their order, or None where the sentence has none.

    A stop just inside a closing mark is listed as its own partner, since a phrase may take it in.
    """
    if _MARKS.isdisjoint(words):
        return {}
    found: dict[int, int | None] = {}
    waiting: dict[str, list[int]] = {}
    for place, word in enumerate(words):
        if word not in _MARKS:
            continue
        facing = _facing(words, spans, place) if _OPENERS.get(word) == word else 1 - 2 * (word in _OPENERS)
        openers = waiting.setdefault(_OPENERS.get(word, word), [])
        if facing <= 0 and openers and tags[place] != "POS":
            opener = openers.pop()
            if words[place - 1] in _STOPS:
                found[place - 1] = place - 1
            found[opener], found[place] = place, opener
            continue
        if facing >= 0:
            openers.append(place)
        # Alone, these are no quotes: the boys' room, 2 * 3, a 12" disc.
        if word not in "'*" and not (word == '"' and facing < 0 and words[place - 1].isdigit()):
            found[place] = None
    return dict(sorted(found.items()))


def in_brackets(words: list[str], tags: list[str]) -> set[int]:
    """The places between a bracket and its partner."""
    pairs = partners(words, tags, None).items()
    return {
        word for start, end in pairs if end and words[start] in BRACKETS for word in range(start + 1, end)
    }


def _facing(words: list[str], spans: list[tuple[int, int]] | None, place: int) -> int:
    """1 if a quote touches only the word after it, -1 if only the one before, and 0 if that does not tell."""
    if place in (0, len(words) - 1):
        return -1 if place else 1
    if not spans:
        return 0
    touches_next = spans[place][1] == spans[place + 1][0] and words[place + 1] not in _STOPS
    return touches_next - (spans[place - 1][1] == spans[place][0])


def balanced(pairs: dict[int, int | None], head: int, start: int, end: int, room: range) -> tuple[int, int]:
    """Widen a phrase to partners that only other marks part it from, and narrow it past other lone marks."""
    inside = [place for place in pairs if start <= place < end]
    for place in inside:
        partner = pairs[place]
        if partner is not None and partner in room:
            if partner >= end and all(other in pairs for other in range(end, partner)):
                end = partner + 1
            elif partner < start and all(other in pairs for other in range(partner, start)):
                start = partner
    while inside:
        inside = [p for p in pairs if start <= p < end and p != head and pairs[p] not in range(start, end)]
        start = max([start, *(place + 1 for place in inside if place < head)])
        end = min([end, *(place for place in inside if place > head)])
    return start, end
