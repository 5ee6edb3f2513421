"""What a scorer gives the pipeline: candidate arcs, a score for each part, and labels."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from graphparse.decoding.frames import Frames
from graphparse.decoding.problem import Parts, Problem, Solution
from graphparse.derivations.grammar import Grammar
from graphparse.errors import InputError
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.confidence import Calibration
from graphparse.factorization.constraints import Constraints
from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.graph import Graph


class Reading(Protocol):
    """A batch as a scorer has read it. Nodes are numbered through it, each sentence's virtual root first."""

    @property
    def members(self) -> Sequence[int]:
        """Which of the given sentences it holds."""

    @property
    def starts(self) -> np.ndarray:
        """int32[sentences + 1]: each sentence's root."""

    @property
    def candidates(self) -> Candidates:
        """The arcs that pruning leaves."""

    def within(self, constraints: Constraints) -> "Reading":
        """The same reading, but it gives only the categories and labels that the constraints allow."""

    def score(self, problem: Problem, factors: Sequence[int], deriving: bool = False) -> "Scored":
        """The problem may have arcs beyond the candidates. They must not change another part's score."""

    def label(self, scored: "Scored", solution: Solution) -> Labelling:
        """Label the words, and the chosen arcs."""

    def category_scores(self) -> np.ndarray:
        """float32[nodes, categories]: log probabilities, by the inventory. A root's row means nothing."""

    def evidence(self, scored: "Scored", solution: Solution, labelling: Labelling) -> np.ndarray:
        """What speaks for each chosen arc, as [arcs, kinds]. A stored calibration depends on their order."""


class Explicable(Reading, Protocol):
    """The reading of a scorer that takes the option `explain`."""

    def explain(self, scored: "Scored", solution: Solution, active: Sequence[str]) -> list[list[Any]]:
        """Each chosen arc's heaviest contributions, as [name, weight]."""


class Scored(NamedTuple):
    """A batch that is ready to decode."""

    reading: Reading
    problem: Problem
    scores: Parts
    frames: Frames | None = None  # if PC chooses categories and labels too; `problem` is then theirs


class Scorer(Protocol):
    calibration: Calibration | None
    grammar: Grammar | None  # from `grammar_of`; only a search for derivations uses it

    @property
    def trained_factors(self) -> Sequence[str]: ...

    @property
    def usual_factors(self) -> Sequence[str]:
        """Those that take part unless the options name others."""
        return self.trained_factors

    @property
    def order(self) -> int:
        """Of the Markov models."""

    @property
    def classes(self) -> Inventory: ...

    def read(self, graphs: Sequence[Graph], use_trees: bool = False) -> Iterator[Reading]:
        """Read the sentences in one batch or several, and give tags to those that have none."""


def grammar_of(graphs: Sequence[Graph]) -> Grammar | None:
    """The rules of those training graphs that have derivations, if any do."""
    derivations = [graph.derivation for graph in graphs if graph.derivation is not None]
    try:
        return Grammar.of(derivations) if derivations else None
    except InputError:  # too many categories for a grammar, which the graphs can be learnt without
        return None
