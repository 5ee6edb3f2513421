"""graphparse info"""

import json
from collections.abc import Iterator
from typing import Any

import click

from graphparse.display import visible


@click.command("info")
@click.argument("model", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(model: str | None, as_json: bool) -> None:
    """Describe a model, by default the bundled one: its settings, data and scores."""
    from graphparse.models.storage import BUNDLED, describe

    card = describe(BUNDLED if model is None else model)
    click.echo(json.dumps(card) if as_json else "\n".join(map(visible, _lines(card))))


def _lines(card: dict[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in card.items():
        if isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list):
            yield f"{indent}{key}: {', '.join(map(str, value))}"
        elif value is not None:
            yield f"{indent}{key}: {round(value, 2) if isinstance(value, float) else value}"
