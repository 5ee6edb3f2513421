"""Parsing the suite from raw text, and its scores and failures as Markdown."""

from collections.abc import Iterator
from itertools import chain

from eval.report import table
from graphparse.evaluation import evaluate
from graphparse.evaluation.dependencies import Dependency, dependencies
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser

Suite = dict[str, list[Graph]]


def parse(parser: Parser, expected: Suite) -> Suite:
    return {name: list(parser.parse_many(g.text or "" for g in graphs)) for name, graphs in expected.items()}


def scores_table(expected: Suite, parsed: Suite) -> str:
    """A row for each construction, and one for all the sentences together."""
    rows = [_row(name, expected[name], parsed[name]) for name in expected]
    rows += [_row("all", list(chain(*expected.values())), list(chain(*parsed.values())))]
    return table(("construction", "sentences", "UF", "LF", "unlabelled exact", "labelled exact"), rows)


def _row(name: str, expected: list[Graph], parsed: list[Graph]) -> list[str]:
    scores = evaluate(expected, parsed)
    values = scores.uf, scores.lf, scores.uem, scores.lem
    return [
        name.replace("_", " "),
        str(scores.sentences),
        *("-" if v is None else f"{v:.1f}" for v in values),
    ]


def failures(expected: Suite, parsed: Suite) -> Iterator[str]:
    """Each sentence whose labelled arcs are wrong, with those that are missing and those that are extra."""
    for gold, system in zip(chain(*expected.values()), chain(*parsed.values()), strict=True):
        wanted, found = (
            dependencies(graph, with_categories=True).without_tops().labelled.keys()
            for graph in (gold, system)
        )
        if wanted != found:
            yield f"- {gold.id}: {gold.text}"
            yield from sorted(f"  - missing {_describe(arc, gold)}" for arc in wanted - found)
            yield from sorted(f"  - extra {_describe(arc, system)}" for arc in found - wanted)


def _describe(dependency: Dependency, graph: Graph) -> str:
    predicate, argument, label, category = dependency
    target = f"{graph.words[argument]}:{argument}"
    return f"`{graph.words[predicate]}:{predicate} -> {target}`, slot {label} of `{category or '_'}`"
