"""Writing an ablation's results for programs, for papers and for reading."""

import json
from pathlib import Path
from typing import Any

from graphparse.ablation.report import plots, render, spreadsheets
from graphparse.ablation.report.tables import all_tables
from graphparse.errors import InputError, MissingExtraError, import_extra, warn
from graphparse.files.atomic import atomic_write, check_writable

TEXTS = ("results.json", "results.csv", "certified.csv", "results.tex", "index.html")
PICTURES = tuple(f"{name}.{kind}" for name in plots.PLOTS for kind in plots.KINDS)


def prepare(folder: Path) -> bool:
    """Fail now if the report could not be written. Return whether it can have plots."""
    try:
        (folder / "runs").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write a folder here: {error.strerror}", folder) from error
    for name in (*TEXTS, *PICTURES, "runs/parser.model"):
        check_writable(folder / name)
    try:
        import_extra("matplotlib.figure", "plot")
    except MissingExtraError as error:
        warn(f"no plots will be drawn: {error}")
        return False
    return True


def write(results: dict[str, Any], folder: Path, plotting: bool) -> None:
    tables, pictures = all_tables(results), plots.draw(results) if plotting else {}
    texts = (
        json.dumps(results, indent=1) + "\n",
        spreadsheets.scores(results),
        spreadsheets.curves(results),
        render.latex(tables),
        render.page(results, tables, pictures),
    )
    for name, content in (*zip(TEXTS, map(str.encode, texts), strict=True), *pictures.items()):
        with atomic_write(folder / name) as stream:
            stream.write(content)
    for name in PICTURES:
        if name not in pictures:
            (folder / name).unlink(missing_ok=True)  # it would show an earlier ablation
