"""The English models that come with the package."""

from pathlib import Path

from graphparse.files.atomic import PathLike

BUNDLED = {name: Path(__file__).with_name(f"{name}.model") for name in ("default", "fast")}
NAMES = BUNDLED | {"linear": BUNDLED["fast"]}


def model_file(model: PathLike | None) -> PathLike:
    """A bundled model may be given by its name, unless a file has that name."""
    if model is None:
        return BUNDLED["default"]
    return NAMES[model] if isinstance(model, str) and model in NAMES and not Path(model).is_file() else model
