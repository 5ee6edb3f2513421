"""The experiments of Du, Sun and Wan (2015), section 5, on any graph bank."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from graphparse.ablation import report
from graphparse.ablation.plan import AblationSettings, make_runs
from graphparse.ablation.results import collect
from graphparse.ablation.runs import carry_out
from graphparse.ablation.workers import run_all
from graphparse.files import PathLike
from graphparse.graph import Graph
from graphparse.progress import Progress


def ablate(
    corpora: Mapping[str, Iterable[Graph]], folder: PathLike, settings: AblationSettings, progress: Progress
) -> dict[str, Any]:
    """Do what `folder` lacks, write the report there, and return the contents of results.json.

    `corpora` has "train" and "dev", and may have "test".
    """
    runs = make_runs(corpora, Path(folder), settings)
    plotting = report.prepare(Path(folder))
    waiting = [run for run in runs if not run.is_done()]
    if len(waiting) < len(runs):
        progress.say(f"resuming: {len(runs) - len(waiting)} of {len(runs)} runs are done already")
    # Tree parsers make a run long, and starting with the long ones leaves fewest cores idle at the end.
    waiting.sort(key=lambda run: run.settings.syntax == "none")
    for count, _ in enumerate(run_all(carry_out, waiting, settings.jobs, progress), 1):
        progress.say(f"{len(runs) - len(waiting) + count} of {len(runs)} runs are done")
    progress.say("testing significance and writing the report")
    results = collect(runs, Path(folder), settings)
    report.write(results, Path(folder), plotting)
    return results
