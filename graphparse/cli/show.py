"""`graphparse show`: draw graphs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import click

from graphparse.cli.options import PICTURES, Reader, input_options
from graphparse.errors import InputError, SettingsError, warn
from graphparse.files import atomic_write
from graphparse.formats.protection import protect_inputs
from graphparse.graph import Graph


@click.command("show", short_help="Draw graphs as an HTML page or as SVG.")
@click.argument("file")
@click.option("--gold", metavar="FILE", help="Mark the arcs that differ from this file's.")
@click.option("-o", "--output", required=True, metavar="OUT", help="The picture: OUT.html or OUT.svg.")
@input_options
def command(file: str, gold: str | None, output: str, reader: Reader) -> None:
    """Draw the graphs in FILE (- for standard input) as arc diagrams.

    An HTML page needs no network, and can search, sort and filter its sentences. An SVG file holds
    them all, one under another. The format of the gold file is taken from its name or content.
    """
    from graphparse import viewer
    from graphparse.evaluation.alignment import AlignmentError

    suffix = Path(output).suffix.lower()
    if suffix not in PICTURES:
        raise SettingsError(f"{output}: the name of the picture must end in .html or .svg")
    if file == gold == "-":
        raise SettingsError("only one of FILE and --gold can be standard input")
    protect_inputs([output], [file, gold])
    graphs = _expecting_arcs(reader.read(file, [output]), file)
    golds = None if gold is None else _expecting_arcs(replace(reader, format=None).read(gold, [output]), gold)
    title = (
        " against ".join(Path(name).name for name in (file, gold) if name) if file != "-" else "graphparse"
    )
    try:
        with atomic_write(output) as stream:
            pieces = (
                [viewer.to_svg(graphs, golds)] if suffix == ".svg" else viewer.to_html(graphs, golds, title)
            )
            stream.writelines(piece.encode() for piece in pieces)
    except AlignmentError as error:
        raise InputError(error.cause, file) from error


def _expecting_arcs(graphs: Iterable[Graph], name: str) -> Iterator[Graph]:
    has_words = has_arcs = False
    for graph in graphs:
        has_words |= len(graph.words) > 1
        has_arcs |= bool(graph.arcs or graph.tops)
        yield graph
    if has_words and not has_arcs:
        warn(f"{name} has no arcs to draw; to get some, run: graphparse parse {name} -o parsed.jsonl")
