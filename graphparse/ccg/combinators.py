r"""The rules that join two categories: CCG's combinators, and CCGbank's punctuation and coordination.

`combine` lists what two categories can make. `explain` goes the other way, and names the rule behind a
step of a treebank's derivation. `TYPE_CHANGES` and `raise_type` are the unary rules.
"""

from collections.abc import Iterator
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import (
    BACKWARD,
    CACHE_SIZE,
    FORWARD,
    Category,
    Functor,
    bare,
    functor,
    is_modifier,
    is_punctuation,
    is_type_raised,
    parse,
    unify,
    with_conj,
)
from graphparse.errors import InputError

LEFT, RIGHT = 0, 1
MAX_DEGREE = 4
TOPICALISED = parse("S/(S/NP)")
_VERB_PHRASE = parse(r"S\NP")
COORDINATORS = frozenset({"conj", ",", ";"})


class Kind(Enum):
    APPLICATION = "application"  # X/Y  Y  =>  X
    COMPOSITION = "composition"  # X/Y  Y|Z  =>  X|Z, with `degree` arguments Z
    SUBSTITUTION = "substitution"  # (X/Y)|Z  Y|Z  =>  X|Z
    ABSORPTION = "absorption"  # X  ,  =>  X
    CONJUNCTION = "conjunction"  # conj  X  =>  X[conj]
    COORDINATION = "coordination"  # X  X[conj]  =>  X


class Combination(NamedTuple):
    """One use of a rule. `primary` is the side of the functor, or else of the child that lives on."""

    kind: Kind
    primary: int
    result: Category
    degree: int = 0


_ADJUNCTS = (r"NP\NP", r"(S\NP)\(S\NP)", r"(S\NP)/(S\NP)", "S/S", r"S\S")
_ADJECTIVE = r"S[adj]\NP"  # predicates of different kinds change to one, so as to be conjuncts
TYPE_CHANGES: dict[Category, tuple[Category, ...]] = {
    parse(source): tuple(map(parse, targets))
    for source, targets in {
        "N": ("NP",),
        "NP": (r"NP/(NP\NP)", "S/(S/NP)", *_ADJUNCTS, _ADJECTIVE),
        r"S[pss]\NP": (*_ADJUNCTS, r"N\N", _ADJECTIVE),
        r"S[ng]\NP": (*_ADJUNCTS, r"N\N", _ADJECTIVE, "NP"),
        _ADJECTIVE: (*_ADJUNCTS, r"N\N", r"S[pss]\NP", r"S[ng]\NP"),
        r"S[to]\NP": (*_ADJUNCTS, r"N\N"),
        r"S[dcl]\NP": _ADJUNCTS,
        r"S[b]\NP": _ADJUNCTS,
        r"S[pt]\NP": _ADJUNCTS,
        r"(S[to]\NP)/NP": (r"NP\NP",),
        "S[for]/NP": (r"NP\NP",),
        "S[dcl]/NP": (r"NP\NP", r"N\N"),
        "S[dcl]": (*_ADJUNCTS, r"N\N"),
        "S[dcl]/S[dcl]": _ADJUNCTS,
        # Questions in passing, and clauses with no finite verb: "the work done, we left".
        **dict.fromkeys(("S[q]", "S[wq]", "S[inv]", "S[ng]", "S[pss]", "S[adj]"), _ADJUNCTS),
    }.items()
}


def raise_type(category: Category, target: Category, slash: str) -> Category:
    r"""Type-raise X to ``T/(T\X)`` or ``T\(T/X)``, where T is `target`."""
    return functor(target, slash, functor(target, BACKWARD if slash == FORWARD else FORWARD, category))


