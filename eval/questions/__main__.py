"""Write training graphs for questions, orders and other everyday constructions."""

from collections import Counter
from pathlib import Path

import click

from eval.options import data_option
from eval.questions.corpus import COUNT, build
from graphparse.errors import InputError
from graphparse.formats import write


@click.command(help=__doc__)
@data_option
@click.option("-o", "--output", type=click.Path(dir_okay=False), required=True, help="The file to write.")
@click.option("--count", type=click.IntRange(1), default=COUNT, show_default=True, help="Sentences in all.")
@click.option("--seed", default=0, show_default=True, help="The same seed gives the same file.")
def main(data: Path, output: str, count: int, seed: int) -> None:
    try:
        graphs, dropped = build(data, count, seed)
        write(graphs, output)
    except (InputError, OSError) as error:
        raise click.ClickException(str(error)) from error
    click.echo(f"{len(graphs):,} sentences, {sum(len(graph.words) for graph in graphs):,} words", err=True)
    sources = Counter(str(graph.id).replace("_", ".").partition(".")[0] for graph in graphs)
    for heading, counts in (("Written", sources), ("Dropped from the PMB", dropped)):
        click.echo(f"{heading}: {counts.total():,}", err=True)
        for name, number in counts.most_common():
            click.echo(f"{number:8,}  {name}", err=True)


if __name__ == "__main__":
    main()
