"""What a factor of a user's own must do, and a checked view of it over a problem's arcs and frames."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np

from graphparse.decoding.frames import FRAME, ROLE, Frames
from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import Parts, Problem
from graphparse.errors import SettingsError


class Factor(Protocol):
    """A score for whole graphs, which joins the search through `extra_factors`.

    Any object with these two methods is one. Arrays are [predicate, argument], with the virtual root at 0.
    """

    def score(self, adjacency: np.ndarray) -> float:
        """Say what a graph is worth to this factor.

        Args:
            adjacency: The graph, as a boolean array.

        Returns:
            Its score, or -inf to rule it out.
        """

    def best(self, scores: np.ndarray) -> np.ndarray:
        """Find the graph that this factor likes best, when each arc has a further score.

        Args:
            scores: What each arc adds. An arc at -inf must be left out.

        Returns:
            The boolean array that maximises `score(adjacency) + scores[adjacency].sum()`.
        """


class CategoryFactor(Protocol):
    """A `Factor` that scores the words' categories too.

    A category is a string in `Parser.parse`, and a number in `decode`. The root's is None.

    Attributes:
        reads_categories: True, which is how the decoder tells it from a `Factor`.

    Example:
        >>> class Unlike:  # charges each word that has the category 0
        ...     reads_categories = True
        ...
        ...     def score(self, adjacency, categories):
        ...         return -2.0 * categories.count(0)
        ...
        ...     def best(self, scores, choices):
        ...         return scores > 0, [max(own, key=lambda c: own[c] - 2 * (c == 0)) for own in choices]
        >>> scores, categories = [[0, 1, 1], [0, 0, 1], [0, 1, 0]], [[0, 0], [1, 0], [3, 0]]
        >>> graphparse.decode(scores, categories=categories, extra_factors=[Unlike()]).categories.tolist()
        [-1, 1, 0]
    """

    reads_categories: bool

    def score(self, adjacency: np.ndarray, categories: list[Any]) -> float:
        """Say what a graph and its categories are worth to this factor.

        Args:
            adjacency: The graph, as a boolean array of [predicate, argument].
            categories: The category of each node.

        Returns:
            Their score, or -inf to rule them out.
        """

    def best(self, scores: np.ndarray, choices: list[dict[Any, float]]) -> tuple[np.ndarray, Sequence[Any]]:
        """Find the graph and the categories that this factor likes best, when each has a further score.

        Args:
            scores: What each arc adds. An arc at -inf must be left out.
            choices: For each node, the categories that it may have, and what each adds.

        Returns:
            The `adjacency` and the `categories` that maximise the sum of `score` and what they add.
        """


def check_factor(factor: object) -> None:
    if isinstance(factor, type) or not all(
        callable(getattr(factor, name, None)) for name in ("best", "score")
    ):
        raise SettingsError(f"an extra factor is an object with the methods best and score, not {factor!r}")


def reads_categories(factor: object) -> bool:
    return bool(getattr(factor, "reads_categories", False))


class Categories(NamedTuple):
    """A labelled problem's categories as factors know them, and the frames that the search settles on."""

    frames: Frames
    names: Sequence[Any]
    settled: np.ndarray  # bool[frames]: all are marked, but in a sentence whose factors read categories

    @classmethod
    def of(cls, frames: Frames, names: Sequence[Any]) -> "Categories":
        return cls(frames, names, np.ones(len(frames.roles.category), np.bool_))

    def pinned(self, scores: Parts) -> Parts:
        """Scores under which the best labelling of a graph has the settled frames."""
        if self.settled.all():
            return scores
        windows = scores.windows.copy()
        is_end, frame = self.frames.windows[:, ROLE] == BOUNDARY, self.frames.windows[:, FRAME]
        windows[np.flatnonzero(is_end & ~self.settled[frame])] -= 1 + 2 * np.abs(windows).sum()
        return scores._replace(windows=windows)


