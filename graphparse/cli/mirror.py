"""Command-line options made from a dataclass of settings, so that the two cannot drift apart."""

import re
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from graphparse.cli.options import Command
from graphparse.settings import CHOICES, kind_of


def options_of(settings: type) -> Callable[[Command], Command]:
    """Add an option for each field, with its line of the class's docstring as help."""
    helps = dict(re.findall(r"^\s+(\w+): (.+)$", settings.__doc__ or "", re.MULTILINE))

    def decorate(command: Command) -> Command:
        for field in reversed(fields(settings)):
            if field.name == "extra_factors":  # objects, which a command line cannot give
                continue
            flag = "--" + field.name.replace("_", "-")
            kind = kind_of(field)
            details: dict[str, Any] = {"default": field.default, "show_default": field.default is not None}
            if kind is bool:
                details["is_flag"] = True
                if field.default is not False:
                    flag += f"/--no-{flag[2:]}"
            elif field.name == "factors":
                details = {"default": field.default and ",".join(field.default), "metavar": "pc,ac,ta"}  # type: ignore[arg-type]
            elif field.name == "roots":
                details = {"metavar": "CATEGORIES"}
            else:
                details["type"] = click.Choice(CHOICES[field.name]) if field.name in CHOICES else kind
            command = click.option(flag, help=helps.get(field.name), **details)(command)
        return command

    return decorate
