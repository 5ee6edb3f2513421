"""Where the time goes, from raw text to JSON Lines."""

import io
import json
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

# None of these calls another. Each stage has the function of the default model, and that of the fast one.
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
    "joint decoding": ("factorization.pipeline.search",) * 2,
    "categories and labels": (
        "factorization.neural.reading.NeuralReading.label",
        "factorization.linear.labeller.Labeller.label",
    ),
    "building graphs": ("factorization.inventory.Inventory.write",) * 2,
}
MODELS = ("default", "fast")
READING, REST, WRITING = "reading and tokenising", "the rest of parsing", "writing JSON Lines"
STANDARD = "json.dumps"


def by_stage(setting: Setting) -> Findings:
    costs = [medians(_round(setting, model) for _ in range(setting.repeats)) for model in MODELS]
    standard = min(each.pop(STANDARD) for each in costs)
    costs = [each | {"all": sum(each.values())} for each in costs]
    rows = [(stage, *(f"{each[stage]:.2f}" for each in costs)) for stage in costs[0]]
    note = f"`json.dumps` takes {standard:.2f} µs a word to write the same graphs."
    return Findings({"stages": f"{table(('µs a word', *MODELS), rows)}\n\n{note}"})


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
        for stage, functions in STAGES.items():
            name = f"graphparse.{functions[MODELS.index(model)]}"
            stack.enter_context(mock.patch(name, _charged(pkgutil.resolve_name(name), spent, stage)))
        parsing = seconds(graphs.extend, parser.parse_many(sentences))
    if unused := [stage for stage in STAGES if not spent[stage]]:
        raise RuntimeError(f"the parser no longer has these stages: {unused}")
    spent[REST] = parsing - sum(spent[stage] for stage in STAGES)
    spent[WRITING] = seconds(graphparse.write, graphs, io.BytesIO())
    spent[STANDARD] = seconds(_write_with_standard_library, graphs)
    return {name: 1e6 * cost / size(graph.words for graph in graphs) for name, cost in spent.items()}


def _charged(function: Callable[..., Any], spent: dict[str, float], stage: str) -> Callable[..., Any]:
    def timed(*arguments: Any, **keywords: Any) -> Any:
        start = time.perf_counter()
        result = function(*arguments, **keywords)
        spent[stage] += time.perf_counter() - start
        return result

    return timed


def _write_with_standard_library(graphs: list[graphparse.Graph]) -> None:
    stream, keys = io.BytesIO(), ("text", "offset", "words", "spans", "tags", "categories", "tops")
    for graph in graphs:
        record = {key: getattr(graph, key) for key in keys}
        record["arcs"] = [
            {"predicate": arc.predicate, "argument": arc.argument, "label": arc.label} for arc in graph.arcs
        ]
        record["decoding"] = graph.decoding and graph.decoding._asdict()
        stream.write(json.dumps(record, ensure_ascii=False).encode() + b"\n")
