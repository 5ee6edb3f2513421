"""The experiments of Du, Sun and Wan (2015), section 5, on any graph bank."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from graphparse.ablation import report
from graphparse.ablation.plan import AblationSettings, make_runs
from graphparse.ablation.results import Row, collect
from graphparse.ablation.runs import carry_out
from graphparse.files.atomic import PathLike
from graphparse.graph import Graph
from graphparse.io import reading
from graphparse.io.protection import protect_inputs
from graphparse.parsing.workers import Workers, cores
from graphparse.progress import Progress
from graphparse.settings import choose

Bank = PathLike | Iterable[PathLike] | Iterable[Graph]


@dataclass(frozen=True, kw_only=True)
class Ablation:
    """The contents of results.json. Each list of rows is ready for `pandas.DataFrame`.

    Attributes:
        rows: Each combination of factors on dev, at each point of the grid. Scores are means over the seeds.
        extra_rows: The jointly trained models on dev.
        feature_rows: The models that lack a group of templates, on dev.
        test_rows: The full models on the test set.
        seed_rows: What all those are means of: a row for each seed.
        comparisons: The paper's claims that the rows' own tests do not cover.
    """

    version: str
    settings: dict[str, Any]
    bootstrap: dict[str, Any] = field(repr=False)
    corpora: dict[str, Row] = field(repr=False)
    rows: list[Row] = field(repr=False)
    extra_rows: list[Row] = field(repr=False)
    feature_rows: list[Row] = field(repr=False)
    test_rows: list[Row] = field(repr=False)
    seed_rows: list[Row] = field(repr=False)
    comparisons: list[Row] = field(repr=False)


def ablate(
    train: Bank,
    dev: Bank,
    folder: PathLike,
    *,
    test: Bank | None = None,
    progress: bool = False,
    **settings: Any,
) -> Ablation:
    """Run the paper's experiments, or those of them that `folder` lacks, and write the report there.

    Each corpus is graphs, a path or several paths. The further keywords are the options of `graphparse
    ablate`, which are the fields of `AblationSettings`. Here `jobs` is 1 by default, since more
    start new processes, which import the calling script.
    """
    for name in settings:
        choose("option", name, [each.name for each in fields(AblationSettings)])
    settings.setdefault("jobs", 1)
    chosen, root, reporter = AblationSettings(**settings), Path(folder), Progress(progress)
    banks = {"train": train, "dev": dev} | ({} if test is None else {"test": test})
    runs = make_runs({role: _graphs(bank, root) for role, bank in banks.items()}, root, chosen)
    plotting = report.prepare(root)
    waiting = [run for run in runs if not run.is_done()]
    if len(waiting) < len(runs):
        reporter.say(f"resuming: {len(runs) - len(waiting)} of {len(runs)} runs are done already")
    # Tree parsers make a run long, and starting with the long ones leaves fewest cores idle at the end.
    waiting.sort(key=lambda run: run.settings.syntax == "none")
    with Workers(reporter, max(1, min(chosen.jobs or cores(), len(waiting)))) as workers:
        for count, _ in enumerate(workers.map(carry_out, waiting), len(runs) - len(waiting) + 1):
            reporter.say(f"{count} of {len(runs)} runs are done")
    reporter.say("testing significance and writing the report")
    results = collect(runs, root, chosen)
    report.write(results, root, plotting)
    return Ablation(**results)


def _graphs(bank: Any, root: Path) -> Iterable[Graph]:
    items = [bank] if isinstance(bank, str | os.PathLike) else bank
    if not (isinstance(items, list | tuple) and items and isinstance(items[0], str | os.PathLike)):
        return items
    protect_inputs([root / name for name in (*report.TEXTS, "runs")], items)
    return reading.read(items)
