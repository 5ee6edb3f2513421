"""The options that the scripts share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

data_option = click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    required=True,
    help="The corpus folder, which holds gmb/, ud/, news/ and text/.",
)

split_option = click.option("--split", type=click.Choice(["dev", "test"]), default="dev", show_default=True)


def repeats_option(default: int) -> Callable[[Any], Any]:
    return click.option(
        "--repeats", type=click.IntRange(1), default=default, show_default=True, help="Rounds of timing."
    )


def work_option(name: str) -> Callable[[Any], Any]:
    def make(_: click.Context, __: click.Parameter, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    return click.option(
        "--work",
        type=click.Path(file_okay=False, path_type=Path),
        default=Path("build", name),
        show_default=True,
        callback=make,
        help="Where trained models are kept for the next run.",
    )
