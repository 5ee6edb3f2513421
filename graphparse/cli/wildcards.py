"""Expanding file names for the shells of Windows, which leave that to each program.

Click would do it to every argument, and so rewrite a `--text` that holds `~`, `*`, `$$` or `%OS%`.
"""

import glob
from itertools import pairwise
from pathlib import Path

import click


def expanded(arguments: list[str], command: click.Command) -> list[str]:
    """Expand the home folder in any path, and `*` and `?` in the arguments that belong to no option."""
    options = [each for each in command.params if isinstance(each, click.Option)]
    with_values = {name for option in options if not option.is_flag for name in option.opts}
    result = []
    for previous, argument in pairwise(["", *arguments]):
        if previous != "--text" and argument.startswith(("~/", "~\\")):
            argument = str(Path.home() / argument[2:])
        if previous in with_values or argument.startswith("-"):
            result.append(argument)
        else:
            result.extend(_matches(argument) or [argument])
    return result


def _matches(pattern: str) -> list[str]:
    """Brackets are ordinary characters to Windows."""
    return sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207
