"""Every use of the kernels, on a tiny input. Only a real call shows the types that one is compiled for."""

import io
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import treeconv
from graphparse.decoding.arrays import decode
from graphparse.errors import GraphparseWarning, InputError, SettingsError
from graphparse.graph import Graph
from graphparse.io.reading import read
from graphparse.models.bundled import BUNDLED
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser
from graphparse.settings import GRAMMAR_BASED, SYNTAX
from graphparse.training import train

_BANK = r"""
(<T S[dcl] 1 2> (<T NP 0 1> (<L N NNS NNS Prices N>) ) (<L S[dcl]\NP VBD VBD rose S[dcl]\NP>) )
(<T S[dcl] 1 2> (<L NP PRP PRP We NP>) (<T S[dcl]\NP 0 2> (<L (S[dcl]\NP)/NP VBD VBD sold (S[dcl]\NP)/NP>) (<T NP 0 1> (<T N 1 2> (<L N/N JJ JJ old N/N>) (<L N NNS NNS boats N>) ) ) ) )
"""  # noqa: E501


class _NoArcs:
    """An extra factor that disagrees with any model, since one that agrees leaves the decoder no work."""

    def best(self, scores: np.ndarray) -> np.ndarray:
        return np.zeros(scores.shape, np.bool_)

    def score(self, adjacency: np.ndarray) -> float:
        return -np.inf if adjacency.any() else 0.0


_OPTIONS: tuple[dict[str, Any], ...] = (
    {},
    {"factors": "pc"},
    {"factors": "ac"},
    {"max_iterations": 1, "exact": True},
    {"probabilities": True},
    {"explain": True},
    {"multitags": 0.1},
    {"use_trees": True},
    {"derivations": True},
    {"nbest": 2},
    {"roots": "S[dcl]"},
    {"use_categories": True},
    {"extra_factors": _NoArcs(), "max_iterations": 1},
)
_SETTINGS: dict[str, dict[str, Any]] = {
    **{f"--syntax {syntax}": {"syntax": syntax} for syntax in SYNTAX},
    "the paper's settings": {"joint": False, "supertags": False, "pruning": "paper"},
    "--grandchildren": {"grandchildren": True},
    **{f"--system {system}": {"system": system} for system in GRAMMAR_BASED},
}


def rehearsals(models: Sequence[str]) -> list[tuple[str, Callable[[], None]]]:
    """What parsing with these models takes, or with none, what any use does. Each has a title."""
    found: list[tuple[str, Callable[[], None]]] = [
        (f"the model {name}", partial(_parse, load(name if models else BUNDLED[name])))
        for name in models or BUNDLED
    ]
    if not models:
        found.append(("decoding arrays", _decode))
        found += [(f"training with {name}", partial(_train, each)) for name, each in _SETTINGS.items()]
    return found


def _bank() -> list[Graph]:
    return list(read(io.StringIO(_BANK), "auto"))


def _parse(parser: Parser) -> None:
    """A model refuses the options that it lacks, and may doubt the tags of another treebank."""
    tagged = [replace(graph, tree=list(range(-1, len(graph.words) - 1))) for graph in _bank()]
    plain = [replace(graph, tags=None) for graph in tagged]
    constrained = [replace(graph, require=[(0, 1)], forbid=[(1, 0)]) for graph in tagged]
    with warnings.catch_warnings(action="ignore", category=GraphparseWarning):
        for options in _OPTIONS:
            for sentences in (plain[:1], plain, tagged, constrained):
                with suppress(SettingsError, InputError):
                    list(parser.parse_many(sentences, **options))


def _decode() -> None:
    arcs, triples = np.ones((3, 3)), np.ones((3, 3, 3))
    decode(arcs, pc=triples, ac=triples, tree=arcs, siblings=triples)
    decode(arcs, tree=triples, extra_factors=[_NoArcs()])
    decode(arcs, labels=triples)
    treeconv.decode(arcs)
    treeconv.decode(arcs, triples)


def _train(settings: dict[str, Any]) -> None:
    _parse(train(_bank(), epochs=1, **settings))
