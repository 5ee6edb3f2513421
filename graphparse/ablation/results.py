"""Scoring the runs' outputs and testing their differences: the contents of results.json."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from graphparse import __version__, formats
from graphparse.ablation.plan import FULL, AblationSettings, GoldSet, Run
from graphparse.ablation.stages import kept_by_conversion
from graphparse.evaluation import Bootstrap, Scores, confidence_intervals, evaluate, paired_bootstrap
from graphparse.evaluation.dependencies import per_cent
from graphparse.graph import Graph
from graphparse.models import storage
from graphparse.settings import SYNTAX, ParseOptions
from graphparse.training.corpora import size_of

Row = dict[str, Any]


class System(NamedTuple):
    syntax: str
    factors: str
    training: str = "separate"


# The paper's claims (sections 5.3 and 5.4) that no row's test against the full model covers.
COMPARISONS = (
    *((System(syntax, "pc,ac"), System(syntax, alone)) for syntax in SYNTAX for alone in ("pc", "ac")),
    *(
        (System(syntax, factors), System("none", factors))
        for syntax in SYNTAX[1:]
        for factors in ("pc", "ac", "pc,ac", FULL)
    ),
    (System("transition", FULL), System("graph", FULL)),
)


def collect(runs: Sequence[Run], root: Path, settings: AblationSettings) -> dict[str, Any]:
    """Every score comes from an output file, so `graphparse evaluate` gives the same."""
    bootstrap, corpus, sets = Bootstrap(seed=settings.seed), runs[0].corpus, runs[0].sets
    rows: list[Row] = []
    comparisons: list[Row] = []
    for gold in sets:
        scored = {
            System(run.settings.syntax, factors, "joint" if run.settings.joint else "separate"): _measure(
                run, gold, factors, root
            )
            for run in runs
            for factors in run.combinations(gold.role)
        }
        for system, (scores, details) in scored.items():
            tests = _test(scores, scored[System(system.syntax, FULL)][0], bootstrap)
            measured = {**scores.as_dict(), "intervals": confidence_intervals(scores, bootstrap), **tests}
            rows.append({**system._asdict(), "set": gold.role, **measured, **details})
        comparisons += [
            {"set": gold.role, "system": one._asdict(), "against": other._asdict()}
            | _test(scored[one][0], scored[other][0], bootstrap)
            for one, other in COMPARISONS
            if one in scored and other in scored
        ]
    corpora = {"train": corpus.train, "held_out": corpus.dev, **{gold.role: gold.graphs for gold in sets}}
    return {
        "version": __version__,
        "settings": {name: value for name, value in asdict(settings).items() if name != "jobs"},
        "bootstrap": asdict(bootstrap),
        "corpora": {role: _describe(graphs) for role, graphs in corpora.items()},
        "rows": [row for row in rows if (row["set"], row["training"]) == ("dev", "separate")],
        "extra_rows": [row for row in rows if (row["set"], row["training"]) == ("dev", "joint")],
        "test_rows": [row for row in rows if row["set"] == "test"],
        "comparisons": comparisons,
    }


def certified_by_iteration(graphs: Sequence[Graph]) -> list[float]:
    """Figure 3: the per cent of sentences certified within 1, 2, ... iterations."""
    iterations = [graph.decoding.iterations for graph in graphs if graph.decoding and graph.decoding.exact]
    counts = np.bincount(np.array(iterations, int), minlength=ParseOptions.max_iterations + 1)
    return per_cent(np.cumsum(counts)[1:], len(graphs)).tolist()


def _measure(run: Run, gold: GoldSet, factors: str, root: Path) -> tuple[Scores, Row]:
    output = run.output(gold, factors)
    found = list(formats.read(output))
    return evaluate(gold.graphs, found), {
        **json.loads(run.stages(gold).read_bytes()),
        **storage.describe(run.model)["tuning"][factors],
        "model": run.model.relative_to(root).as_posix(),
        "output": output.relative_to(root).as_posix(),
        "certified_by_iteration": certified_by_iteration(found),
    }


def _test(system: Scores, other: Scores, bootstrap: Bootstrap) -> Row:
    tests = paired_bootstrap(system, other, bootstrap)
    return {"p_value": tests["UF"].p_value, "differences": {key: tests[key]._asdict() for key in tests}}


def _describe(graphs: Sequence[Graph]) -> Row:
    return {**size_of(graphs), "kept_by_conversion": kept_by_conversion(graphs)}
