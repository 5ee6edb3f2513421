"""Score stance, cells, doers and the events of nouns, into docs/results-facts.md."""

from pathlib import Path

import click

from eval.facts import PAGE
from eval.meaning.measures import measure, parse
from eval.options import data_option
from eval.report import Findings, publish, table


@click.command(help=__doc__)
@data_option
@click.option("--model", metavar="MODEL", help="Print the scores of this model alone, and leave the page.")
def main(data: Path, model: str | None) -> None:
    scores = measure(parse(data, model))
    rows = [[name, f"`{corpus}`", f"{value:.1f}"] for (corpus, name), value in scores.items()]
    figures = table(("measure", "corpus", "per cent"), rows)
    click.echo(figures)
    if not model:
        publish(Findings({"meaning": figures}), PAGE)


if __name__ == "__main__":
    main()
