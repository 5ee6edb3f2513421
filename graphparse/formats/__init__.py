"""One module for each format. `graphparse.io.registry` lists them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from graphparse.io.folders import corpus_files

__all__ = ["corpus_files"]


def __getattr__(name: str) -> Any:
    """The public name is imported on first use, since its module imports the formats."""
    if name in __all__:
        return getattr(import_module("graphparse.io.folders"), name)
    raise AttributeError(f"module 'graphparse.formats' has no attribute {name!r}")
