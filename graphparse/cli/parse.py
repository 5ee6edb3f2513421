"""graphparse parse"""

from typing import Any

import click

from graphparse.cli.compiling import announce_compiling
from graphparse.cli.mirror import options_of
from graphparse.cli.options import Reader, Writer, input_options, is_live, output_options
from graphparse.settings import ParseOptions


@click.command("parse")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--text", metavar="TEXT", help="Parse this text instead of files.")
@click.option("--model", metavar="MODEL", help="A model file; by default the bundled English one.")
@click.option("--jobs", type=click.IntRange(1, 1024), default=1, metavar="N", help="Threads.")
@input_options
@output_options
@options_of(ParseOptions)
def command(
    files: tuple[str, ...],
    text: str | None,
    model: str | None,
    jobs: int,
    reader: Reader,
    writer: Writer,
    **options: Any,
) -> None:
    """Parse files, folders or standard input into dependency graphs."""
    if text is not None and files:
        raise click.UsageError("give --text or files, not both")
    ParseOptions(**options)
    writer.check()
    sentences = reader.read(files) if text is None else reader.read_text(text)
    waiting = text is None and is_live(files)

    from graphparse.loading import load
    from graphparse.streaming import live

    with announce_compiling():
        graphs = load(model).parse_many(live(sentences) if waiting else sentences, jobs, **options)
        writer.write(graphs, flush=waiting)
