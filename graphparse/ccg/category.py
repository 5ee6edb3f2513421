r"""CCG categories in CCGbank's notation, such as ``(S[dcl]\NP)/NP``.

Equal categories are the same object, so comparing and hashing them costs nothing. No category is deeper
than `MAX_DEPTH`, which makes recursion over one safe.
"""

from __future__ import annotations

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

from graphparse.errors import InputError

FORWARD, BACKWARD = "/", "\\"
PUNCTUATION = frozenset({",", ".", ":", ";", "LRB", "RRB", "LQU", "RQU"})
MAX_DEPTH = 64
MAX_LENGTH = 4096
CACHE_SIZE = 1 << 14

_CONJ = "[conj]"
_ATOM = re.compile(r"([^\s()/\\\[\]]+)(?:\[([^\s()/\\\[\]]+)\])?")
_TOKEN = re.compile(rf"{_ATOM.pattern}|\S")
# Adjectives are the only kind of S that a modifier names; any other feature marks a verb's complement.
_VERBAL_FEATURE = re.compile(r"S\[(?!adj\]|asup\]|X\])")


@dataclass(frozen=True, eq=False, repr=False, slots=True, weakref_slot=True)
class Category:
    """An `Atom` or a `Functor`. Make one with `parse`, `atom` or `functor`.

    Attributes:
        text: The canonical spelling.
        conj: Whether this is the second half of a coordination, written with a final ``[conj]``.
        size: The number of atoms and slashes.
        depth: The longest chain of slashes above an atom.
        arity: The number of slots. Slot 1 is the innermost argument, which is a verb's subject.
    """

    text: str
    conj: bool
    size: int
    depth: int
    arity: int

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Category {self.text}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return parse, (self.text,)


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Atom(Category):
    name: str
    feature: str | None


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Functor(Category):
    result: Category
    slash: str
    argument: Category


_interned: WeakValueDictionary[str, Category] = WeakValueDictionary()
_interning = threading.Lock()


def _intern(category: Category) -> Category:
    if category.depth > MAX_DEPTH:
        raise InputError(f"a category is nested over {MAX_DEPTH} deep")
    if len(category.text) > MAX_LENGTH:
        raise InputError(f"a category is over {MAX_LENGTH} characters long")
    with _interning:
        return _interned.setdefault(category.text, category)


def atom(name: str, feature: str | None = None, *, conj: bool = False) -> Category:
    """The atomic category ``name[feature]``."""
    text = name if feature is None else f"{name}[{feature}]"
    parts = _ATOM.fullmatch(text)
    if not parts or parts[1] != name or feature == "conj":
        raise InputError(f"malformed category {text[:60]!r}")
    return _intern(Atom(text + _CONJ * conj, conj, 1, 0, 0, name, feature))


def functor(result: Category, slash: str, argument: Category, *, conj: bool = False) -> Category:
    """The category that gives `result` once it finds `argument` on the side that `slash` names."""
    result, argument = with_conj(result, False), with_conj(argument, False)
    text = slash.join(f"({part})" if part.arity else part.text for part in (result, argument)) + _CONJ * conj
    size, depth = 1 + result.size + argument.size, 1 + max(result.depth, argument.depth)
    return _intern(Functor(text, conj, size, depth, result.arity + 1, result, slash, argument))


def with_conj(category: Category, conj: bool = True) -> Category:
    """The same category with or without the ``[conj]`` mark."""
    if category.conj == conj:
        return category
    return parse(category.text + _CONJ if conj else category.text.removesuffix(_CONJ))


def parse(text: str) -> Category:
    r"""Read a category, or raise `InputError`.

    Slashes group to the left, and ``[conj]`` marks the whole category. Two slips that treebanks have are
    forgiven: spare brackets, as in ``((S/NP))``, and a final slash, as in ``((S[b]\NP)/NP)/``.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"a category is over {MAX_LENGTH} characters long")
    return _parse(text)


@lru_cache(CACHE_SIZE)
def _parse(text: str) -> Category:
    malformed = InputError(f"malformed category {text[:60]!r}")
    enclosing: list[tuple[Category | None, str]] = []
    current: Category | None = None
    slash = ""
    for token in _TOKEN.finditer(text.replace(_CONJ, "")):
        complete = current is not None and not slash
        if token[0] in (FORWARD, BACKWARD) and complete:
            slash = token[0]
            continue
        if token[0] == "(" and not complete:
            enclosing.append((current, slash))
            current, slash = None, ""
            continue
        if token[0] == ")" and current and complete and enclosing:
            operand, (current, slash) = current, enclosing.pop()
        elif token[1] and not complete:
            operand = atom(token[1], token[2])
        else:
            raise malformed
        current, slash = functor(current, slash, operand) if current else operand, ""
    if current is None or enclosing:
        raise malformed
    conj = _CONJ in text
    if isinstance(current, Functor):
        return functor(current.result, current.slash, current.argument, conj=conj)
    assert isinstance(current, Atom)
    return atom(current.name, current.feature, conj=conj)


def parse_leniently(text: str) -> Category:
    """Read a category. What cannot be read is the unknown category ``_``, an atom."""
    try:
        return parse(text)
    except InputError:
        return parse("_")


def arity(text: str) -> int:
    """The number of slots of a category, or 0 if `text` is not one."""
    return parse_leniently(text).arity


def atoms(category: Category) -> list[Atom]:
    """The atoms from left to right. The first is the final result."""
    if isinstance(category, Functor):
        return atoms(category.result) + atoms(category.argument)
    assert isinstance(category, Atom)
    return [category]


def map_features(category: Category, feature_of: Callable[[Atom], str | None]) -> Category:
    """Give each atom, from left to right, the feature that `feature_of` returns for it."""
    if isinstance(category, Functor):
        result, argument = (map_features(part, feature_of) for part in (category.result, category.argument))
        return functor(result, category.slash, argument, conj=category.conj)
    assert isinstance(category, Atom)
    return atom(category.name, feature_of(category), conj=category.conj)


@lru_cache(CACHE_SIZE)
def bare(category: Category) -> Category:
    """The category with no features and no ``[conj]`` mark."""
    return map_features(with_conj(category, False), lambda _: None)


def unify(first: Category, second: Category) -> Category | None:
    """The category with the features of both, or None if they differ in shape or in a feature.

    An atom with no feature, or with the variable ``[X]``, accepts any.
    """
    if first is second:
        return first
    if bare(first) is not bare(second) or first.conj != second.conj:
        return None
    features = []
    for pair in zip(atoms(first), atoms(second), strict=True):
        given = {part.feature for part in pair} - {None, "X"}
        if len(given) > 1:
            return None
        features.append(given.pop() if given else None)
    remaining = iter(features)
    return map_features(first, lambda _: next(remaining))


def is_modifier(category: Category) -> bool:
    r"""Whether it returns what it takes, as ``N/N`` does. ``(S[b]\NP)/(S[b]\NP)`` is a verb instead."""
    return (
        isinstance(category, Functor)
        and category.result is category.argument
        and not _VERBAL_FEATURE.search(category.text)
    )


def is_type_raised(category: Category) -> bool:
    r"""Whether it has the form ``T/(T\X)`` or ``T\(T/X)``."""
    return (
        isinstance(category, Functor)
        and isinstance(category.argument, Functor)
        and category.argument.slash != category.slash
        and category.argument.result is category.result
    )


def is_punctuation(category: Category) -> bool:
    return category.text in PUNCTUATION
