"""Deep dependency graphs with no grammar.

`load` gives a `Parser`, which turns sentences into `Graph` objects. `extract` finds the facts in documents.
`read` and `write` handle corpora, and `train`, `evaluate` and `ablate` run experiments on them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from graphparse.ablation import ablate
    from graphparse.decoding.arrays import decode
    from graphparse.errors import GraphparseError, GraphparseWarning, InputError, ModelError, SettingsError
    from graphparse.evaluation import Scores, evaluate
    from graphparse.extraction import extract
    from graphparse.graph import Arc, Graph
    from graphparse.io.reading import read
    from graphparse.io.writing import write
    from graphparse.parsing.loading import load
    from graphparse.parsing.parser import Parser
    from graphparse.training import train

__version__ = "0.2.0"
__all__ = [
    "Arc",
    "Graph",
    "GraphparseError",
    "GraphparseWarning",
    "InputError",
    "ModelError",
    "Parser",
    "Scores",
    "SettingsError",
    "ablate",
    "decode",
    "evaluate",
    "extract",
    "load",
    "read",
    "train",
    "write",
]

_HOMES = {
    "ablation": ("ablate",),
    "decoding.arrays": ("decode",),
    "errors": ("GraphparseError", "GraphparseWarning", "InputError", "ModelError", "SettingsError"),
    "evaluation": ("Scores", "evaluate"),
    "extraction": ("extract",),
    "graph": ("Arc", "Graph"),
    "io.reading": ("read",),
    "io.writing": ("write",),
    "parsing.loading": ("load",),
    "parsing.parser": ("Parser",),
    "training": ("train",),
}


def _imported(name: str) -> Any:
    """Names are imported on first use, since numba is slow to load."""
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"graphparse.{module}"), name)
    raise AttributeError(f"module 'graphparse' has no attribute {name!r}")


if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these
    __getattr__ = _imported


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
