"""A corpus of many files to a folder of shards, with a task for each."""

import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Unpack

from graphparse import __version__
from graphparse.cluster.shards import RECEIPTS, Recipe, Shard, make, model_digest, plan, sweep
from graphparse.cluster.workers import check_version, connect, dask, distributed, send
from graphparse.errors import GraphparseError, InputError, SettingsError, collected_warnings, warn
from graphparse.files.atomic import PathLike
from graphparse.io.folders import Sections, listed
from graphparse.io.reading import Input
from graphparse.io.writing import output_format
from graphparse.parsing.jobs import Graphs, Product
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser
from graphparse.progress import Progress
from graphparse.settings import ParseKeywords, at_least

_KILLED = "each worker that tried it died"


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
    failure: str | None = None
    words: int | None = None  # None for a shard that was up to date
    seconds: float = 0.0
    warnings: Iterable[str] = ()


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
    header: int | None = None,
    keep: Iterable[str] = (),
    abbreviations: Iterable[str] = (),
    join_fragments: bool = False,
    **options: Unpack[ParseKeywords],
) -> Report:
    """Parse each file into a shard under `folder`, unless that is up to date. A bad file stops no other.

    Args:
        source: A file, a folder or a list of these. Workers must see it at the same path.
        folder: Where the shards go. Workers must see this too.
        scheduler: An address, a client, or "local" for a cluster on this machine that lasts for the call.
        parser: By default the bundled model.
        to: The shards' format; by default JSON Lines.
        jobs: The workers of a local cluster; by default one for each core.
        progress: Show a bar on standard error, if that is a terminal.
        format, encoding, sections, derive, skip_invalid, documents, column: As for `read`.
        header, keep, abbreviations: As for `read`.
        join_fragments: As for `write`.
        **options: The fields of `ParseOptions`.

    Returns:
        What was written and kept. A bad file raises no error, so look at `failed`.

    Raises:
        GraphparseError: An option is wrong, the folder cannot be written, or the cluster cannot be used.
    """
    reading = format, encoding, sections, derive, skip_invalid, documents, column, header, keep
    input = Input(*reading, abbreviations=abbreviations)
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
    sources = list(map(Path, listed(source)))
    at_least("jobs", jobs, 1)
    if jobs and scheduler != "local":
        raise SettingsError("jobs sets the size of a local cluster; any other brings its own workers")
    if not sources or not scheduler:
        raise SettingsError("parsing on a cluster needs " + ("a scheduler" if sources else "input files"))
    recipe = Recipe(model_digest(parser), __version__, input, product)
    shards, reporter = plan(sources, Path(folder), recipe), Progress(progress)
    if scheduler == "local":
        parser.parse("Prices rose.")  # compiles once, for all the workers
    with ExitStack() as stack:
        task = partial(_parse_shard, recipe, Path(stack.enter_context(_token_in(Path(folder)))))
        client = connect(scheduler, min(jobs or dask.system.CPU_COUNT, len(shards)), stack)
        gather = partial(_gather, client, task, send(client, parser))
        if not client.nthreads():
            reporter.say("waiting for the cluster to get a worker")
        outcomes = dict(reporter.bar(gather(shards), "files", len(shards)))
        # Dask blames a worker's death on every task that it held, so each suspect gets a turn alone.
        for shard in [shard for shard, outcome in outcomes.items() if outcome.failure == _KILLED]:
            outcomes.update(gather([shard]))
    sweep(shards)
    return _report(shards, outcomes)


def _token_in(folder: Path) -> tempfile.TemporaryDirectory[str]:
    """A fresh name within the folder. A worker that cannot see it has another folder at that path."""
    if folder.exists() and not folder.is_dir():
        raise InputError("cannot write shards: it is not a folder", folder)
    try:
        (folder / RECEIPTS).mkdir(parents=True, exist_ok=True)
        return tempfile.TemporaryDirectory(prefix=".run-", dir=folder.resolve() / RECEIPTS)
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}", folder) from error


def _gather(
    client: distributed.Client, task: Callable[..., _Outcome], model: Any, shards: list[Shard]
) -> Iterator[tuple[Shard, _Outcome]]:
    futures = dict(zip(client.map(task, shards, parser=model, key="parse", pure=False), shards, strict=True))
    for future in distributed.as_completed(futures, loop=client.loop):
        try:
            yield futures[future], future.result()
        except distributed.KilledWorker:
            yield futures[future], _Outcome(_KILLED)
        except (Exception, CancelledError) as error:
            yield futures[future], _Outcome(f"{type(error).__name__}: {error}")
        future.release()  # or a worker's death would have it computed again


def _parse_shard(recipe: Recipe, token: Path, shard: Shard, parser: Parser) -> _Outcome:
    start = time.perf_counter()
    with collected_warnings() as messages:
        try:
            check_version(recipe.version)
            if not token.exists():
                return _Outcome(f"a worker cannot see {token.parents[1]}; all must share the output folder")
            return _Outcome(None, make(shard, recipe, parser), time.perf_counter() - start, messages)
        except (GraphparseError, OSError) as error:
            return _Outcome(str(error), warnings=messages)


def _report(shards: list[Shard], outcomes: dict[Shard, _Outcome]) -> Report:
    report = Report()
    for shard in shards:
        failure, words, seconds, warnings = outcomes[shard]
        for message in warnings:
            warn(_placed(message, shard.source))
        if failure is not None:
            stale = f" (the older {shard.target} remains)" if shard.target.is_file() else ""
            report.failed[shard.source] = _placed(failure, shard.source) + stale
        elif words is None:
            report.kept.append(shard.target)
        else:
            report.written.append(shard.target)
            report.words += words
            report.seconds += seconds
    return report


def _placed(message: str, source: Path) -> str:
    return message if message.startswith(f"{source}:") else f"{source}: {message}"
