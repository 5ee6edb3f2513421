"""The English models that come with the package."""

from pathlib import Path

from graphparse.files.atomic import PathLike

BUNDLED = {name: Path(__file__).with_name(f"{name}.model") for name in ("default", "fast", "linear")}


def model_file(model: PathLike | None) -> PathLike:
    """A bundled model may be given by its name, unless a file has that name."""
    if model is None:
        return BUNDLED["default"]
    if isinstance(model, str) and model in BUNDLED and not Path(model).is_file():
        return BUNDLED[model]
    return model