def combine(left: Category, right: Category) -> list[Combination]:
    """Every rule that joins the two categories with their features in agreement, simplest first."""
    found = []
    if not left.conj:
        if not right.conj:
            found += _combinators(left, right)
            if left.text in COORDINATORS and not is_punctuation(right):
                found.append(Combination(Kind.CONJUNCTION, RIGHT, with_conj(right)))
        elif both := unify(left, with_conj(right, False)):
            found.append(Combination(Kind.COORDINATION, LEFT, both))
    if is_punctuation(right):
        found.append(Combination(Kind.ABSORPTION, LEFT, left))
    if is_punctuation(left):
        found.append(Combination(Kind.ABSORPTION, RIGHT, right))
    return found


@lru_cache(CACHE_SIZE)
def explain(left: Category, right: Category, result: Category) -> Combination:
    """The rule that best accounts for a step in a treebank. There is always one.

    Features are ignored, since treebanks are loose with them. Where the rule's result has another shape
    than `result`, a change of type follows it, as in CCGbank's ``NP , => S/S``. Where no rule applies,
    one child absorbs the other.
    """
    plain = bare(left), bare(right)
    if right.conj and not (left.conj or is_punctuation(left) or left.text == "conj"):
        return Combination(Kind.COORDINATION, LEFT, plain[LEFT])
    if result.conj and not (left.conj or right.conj) and plain[LEFT] is not bare(result):
        return Combination(Kind.CONJUNCTION, RIGHT, with_conj(right))
    candidates = combine(*plain)
    for candidate in candidates:
        if candidate.result is bare(result):
            return candidate
    for candidate in candidates:
        if candidate.kind is not Kind.CONJUNCTION:
            return candidate
    right_survives = plain[RIGHT] is bare(result) and plain[LEFT] is not bare(result)
    side = RIGHT if right_survives or left.text == "conj" else LEFT
    return Combination(Kind.ABSORPTION, side, plain[side])


def _combinators(left: Category, right: Category) -> list[Combination]:
    found: list[Combination] = []
    for side, slash, primary, secondary in ((LEFT, FORWARD, left, right), (RIGHT, BACKWARD, right, left)):
        if isinstance(primary, Functor):
            try:
                found += _compositions(side, slash, primary, secondary)
                found += _substitutions(side, slash, primary, secondary)
            except InputError:  # the result would be past the limits on a category's size
                continue
    return sorted(found, key=lambda combination: combination.degree)


def _compositions(side: int, slash: str, primary: Functor, secondary: Category) -> Iterator[Combination]:
    """Application is composition of degree 0."""
    passed: list[Functor] = []
    while primary.slash == slash and len(passed) <= MAX_DEGREE:
        if result := _apply(primary, secondary):
            for outer in reversed(passed):
                result = functor(result, outer.slash, outer.argument)
            yield Combination(Kind.COMPOSITION if passed else Kind.APPLICATION, side, result, len(passed))
        if not isinstance(secondary, Functor):
            return
        passed.append(secondary)
        secondary = secondary.result


def _substitutions(side: int, slash: str, primary: Functor, secondary: Category) -> Iterator[Combination]:
    inner = primary.result
    if not (isinstance(inner, Functor) and isinstance(secondary, Functor)):
        return
    if inner.slash == slash and primary.slash == secondary.slash:
        result, shared = _apply(inner, secondary.result), unify(primary.argument, secondary.argument)
        if result and shared:
            yield Combination(Kind.SUBSTITUTION, side, functor(result, primary.slash, shared), 1)


def _apply(function: Functor, argument: Category) -> Category | None:
    """Modifiers and type-raised categories hand their argument's features on to the result."""
    matched = unify(function.argument, argument)
    if matched is None:
        return None
    if is_modifier(function):
        return matched
    if (is_type_raised(function) or function is TOPICALISED) and isinstance(matched, Functor):
        return matched.result
    if function.slash == BACKWARD and function.result is _VERB_PHRASE:  # an argument cluster
        while isinstance(matched, Functor) and matched.slash == FORWARD:
            matched = matched.result
        if bare(matched) is _VERB_PHRASE:
            return matched
    return function.result
