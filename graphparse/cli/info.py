"""graphparse info"""

import json
from collections.abc import Iterator
from typing import Any

import click

from graphparse.display import visible
from graphparse.errors import SettingsError


@click.command("info")
@click.argument("model", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--features", is_flag=True, help="Print the feature templates, for `train --features`.")
def command(model: str | None, as_json: bool, features: bool) -> None:
    """Describe a model: its settings, data and scores. MODEL is a file, or default, fast or linear."""
    from graphparse.models.bundled import model_file
    from graphparse.models.storage import describe

    if features and as_json:
        raise click.UsageError("--features and --json do not go together")
    if features:
        click.echo("\n".join(map(visible, _features(model).splitlines())))
        return
    card = describe(model_file(model))
    click.echo(json.dumps(card) if as_json else "\n".join(map(visible, _lines(card))))


def _features(model: str | None) -> str:
    """With no model, the defaults, since the default model need not be a linear one."""
    from graphparse.factorization.linear.features import read_features
    from graphparse.factorization.linear.model import Model
    from graphparse.parsing.loading import load
    from graphparse.parsing.parser import system_of

    if model is None:
        return read_features(None).text()
    if not isinstance(system := system_of(load(model)), Model):
        raise SettingsError(f"only the linear scorer has such templates, and this is a {system.name} model")
    return system.factors.features


def _lines(card: dict[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in card.items():
        if isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list):
            yield f"{indent}{key}: {', '.join(map(str, value))}"
        elif key == "features" and "\n" in str(value):
            yield f"{indent}{key}: see --features"
        elif value is not None:
            yield f"{indent}{key}: {round(value, 2) if isinstance(value, float) else value}"
