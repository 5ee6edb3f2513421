"""Score who did what, from raw sentences, against the human-made graphs of Universal Dependencies."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

import graphparse
from eval import spacy_roles
from eval.options import data_option
from eval.report import Findings, publish, table
from graphparse.errors import GraphparseError
from graphparse.evaluation.answers import OBJECT, Answers, Fact, facts
from graphparse.evaluation.roles import FactReader, RoleScores, count_facts, scores_of
from graphparse.graph import Graph
from graphparse.models.bundled import BUNDLED

GUM, OPEN_GUM = "ud/gum/dev", "ud/gum-open/train"
DEV, TEST = ("ud/ewt/dev", GUM), "ud/ewt/test"


class Rival(NamedTuple):
    """How to parse sentences, and how to read subjects and objects, and what was said, off the result."""

    parse: Callable[[Sequence[str]], list[Graph]]
    facts: FactReader
    complements: FactReader


class Result(NamedTuple):
    """The recall of `quotations` is the share of those before their verb that are linked to it."""

    roles: RoleScores
    quotations: RoleScores


def ours(model: str | Path | None = None) -> Rival:
    parser = graphparse.load(model)
    return Rival(lambda texts: list(parser.parse_many(texts)), facts, complements)


def spacy(model: str) -> Rival:
    return Rival(partial(spacy_roles.parse, model), spacy_roles.facts, spacy_roles.complements)


def treebank(data: Path, name: str) -> list[Graph]:
    return list(graphparse.read(data / f"{name}.conllu.gz"))


def score(system: Rival, gold: Sequence[Graph]) -> Result:
    """The system gets each sentence's text, and finds its own words and tags."""
    parsed = system.parse([str(graph.text) for graph in gold])
    return Result(
        scores_of(count_facts(gold, parsed, system.facts)),
        scores_of(count_facts(gold, parsed, system.complements, quotations)),
    )


def quotations(gold: Graph) -> Answers:
    """Each clause that comes before the verb whose complement it is. Any of its words may stand for it."""
    heads = gold.tree or []
    return {
        (verb, OBJECT): {_subtree(heads, clause)}
        for verb, clause, label, *_ in gold.arcs
        if label == "ccomp" and clause < verb == heads[clause]
    }


def complements(graph: Graph) -> list[Fact]:
    verbs = [predicate for predicate in graph.predicates() if predicate.is_verb]
    return [
        (verb.position, OBJECT, said.position) for verb in verbs for said in verb.complements + verb.objects
    ]


def _subtree(heads: list[int], top: int) -> frozenset[int]:
    words = [top]
    for word in words:
        words += [child for child, head in enumerate(heads) if head == word]
    return frozenset(words)


def findings(systems: dict[str, Rival], data: Path, names: Sequence[str] = DEV) -> Findings:
    """The table "roles" has a row for each system, and "genres" one for each genre of GUM."""
    golds = {name: treebank(data, name) for name in names}
    results = {
        title: {name: score(system, gold) for name, gold in golds.items()}
        for title, system in systems.items()
    }
    rows = []
    for title, each in results.items():
        quoted = scores_of(np.vstack([result.quotations.counts for result in each.values()]))
        linked = f"{quoted.totals.right_objects} of {quoted.facts}"
        rows.append([title, *(f"{result.roles.role_f:.1f}" for result in each.values()), linked])
    genres = np.array([str(graph.id).split("_")[1] for graph in golds[GUM]])
    groups = {genre: genres == genre for genre in sorted(set(genres.tolist()))}
    open_genres = {str(graph.id).split("_")[1] for graph in treebank(data, OPEN_GUM)}
    groups[f"the {len(groups) - len(open_genres)} that no model has seen"] = ~np.isin(genres, [*open_genres])
    by_genre = [
        [name, *(f"{scores_of(each[GUM].roles.counts[members]).role_f:.1f}" for each in results.values())]
        for name, members in groups.items()
    ]
    header = ["Parser", *(f"`{name}`" for name in names), "Quotations before their verb that are linked"]
    return Findings({"roles": table(header, rows), "genres": table(["Genre", *systems], by_genre)})


@click.command(help=__doc__)
@data_option
@click.option(
    "--model",
    "models",
    multiple=True,
    default=list(BUNDLED),
    help="A name, a file or TITLE=FILE. Repeatable.",
)
@click.option(
    "--spacy/--no-spacy",
    "with_spacy",
    default=True,
    help="Score spaCy's small, large and transformer models too.",
)
@click.option("--test", is_flag=True, help=f"Add {TEST}, for publishing.")
@click.option(
    "--page",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Also write the tables between this page's markers.",
)
def main(data: Path, models: tuple[str, ...], with_spacy: bool, test: bool, page: Path | None) -> None:
    try:
        systems = {f"graphparse `{each.partition('=')[0]}`": ours(each.rpartition("=")[2]) for each in models}
        systems |= {f"spaCy `{model}`": spacy(model) for model in spacy_roles.MODELS if with_spacy}
        found = findings(systems, data, [*DEV, TEST] if test else DEV)
    except GraphparseError as error:
        raise click.ClickException(str(error)) from error
    click.echo("\n\n".join(found.blocks.values()))
    if page:
        publish(found, page)


if __name__ == "__main__":
    main()
