"""`graphparse show`: draw graphs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from graphparse import viewer
from graphparse.cli.options import PICTURES, Reader, input_options
from graphparse.errors import InputError, SettingsError, warn
from graphparse.files.atomic import atomic_write
from graphparse.graph import Graph
from graphparse.io.protection import protect_inputs
from graphparse.viewer.figure import DEFAULT_STYLE, DRAWINGS, LABELS, MIN_WIDTH, Style


@click.command("show", short_help="Draw graphs as an HTML page or as SVG.")
@click.argument("file")
@click.option("--gold", metavar="FILE", help="Mark the arcs that differ from this file's.")
@click.option("-o", "--output", required=True, metavar="OUT", help="The picture: OUT.html or OUT.svg.")
@click.option(
    "--draw",
    type=click.Choice(DRAWINGS),
    default=DEFAULT_STYLE.draw,
    show_default=True,
    help="What to draw of a sentence that has a derivation.",
)
@click.option(
    "--labels",
    type=click.Choice(LABELS),
    default=DEFAULT_STYLE.labels,
    show_default=True,
    help="CCG slot numbers, or words such as subject and object.",
)
@click.option(
    "--width",
    type=click.IntRange(MIN_WIDTH),
    default=DEFAULT_STYLE.width,
    show_default=True,
    metavar="PIXELS",
    help="The width that pictures should fit.",
)
@input_options
def command(file: str, gold: str | None, output: str, reader: Reader, **options: Any) -> None:
    """Draw the graphs in FILE (- for standard input) as arc diagrams, and their derivations as proofs.

    An HTML page needs no network, and can search, sort and filter its sentences. An SVG file holds
    them all, one under another. The format of the gold file is taken from its name or content.
    """
    from graphparse.evaluation.alignment import AlignmentError

    suffix = Path(output).suffix.lower()
    if suffix not in PICTURES:
        raise SettingsError(f"{output}: the name of the picture must end in .html or .svg")
    if file == gold == "-":
        raise SettingsError("only one of FILE and --gold can be standard input")
    style = Style(**options)
    if gold is not None and style.draw == "derivation":
        raise SettingsError("--gold compares arcs, so it cannot go with --draw derivation")
    protect_inputs([output], [file, gold])
    graphs = _expecting_arcs(reader.read(file, [output]), file)
    if style.draw == "derivation":
        graphs = _expecting_derivations(graphs)
    golds = None if gold is None else _expecting_arcs(replace(reader, format=None).read(gold, [output]), gold)
    title = (
        " against ".join(Path(name).name for name in (file, gold) if name) if file != "-" else "graphparse"
    )
    try:
        with atomic_write(output) as stream:
            pieces = (
                [viewer.to_svg(graphs, golds, style)]
                if suffix == ".svg"
                else viewer.to_html(graphs, golds, title, style)
            )
            stream.writelines(piece.encode() for piece in pieces)
    except AlignmentError as error:
        raise InputError(error.cause, file) from error


def _expecting_arcs(graphs: Iterable[Graph], name: str) -> Iterator[Graph]:
    has_words = has_arcs = False
    for graph in graphs:
        has_words |= len(graph.words) > 1
        has_arcs |= bool(graph.arcs or graph.tops or graph.derivation)
        yield graph
    if has_words and not has_arcs:
        warn(f"{name} has no arcs to draw; to get some, run: graphparse parse {name} -o parsed.jsonl")


def _expecting_derivations(graphs: Iterable[Graph]) -> Iterator[Graph]:
    for graph in graphs:
        if graph.words and graph.derivation is None:
            warn("a sentence with no derivation shows its arcs; to get one, parse with --derivations")
        yield graph
