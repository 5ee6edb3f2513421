"""What the decoder does on a treebank: certificates, pruning and probabilities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import cast

import numpy as np

from eval.accuracy.lab import Lab
from eval.accuracy.wholes import factors_table
from eval.report import table
from graphparse.ablation.stages import kept_by_conversion
from graphparse.decoding import exact
from graphparse.decoding.dual import decode
from graphparse.evaluation import evaluate
from graphparse.factorization.pipeline import Pipeline
from graphparse.factorization.search import numbers
from graphparse.graph import Decoding, Graph
from graphparse.parsing.parser import Parser, system_of
from graphparse.training.corpora import usable

SHORT, SECONDS = 15, 60.0  # the sentences that the integer program checks, and its time for each
LEVELS = (0.5, 0.7, 0.9, 0.95)


def decoding(lab: Lab) -> dict[str, str]:
    gold = lab.corpus("gmb", "dev")
    blocks = decoder_tables({"trained on `gmb/train`": lab.model()}, gold)
    blocks["search"] += f"\n\nConversion to trees keeps {kept_by_conversion(gold):.2f}% of the gold arcs."
    return blocks | {"factors": factors_table(lab.model(), gold, gold)}


def decoder_tables(parsers: dict[str, Parser], gold: list[Graph], retag: bool = False) -> dict[str, str]:
    """With the corpus's tags, or with each model's own."""
    given = [replace(graph, tags=None) for graph in gold] if retag else gold
    search = [dict(_search(parser, given)) for parser in parsers.values()]
    confidence = [dict(_confidence(parser, given)) for parser in parsers.values()]

    def joined(corner: str, headings: Sequence[str], found: list[dict[str, list[str]]]) -> str:
        header = [
            ", ".join(filter(None, (name * (len(parsers) > 1), each)))
            for name in parsers
            for each in headings
        ]
        rows = [(key, *chain(*(each.get(key, [""] * len(headings)) for each in found))) for key in found[0]]
        return table((corner, *header), rows)

    return {
        "search": joined("", [""], [{key: [cell] for key, cell in each.items()} for each in search]),
        "confidence": joined("probability", ("share of arcs", "right"), confidence),
    }


def _search(parser: Parser, gold: list[Graph]) -> Iterator[tuple[str, str]]:
    graphs, model = usable(gold), cast(Pipeline, system_of(parser))
    recall, candidates = model.pruning(graphs)
    accounts = [cast(Decoding, graph.decoding) for graph in parser.parse_many(gold)]
    yield "gold arcs left by pruning", f"{recall:.2f}%"
    yield "candidate arcs a word", f"{candidates:.2f}"
    yield "sentences certified", f"{np.mean([each.exact for each in accounts]):.2%}"
    yield "mean iterations", f"{np.mean([each.iterations for each in accounts]):.1f}"
    yield "certified with `--exact`", f"{evaluate(gold, parser.parse_many(gold, exact=True)).certified:.2f}%"
    proved, factors = [], numbers(model.usual_factors)
    for _, (_, problem, scores, _) in model.score_gold(
        [graph for graph in graphs if len(graph.words) <= SHORT]
    ):
        solution = decode(problem, scores, factors)
        for at in np.flatnonzero(solution.exact).tolist():
            answer = exact.solve(problem, scores, factors, at, SECONDS)
            proved.append(answer.optimal and abs(answer.score - solution.score[at]) <= 1e-6)
    yield (
        f"certified scores that equal the integer program's, up to {SHORT} words",
        f"{sum(proved)} of {len(proved)}",
    )


def _confidence(parser: Parser, gold: list[Graph]) -> Iterator[tuple[str, list[str]]]:
    """Tops have no probability, so they are left out."""
    gold = [replace(graph, tops=[]) for graph in gold]
    found = [replace(graph, tops=[]) for graph in parser.parse_many(gold, probabilities=True)]
    total = sum(len(graph.arcs) for graph in found)
    for level in LEVELS:
        for graph in found:
            graph.arcs = [arc for arc in graph.arcs if (arc.probability or 0) >= level]
        share = sum(len(graph.arcs) for graph in found) / total
        yield f"{level} or more", [f"{share:.1%}", f"{evaluate(gold, found).lp:.1f}%"]
