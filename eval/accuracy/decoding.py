"""What the decoder promises, checked on gmb/dev: certificates, pruning and probabilities."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from eval.accuracy.lab import Lab
from eval.report import cells, table
from graphparse.ablation.plan import COMBINATIONS
from graphparse.ablation.stages import kept_by_conversion
from graphparse.decoding import exact
from graphparse.decoding.problem import AC, PC, TA
from graphparse.evaluation import evaluate
from graphparse.factorization.pipeline import Pipeline
from graphparse.graph import Graph
from graphparse.models.selection import unparsed
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser, system_of
from graphparse.settings import ParseOptions
from graphparse.training.corpora import usable

SHORT, SECONDS = 15, 60.0  # the sentences that the integer program checks, and its time for each
LEVELS = (0.5, 0.7, 0.9, 0.95)


def decoding(lab: Lab) -> dict[str, str]:
    gold, parsers = lab.corpus("gmb", "dev"), {"default model": lab.model(), "bundled model": load()}
    search = [dict(_search(parser, gold)) for parser in parsers.values()]
    factors = [
        (name.upper().replace(",", "+"), *cells(_uf(parser, gold, name) for parser in parsers.values()))
        for name in COMBINATIONS
    ]
    confidence = [list(_confidence(parser, gold)) for parser in parsers.values()]
    headings = [f"{name}: {what}" for name in parsers for what in ("share of arcs", "right")]
    kept = f"Conversion to trees keeps {kept_by_conversion(gold):.2f}% of the gold arcs."
    return {
        "search": table(("", *parsers), [(key, *(each[key] for each in search)) for key in search[0]])
        + f"\n\n{kept}",
        "factors": table(("`--factors`", *(f"UF, {name}" for name in parsers)), factors),
        "confidence": table(
            ("probability", *headings),
            [
                (f"{level} or more", *one, *other)
                for level, one, other in zip(LEVELS, *confidence, strict=True)
            ],
        ),
    }


def _uf(parser: Parser, gold: list[Graph], factors: str) -> float:
    return evaluate(gold, parser.parse_many(gold, factors=factors)).uf


def _search(parser: Parser, gold: list[Graph]) -> Iterator[tuple[str, str]]:
    graphs = usable(gold)
    model = cast(Pipeline, system_of(parser))
    (scored,) = model.score(unparsed(graphs))
    solution, (recall, candidates) = (
        model.finish(unparsed(graphs), scored, ParseOptions())[0],
        model.pruning(graphs),
    )
    yield "gold arcs left by pruning", f"{recall:.2f}%"
    yield "candidate arcs a word", f"{candidates:.2f}"
    yield "sentences certified", f"{solution.exact.mean():.2%}"
    yield "mean iterations", f"{solution.iterations.mean():.1f}"
    yield "certified with `--exact`", f"{evaluate(gold, parser.parse_many(gold, exact=True)).certified:.2f}%"
    checked = np.flatnonzero(solution.exact & (np.diff(scored.problem.starts) <= SHORT + 1))
    answers = [exact.solve(scored.problem, scored.scores, (PC, AC, TA), int(at), SECONDS) for at in checked]
    equal = np.isclose([answer.score for answer in answers], solution.score[checked], rtol=0, atol=1e-6)
    proved = sum(equal & [answer.optimal for answer in answers])
    yield (
        f"certified scores that equal the integer program's, up to {SHORT} words",
        f"{proved} of {len(checked)}",
    )


def _confidence(parser: Parser, gold: list[Graph]) -> Iterator[tuple[str, str]]:
    found = list(parser.parse_many(gold, probabilities=True))
    total = sum(len(graph.arcs) for graph in found)
    for level in LEVELS:
        for graph in found:
            graph.arcs = [arc for arc in graph.arcs if (arc.probability or 0) >= level]
        yield f"{sum(len(graph.arcs) for graph in found) / total:.1%}", f"{evaluate(gold, found).lp:.1f}%"
