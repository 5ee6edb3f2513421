"""The share of a treebank's sentences from which lambeq makes a diagram, given their raw text."""

from collections import Counter
from itertools import islice
from pathlib import Path

import click

import graphparse
from eval.options import data_option
from graphparse.errors import GraphparseError


@click.command(help=__doc__)
@data_option
@click.option("--corpus", default="ud/gum/dev.conllu.gz", show_default=True, help="A file under DATA.")
@click.option("--model", help="A model file or name; by default the bundled model.")
@click.option("--every", type=click.IntRange(1), default=1, metavar="N", help="Take only each Nth sentence.")
def main(data: Path, corpus: str, model: str | None, every: int) -> None:
    try:
        from graphparse.lambeq import GraphparseParser

        graphs = islice(graphparse.read(data / corpus), 0, None, every)
        texts = [graph.text or " ".join(graph.words) for graph in graphs]
        trees = GraphparseParser(model).sentences2trees(texts, suppress_exceptions=True)
    except GraphparseError as error:
        raise click.ClickException(str(error)) from error
    outcomes: Counter[str] = Counter()
    for tree in trees:
        try:
            outcomes["no spanning derivation" if tree is None else _describe(tree.to_diagram().cod)] += 1
        except Exception as error:  # lambeq raises many kinds, and `suppress_exceptions` catches them all
            outcomes[f"refused by lambeq ({type(error).__name__})"] += 1
    made = sum(count for outcome, count in outcomes.items() if outcome.startswith("a diagram"))
    click.echo(f"{corpus}: a diagram of {made:,} of {len(texts):,} sentences, {100 * made / len(texts):.1f}%")
    for outcome, count in outcomes.most_common():
        click.echo(f"{count:7,}  {outcome}")


def _describe(wires: object) -> str:
    return f"a diagram of type {wires}" if str(wires) in ("s", "n") else "a diagram of another type"


if __name__ == "__main__":
    main()
