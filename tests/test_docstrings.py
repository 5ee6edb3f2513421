"""Every public name says what it does, names each of its arguments and its result, and its examples run."""

import doctest
import inspect
import re
from importlib import import_module
from typing import Protocol

import pytest

import graphparse
import treeconv
from graphparse.settings import ParseOptions
from tools.public import EXTRAS, KEYWORDS, MODULES

MAIN = ["ablate", "decode", "evaluate", "extract", "read", "train", "write", "Parser.parse"]

each_name = pytest.mark.parametrize(
    ("module", "name"), [(module, name) for module, names in MODULES.items() for name in names]
)


def documented(module, name):
    """A public function, or a public class and its public methods, each with its name."""
    if module in EXTRAS:
        pytest.importorskip(EXTRAS[module])
    value = getattr(import_module(module), name)
    yield name, value
    for member in vars(value) if inspect.isclass(value) and name not in KEYWORDS else ():
        method = getattr(value, member)
        if not member.startswith("_") and (inspect.isroutine(method) or isinstance(method, property)):
            yield f"{name}.{member}", method


def arguments(value):
    if isinstance(value, property) or Protocol in getattr(value, "__bases__", ()):
        return []
    if inspect.isclass(value) and issubclass(value, Exception) and "__init__" not in vars(value):
        return []
    return [name for name in inspect.signature(value).parameters if name != "self" and name[0] != "_"]


def faults(value):
    text = inspect.cleandoc(value.__doc__ or "")
    if not re.match(r"(?s)[^\n]*\w.*?\.(\s|\Z)", text):
        yield "says nothing"
    sections = "".join(re.findall(r"(?m)^(?:Args|Attributes):\n((?: +.*\n?|\n)+)", text))
    entries = " ".join(re.findall(r"(?m)^    ([\w*][\w*, ]*): \S", sections))
    for name in arguments(value):
        if name not in re.findall(r"\w+", entries):
            yield f"does not name {name}"
    has_result = inspect.isroutine(value) and value.__annotations__.get("return") not in (None, "None")
    if has_result and not re.search(r"(?m)^(Returns|Yields):$", text):
        yield "has no Returns"


@each_name
def test_a_docstring_names_each_argument_and_the_result(module, name):
    assert [f"{each} {fault}" for each, value in documented(module, name) for fault in faults(value)] == []


def test_a_gap_in_a_docstring_is_caught():
    def scale(size, *more, factor=2) -> int:
        """Multiply the size by a factor.

        Args:
            size, *more: What to multiply by the
                factor: two by default.
        """

    assert list(faults(scale)) == ["does not name factor", "has no Returns"]
    assert list(faults(lambda: None)) == ["says nothing"]


@each_name
def test_the_examples_run(module, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner, failures = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS), []
    for each, value in documented(module, name):
        names = {"graphparse": graphparse, "treeconv": treeconv, name: getattr(import_module(module), name)}
        test = doctest.DocTestParser().get_doctest(value.__doc__ or "", names, each, None, 0)
        runner.run(test, out=failures.append)
    if failures:
        pytest.fail("\n".join(failures), pytrace=False)


@pytest.mark.parametrize("name", MAIN)
def test_the_main_names_have_an_example(name):
    assert ">>> " in dict(documented("graphparse", name.partition(".")[0]))[name].__doc__


def test_help_lists_the_options():
    for option in inspect.signature(ParseOptions).parameters:
        assert f"\n    {option}: " in inspect.getdoc(graphparse.Parser.parse)
