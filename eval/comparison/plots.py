"""LF on dev against the beam's width, the length of a dependency, and speed."""

from collections.abc import Callable
from functools import partial
from typing import Any

from eval.comparison.contenders import BEAMS, DEFAULTS, FACTORIZATION, PRUNERS, WIDTHS, Contender
from eval.comparison.measuring import Results
from eval.plotting import as_svg
from graphparse.ablation.report.plots import JOINT, LINES

STYLES = dict(zip(DEFAULTS, [(JOINT, "-"), *LINES.values()], strict=True))


def _line(axes: Any, system: Contender, xs: Any, ys: Any) -> None:
    colour, dashes = STYLES[system]
    axes.plot(xs, ys, color=colour, linestyle=dashes, marker="o", markersize=3, label=system.system)


def _beam(axes: Any, results: Results) -> None:
    axes.axhline(results.dev[FACTORIZATION].scores.lf, color=JOINT, linewidth=1, label=FACTORIZATION.system)
    for system, points in BEAMS.items():
        _line(axes, system, WIDTHS, [results.dev[each].scores.lf for each in points])
    axes.set(xscale="log", xlabel="Beam width in parsing")
    axes.set_xticks(WIDTHS, map(str, WIDTHS))
    axes.minorticks_off()


def _length(axes: Any, results: Results) -> None:
    for system in DEFAULTS:
        rows = [row for row in results.dev[system].scores.breakdowns["arc-length"] if row["gold"]]
        _line(
            axes, system, [f"{row['class']}\n({row['gold']:,})" for row in rows], [row["LF"] for row in rows]
        )
    axes.set_xlabel("Distance from predicate to argument, in words (gold dependencies)")


def _pruning(axes: Any, results: Results) -> None:
    for rise, (system, points) in zip((-11, 5), PRUNERS.items(), strict=True):
        places = [(results.speed(each), results.dev[each].scores.lf) for each in points]
        _line(axes, system, *zip(*places, strict=True))
        look = {"textcoords": "offset points", "ha": "center", "fontsize": 7, "color": STYLES[system][0]}
        for each, place in zip(points, places, strict=True):
            (value,) = each.options.values()
            axes.annotate(f"{value:g}", place, (0, rise), **look)
    axes.set(xlabel="Words a second", ymargin=0.1)
    axes.xaxis.set_major_formatter("{x:,.0f}")


def draw(results: Results) -> dict[str, str]:
    """Each plot as SVG, by file name."""

    def labelled(plot: Callable[[Any, Results], None], axes: Any) -> None:
        plot(axes, results)
        axes.set_ylabel("LF on gmb/dev")
        axes.legend(frameon=False)

    plots = {"beam": _beam, "length": _length, "pruning": _pruning}
    return {f"comparison-{name}.svg": as_svg(partial(labelled, plot)) for name, plot in plots.items()}
