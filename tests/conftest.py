import os
from functools import cache
from pathlib import Path

import pytest

import graphparse
from graphparse.derivations.grammar import Grammar
from tests.toy import ccg_bank, ud_bank
from tests.toy_derivations import TOY, toy_graph

# The tests' seeds and tolerances are for a CPU, and a GPU does not give the same bytes twice.
os.environ.setdefault("CUDA_VISIBLE_DEVICES", "")

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "data"


def pytest_runtest_setup(item):
    if os.name != "posix" and item.get_closest_marker("posix"):
        pytest.skip("this needs a POSIX system")


@pytest.fixture(scope="session")
def corpora():
    """The folder of open corpora, which is not part of the repository."""
    if not CORPORA.is_dir():
        pytest.skip("the corpora are not here")
    return CORPORA


@pytest.fixture(scope="session")
def trained():
    """Gives the parser that some settings make of a toy bank, "ccg" or "ud". Each is trained once."""

    @cache
    def train(bank="ccg", **settings):
        return graphparse.train({"ccg": ccg_bank, "ud": ud_bank}[bank](), **{"epochs": 10} | settings)

    return train


@pytest.fixture(scope="session")
def toy_model(trained, tmp_path_factory):
    """The file of the toy CCG parser."""
    path = tmp_path_factory.mktemp("model") / "toy.model"
    trained().save(path)
    return path


@pytest.fixture(scope="session")
def toy():
    """A few sentences with derivations, among them type-raising, composition, control and coordination."""
    return [toy_graph(line) for line in TOY.strip().splitlines()]


@pytest.fixture(scope="session")
def toy_grammar(toy):
    return Grammar.of(graph.derivation for graph in toy)
