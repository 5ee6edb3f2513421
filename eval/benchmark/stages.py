"""Where the time goes, from raw text to JSON Lines."""

import io
import pkgutil
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any
from unittest import mock

import graphparse
from eval.benchmark.setting import Setting, as_prose, size
from eval.benchmark.timing import medians, seconds
from eval.report import Findings, table
from graphparse.factorization.neural.model import NeuralModel
from graphparse.models.bundled import BUNDLED
from graphparse.parsing.parser import system_of

# None of these calls another. Each stage has the function of the networks, and that of the linear model.
STAGES = {
    "the LSTMs; or tagging": ("factorization.compact.model.encode", "tagging.tagger.Tagger.read"),
    "projections and all pairs' odds; or supertagging": (
        "factorization.compact.heads.CompactHeads.__call__",
        "tagging.supertagger.Supertagger.apply",
    ),
    "pruning": ("factorization.neural.odds.PairOdds.prune", "factorization.linear.pruning.Pruner.prune"),
    "listing the factors' parts": ("factorization.pipeline.problem_over",) * 2,
    "scoring": (
        "factorization.neural.reading.NeuralReading.score",
        "factorization.linear.factors.Factors.score",
    ),
    "joint decoding": ("factorization.pipeline.search_with_extra",) * 2,
    "categories and labels": (
        "factorization.neural.reading.NeuralReading.label",
        "factorization.linear.labeller.Labeller.label",
    ),
    "building graphs": ("factorization.inventory.Inventory.write",) * 2,
}
READING, REST, WRITING = "reading and tokenising", "the rest of parsing", "writing JSON Lines"


def by_stage(setting: Setting) -> Findings:
    costs = [medians(_round(setting, model) for _ in range(setting.repeats)) for model in BUNDLED]
    costs = [each | {"all": sum(each.values())} for each in costs]
    rows = [(stage, *(f"{each[stage]:.2f}" for each in costs)) for stage in costs[0]]
    return Findings({"stages": table(("µs a word", *BUNDLED), rows)})


def _round(setting: Setting, model: str) -> dict[str, float]:
    """Microseconds a word."""
    path, parser = (
        setting.save("stages.txt", as_prose(setting.fresh(setting.scale.peers))),
        setting.parsers[model],
    )
    sentences: list[graphparse.Graph] = []
    graphs: list[graphparse.Graph] = []
    spent = {READING: seconds(sentences.extend, graphparse.read(path))} | dict.fromkeys(STAGES, 0.0)
    with ExitStack() as stack:
        for stage, (of_networks, of_linear) in STAGES.items():
            name = "graphparse." + (of_networks if isinstance(system_of(parser), NeuralModel) else of_linear)
            stack.enter_context(mock.patch(name, _charged(pkgutil.resolve_name(name), spent, stage)))
        parsing = seconds(graphs.extend, parser.parse_many(sentences))
    if unused := [stage for stage in STAGES if not spent[stage]]:
        raise RuntimeError(f"the parser no longer has these stages: {unused}")
    spent[REST] = parsing - sum(spent[stage] for stage in STAGES)
    spent[WRITING] = seconds(graphparse.write, graphs, io.BytesIO())
    return {name: 1e6 * cost / size(graph.words for graph in graphs) for name, cost in spent.items()}


def _charged(function: Callable[..., Any], spent: dict[str, float], stage: str) -> Callable[..., Any]:
    def timed(*arguments: Any, **keywords: Any) -> Any:
        start = time.perf_counter()
        result = function(*arguments, **keywords)
        spent[stage] += time.perf_counter() - start
        return result

    return timed
