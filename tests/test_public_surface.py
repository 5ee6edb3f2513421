"""Whatever is public is promised for good: lines may join public_surface.txt, but none may change or go.

To record an addition, run `python -m tests.test_public_surface`.
"""

import inspect
from importlib import import_module
from pathlib import Path

import click
import pytest

from graphparse import formats
from graphparse.cli import COMMANDS

RECORD = Path(__file__).with_name("public_surface.txt")
# The modules of docs/api.md, each with its public names, or None if they are its `__all__`.
MODULES = {
    "graphparse": None,
    "graphparse.ccg.dependencies": ["derive"],
    "graphparse.ccg.derivation": ["Derivation", "Node"],
    "graphparse.cluster": None,
    "graphparse.evaluation": None,
    "graphparse.formats": ["corpus_files"],
    "graphparse.meaning": ["Argument", "Predicate"],
    "graphparse.settings": ["ParseOptions", "TrainSettings"],
    "graphparse.spacy_component": ["register_extensions"],
    "treeconv": None,
}
EXTRAS = {"graphparse.cluster": "distributed", "graphparse.spacy_component": "spacy"}


def signature(function):
    """Names, kinds and defaults. Annotations are left out, since each Python prints them in its own way."""
    given = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in given.parameters.values() if not p.name.startswith("_")]
    return str(inspect.Signature(bare))


def describe(name, value):
    if not callable(value):
        yield name
    elif not inspect.isclass(value) or name.startswith("graphparse.settings"):  # public only as keywords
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
    for member in sorted(MODULES[name] or module.__all__):
        yield from describe(f"{name}:{member}", getattr(module, member))


def command_line():
    for name in COMMANDS:
        for parameter in import_module(f"graphparse.cli.{name}").command.params:
            flags = " ".join(parameter.opts + parameter.secondary_opts)
            takes_value = isinstance(parameter, click.Option) and not parameter.is_flag
            yield f"command:{name} {flags}{' VALUE' * takes_value}{' (required)' * parameter.required}"
    for row in formats.FORMATS.values():
        yield " ".join((f"command:format {row.name}", *row.extensions))


def surface(part):
    return sorted(command_line()) if part == "command" else list(library(part))


@pytest.mark.parametrize("part", [*MODULES, "command"])
def test_the_public_surface_is_the_recorded_one(part):
    if part in EXTRAS:
        pytest.importorskip(EXTRAS[part])
    assert surface(part) == [line for line in RECORD.read_text().splitlines() if line.startswith(f"{part}:")]


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for part in [*MODULES, "command"] for line in surface(part)))
