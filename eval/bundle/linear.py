"""Making the trained linear model quicker and smaller."""

from dataclasses import fields, is_dataclass, replace
from typing import Any, cast

import numpy as np

from graphparse.factorization.linear.model import Model
from graphparse.graph import Graph
from graphparse.learning.model import Linear
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus
from graphparse.parsing.parser import Parser, system_of

THRESHOLD, FRAMING, CHANCE = -4.5, -2.5, 0.001  # see `Pruner.narrowed`
STEP = 6  # weights are rounded to multiples of this, which compress to about half the size


def slimmed(parser: Parser, gold: Corpus) -> Parser:
    """It learns among many candidates and in fine steps, and then needs neither to parse almost as well."""
    model = cast(Model, _coarse(system_of(parser)))
    assert model.factors.pruner is not None
    words = model.table([Graph(graph.words) for graph in gold.train])
    pruner = model.factors.pruner.narrowed(words, THRESHOLD, FRAMING, CHANCE)
    model = replace(model, factors=replace(model.factors, pruner=pruner)).calibrated(gold.dev)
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
