"""graphparse ablate"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from graphparse.cli.compiling import announce_compiling
from graphparse.cli.options import Reader, input_options
from graphparse.display import visible
from graphparse.formats.protection import protect_inputs
from graphparse.progress import Progress
from graphparse.settings import SYNTAX, TrainSettings


@click.command("ablate")
@click.argument("train")
@click.argument("dev")
@click.option("-o", "--output", required=True, metavar="FOLDER", help="Where to write, or to resume.")
@click.option("--syntax", default=",".join(SYNTAX), show_default=True, metavar="LIST", help="Tree parsers.")
@click.option("--test", metavar="FILE", help="Also score the full models on this.")
@click.option("--jobs", type=int, metavar="N", help="Models to train at once; by default one a core.")
@click.option(
    "--order", default=TrainSettings.order, show_default=True, metavar="K", help="Markov order: 1, 2 or 3."
)
@click.option("--epochs", type=int, metavar="N", help="Passes over the corpus; by default from its size.")
@click.option("--seed", default=TrainSettings.seed, metavar="N", help="Equal seeds give equal results.")
@click.option("--dev-sections", metavar="LIST", help="The treebank sections of DEV, such as 00.")
@click.option("--test-sections", metavar="LIST", help="The treebank sections of --test, such as 23.")
@input_options
def command(
    train: str,
    dev: str,
    output: str,
    test: str | None,
    dev_sections: str | None,
    test_sections: str | None,
    reader: Reader,
    **settings: Any,
) -> None:
    """Run the paper's experiments on a graph bank.

    Each combination of factors, with each syntax setting, is trained on TRAIN and scored on DEV.
    FOLDER gets index.html, results.json, CSV, LaTeX and plots. After an interruption, run the same
    command again. --sections chooses from TRAIN only.
    """
    if test_sections is not None and test is None:
        raise click.UsageError("--test-sections needs --test")
    if [train, dev, test].count("-") > 1:
        raise click.UsageError("only one of the corpora can be standard input")

    from graphparse.ablation import AblationSettings, ablate
    from graphparse.ablation.report import TEXTS, render, tables

    chosen = AblationSettings(**settings)
    outputs = [Path(output, name) for name in (*TEXTS, "runs")]
    protect_inputs(outputs, [train, dev, test], format=reader.format)
    sources = {"train": (train, reader.sections), "dev": (dev, dev_sections), "test": (test, test_sections)}
    corpora = {
        role: replace(reader, sections=sections).read([path], [output, *outputs])
        for role, (path, sections) in sources.items()
        if path is not None
    }
    with announce_compiling():
        results = ablate(corpora, output, chosen, Progress(on=True))
    click.echo(render.text(tables.dev_table(results)))
    click.echo(f"\nThe whole report: {visible(str(Path(output, 'index.html')))}")
