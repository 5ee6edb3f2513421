"""The rows of the tables, and the points of the plots."""

from math import inf
from typing import Any, NamedTuple

from graphparse.comparison import dependency_model, shift_reduce


class Contender(NamedTuple):
    """A system, with the options that differ from its defaults."""

    system: str
    trained_beam: int | None = None
    epochs: int | None = None
    beam: int | None = None
    cutoff: float | None = None
    threshold: float | None = None
    derivations: bool | None = None

    @property
    def settings(self) -> dict[str, Any]:
        """For training. The default system goes unnamed, as it does in the models of `eval.accuracy`."""
        system = None if self.system == "factorization" else self.system
        return _given(system=system, beam=self.trained_beam, epochs=self.epochs)

    @property
    def options(self) -> dict[str, Any]:
        return _given(
            beam=self.beam, cutoff=self.cutoff, threshold=self.threshold, derivations=self.derivations
        )


def _given(**keywords: Any) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if value is not None}


FACTORIZATION, DERIVING = Contender("factorization"), Contender("factorization", derivations=True)
SHIFT_REDUCE, DEPENDENCY = Contender("shift-reduce"), Contender("dependency-model")
# For a comparison of the models alone, each is also trained with the other's beam and epochs.
WIDE_SHIFT_REDUCE = Contender("shift-reduce", dependency_model.RECIPE.beam, dependency_model.RECIPE.epochs)
NARROW_DEPENDENCY = Contender("dependency-model", shift_reduce.RECIPE.beam, shift_reduce.RECIPE.epochs)
FRONTIER, STACK = Contender("frontier"), Contender("frontier", threshold=-inf)
CHART, CKY = Contender("chart"), Contender("chart", cutoff=1)

DEFAULTS = (FACTORIZATION, SHIFT_REDUCE, DEPENDENCY, FRONTIER, CHART)
ROWS = {
    FACTORIZATION: "**factorization**",
    DERIVING: "factorization, `--derivations`",
    SHIFT_REDUCE: "**shift-reduce**, beam 16",
    WIDE_SHIFT_REDUCE: "shift-reduce, beam 128",
    NARROW_DEPENDENCY: "dependency-model, beam 16",
    DEPENDENCY: "**dependency-model**, beam 128",
    FRONTIER: "**frontier**",
    STACK: "unpruned stack",
    CHART: "**chart**",
    CKY: "unpruned CKY",
}

WIDTHS = (1, 2, 4, 8, 16, 32, 64, 128)
BEAMS = {each: [each._replace(beam=width) for width in WIDTHS] for each in (SHIFT_REDUCE, DEPENDENCY)}
PRUNERS = {
    FRONTIER: [FRONTIER._replace(threshold=value) for value in (-inf, -2.5, -2, -1.5, -1, -0.5, 0)],
    CHART: [CHART._replace(cutoff=value) for value in (1, 0.999, 0.98, 0.9, 0.8, 0.7, 0.5)],
}
