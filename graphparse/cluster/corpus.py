"""A corpus of many files to a folder of shards, with a task for each."""

import os
import secrets
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from graphparse.cluster import workers
from graphparse.cluster.shards import RECEIPTS, Recipe, Shard, Work, make, plan, sweep
from graphparse.cluster.workers import distributed
from graphparse.errors import InputError, SettingsError, warn
from graphparse.files.atomic import PathLike, check_writable
from graphparse.io.folders import Sections
from graphparse.io.reading import Input
from graphparse.io.writing import output_format
from graphparse.parsing.jobs import Graphs, Product
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser
from graphparse.progress import Progress
from graphparse.settings import at_least


@dataclass
class Report:
    """What a run did.

    Attributes:
        written: The shards that it wrote, in the order of the input.
        kept: The shards that were up to date.
        failed: One line for each input file that could not be parsed.
        words: How many words it parsed.
        seconds: The workers' time on the written shards, added up.
    """

    written: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)
    failed: dict[Path, str] = field(default_factory=dict)
    words: int = 0
    seconds: float = 0.0


class _Outcome(NamedTuple):
    work: Work | None = None
    failure: str | None = None
    warnings: tuple[str, ...] = ()


def parse_corpus(
    source: PathLike | Iterable[PathLike],
    folder: PathLike,
    scheduler: str | distributed.Client = "local",
    parser: Parser | None = None,
    *,
    to: str | None = None,
    jobs: int | None = None,
    progress: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    sections: Sections | None = None,
    derive: bool = False,
    skip_invalid: bool = False,
    documents: bool = False,
    column: str | None = None,
    abbreviations: Iterable[str] = (),
    join_fragments: bool = False,
    **options: Any,
) -> Report:
    """Parse each file into a shard under `folder`, unless that is up to date. A bad file stops no other.

    The keywords from `format` on are those of `graphparse.read`, `graphparse.write` and `ParseOptions`.

    Args:
        source: A file, a folder or a list of these. Workers must see it, and `folder`, at the same paths.
        scheduler: An address, a client, or "local" for a cluster on this machine that lasts for the call.
        parser: By default the bundled model.
        to: The shards' format; by default JSON Lines.
        jobs: The workers of a local cluster; by default one for each core.
        progress: Show a bar on standard error, if that is a terminal.
    """
    input = Input(
        format, encoding, sections, derive, skip_invalid, documents, column, abbreviations=abbreviations
    )
    parser = parser or load()
    product = Graphs.of(parser, options, output_format(None, to).name, join_fragments)
    return write_shards(
        source, folder, input, parser, product, scheduler=scheduler, jobs=jobs, progress=progress
    )


def write_shards(
    source: PathLike | Iterable[PathLike],
    folder: PathLike,
    input: Input,
    parser: Parser,
    product: Product,
    *,
    scheduler: str | distributed.Client,
    jobs: int | None,
    progress: bool,
) -> Report:
    """Make graphs or facts of each file, as `parse_corpus` describes."""
    sources = [Path(path) for path in ([source] if isinstance(source, str | os.PathLike) else source)]
    at_least("jobs", jobs, 1)
    if jobs and scheduler != "local":
        raise SettingsError("jobs sets the size of a local cluster; any other brings its own workers")
    if not sources or not scheduler:
        raise SettingsError("parsing on a cluster needs " + ("a scheduler" if sources else "input files"))
    recipe = Recipe(workers.model_digest(parser), input, product)
    shards = plan(sources, Path(folder), recipe)
    _make_folder(Path(folder))
    if scheduler == "local":
        parser.parse("Prices rose.")  # compiles once, for all the workers
    with workers.connect(scheduler, min(jobs or workers.CORES, len(shards))) as client:
        outcomes = _run(client, parser, recipe, shards, Progress(progress))
    sweep(shards)
    return _report(shards, outcomes)


def _make_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError("cannot write shards: it is not a folder", folder)
    try:
        (folder / RECEIPTS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}", folder) from error
    check_writable(folder / RECEIPTS / ".probe")


def _run(
    client: distributed.Client, parser: Parser, recipe: Recipe, shards: list[Shard], progress: Progress
) -> dict[Shard, _Outcome]:
    name = f"graphparse-{secrets.token_hex(8)}"  # other runs may share the cluster
    task = partial(_parse_shard, name, recipe)
    try:
        workers.send(client, parser, name)
        if not client.nthreads():
            progress.say("waiting for the cluster to get a worker")
        outcomes = dict(progress.bar(_gather(client, task, shards), "files", len(shards)))
        # Dask blames a worker's death on every task that it held, so each suspect gets a turn alone.
        for shard in [shard for shard, outcome in outcomes.items() if outcome is None]:
            outcomes.update(_gather(client, task, [shard]))
    finally:
        with suppress(Exception):  # the cluster may be gone, and the model with it
            client.unregister_worker_plugin(name)
    killed = _Outcome(failure="each worker that tried it died")
    return {shard: outcome or killed for shard, outcome in outcomes.items()}


def _gather(
    client: distributed.Client, task: Callable[[Shard], _Outcome], shards: list[Shard]
) -> Iterator[tuple[Shard, _Outcome | None]]:
    """Yield outcomes as they come, with None for a shard that Dask gave up on."""
    futures = dict(zip(client.map(task, shards, key="parse", pure=False), shards, strict=True))
    try:
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                outcome = future.result()
            except distributed.KilledWorker:
                outcome = None
            except (Exception, CancelledError) as error:
                outcome = _Outcome(failure=f"{type(error).__name__}: {error}")
            yield futures[future], outcome
            future.release()  # or a worker's death would have it computed again
    finally:
        for future in futures:
            future.release()


def _parse_shard(name: str, recipe: Recipe, shard: Shard) -> _Outcome:
    with workers.collected_warnings() as messages:
        try:
            return _Outcome(make(shard, recipe, workers.resident(name)), None, tuple(messages))
        except (InputError, OSError) as error:
            return _Outcome(None, str(error), tuple(messages))


def _report(shards: list[Shard], outcomes: dict[Shard, _Outcome]) -> Report:
    report = Report()
    for shard in shards:
        work, failure, warnings = outcomes[shard]
        for message in warnings:
            warn(_placed(message, shard.source))
        if failure is not None:
            stale = f" (the older {shard.target} remains)" if shard.target.is_file() else ""
            report.failed[shard.source] = _placed(failure, shard.source) + stale
        elif work is None:
            report.kept.append(shard.target)
        else:
            report.written.append(shard.target)
            report.words += work.words
            report.seconds += work.seconds
    return report


def _placed(message: str, source: Path) -> str:
    return message if message.startswith(f"{source}:") else f"{source}: {message}"
