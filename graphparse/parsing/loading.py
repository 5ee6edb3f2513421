"""Opening model files."""

from importlib import import_module

from graphparse.files.atomic import PathLike
from graphparse.models import storage
from graphparse.models.bundled import model_file
from graphparse.parsing.parser import Parser
from graphparse.settings import SYSTEMS


def load(path: PathLike | None = None) -> Parser:
    """Open a model. Nothing is downloaded, and no code from the file is run.

    Args:
        path: A model file, or a bundled English model: "default", "fast" or "linear".

    Returns:
        The parser.

    Raises:
        ModelError: The file is missing, damaged, or from a later release.
    """
    card, system = storage.load(model_file(path), _class_of)
    return Parser(system, card)


def _class_of(system: str) -> type:
    if system not in SYSTEMS:
        raise storage.too_new(f"the system {system!r}")
    return import_module(SYSTEMS[system]).Model
