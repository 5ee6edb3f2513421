"""What a sentence denies: a verb, or only some of its arguments."""

from dataclasses import replace
from typing import Any

from graphparse.meaning.english import AUXILIARIES, INFINITIVAL, PASSING_OVER, QUOTES, UTTERING
from graphparse.meaning.links import MODIFIER, Links
from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate
from graphparse.text.lists import word_set

_ADVERBS = word_set("not n't never neither nor nowhere without")
_PRONOUNS = word_set("nobody no-one noone none nothing neither")
NEGATIVE_WORDS = _ADVERBS | _PRONOUNS | {"no", "rather", "instead"}

_NOBODY = word_set("nobody no-one noone") | {"no one"}
_EXCEPT = word_set("but except other less short")
_MERELY = word_set("just merely simply solely")
_NOT_EVER = word_set("once even for in again before")  # but "not until May did it rain" has rain
_COMPARATIVES = word_set("more less fewer later earlier")
_BEFORE_CONTRAST = word_set(", but and yet -- - (")
_ROLES = ("subjects", "objects", "indirect_objects", "complements")


def negators(reading: Links) -> list[int]:
    """The adverbs that could negate a verb. "No longer" counts at its second word."""
    found = []
    for place, word in enumerate(reading.words):
        if word in _ADVERBS:
            if not _is_idiom(reading, place):
                found.append(place)
        elif word == "no" and reading.word(place + 1) == "longer" and reading.word(place + 2) != "than":
            found += [place, place + 1]
    return found


def _is_idiom(reading: Links, place: int) -> bool:
    """Whether it denies nothing, as in "not only", "like it or not" and "not to mention"."""
    if reading.words[place] not in ("not", "n't"):
        return False
    following = reading.words[place + 1 : place + 3]
    ends_clause = not reading.word(place + 1)[:1].isalnum()
    return (
        following[:1] == ["only"]
        or following in (["to", "mention"], ["help", "but"])
        or (reading.word(place - 1) == "or" and (ends_clause or "whether" in reading.words[:place]))
        or (reading.word(place + 1) in _MERELY and not {"but", "also"}.isdisjoint(reading.words[place:]))
    )


def negates(reading: Links, place: int, group: list[int]) -> bool:
    """Whether one of the `negators` bears on a verb, which `group` holds with its auxiliaries.

    Its place says more than its arc, which a parser may give to either neighbour.
    """
    verb, word, before = group[0], reading.words[place], reading.word(place - 1)
    if place < verb - 1 and reading.words[verb - 1] == "but":  # will not buy but sell
        return False
    if word in ("not", "n't") and before in AUXILIARIES and before not in INFINITIVAL:
        if place - 1 in reading.verbs or place - 1 in group:
            return place - 1 in group
    elif reading.word(place + 1) in INFINITIVAL:  # decided not to go
        return place + 1 in group
    elif word == "not" and place > verb and before in _BEFORE_CONTRAST:
        return False
    if place + 1 in group and word != "nowhere":
        return True
    return word != "without" and any(reading.below[member].get(place) is MODIFIER for member in group)


def follows_negative_phrase(reading: Links, auxiliary: int) -> bool:
    """Whether a phrase such as "in no case" or "not once" has brought it before its subject."""
    if auxiliary not in reading.inverted:
        return False
    for place in range(auxiliary - 2, max(auxiliary - 6, -1), -1):
        word = reading.words[place]
        if "," in reading.words[place:auxiliary]:
            break
        if word in ("no", "neither") and place and reading.tags[place - 1] in ("IN", "TO", "ADP"):
            return True
        if word in ("not", "never") and reading.words[place + 1] in _NOT_EVER:
            return True
    return False


