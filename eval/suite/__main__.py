"""Parse the suite from raw text and print its scores as Markdown: python -m eval.suite [--model M]."""

import click

import graphparse
from eval.suite import constructions
from eval.suite.scoring import failures, parse, scores_table
from graphparse.errors import GraphparseError


@click.command()
@click.option("--model", type=click.Path(), help="A model file. The default is the bundled model.")
@click.option("--failures", "list_failures", is_flag=True, help="List the missing and extra arcs.")
def main(model: str | None, list_failures: bool) -> None:
    """Score a model on everyday sentences, by construction."""
    expected = constructions()
    try:
        parsed = parse(graphparse.load(model), expected)
        click.echo(scores_table(expected, parsed))
    except GraphparseError as error:
        raise click.ClickException(str(error)) from error
    if list_failures:
        click.echo("\n".join(["", *failures(expected, parsed)]))


if __name__ == "__main__":
    main()
