"""Scoring the runs' outputs and testing their differences: the contents of results.json."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from statistics import stdev
from typing import Any, NamedTuple

import numpy as np

from graphparse import __version__
from graphparse.ablation.plan import FULL, AblationSettings, GoldSet, Run
from graphparse.ablation.stages import kept_by_conversion
from graphparse.evaluation import Bootstrap, Scores, confidence_intervals, evaluate, paired_bootstrap
from graphparse.evaluation.dependencies import per_cent
from graphparse.evaluation.scores import Counts, measures
from graphparse.graph import Graph
from graphparse.io import reading
from graphparse.models import storage
from graphparse.settings import ParseOptions
from graphparse.training.corpora import size_of

Row = dict[str, Any]


class Variant(NamedTuple):
    syntax: str
    factors: str
    training: str
    supertags: bool
    order: int
    left_out: str | None

    def baseline(self) -> "Variant":
        """What its row is tested against."""
        return self._replace(factors=FULL, training="separate", left_out=None)

    def rivals(self) -> Iterator[tuple[str, "Variant"]]:
        """The claims (sections 5.3 and 5.4) that the test against the baseline does not cover, by topic."""
        if self.training == "joint" or self.left_out:
            return
        if self.factors == "pc,ac":
            yield from (("factors", self._replace(factors=alone)) for alone in ("pc", "ac"))
        if self.syntax != "none" and self.factors in ("pc", "ac", "pc,ac", FULL):
            yield "syntax", self._replace(syntax="none")
        if self.syntax == "transition" and self.factors == FULL:
            yield "syntax", self._replace(syntax="graph")
        if self.supertags and self.factors in ("pc", "ac", FULL):
            yield "supertags", self._replace(supertags=False)
        if self.factors in ("pc", "ac", FULL):
            yield from (("order", self._replace(order=lower)) for lower in range(1, self.order))


class Measured(NamedTuple):
    scores: Scores
    row: Row


def collect(runs: Sequence[Run], root: Path, settings: AblationSettings) -> dict[str, Any]:
    """Every score comes from an output file, so `graphparse evaluate` gives the same."""
    bootstrap, corpus, sets = Bootstrap(seed=settings.seed), runs[0].corpus, runs[0].sets
    rows: list[Row] = []
    seed_rows: list[Row] = []
    comparisons: list[Row] = []
    for gold in sets:
        repeats: dict[Variant, list[Measured]] = {}
        for run in (run for run in runs if gold.role in (each.role for each in run.sets)):
            for factors in run.combinations(gold.role):
                chosen, training = run.settings, "joint" if run.settings.joint else "separate"
                system = Variant(
                    chosen.syntax, factors, training, chosen.supertags, chosen.order, run.left_out
                )
                repeats.setdefault(system, []).append(_measure(run, gold, system, root))
        pooled = {system: _pool([each.scores for each in measured]) for system, measured in repeats.items()}
        for system, measured in repeats.items():
            tests = _test(pooled[system], pooled[system.baseline()], bootstrap)
            intervals = confidence_intervals(pooled[system], bootstrap)
            rows.append({**_mean(measured), "intervals": intervals, **tests})
            seed_rows += [each.row for each in measured]
        claims = [(topic, one, other) for one in pooled for topic, other in one.rivals() if other in pooled]
        comparisons += [
            {"set": gold.role, "topic": topic, "system": one._asdict(), "against": other._asdict()}
            | _test(pooled[one], pooled[other], bootstrap)
            for topic, one, other in sorted(claims, key=lambda claim: claim[0])
        ]
    corpora = {"train": corpus.train, "held_out": corpus.dev, **{gold.role: gold.graphs for gold in sets}}
    on_dev = [row for row in rows if row["set"] == "dev"]
    results = {
        "version": __version__,
        "settings": settings.as_dict(),
        "bootstrap": asdict(bootstrap),
        "corpora": {role: _describe(graphs) for role, graphs in corpora.items()},
        "rows": [row for row in on_dev if row["training"] == "separate" and not row["left_out"]],
        "extra_rows": [row for row in on_dev if row["training"] == "joint"],
        "feature_rows": [row for row in on_dev if row["left_out"]],
        "test_rows": [row for row in rows if row["set"] == "test"],
        "seed_rows": [{key: row[key] for key in row if key != "certified_by_iteration"} for row in seed_rows],
        "comparisons": comparisons,
    }
    return json.loads(json.dumps(results))  # so that it equals the file


def certified_by_iteration(graphs: Sequence[Graph]) -> list[float]:
    """Figure 3: the per cent of sentences certified within 1, 2, ... iterations."""
    iterations = [graph.decoding.iterations for graph in graphs if graph.decoding and graph.decoding.exact]
    counts = np.bincount(np.array(iterations, int), minlength=ParseOptions.max_iterations + 1)
    return per_cent(np.cumsum(counts)[1:], len(graphs)).tolist()


def _measure(run: Run, gold: GoldSet, system: Variant, root: Path) -> Measured:
    output = run.output(gold, system.factors)
    found = list(reading.read(output))
    scores = evaluate(gold.graphs, found)
    row = {
        **system._asdict(),
        "set": gold.role,
        "seed": run.settings.seed,
        **scores.as_dict(),
        **json.loads(run.stages(gold).read_bytes()),
        **storage.describe(run.model)["tuning"][system.factors],
        "model": run.model.relative_to(root).as_posix(),
        "output": output.relative_to(root).as_posix(),
        "certified_by_iteration": certified_by_iteration(found),
    }
    return Measured(scores, row)


def _mean(repeats: Sequence[Measured]) -> Row:
    """Figures become means, and scores get their standard deviations. The rest is the first seed's."""
    rows, first = [each.row for each in repeats], repeats[0]
    averaged = [key for key, value in first.row.items() if isinstance(value, float | list)]
    means = {key: np.mean([row.get(key, 0.0) for row in rows], axis=0).tolist() for key in averaged}
    spreads = {
        f"{key}_sd": stdev(row.get(key, 0.0) for row in rows) if rows[1:] else None
        for key in first.scores.per_cents()
    }
    return {**first.row, **means, "seeds": len(rows), **spreads}


def _pool(repeats: Sequence[Scores]) -> Scores:
    """Add up each sentence's counts over the seeds, so that a resample takes it with all its parses."""
    counts = np.sum([scores.counts for scores in repeats], axis=0)
    totals = Counts._make(counts.sum(axis=0, dtype=np.int64).tolist())
    values = {key.lower(): measures(totals)[key] for key in repeats[0].per_cents()}
    return replace(repeats[0], counts=counts, totals=totals, **values)


def _test(system: Scores, other: Scores, bootstrap: Bootstrap) -> Row:
    tests = paired_bootstrap(system, other, bootstrap)
    return {"p_value": tests["UF"].p_value, "differences": {key: tests[key]._asdict() for key in tests}}


def _describe(graphs: Sequence[Graph]) -> Row:
    return {**size_of(graphs), "kept_by_conversion": kept_by_conversion(graphs)}