class OwnFactors:
    """A sentence's further factors, whose answers are checked.

    A choice is a boolean vector over the sentence's arcs and then, if a factor reads categories, its frames.
    """

    def __init__(
        self,
        problem: Problem,
        sentence: int,
        factors: Sequence[Any],
        allowed: np.ndarray,
        categories: Categories | None,
    ):
        self.root, self.stop = problem.starts[sentence : sentence + 2].tolist()
        self.arcs = slice(problem.chains.member_first[self.root], problem.chains.member_first[self.stop])
        self.factors, self._allowed = factors, allowed[self.arcs]
        self.arc_count = len(self._allowed)
        self.reading = np.array([reads_categories(factor) for factor in factors], np.bool_)
        self._places = problem.predicate[self.arcs] - self.root, problem.argument[self.arcs] - self.root
        self._shape = (self.stop - self.root,) * 2
        self._columns: list[dict[Any, int]] = []  # for each node, the place of each category in a choice
        if self.reading.any():
            if categories is None:
                raise SettingsError(
                    "a factor that reads categories needs them to be chosen by the factor pc: in parse, by a "
                    "network that was trained on categories, and in decode, from scores for categories"
                )
            roles, names = categories.frames.roles, categories.names
            first = roles.frame_first[self.root : self.stop + 1].tolist()
            offset = self.arc_count - first[0]
            self._columns = [{None: self.arc_count}] + [
                {names[roles.category[frame]]: offset + frame for frame in range(start, stop)}
                for start, stop in pairwise(first[1:])
            ]

    def score(self, choice: np.ndarray) -> float:
        return sum(self._score(factor, choice) for factor in self.factors)

    def maximise(self, scores: np.ndarray, rival: np.ndarray) -> tuple[np.ndarray, float]:
        """Each factor's best choice under its row of scores, and the sum of their values.

        A `best` that is not the best would make the bound false. So each is held against a rival choice,
        and against its own with the most tempting change. A factor that reads no categories has the rival's.
        """
        choices, total = np.tile(rival, (len(self.factors), 1)), 0.0
        for factor, row, choice in zip(self.factors, scores, choices, strict=True):
            self._ask(factor, row, choice)
            tried = choice, rival, *self._changes(row, choice)
            value, *others = (self._score(factor, each) + row[each].sum() for each in tried)
            if value == -np.inf or max(others) > value + 1e-6 * (1 + np.abs(row).sum() + abs(value)):
                raise _fault(factor, "best gave a graph that its own score rules out or puts below another")
            total += value
        return choices, total

    def _changes(self, row: np.ndarray, choice: np.ndarray) -> list[np.ndarray]:
        """The choice with the one arc changed that gains most, and with the one category."""
        found, gains = [], np.where(choice, -row, row)[: self.arc_count] * self._allowed
        if gains.max(initial=0) > 0:
            found.append(choice.copy())
            found[-1][gains.argmax()] ^= True
        if self._columns:
            swaps = (
                (row[new] - row[old], old, new)
                for columns in self._columns
                for old in filter(choice.__getitem__, columns.values())
                for new in columns.values()
            )
            _, old, new = max(swaps)
            found.append(choice.copy())
            found[-1][old], found[-1][new] = False, True
        return found

    def _ask(self, factor: Any, row: np.ndarray, choice: np.ndarray) -> None:
        """Write the factor's best into `choice`."""
        matrix = np.full(self._shape, -np.inf)
        matrix[self._places] = np.where(self._allowed, row[: self.arc_count], -np.inf)
        if reads_categories(factor):
            offered = [{name: row.item(at) for name, at in columns.items()} for columns in self._columns]
            answer = factor.best(matrix, offered)
            try:
                found, names = answer
                chosen = [columns[name] for columns, name in zip(self._columns, names, strict=True)]
            except (KeyError, TypeError, ValueError):
                raise _fault(factor, "best must give a graph, and for each node one of its choices") from None
            choice[self.arc_count :] = False
            choice[chosen] = True
        else:
            found = factor.best(matrix)
        found = np.asarray(found)
        if found.shape != self._shape or (found.dtype != np.bool_ and not np.isin(found, (0, 1)).all()):
            raise _fault(factor, f"best must give a boolean array of shape {self._shape}")
        choice[: self.arc_count] = found[self._places].astype(np.bool_) & self._allowed
        if choice[: self.arc_count].sum() != found.sum():
            raise _fault(factor, "best chose an arc whose score was -inf")

    def _score(self, factor: Any, choice: np.ndarray) -> float:
        adjacency = np.zeros(self._shape, np.bool_)
        adjacency[self._places] = choice[: self.arc_count]
        if reads_categories(factor):
            names = [name for columns in self._columns for name, at in columns.items() if choice[at]]
            value = factor.score(adjacency, names)
        else:
            value = factor.score(adjacency)
        if value is None or np.ndim(value) or not value < np.inf:
            raise _fault(factor, f"score must give a number or -inf, not {value!r}")
        return float(value)


def _fault(factor: object, cause: str) -> SettingsError:
    return SettingsError(f"{type(factor).__name__}.{cause}")
