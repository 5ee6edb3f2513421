"""graphparse parse"""

from dataclasses import asdict, replace
from typing import Any

import click

from graphparse.cli.mirror import options_of
from graphparse.cli.options import (
    Reader,
    Writer,
    column_option,
    documents_option,
    input_options,
    output_options,
)
from graphparse.cli.running import Runner, run_options
from graphparse.errors import warn
from graphparse.io.reading import Input
from graphparse.settings import ParseOptions

# The options that add to a graph, and the formats that have a place for what each adds.
_HELD_BY = {
    "nbest": ("jsonl", "auto", "auto-extended", "candc-xml", "jigg", "prolog"),
    "multitags": ("jsonl",),
    "explain": ("jsonl",),
    "probabilities": ("jsonl", "table", "csv", "tsv"),
}


@click.command("parse")
@run_options
@documents_option
@column_option
@input_options
@output_options
@options_of(ParseOptions)
def command(runner: Runner, reader: Reader, writer: Writer, **options: Any) -> None:
    """Parse files, folders or standard input into dependency graphs."""
    ParseOptions(**options)
    runner.check(writer)
    if writer.on_terminal and not writer.format and _lost_in("table", options):
        writer = replace(writer, format="jsonl")
    format = runner.format_of(writer)

    def graphs(parser: Any) -> Any:
        from graphparse.parsing.jobs import Graphs

        product = Graphs.of(parser, options, format, writer.join_fragments)
        for name in _lost_in(format, options):
            warn(f"{format} output leaves out what --{name} adds; use --to {' or '.join(_HELD_BY[name])}")
        return product

    runner.run(Input(**asdict(reader)), writer, graphs)


def _lost_in(format: str, options: dict[str, Any]) -> list[str]:
    return [name for name, holders in _HELD_BY.items() if options[name] and format not in holders]
