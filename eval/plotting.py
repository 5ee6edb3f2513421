"""The manual's plots, in the style of the ablation's report."""

import io
from collections.abc import Callable
from typing import Any

from graphparse.ablation.report.plots import KINDS, STYLE

TEXT_AS_TEXT: Any = STYLE | {"svg.fonttype": "none"}  # outlines of letters would swell the files


def as_svg(draw: Callable[[Any], None]) -> str:
    """What `draw` puts on a pair of axes. Equal plots give equal text."""
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(TEXT_AS_TEXT):
        figure = Figure((6, 3.4), layout="constrained")
        draw(figure.subplots())
        figure.savefig(stream := io.StringIO(), format="svg", metadata=KINDS["svg"])
    return stream.getvalue()
