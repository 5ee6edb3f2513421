"""Rebuild the bundled models: train a teacher, label text with it, and train three students on the labels.

All that is made stays under --work, and a rerun goes on from there.
"""

import shutil
from pathlib import Path

import click

from eval.bundle.corpora import Corpora
from eval.bundle.recipe import STEPS, STUDENTS, Recipe
from eval.options import data_option, work_option
from graphparse.files.atomic import atomic_write
from graphparse.models.bundled import BUNDLED

MOST_BYTES = 25_000_000


@click.command(help=__doc__)
@data_option
@work_option("bundle")
@click.argument("steps", nargs=-1, type=click.Choice(STEPS))
@click.option("--thinning", type=click.IntRange(1), default=1, help="A trial, on one sentence in so many.")
def main(data: Path, work: Path, steps: tuple[str, ...], thinning: int) -> None:
    recipe = Recipe(Corpora(data, work, thinning), work)
    for step in steps:
        recipe.make(step)
    if not steps:
        recipe.make_all()
    if steps or thinning > 1:
        return
    if (size := sum(recipe.path(name).stat().st_size for name in STUDENTS)) > MOST_BYTES:
        raise click.ClickException(f"the models have {size:,} bytes; those bundled may have {MOST_BYTES:,}")
    for name in STUDENTS:
        with recipe.path(name).open("rb") as source, atomic_write(BUNDLED[name]) as stream:
            shutil.copyfileobj(source, stream)


if __name__ == "__main__":
    main()
