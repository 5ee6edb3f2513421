"""The report's plots, with a panel for each point of the grid. Only `draw` needs matplotlib."""

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from graphparse.ablation.plan import COMBINATIONS
from graphparse.ablation.report.tables import Row, axes_of, dev_rows, factors_name, place_of
from graphparse.errors import import_extra

# Without dates and random ids, equal results give equal files.
KINDS: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
STYLE = {
    "svg.hashsalt": "graphparse",
    "pdf.fonttype": 42,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
}
# Okabe and Ito's colours, with dashes for print in grey.
LINES = {
    "pc,ac": ("#e69f00", "--"),
    "pc,ta": ("#009e73", "-."),
    "ac,ta": ("#cc79a7", ":"),
    "pc,ac,ta": ("#0072b2", "-"),
}
JOINT = "#000000"


def _scores(axes: Any, rows: Sequence[Row]) -> None:
    for row in rows:
        joint = row["training"] == "joint"
        place, colour = COMBINATIONS.index(row["factors"]) + joint, JOINT if joint else "#0072b2"
        axes.plot(row["intervals"]["UF"], (place, place), color=colour)
        axes.plot(row["UF"], place, "o", color=colour, markersize=4)
    axes.set_xlabel("UF")
    if axes.get_subplotspec().is_first_col():  # the joint row is in this panel
        axes.set_yticks(range(len(rows)), [factors_name(row) for row in rows])
        axes.set_ylim(len(rows) - 0.5, -0.5)


def _certified(axes: Any, rows: Sequence[Row]) -> None:
    for row in (row for row in rows if row["factors"] in LINES):
        colour, dashes = (JOINT, "-") if row["training"] == "joint" else LINES[row["factors"]]
        curve = row["certified_by_iteration"]
        axes.plot(range(1, len(curve) + 1), curve, color=colour, linestyle=dashes, label=factors_name(row))
    axes.set(xscale="log", xlabel="Iterations", ylim=(0, 102))
    axes.set_xticks(ticks := (1, 2, 5, 10, 20, 50, 100, 200), map(str, ticks))
    if axes.get_subplotspec().is_first_col():
        axes.set_ylabel("Sentences certified (%)")
        axes.legend(loc="lower right", frameon=False, fontsize=8)


class Plot(NamedTuple):
    panel: Callable[[Any, Sequence[Row]], None]
    table: str  # the one that it follows on the page
    caption: str


PLOTS = {
    "scores": Plot(_scores, "dev", "UF on dev, with 95% confidence intervals."),
    "certified": Plot(_certified, "certified", "Figure 3: dev sentences certified against iterations."),
}


def draw(results: Row) -> dict[str, bytes]:
    """Each plot in each kind of file, by file name."""
    matplotlib, figures = (import_extra(name, "plot") for name in ("matplotlib", "matplotlib.figure"))
    grid, columns, pictures = axes_of(results["rows"]), len(results["settings"]["syntax"]), {}
    points: dict[str, list[Row]] = {}
    for row in dev_rows(results):
        title = ", ".join(f"{axis}: {value}" for axis, value in zip(grid, place_of(row, grid), strict=True))
        points.setdefault(title.capitalize(), []).append(row)
    lines = len(points) // columns
    with matplotlib.rc_context(STYLE):
        for name, plot in PLOTS.items():
            figure = figures.Figure((1.5 + 2.8 * columns, 3 * lines), layout="constrained")
            panels = figure.subplots(lines, columns, sharex=True, sharey=True, squeeze=False)
            for axes, (title, rows) in zip(panels.flat, points.items(), strict=True):
                axes.set_title(title, fontsize=9)
                plot.panel(axes, rows)
            for kind, metadata in KINDS.items():
                figure.savefig(picture := io.BytesIO(), format=kind, dpi=150, metadata=metadata)
                pictures[f"{name}.{kind}"] = picture.getvalue()
    return pictures
