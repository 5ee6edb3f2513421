"""The categories that a user names, for words and for the root, as a grammar's numbers."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from graphparse.ccg.category import CACHE_SIZE, Category, map_features, parse, parse_leniently, unify
from graphparse.derivations.grammar import NONE, Grammar
from graphparse.errors import InputError, SettingsError, warn
from graphparse.graph import Graph

GAPS = ("_", "")  # in place of a category, these leave the word free


def given_categories(grammar: Grammar, graphs: Sequence[Graph]) -> np.ndarray:
    """int32[nodes]: the lexical category that each word must have, or NONE."""
    warn_of_free_words(grammar.categories[: grammar.lexical], graphs)
    return category_numbers(grammar.categories[: grammar.lexical], graphs)


def category_numbers(known: tuple[str, ...], graphs: Sequence[Graph]) -> np.ndarray:
    """int32[nodes]: the place of each word's category among the `known`, or NONE."""
    names = [name for graph in graphs for name in ("", *(graph.categories or [""] * len(graph.words)))]
    numbers = _numbers(known, names)
    return np.array([numbers[name] for name in names], np.int32)


def warn_of_free_words(known: tuple[str, ...], graphs: Sequence[Graph]) -> None:
    if not all(graph.categories for graph in graphs):
        warn("where the input gives no categories, every word is left free")
    for name, number in _numbers(
        known, [name for graph in graphs for name in graph.categories or ()]
    ).items():
        if number == NONE and name not in GAPS:
            warn(f"the model has no lexical category {name[:60]!r}, so a word that is given it is left free")


def _numbers(known: tuple[str, ...], names: list[str]) -> dict[str, int]:
    index = _index(known)
    return {
        name: NONE if name in GAPS else index.get(name, index.get(_essence(name), NONE))
        for name in dict.fromkeys(names)
    }


@lru_cache(8)
def _index(known: tuple[str, ...]) -> dict[str | Category, int]:
    """By name, and by essence. Of those that share an essence, the commonest has it."""
    numbered = list(enumerate(known))
    return {key: number for number, name in reversed(numbered) for key in (name, _essence(name))}


@lru_cache(CACHE_SIZE)
def _essence(name: str) -> Category:
    """Parsers differ in their brackets, and in whether they write ``NP[nb]`` and ``S[X]``."""
    return map_features(parse_leniently(name), lambda a: None if a.feature in ("nb", "X") else a.feature)


def check_roots(grammar: Grammar, names: Sequence[str]) -> None:
    unknown = [name for name in names if not _matching(grammar.categories, name).any()]
    if unknown and len(unknown) == len(names):
        raise SettingsError(f"the model's grammar has none of the roots {', '.join(names)}")
    if unknown:
        warn(f"the model's grammar lacks some of the roots: {', '.join(unknown)}")


def allowed_roots(grammar: Grammar, names: Sequence[str]) -> np.ndarray:
    """bool[categories]: those that are named. An atom with no feature stands for any."""
    return np.logical_or.reduce([_matching(grammar.categories, name) for name in names])


def is_allowed_root(category: str, names: Sequence[str] | None) -> bool:
    return not names or any(_matching((category,), name)[0] for name in names)


@lru_cache(256)
def _matching(categories: tuple[str, ...], name: str) -> np.ndarray:
    try:
        root = _essence(parse(name).text)
    except InputError as error:
        raise SettingsError(f"roots: {error.cause}") from None
    return np.array([unify(root, each) is each for each in map(_essence, categories)])
