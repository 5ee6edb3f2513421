"""`graphparse evaluate`: score a system's graphs against gold ones."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from graphparse.cli.options import Reader, input_options
from graphparse.display import aligned, visible
from graphparse.errors import InputError, warn

if TYPE_CHECKING:
    from graphparse.evaluation import RoleScores, Scores

_NAMES = {
    "UP": "Unlabelled precision",
    "UR": "Unlabelled recall",
    "UF": "Unlabelled F",
    "UEM": "Unlabelled exact match",
    "LP": "Labelled precision",
    "LR": "Labelled recall",
    "LF": "Labelled F",
    "LEM": "Labelled exact match",
    "tag_accuracy": "Tag accuracy",
    "category_accuracy": "Category accuracy",
    "certified": "Certified optimal",
    "coverage": "Coverage",
    "token_F": "Token F",
    "sentence_F": "Sentence F",
    "role_P": "Who did what, precision",
    "role_R": "Who did what, recall",
    "role_F": "Who did what, F",
    "subject_F": "Subjects, F",
    "object_F": "Objects, F",
}


@click.command("evaluate")
@click.argument("gold")
@click.argument("system")
@click.option("--roles", is_flag=True, help="Score who did what, between any two schemes and tokenisations.")
@click.option("--against", metavar="OTHER_SYSTEM", help="Test the difference from this system's output.")
@click.option(
    "--breakdown",
    "breakdowns",
    multiple=True,
    metavar="KIND",
    help="Also score by label, arc-length, sentence-length, long-range, construction or predicates, "
    "or all. Repeatable.",
)
@click.option("--intervals", is_flag=True, help="Add 95% confidence intervals. --against implies it.")
@click.option("--samples", default=10_000, show_default=True, help="How many bootstrap resamples to draw.")
@click.option("--seed", default=0, show_default=True, help="The seed of the bootstrap.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@input_options
def command(
    gold: str,
    system: str,
    roles: bool,
    against: str | None,
    breakdowns: tuple[str, ...],
    intervals: bool,
    samples: int,
    seed: int,
    as_json: bool,
    reader: Reader,
) -> None:
    """Score the graphs in SYSTEM against those in GOLD.

    The files may be in different formats, and SYSTEM may be - for standard input.
    Output from raw text is aligned with the gold words by its characters.
    --sections chooses from GOLD only.
    """
    from graphparse.evaluation import (
        Bootstrap,
        confidence_intervals,
        evaluate,
        evaluate_roles,
        paired_bootstrap,
    )
    from graphparse.evaluation.alignment import AlignmentError

    if [gold, system, against].count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
    if roles and breakdowns:
        raise click.UsageError("--breakdown sorts arcs into classes, so it does not go with --roles")
    bootstrap = Bootstrap(samples, seed)
    # Two systems need the gold sentences twice, and a pipe can be read only once.
    expected = reader.read(gold) if against is None else list(reader.read(gold))
    system_reader = dataclasses.replace(reader, sections=None)
    counted = "subjects or objects" if roles else "arcs"

    def score(path: str, breakdowns: Sequence[str] = ()) -> Scores | RoleScores:
        name, found = "<stdin>" if path == "-" else path, system_reader.read(path)
        try:
            scores = (
                evaluate_roles(expected, found) if roles else evaluate(expected, found, breakdowns=breakdowns)
            )
        except AlignmentError as error:
            raise InputError(error.cause, name) from error
        if scores.totals.gold_pairs and not scores.totals.system_pairs:
            warn(f"{name} has no {counted} to score; to get some, run graphparse parse on it")
        return scores

    scores = score(system, [name for names in breakdowns for name in names.split(",")])
    if not scores.totals.gold_pairs:
        warn(f"{gold} has no {counted} to score against")
    result = scores.as_dict()
    if intervals or against is not None:
        result["intervals"] = confidence_intervals(scores, bootstrap)
    if against is not None:
        other = score(against)
        result["against"] = other.as_dict()
        tests = paired_bootstrap(scores, other, bootstrap)
        result["differences"] = {key: test._asdict() for key, test in tests.items()}
    click.echo(json.dumps(result) if as_json else "\n".join(_report(result)))


def _report(result: dict[str, Any]) -> Iterator[str]:
    yield f"Sentences: {result['sentences']:,}"
    if "facts" in result:
        yield f"Gold facts: {result['facts']:,}"
    yield ""
    yield from _table([_score_row(key, result) for key in _NAMES if key in result])
    for name, rows in result.get("breakdowns", {}).items():
        yield ""
        yield from _table([{name if key == "class" else key: row[key] for key in row} for row in rows])


def _score_row(key: str, result: dict[str, Any]) -> dict[str, Any]:
    row = {"": f"{_NAMES[key]} ({key})" if key.isupper() else _NAMES[key], "score": result[key]}
    if "intervals" in result:
        row["95% interval"] = "{:.2f} to {:.2f}".format(*result["intervals"][key])
    if test := result.get("differences", {}).get(key):
        row["other"] = result["against"][key]
        row["difference"] = f"{test['difference']:+.2f}"
        row["p"] = f"{max(test['p_value'], 0.0001):.4f}"
    return row


def _table(rows: list[dict[str, Any]]) -> Iterator[str]:
    """Names to the left and figures to the right, under the keys of the first row."""
    if not rows:
        return
    cells = [list(rows[0]), *([_cell(row.get(key)) for key in rows[0]] for row in rows)]
    yield from aligned(cells, 1)


def _cell(value: float | str | None) -> str:
    if value is None:
        return "-"
    return f"{value:.2f}" if isinstance(value, float) else visible(str(value))
