import pytest

import graphparse
from graphparse.settings import GRAMMAR_BASED


@pytest.fixture(scope="session")
def parsers(toy):
    return {system: graphparse.train(toy, system=system) for system in GRAMMAR_BASED}
