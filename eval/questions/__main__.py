"""Write training graphs for questions, orders and other everyday constructions."""

from collections import Counter
from itertools import islice
from pathlib import Path
from random import Random

import click

from eval.questions.grammar import Grammar, generate
from eval.questions.pmb import Converter
from graphparse.errors import InputError
from graphparse.formats import read, write
from graphparse.graph import Graph

HELD_OUT = ("gmb/dev.auto", "gmb/test.auto", "ewt/dev.conllu.gz", "ewt/test.conllu.gz")


def wording(graph: Graph) -> str:
    """What two sentences share when they differ only in case, punctuation and tokenisation."""
    return "".join(filter(str.isalnum, "".join(graph.words).lower()))


def build(data: Path, count: int, seed: int) -> tuple[list[Graph], Counter[str]]:
    """The sentences in random order, and how many of the PMB's were dropped for each reason."""
    grammar = Grammar.load()
    held_out = {wording(graph) for name in HELD_OUT for graph in read(data / name)}
    converter = Converter(read(data / "gmb/train.auto"), grammar.categories())
    converted = converter.convert(read(data / "pmb", "pmb"))
    graphs = [graph for graph in converted if wording(graph) not in held_out]
    dropped = converter.dropped + Counter({"also in a dev or test set": len(converted) - len(graphs)})
    generated = (graph for graph in generate(grammar, seed) if wording(graph) not in held_out)
    graphs += islice(generated, max(count - len(graphs), 0))
    Random(seed).shuffle(graphs)
    return graphs[:count], dropped


@click.command(help=__doc__)
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    required=True,
    help="The folder that holds gmb/, ewt/ and pmb/.",
)
@click.option("-o", "--output", type=click.Path(dir_okay=False), required=True, help="The file to write.")
@click.option("--count", type=click.IntRange(1), default=1100, show_default=True, help="Sentences in all.")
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
