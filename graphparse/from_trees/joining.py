"""Joining finished phrases. Every step comes from `ccg.combinators`, so a derivation cannot be ill-formed."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.boxer import has_change
from graphparse.ccg.category import (
    BACKWARD,
    CACHE_SIZE,
    FORWARD,
    Category,
    Functor,
    bare,
    functor,
    is_modifier,
    map_features,
    parse,
    with_conj,
)
from graphparse.ccg.combinators import LEFT, RIGHT, TYPE_CHANGES, Kind, combine, raise_type
from graphparse.ccg.derivation import Node
from graphparse.from_trees.tree import UnconvertibleError

_OPENING = ("LRB", "LQU")
_NP, _NP_WITH_DETERMINER = parse("NP"), parse("NP[nb]")


class Phrase(NamedTuple):
    """A derivation of `words[start:end]`. With `gapped`, its outermost argument is a gap to pass upwards."""

    category: Category
    nodes: tuple[Node, ...]
    start: int
    end: int
    gapped: bool = False


def leaf(category: Category, position: int) -> Phrase:
    return Phrase(category, (Node(category.text),), position, position + 1)


def change(phrase: Phrase, category: Category) -> Phrase:
    if phrase.gapped or category not in TYPE_CHANGES.get(featureless_nouns(phrase.category), ()):
        raise UnconvertibleError("a phrase has no rule for its place")
    return _unary(phrase, category)


def can_change(source: Category, target: Category) -> bool:
    """Whether both our grammar and Boxer have this change of type."""
    return target in TYPE_CHANGES.get(featureless_nouns(source), ()) and has_change(source, target)


def raised(phrase: Phrase, target: Category, slash: str) -> Phrase:
    return _unary(phrase, raise_type(phrase.category, target, slash))


def featureless_nouns(category: Category) -> Category:
    return map_features(category, lambda atom: None if atom.name == "NP" else atom.feature)


def featureless_clauses(category: Category) -> Category:
    return map_features(category, lambda atom: atom.feature if atom.feature == "adj" else None)


def _unary(phrase: Phrase, category: Category) -> Phrase:
    return phrase._replace(category=category, nodes=(*phrase.nodes, Node(category.text, 1)))


def _binary(left: Phrase, right: Phrase, category: Category, head: int) -> Phrase:
    nodes = (*left.nodes, *right.nodes, Node(category.text, 2, head))
    return Phrase(category, nodes, left.start, right.end, left.gapped or right.gapped)


@lru_cache(CACHE_SIZE)
def _result(left: Category, right: Category, shape: Category, primary: int) -> Category | None:
    for found in combine(left, right):
        fits = found.primary == primary and bare(found.result) is bare(shape)
        if fits and found.kind in (Kind.APPLICATION, Kind.COMPOSITION, Kind.SUBSTITUTION, Kind.COORDINATION):
            return _NP if found.result is _NP_WITH_DETERMINER else found.result
    return None


class Joiner:
    """Joins the phrases of one sentence. `marks` has the category of each loose punctuation mark."""

    def __init__(self, marks: Sequence[Category | None]):
        self.marks = marks

    def apply(self, left: Phrase, right: Phrase, shape: Category, *, primary: int, head: int) -> Phrase:
        """Make `shape` by applying the phrase on side `primary`, or by composing to carry a gap upwards."""
        left, right = self._meet(left, right)
        if left.gapped and right.gapped:  # a parasitic gap, which substitution joins with the real one
            if primary == head:
                raise UnconvertibleError("a clause has two gaps")
            shape = functor(shape, FORWARD, _NP)
        elif left.gapped or right.gapped:
            pair = [left, right]
            holder = LEFT if left.gapped else RIGHT
            gapped = pair[holder].category
            assert isinstance(gapped, Functor)
            if holder == primary:
                primary = 1 - holder
                slash = FORWARD if primary == LEFT else BACKWARD
                pair[primary] = raised(pair[primary], bare(shape), slash)
            left, right = pair
            shape = functor(shape, FORWARD, gapped.argument)
        result = _result(left.category, right.category, shape, primary)
        if result is None:
            raise UnconvertibleError("no combinator joins two phrases")
        return _binary(left, right, result, head)

    def compose(self, left: Phrase, right: Phrase) -> Phrase:
        """Join two parts of an argument cluster, each of which looks for a verb on its left."""
        left, right = self._meet(left, right)
        for found in combine(left.category, right.category):
            if (
                found.kind is Kind.COMPOSITION
                and found.primary == RIGHT
                and not (left.gapped or right.gapped)
            ):
                return _binary(left, right, found.result, LEFT)
        raise UnconvertibleError("no combinator joins two phrases")

    def coordinate(self, left: Phrase, conjunction: Phrase | None, right: Phrase) -> Phrase:
        """Join conjuncts with a conjunction, or else with the comma or semicolon that parts them."""
        if left.gapped != right.gapped:
            raise UnconvertibleError("only one conjunct has a gap")
        if conjunction is None:
            place = self.separator(left.end, right.start)
            assert place is not None
            conjunction = leaf(self._mark(place), place)
        right = self.extend(right, conjunction.end, right.end)
        half = _binary(conjunction, right, with_conj(right.category), RIGHT)
        half = self.extend(half, left.end, half.end)
        result = _result(left.category, half.category, left.category, LEFT)
        if result is None:
            raise UnconvertibleError("conjuncts differ in category")
        return _binary(left, half, result, LEFT)

    def separator(self, start: int, end: int, tags: tuple[str, ...] = (",", ";")) -> int | None:
        """The place of the first loose mark between two phrases that has one of these tags."""
        places = (place for place in range(start, end) if (mark := self.marks[place]) and mark.text in tags)
        return next(places, None)

    def extend(self, phrase: Phrase, start: int, end: int) -> Phrase:
        """Absorb the punctuation on either side."""
        for place in range(phrase.start - 1, start - 1, -1):
            phrase = _binary(leaf(self._mark(place), place), phrase, phrase.category, RIGHT)
        for place in range(phrase.end, end):
            phrase = _binary(phrase, leaf(self._mark(place), place), phrase.category, LEFT)
        return phrase

    def _meet(self, left: Phrase, right: Phrase) -> tuple[Phrase, Phrase]:
        """Closing marks go with the left phrase, unless it is a modifier, and opening ones with the right."""
        if left.end > right.start:
            raise UnconvertibleError("an argument is parted from its head")
        between = range(left.end, right.start)
        forward = isinstance(left.category, Functor) and left.category.slash == FORWARD
        opening = (*_OPENING, ",") if forward and is_modifier(left.category) else _OPENING
        middle = next((place for place in between if self._mark(place).text in opening), right.start)
        return self.extend(left, left.start, middle), self.extend(right, middle, right.end)

    def _mark(self, place: int) -> Category:
        mark = self.marks[place]
        if mark is None:
            raise UnconvertibleError("an argument is parted from its head")
        return mark
