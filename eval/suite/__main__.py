"""Parse the suite from raw text and print its scores as Markdown: python -m eval.suite [--model M]."""

from collections.abc import Iterator
from itertools import chain

import click

import graphparse
from eval.suite import constructions
from graphparse.errors import GraphparseError
from graphparse.evaluation import evaluate
from graphparse.evaluation.dependencies import ROOT, Dependency, dependencies
from graphparse.graph import Graph

Suite = dict[str, list[Graph]]


def table(expected: Suite, parsed: Suite) -> Iterator[str]:
    """A row for each construction, and one for all the sentences together."""
    yield "| construction | sentences | UF | LF | unlabelled exact match | labelled exact match |"
    yield "|---|--:|--:|--:|--:|--:|"
    for name in expected:
        yield _row(name, expected[name], parsed[name])
    yield _row("all", list(chain(*expected.values())), list(chain(*parsed.values())))


def _row(name: str, expected: list[Graph], parsed: list[Graph]) -> str:
    scores = evaluate(expected, parsed)
    cells = (
        "-" if value is None else f"{value:.1f}" for value in (scores.uf, scores.lf, scores.uem, scores.lem)
    )
    return f"| {name.replace('_', ' ')} | {scores.sentences} | {' | '.join(cells)} |"


def failures(expected: Suite, parsed: Suite) -> Iterator[str]:
    """Each sentence whose labelled arcs are wrong, with those that are missing and those that are extra."""
    for gold, system in zip(chain(*expected.values()), chain(*parsed.values()), strict=True):
        wanted, found = (
            dependencies(graph, with_categories=True).labelled.keys() for graph in (gold, system)
        )
        if wanted != found:
            yield f"- {gold.id}: {gold.text}"
            yield from sorted(f"  - missing {_describe(arc, gold)}" for arc in wanted - found)
            yield from sorted(f"  - extra {_describe(arc, system)}" for arc in found - wanted)


def _describe(dependency: Dependency, graph: Graph) -> str:
    predicate, argument, label, category = dependency
    target = f"{graph.words[argument]}:{argument}"
    if predicate == ROOT:
        return f"`top -> {target}`"
    return f"`{graph.words[predicate]}:{predicate} -> {target}`, slot {label} of `{category or '_'}`"


@click.command()
@click.option("--model", type=click.Path(), help="A model file. The default is the bundled model.")
@click.option("--failures", "list_failures", is_flag=True, help="List the missing and extra arcs.")
def main(model: str | None, list_failures: bool) -> None:
    """Score a model on everyday sentences, by construction."""
    expected = constructions()
    try:
        parser = graphparse.load(model)
        parsed = {
            name: list(parser.parse_many([graph.text for graph in graphs]))
            for name, graphs in expected.items()
        }
        click.echo("\n".join(table(expected, parsed)))
    except GraphparseError as error:
        raise click.ClickException(str(error)) from error
    if list_failures:
        click.echo("\n".join(["", *failures(expected, parsed)]))


if __name__ == "__main__":
    main()
