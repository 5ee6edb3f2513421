"""The share of a treebank's sentences from which lambeq makes a diagram, given their raw text."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

import click

import graphparse
from eval.options import data_option
from graphparse.errors import GraphparseError

SENTENCE, NOUN, OTHER = "a diagram of a sentence", "a diagram of a noun", "a diagram of another type"
NO_DERIVATION, REFUSED = "no spanning derivation", "refused by lambeq"


def outcomes(trees: Iterable[Any]) -> Counter[str]:
    """What comes of each `lambeq.CCGTree`, where None stands for a sentence that has none."""
    counts = Counter(dict.fromkeys((SENTENCE, NOUN, OTHER, NO_DERIVATION, REFUSED), 0))
    for tree in trees:
        if tree is None:
            counts[NO_DERIVATION] += 1
            continue
        try:
            wires = str(tree.to_diagram().cod)
        except Exception:  # lambeq raises many kinds, and its `suppress_exceptions` catches them all
            counts[REFUSED] += 1
        else:
            counts[{"s": SENTENCE, "n": NOUN}.get(wires, OTHER)] += 1
    return counts


def table(counts: Counter[str]) -> str:
    rows = {"**a diagram**": counts[SENTENCE] + counts[NOUN] + counts[OTHER], **counts}
    lines = [f"| {name} | {count:,} | {count / counts.total():.1%} |" for name, count in rows.items()]
    return "\n".join(["| Outcome | Sentences | Share |", "|---|--:|--:|", *lines])


@click.command(help=__doc__)
@data_option
@click.option("--corpus", default="ud/gum/dev.conllu.gz", show_default=True, help="A file under DATA.")
@click.option("--model", help="A model file or name; by default the bundled model.")
@click.option("--from-trees", is_flag=True, help="Convert the treebank's own trees instead of parsing.")
@click.option("--every", type=click.IntRange(1), default=1, metavar="N", help="Take only each Nth sentence.")
def main(data: Path, corpus: str, model: str | None, from_trees: bool, every: int) -> None:
    try:
        from graphparse.lambeq import GraphparseParser, to_tree

        graphs = islice(graphparse.read(data / corpus, from_trees=from_trees), 0, None, every)
        if from_trees:
            trees = [to_tree(graph) if graph.derivation else None for graph in graphs]
        else:
            texts = [graph.text or " ".join(graph.words) for graph in graphs]
            trees = GraphparseParser(model).sentences2trees(texts, suppress_exceptions=True)
    except GraphparseError as error:
        raise click.ClickException(str(error)) from error
    click.echo(table(outcomes(trees)))


if __name__ == "__main__":
    main()
