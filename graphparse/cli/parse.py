"""graphparse parse"""

import gc
from dataclasses import asdict
from typing import Any

import click

from graphparse.cli.compiling import announce_compiling
from graphparse.cli.mirror import options_of
from graphparse.cli.options import Reader, Writer, input_options, is_live, model_files, output_options
from graphparse.display import visible
from graphparse.errors import warn
from graphparse.formats.protection import protect_inputs
from graphparse.settings import ParseOptions

# The options that add to a graph, and the formats that have a place for what each adds.
_HELD_BY = {"nbest": ("jsonl",), "explain": ("jsonl",), "probabilities": ("jsonl", "table")}


@click.command("parse")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--text", metavar="TEXT", help="Parse this text instead of files.")
@click.option("--model", metavar="MODEL", help="A model file; by default the bundled English one.")
@click.option(
    "--jobs", type=click.IntRange(1, 1024), metavar="N", help="Threads, or the workers of a local cluster."
)
@click.option(
    "--scheduler",
    metavar="ADDRESS|local",
    help="Parse on a Dask cluster, each file into its own under the folder -o. A rerun does what is missing.",
)
@input_options
@output_options
@options_of(ParseOptions)
def command(
    files: tuple[str, ...],
    text: str | None,
    model: str | None,
    jobs: int | None,
    scheduler: str | None,
    reader: Reader,
    writer: Writer,
    **options: Any,
) -> None:
    """Parse files, folders or standard input into dependency graphs."""
    if text is not None and files:
        raise click.UsageError("give --text or files, not both")
    ParseOptions(**options)
    if scheduler is not None:
        _parse_on_cluster(files, model, jobs, scheduler, reader, writer, options)
        return
    writer.check()
    corpora = (files or ["-"]) if text is None else []
    protect_inputs(writer.files, corpora, model_files(model), format=reader.format)
    sentences = reader.read(files, writer.files) if text is None else reader.read_text(text)
    waiting = text is None and is_live(files)

    # Graphs have no reference cycles, and each search for some stops every thread.
    gc.set_threshold(100_000)

    from graphparse.parsing.loading import load
    from graphparse.parsing.streaming import live

    with announce_compiling():
        graphs = load(model).parse_many(live(sentences) if waiting else sentences, jobs or 1, **options)
        _warn_of_losses(writer.chosen_format, options)
        writer.write(graphs, flush=waiting)


def _warn_of_losses(format: str, options: dict[str, Any]) -> None:
    for name, holders in _HELD_BY.items():
        if options[name] and format not in holders:
            warn(f"{format} output leaves out what --{name} adds; use --to {' or '.join(holders)}")


def _parse_on_cluster(
    files: tuple[str, ...],
    model: str | None,
    jobs: int | None,
    scheduler: str,
    reader: Reader,
    writer: Writer,
    options: dict[str, Any],
) -> None:
    if not files or "-" in files or writer.path is None:
        raise click.UsageError("--scheduler needs files or folders to read, and -o FOLDER")

    from graphparse.cluster import parse_corpus
    from graphparse.parsing.loading import load

    _warn_of_losses(writer.format or "jsonl", options)
    keywords = {"to": writer.format, "jobs": jobs, "progress": True, **asdict(reader), **options}
    with announce_compiling():
        report = parse_corpus(files, writer.path, scheduler, load(model), **keywords)
    for failure in report.failed.values():
        click.echo(visible(failure), err=True)
    counts = (
        f"{len(report.written):,} written, {len(report.kept):,} up to date, {len(report.failed):,} failed"
    )
    click.echo(f"shards: {counts}; {report.words:,} words parsed", err=True)
    if report.failed:
        raise click.exceptions.Exit(1)
