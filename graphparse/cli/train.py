"""graphparse train"""

from dataclasses import replace
from typing import Any

import click

from graphparse.cli.compiling import announce_compiling
from graphparse.cli.mirror import options_of
from graphparse.cli.options import Reader, from_trees_option, input_options
from graphparse.files.atomic import check_writable
from graphparse.io.protection import protect_inputs
from graphparse.settings import TrainSettings


@click.command("train")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("-o", "--output", required=True, metavar="MODEL", help="The model file to write.")
@click.option("--dev", metavar="FILE", help="Picks the best epoch; by default 5% of the training data.")
@click.option("--dev-sections", metavar="LIST", help="The treebank sections of --dev, such as 00.")
@click.option(
    "--tagged", multiple=True, metavar="FILE", help="More data for the part-of-speech tagger alone."
)
@click.option("--unlabelled", multiple=True, metavar="FILE", help="Text for --teacher to label.")
@click.option("--teacher", metavar="MODEL", help="A better, slower model to learn from.")
@click.option(
    "--exclude",
    multiple=True,
    metavar="FILE",
    help="Sentences to leave out of --unlabelled, such as a test set.",
)
@input_options
@from_trees_option
@options_of(TrainSettings)
def command(
    files: tuple[str, ...],
    output: str,
    dev: str | None,
    dev_sections: str | None,
    tagged: tuple[str, ...],
    unlabelled: tuple[str, ...],
    teacher: str | None,
    exclude: tuple[str, ...],
    reader: Reader,
    **settings: Any,
) -> None:
    """Train a parser on a graph bank."""
    TrainSettings(**settings)
    if dev == "":
        raise click.UsageError("--dev needs the name of a file")
    if dev_sections and not dev:
        raise click.UsageError("--dev-sections needs --dev")
    if bool(teacher) != bool(unlabelled):
        raise click.UsageError("--teacher and --unlabelled go together")
    if exclude and not teacher:
        raise click.UsageError("--exclude needs --teacher and --unlabelled")
    if output == "-":
        raise click.UsageError("-o needs the name of a model file")
    check_writable(output)
    protect_inputs([output], [*files, dev, *tagged, *unlabelled, *exclude], [teacher], format=reader.format)
    text_reader = Reader(encoding=reader.encoding, skip_invalid=reader.skip_invalid)

    from graphparse.parsing.loading import load
    from graphparse.training import train

    with announce_compiling():
        parser = train(
            reader.read(files, [output]),
            replace(reader, sections=dev_sections).read(dev, [output]) if dev else None,
            tagged=text_reader.read(tagged, [output]) if tagged else (),
            unlabelled=text_reader.read(unlabelled, [output]) if unlabelled else None,
            teacher=load(teacher) if teacher else None,
            exclude=text_reader.read(exclude, [output]) if exclude else None,
            progress=True,
            **settings,
        )
    parser.save(output)
