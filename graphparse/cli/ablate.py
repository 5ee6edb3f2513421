"""graphparse ablate"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from graphparse.cli.compiling import announce_compiling
from graphparse.cli.options import Reader, input_options
from graphparse.display import visible
from graphparse.io.protection import protect_inputs
from graphparse.settings import PRUNING, SYNTAX, TrainSettings


@click.command("ablate")
@click.argument("train")
@click.argument("dev")
@click.option("-o", "--output", required=True, metavar="FOLDER", help="Where to write, or to resume.")
@click.option("--syntax", default=",".join(SYNTAX), show_default=True, metavar="LIST", help="Tree parsers.")
@click.option("--test", metavar="FILE", help="Also score the full models on this.")
@click.option("--jobs", type=int, metavar="N", help="Models to train at once; by default one a core.")
@click.option(
    "--order",
    default=str(TrainSettings.order),
    show_default=True,
    metavar="LIST",
    help="Markov orders, of 1, 2 and 3.",
)
@click.option(
    "--no-supertags", is_flag=True, help="Let the models see only words and tags, as the paper's do."
)
@click.option("--supertags", is_flag=True, help="The default. With --no-supertags, train both ways.")
@click.option(
    "--pruning",
    type=click.Choice(PRUNING),
    default=TrainSettings.pruning,
    show_default=True,
    help="By a model, by tags alone as the paper does, or not at all.",
)
@click.option("--features", metavar="FILE", help="Templates, such as `graphparse info --features` prints.")
@click.option(
    "--grandchildren", is_flag=True, help="TA also scores each edge with the edge that enters its head."
)
@click.option("--leave-out", is_flag=True, help="Also train the first model without each group of templates.")
@click.option("--joint/--no-joint", default=True, help="Also train a model through the joint decoder.")
@click.option("--seeds", default=1, metavar="N", help="Train each model N times, and report the spread.")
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
    supertags: bool,
    no_supertags: bool,
    reader: Reader,
    **settings: Any,
) -> None:
    """Run the paper's experiments on a graph bank.

    Each combination of factors is trained on TRAIN and scored on DEV, at each point of the grid.
    FOLDER gets index.html, results.json, CSV, LaTeX and plots. After an interruption, run the same
    command again. --sections chooses from TRAIN only.
    """
    if test_sections is not None and test is None:
        raise click.UsageError("--test-sections needs --test")
    if [train, dev, test].count("-") > 1:
        raise click.UsageError("only one of the corpora can be standard input")

    from graphparse.ablation import ablate
    from graphparse.ablation.report import TEXTS, render, tables

    settings["supertags"] = [True] * (supertags or not no_supertags) + [False] * no_supertags
    outputs = [Path(output, name) for name in (*TEXTS, "runs")]
    protect_inputs(outputs, [train, dev, test], format=reader.format)
    sources = {"train": (train, reader.sections), "dev": (dev, dev_sections), "test": (test, test_sections)}
    corpora = {
        role: replace(reader, sections=sections).read([path], [output, *outputs])
        for role, (path, sections) in sources.items()
        if path is not None
    }
    with announce_compiling():
        banks = corpora["train"], corpora["dev"]
        results = vars(ablate(*banks, output, test=corpora.get("test"), progress=True, **settings))
    shown = (tables.dev_table(results), tables.feature_table(results))
    click.echo("\n\n".join(render.text(table) for table in shown if table.blocks))
    click.echo(f"\nThe whole report: {visible(str(Path(output, 'index.html')))}")
