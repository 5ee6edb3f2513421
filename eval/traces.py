"""How many Penn trees become CCG, and how many of their traces become the right arc.

A trace counts if its tree converts, it has an antecedent, and it is an argument of a verb or a preposition.
Its arc is right if it leads to a noun at the base of the antecedent, in the slot of a subject or of a
complement as the trace requires. A tree that has only markup is not counted.
"""

import gzip
from collections import Counter
from itertools import pairwise
from pathlib import Path

import click

import graphparse
from eval import trace_arcs
from eval.options import data_option
from eval.report import Findings, publish, table
from graphparse.from_trees import convert

PAGE = Path(__file__).parents[1] / "docs" / "results-ccg.md"
BANKS = ("masc", "craft")
LENGTHS = (0, 10, 25, 40, 250)
IN_ADJUNCTS = "control, in an adjunct"


def measure(path: Path) -> tuple[list[tuple[int, bool]], list[tuple[str, bool]]]:
    """Each tree's length and whether it converted, then each trace's kind and whether it has its arc."""
    trees = trace_arcs.read(gzip.decompress(path.read_bytes()).decode())
    conversions, traces = [], []
    for tree, sentence in zip(trees, graphparse.read(path), strict=True):
        if length := len(tree.words()):
            graph = convert(sentence)
            conversions.append((length, graph.derivation is not None))
            if graph.derivation is not None:
                traces += [(wanted.kind, found) for wanted, found in trace_arcs.check(tree, graph)]
    return conversions, traces


def share(outcomes: list[bool]) -> str:
    return f"{Counter(outcomes)[True] / len(outcomes):.1%} of {len(outcomes):,}" if outcomes else ""


@click.command(help=__doc__)
@data_option
def main(data: Path) -> None:
    conversions, traces = zip(*(measure(data / "penn" / bank / "dev.mrg.gz") for bank in BANKS), strict=True)
    names = [f"`penn/{bank}/dev`" for bank in BANKS]
    lengths = {"all": range(1, 10**6)}
    lengths |= {f"{low + 1} to {high} words": range(low + 1, high + 1) for low, high in pairwise(LENGTHS)}
    kinds = {kind: {kind} for kind in trace_arcs.KINDS}
    kinds |= {"all": set(kinds), "all but control in adjuncts": set(kinds) - {IN_ADJUNCTS}}
    tables = []
    for title, groups, banks in (("trees converted", lengths, conversions), ("right arcs", kinds, traces)):
        rows = [
            (name, *(share([outcome for key, outcome in bank if key in group]) for bank in banks))
            for name, group in groups.items()
        ]
        tables.append(table((title, *names), rows))
    click.echo("\n\n".join(tables))
    publish(Findings({"penn": "\n\n".join(tables)}), PAGE)


if __name__ == "__main__":
    main()
