"""Switch off each rule that mends a parser's errors, and print what is lost without it.

A rule that changes few sentences and no score is no longer needed.
"""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

import click

from eval.meaning import cells, happened
from eval.meaning.measures import GUM, HAPPENED, Parsed, parse
from eval.options import data_option
from eval.report import table
from graphparse.evaluation.roles import count_facts, scores_of
from graphparse.meaning.facts import facts

# Each rule by the module that calls it. In its place stands a function that finds nothing.
RULES = {
    "from_ccg": "attach_phrase free_clitics free_dates attach_strays",
    "mending.repairs": "_part_subjects _subjects _gap _shared _orphan",
    "mending.unlinked": "_link_subordinators _attach_quotation _attach_words_after",
    "mending.bare_clauses": "_circumstance",
}
COLUMNS = ("who did what, GUM", "who did what, EWT", "in a cell", "asserted and happened")


def _scores(parsed: Parsed) -> Iterator[float]:
    for name, gold in parsed.treebanks.items():
        yield scores_of(count_facts(gold, parsed.graphs[name])).role_f
    yield from cells.scores(parsed.treebanks[GUM], parsed.graphs[GUM]).values()
    yield next(iter(happened.scores(parsed.records[HAPPENED], parsed.graphs[HAPPENED]).values()))


def _rows(parsed: Parsed) -> list[Any]:
    return [facts(graph) for name in parsed.treebanks for graph in parsed.graphs[name]]


@click.command(help=__doc__)
@data_option
@click.option("--model", metavar="MODEL", help="A name or a file; by default the default model.")
def main(data: Path, model: str | None) -> None:
    parsed = parse(data, model)
    with_all, rows = list(_scores(parsed)), _rows(parsed)
    lines = [["all rules", str(len(rows)), *(f"{score:.2f}" for score in with_all)]]
    for module, names in RULES.items():
        for name in names.split():
            with patch.object(import_module(f"graphparse.meaning.{module}"), name, lambda *_, **__: []):
                changed = sum(one != other for one, other in zip(rows, _rows(parsed), strict=True))
                losses = [full - score for full, score in zip(with_all, _scores(parsed), strict=True)]
            lines.append([f"`{name}`", str(changed), *(f"{loss:+.2f}" for loss in losses)])
    click.echo(table(("rule", "sentences", *COLUMNS), lines))


if __name__ == "__main__":
    main()
