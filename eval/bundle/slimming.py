"""Making the trained students quicker and smaller.

Each learns among many candidates, and then needs few of them to parse almost as well.
"""

from dataclasses import fields, is_dataclass, replace
from typing import Any, cast

import numpy as np

from graphparse.factorization.linear.model import Model
from graphparse.factorization.neural.model import NeuralModel
from graphparse.graph import Graph
from graphparse.learning.model import Linear
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus, System
from graphparse.parsing.parser import Parser, system_of

THRESHOLD, FRAMING, CHANCE = -4.5, -2.5, 0.001  # see `Pruner.narrowed`
STEP = 6  # weights are rounded to multiples of this, which compress to about half the size


def slim_network(
    parser: Parser, gold: Corpus, floor: float, framing: float, factors: tuple[str, ...]
) -> Parser:
    """By default it is to parse with these factors, among the arcs whose log odds are above the floor.

    Only the arcs above `framing` bring edges to the tree.
    """
    model = replace(cast(NeuralModel, system_of(parser)), floor=floor, framing=framing, usual=factors)
    return _scored(parser, replace(model.tuned(gold.dev), floor=floor), gold)


def slim_linear(parser: Parser, gold: Corpus) -> Parser:
    model = cast(Model, _coarse(system_of(parser)))
    assert model.factors.pruner is not None
    words = model.table([Graph(graph.words) for graph in gold.train])
    pruner = model.factors.pruner.narrowed(words, THRESHOLD, FRAMING, CHANCE)
    return _scored(parser, replace(model, factors=replace(model.factors, pruner=pruner)), gold)


def _scored(parser: Parser, slim: Model | NeuralModel, gold: Corpus) -> Parser:
    model = cast(System, slim.calibrated(gold.dev))
    return Parser(model, parser._card | {"dev_scores": dev_scores(model, gold.dev).as_dict()})


def _coarse(part: Any) -> Any:
    """A copy in which every table of weights is rounded."""
    if isinstance(part, Linear):
        return replace(part, weights=np.rint(part.weights / STEP).astype(np.int8), scale=part.scale * STEP)
    if is_dataclass(part) and not isinstance(part, type):
        return replace(
            part, **{each.name: _coarse(getattr(part, each.name)) for each in fields(part) if each.init}
        )
    return part
