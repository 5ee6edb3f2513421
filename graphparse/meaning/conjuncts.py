"""Telling conjuncts from appositions, which CCG gives the same arcs."""

from itertools import pairwise

from graphparse.meaning.english import COORDINATORS, SETTING_OFF, TITLES
from graphparse.meaning.links import APPOSITION, NOUN_TAGS, Links
from graphparse.meaning.phrases import Argument, Phrases
from graphparse.meaning.predicate import Predicate
from graphparse.text.lists import word_set

_SETS_OFF = SETTING_OFF | {","}
_CORRELATIVES = word_set("both either neither nor not only but also")
_NAME_TAGS = ("NNP", "PROPN")


def conjuncts(
    phrases: Phrases,
    fillers: list[Argument],
    verb: int,
    walls: list[int],
    appositions: dict[int, list[Argument]],
) -> list[Argument]:
    """The conjuncts among the fillers of one role. Their further names are added to `appositions`."""
    reading = phrases.reading
    if len(fillers) > 1:
        fillers = _part(reading, _whole_names(phrases, fillers), appositions)
    if len(fillers) > 1:
        fillers = [_without_correlatives(phrases, filler) for filler in fillers]
    for _, _, noun, _, _ in fillers:
        if APPOSITION in reading.below[noun].values():
            names = sorted(reading.dependents(noun, APPOSITION))
            inner = sorted([*walls, noun, *names])
            appositions.setdefault(noun, []).extend(phrases.contents(names, verb, inner))
    return fillers


def are_alternatives(reading: Links, verb: Predicate) -> bool:
    """Whether "or" joins its subjects or its objects.

    In "$5m, or 3 cents a share" it only restates, and "any copy or extract is banned" holds of both.
    """
    for fillers in (verb.subjects, verb.objects):
        if len(fillers) > 1 and reading.words[fillers[0].start] != "any":
            gap = reading.words[fillers[-2].end : fillers[-1].start]
            if "or" in gap and (len(fillers) > 2 or "," not in gap):
                return True
    return False


def is_approximation(reading: Links, place: int) -> bool:
    """Whether the word there is the "or" of "a year or so", which offers no choice."""
    is_phrase = reading.word(place) == "or" and reading.word(place + 1) in ("so", "thereabouts")
    return is_phrase and reading.tags[place - 1].startswith(NOUN_TAGS)  # not: it sank, or so he said


def _whole_names(phrases: Phrases, fillers: list[Argument]) -> list[Argument]:
    """Join the conjuncts that are one name, as in "Procter & Gamble" and "Moreno et al.", or one amount."""
    reading, joined = phrases.reading, fillers[:1]
    for filler in fillers[1:]:
        first = joined[-1]
        link = reading.spelling(range(first.end, filler.start))
        are_names = all(reading.tags[each.position].startswith(_NAME_TAGS) for each in (first, filler))
        if link == "et" or (link == "&" and are_names) or is_approximation(reading, filler.position - 1):
            joined[-1] = phrases.spanning(first.position, first.start, filler.end, first.start, filler.end)
        elif link == "and" and _are_titles(reading, first, filler):
            joined[-1] = phrases.spanning(filler.position, first.start, filler.end, first.start, filler.end)
        else:
            joined.append(filler)
    return joined


def _are_titles(reading: Links, first: Argument, named: Argument) -> bool:
    """Whether they are "singer" and "actress Mila Torres", which is one person."""
    return (
        reading.words[first.end - 1] in TITLES
        and reading.tags[named.position].startswith(_NAME_TAGS)
        and reading.words[named.position] not in TITLES
        and reading.tags[named.start] not in ("DT", "PRP$")
        and not TITLES.isdisjoint(reading.words[named.start : named.position])
    )


def _part(reading: Links, fillers: list[Argument], appositions: dict[int, list[Argument]]) -> list[Argument]:
    """A list runs to its last conjunction.

    Two fillers with only a comma between them are no list, and a description between two names is no item of
    one, as in "Ann, the chair, and Bo".
    """
    gaps = [reading.words[one.end : other.start + 1] for one, other in pairwise(fillers)]
    joined = [
        number
        for number, gap in enumerate(gaps, 1)
        if not COORDINATORS.isdisjoint(gap)
        or any(fillers[number - 1].position < word <= fillers[number].position for word in reading.remnants)
    ]
    names = [reading.tags[filler.position].startswith(_NAME_TAGS) for filler in fillers]
    last = max(joined, default=0)
    if len(fillers) - last > 2 and len(set(names[last:])) == 1:  # a list that lacks its "and"
        last = len(fillers)
    kept = fillers[:1]
    for number, (filler, gap) in enumerate(zip(fillers[1:], gaps, strict=True), 1):
        describes = names[number - 1 : number + 2] == [True, False, True] and "," in gaps[number]
        if (
            number in joined
            or _SETS_OFF.isdisjoint(gap)
            or (number < last and not describes and "(" not in gap)
        ):
            kept.append(filler)
        else:
            appositions.setdefault(kept[-1].position, []).append(filler)
    return kept


def _without_correlatives(phrases: Phrases, conjunct: Argument) -> Argument:
    """The "both" of "both Ann and Bo" belongs to the list, and not to Ann."""
    start = conjunct.start
    while start < conjunct.position and phrases.reading.words[start] in _CORRELATIVES:
        start += 1
    if start == conjunct.start:
        return conjunct
    return phrases.spanning(conjunct.position, start, conjunct.end, start, conjunct.end)