def settle_polarity(verb: Predicate, reading: Links, excepted: dict[str, list[Argument]]) -> None:
    """Let arguments negate the verb, and move those that disagree with the other conjuncts to `contrasts`.

    `excepted` holds the prepositions that follow "but not", which the verb lacks.
    """
    negated = verb.negated
    contrasts: dict[str, Any] = {}
    for role in _ROLES:
        fillers: list[Argument] = getattr(verb, role)
        if not fillers or (role == "complements" and fillers[0].position in reading.forms):
            continue
        if role != "subjects" and verb.lemma in UTTERING and _is_quoted(reading, fillers[0]):
            continue  # whoever says "no deal" does say it
        if verb.negated:
            differs = [number > 0 and _is_restored(reading, filler) for number, filler in enumerate(fillers)]
        else:
            differs = [_is_denied(reading, filler, verb.position) for filler in fillers]
            if differs[0] and "or" in reading.words[fillers[0].end : fillers[-1].start]:  # no tea or rice
                differs = [True]
        if all(differs):
            negated = True
        elif any(differs):
            setattr(verb, role, [filler for filler, other in zip(fillers, differs, strict=True) if not other])
            contrasts[role] = [filler for filler, other in zip(fillers, differs, strict=True) if other]
    verb.negated = negated or _is_denied_by_phrase(verb, reading)
    opposites = [replace(verb, negated=not verb.negated, **{role: some}) for role, some in contrasts.items()]
    if excepted:
        opposites.append(replace(verb, negated=True, prepositions=excepted))
    verb.contrasts = opposites


def is_excepted(reading: Links, start: int) -> bool:
    """Whether the phrase that starts there follows "but not", or begins with its "not"."""
    place = start if reading.words[start] == "not" else start - 1
    return (
        reading.words[place] == "not"
        and reading.word(place - 1) in _BEFORE_CONTRAST
        and not _is_idiom(reading, place)
    )


def _is_denied_by_phrase(predicate: Predicate, reading: Links) -> bool:
    """Most phrases with "no" deny nothing: she who left with no money, or for nothing, did leave."""
    return follows_negative_phrase(reading, reading.group(predicate.position)[-1]) or any(
        _is_of_nobody(reading, name, each) or _is_of_none(reading, name, each)
        for name, some in predicate.prepositions.items()
        for each in some
    )


def _is_of_nobody(reading: Links, preposition: str, filler: Argument) -> bool:
    following = reading.word(filler.end)
    if following in _EXCEPT or (preposition == "with" and following[:1].isalpha()):  # with nobody watching
        return False
    return reading.spelling(range(filler.start, filler.end)) in _NOBODY


def _is_of_none(reading: Links, preposition: str, filler: Argument) -> bool:
    """As in "was found in neither case", but not "left with none of the money"."""
    opening = reading.words[filler.start : filler.start + 2]
    return preposition != "with" and (opening[0] == "neither" or opening == ["none", "of"])


def _is_denied(reading: Links, filler: Argument, verb: int) -> bool:
    head, words = filler.position, reading.words
    if head < verb and _is_described(reading, head, verb):
        return False
    if words[max(filler.start - 2, 0) : filler.start] in PASSING_OVER:
        return True
    if words[head] in _PRONOUNS:
        return reading.word(head + 1) not in _EXCEPT
    for place in (filler.start - 1, filler.start, *reading.below[head]):
        word = reading.word(place) if place < head else ""
        if word == "no" and place >= filler.start:
            if not (words[place + 1] in _COMPARATIVES and reading.word(place + 2) == "than"):
                return True
        elif word in ("neither", "nor"):
            return True
        elif word == "not" and not _is_idiom(reading, place):
            # Before a subject, the word may belong to an earlier clause, as in "if not Ann will go".
            return place in reading.below[head] or head > verb or not reading.is_linked(place)
    return False


def _is_quoted(reading: Links, filler: Argument) -> bool:
    return not QUOTES.isdisjoint((reading.word(filler.start - 1), reading.words[filler.start]))


def _is_described(reading: Links, noun: int, verb: int) -> bool:
    """Whether the verb is in a relative clause on the noun: in "nobody who came left", some came."""
    path = [verb]
    for word in path:
        path += [head for head in reading.above[word] if noun <= head and head not in path]
    return noun in path


def _is_restored(reading: Links, filler: Argument) -> bool:
    """Whether it follows the "but" of "not Bolt but Crane"."""
    return "but" in reading.words[max(filler.start - 2, 0) : filler.start + 1]
