"""The experiments of Du, Sun and Wan (2015), section 5, on any graph bank."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Unpack

from graphparse.ablation import report
from graphparse.ablation.plan import AblationKeywords, AblationSettings, make_runs
from graphparse.ablation.results import Row, collect
from graphparse.ablation.runs import carry_out
from graphparse.files.atomic import PathLike
from graphparse.graph import Graph
from graphparse.io import reading
from graphparse.io.protection import protect_inputs
from graphparse.parsing.workers import Workers, cores
from graphparse.progress import Progress
from graphparse.settings import from_keywords, lists_keywords

Bank = PathLike | Iterable[PathLike] | Iterable[Graph]


@dataclass(frozen=True, kw_only=True)
class Ablation:
    """The contents of results.json. Each list of rows is ready for `pandas.DataFrame`.

    Attributes:
        version: The version of graphparse that made them.
        settings: The settings that they depend on.
        bootstrap: The settings of the significance tests.
        corpora: The size of each corpus.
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


@lists_keywords(AblationSettings)
def ablate(
    train: Bank,
    dev: Bank,
    folder: PathLike,
    *,
    test: Bank | None = None,
    progress: bool = False,
    **settings: Unpack[AblationKeywords],
) -> Ablation:
    """Run the paper's experiments, and write a report of them. A second call does only what is missing.

    Each combination of factors is trained on `train` and scored on `dev`, at each point of a grid.

    Args:
        train: The graph bank to learn from, as graphs, a path or several paths.
        dev: The graph bank to score on, given likewise.
        folder: Where the models, their parses and the report go.
        test: A further graph bank, on which only the full models are scored.
        progress: Report on standard error.
        **settings: The fields of `AblationSettings`.

    Returns:
        The results, which are also in `results.json` in the folder.

    Raises:
        InputError: A corpus is missing, malformed or has no arcs, or the folder cannot be written.
        SettingsError: A setting is unknown or out of range.

    Example:
        >>> gold = graphparse.Graph(["Prices", "rose"], ["NNS", "VBD"], arcs=[graphparse.Arc(1, 0, "subj")])
        >>> other = graphparse.Graph(["Sales", "fell"], ["NNS", "VBD"], arcs=gold.arcs)
        >>> results = graphparse.ablate([gold] * 20, [other], "ablation", syntax="none", joint=False)
        >>> [row["factors"] for row in results.rows]
        ['pc', 'ac', 'ta', 'pc,ac', 'pc,ta', 'ac,ta', 'pc,ac,ta']
    """
    chosen, root, reporter = from_keywords(AblationSettings, settings), Path(folder), Progress(progress)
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
