"""graphparse compile"""

import os

import click

from graphparse.display import visible
from graphparse.errors import GraphparseError


@click.command("compile")
@click.argument("models", nargs=-1, metavar="[MODEL]...")
def command(models: tuple[str, ...]) -> None:
    """Compile the kernels now, so that no later run has to.

    With no MODEL this covers every use, training included. With files, or names such as default and fast,
    it covers parsing with those models under any options, which takes much less time.
    """
    from graphparse.cli.rehearsals import rehearsals
    from treeconv.cache import recording

    with recording() as files:
        for title, rehearse in rehearsals(models):
            click.echo(visible(f"compiling for {title}"), err=True)
            rehearse()
    if unsaved := sum(path is None for path in files.values()):
        raise GraphparseError(
            f"{unsaved} of {len(files)} kernels could not be saved; "
            "set NUMBA_CACHE_DIR to a folder that can be written and has room"
        )
    if folders := [path.parent for path in files.values() if path]:
        click.echo(visible(f"the kernels are under {os.path.commonpath(folders)}"))
