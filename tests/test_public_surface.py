"""public_surface.txt records the public names, flags and formats, so that no change to them passes unseen.

What the manual shows keeps working. It may break only where users gain, and then the changelog gives the
upgrade step. To record a change, run `python -m tests.test_public_surface`.
"""

import inspect
import re
from importlib import import_module
from pathlib import Path

import click
import pytest

from graphparse.cli import COMMANDS
from graphparse.io.registry import FORMATS
from tools.public import EXTRAS, KEYWORDS, MODULES

RECORD = Path(__file__).with_name("public_surface.txt")


def signature(function):
    """Names, kinds and defaults. Annotations are left out, since each Python prints them in its own way."""
    given = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in given.parameters.values() if not p.name.startswith("_")]
    return str(inspect.Signature(bare))


def describe(name, value):
    if not callable(value):
        yield name
    elif not inspect.isclass(value) or value.__name__ in KEYWORDS:
        yield name + signature(value)
    elif issubclass(value, Exception):
        yield f"{name} is a {', '.join(base.__name__ for base in value.__bases__)}"
    else:
        yield name + signature(value)
        for member in sorted(vars(value).keys() - inspect.signature(value).parameters.keys()):
            if not member.startswith("_"):
                yield from describe(f"{name}.{member}", getattr(value, member))


def library(name):
    module = import_module(name)
    for member in sorted(MODULES[name]):
        yield from describe(f"{name}:{member}", getattr(module, member))


def command_line():
    for name in COMMANDS:
        for parameter in import_module(f"graphparse.cli.{name}").command.params:
            flags = " ".join(parameter.opts + parameter.secondary_opts)
            takes_value = isinstance(parameter, click.Option) and not parameter.is_flag
            yield f"command:{name} {flags}{' VALUE' * takes_value}{' (required)' * parameter.required}"
    for row in FORMATS.values():
        yield " ".join((f"command:format {row.name}", *row.extensions))


def surface(part):
    return sorted(command_line()) if part == "command" else list(library(part))


@pytest.mark.parametrize("part", [*sorted(MODULES), "command"])
def test_the_public_surface_is_the_recorded_one(part):
    if part in EXTRAS:
        pytest.importorskip(EXTRAS[part])
    assert surface(part) == [line for line in RECORD.read_text().splitlines() if line.startswith(f"{part}:")]


def test_the_record_has_no_module_that_is_not_public():
    assert {line.partition(":")[0] for line in RECORD.read_text().splitlines()} == {*MODULES, "command"}


def test_no_module_advertises_more_than_is_public():
    root = Path(__file__).parents[1]
    for path in (*root.glob("graphparse/**/*.py"), *root.glob("treeconv/*.py")):
        module = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        for names in re.findall(r"(?ms)^__all__ = \[(.*?)\]", path.read_text(encoding="utf-8")):
            assert set(re.findall(r"\w+", names)) <= set(MODULES.get(module, ())), module


if __name__ == "__main__":
    RECORD.write_text(
        "".join(f"{line}\n" for part in [*sorted(MODULES), "command"] for line in surface(part))
    )
