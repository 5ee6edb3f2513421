"""Opening model files."""

from importlib import import_module

from graphparse import storage
from graphparse.files import PathLike
from graphparse.parser import Parser

# Each module has `Model`, a System, and `train(corpus, settings, progress)`, which returns one.
SYSTEMS = {
    "factorization": "graphparse.factorization",
    "neural": "graphparse.neural",
    "shift-reduce": "graphparse.comparison.shift_reduce",
    "dependency-model": "graphparse.comparison.dependency_model",
    "frontier": "graphparse.comparison.frontier",
    "chart": "graphparse.comparison.chart",
}


def load(path: PathLike | None = None) -> Parser:
    """Open a model file, or the bundled English model. Nothing is downloaded, and no code is run."""
    card, system = storage.load(storage.BUNDLED if path is None else path, _class_of)
    return Parser(system, card)


def _class_of(system: str) -> type:
    if system not in SYSTEMS:
        raise storage.too_new(f"the system {system!r}")
    return import_module(SYSTEMS[system]).Model
