"""Confidence intervals and the paired test, by bootstrap resampling of the gold sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graphparse.errors import InputError, SettingsError
from graphparse.evaluation.roles import RoleCounts, RoleScores, role_measures
from graphparse.evaluation.scores import Counts, Scores, measures

MAX_SAMPLES = 1_000_000
_DRAWS_AT_ONCE = 1 << 20
_ROUNDING = 1e-9
_OF_THE_GOLD = ("gold_words", "gold_pairs", "gold_subjects", "gold_objects")


@dataclass(frozen=True)
class Bootstrap:
    """The settings of bootstrap resampling.

    Attributes:
        samples: How many resamples to draw, up to a million.
        seed: Equal seeds give equal results.
        level: The share of the resamples that an interval holds.
    """

    samples: int = 10_000
    seed: int = 0
    level: float = 0.95

    def __post_init__(self) -> None:
        if not 1 <= self.samples <= MAX_SAMPLES:
            raise SettingsError(f"samples must be from 1 to {MAX_SAMPLES:,}, not {self.samples}")
        if self.seed < 0:
            raise SettingsError(f"the seed must not be negative, but is {self.seed}")
        if not 0 < self.level < 1:
            raise SettingsError(f"the level must lie between 0 and 1, not {self.level}")


_DEFAULT = Bootstrap()


class Difference(NamedTuple):
    """One system's score less another's, its interval, and the two-sided p-value of no difference."""

    difference: float
    interval: tuple[float, float]
    p_value: float


def confidence_intervals(
    scores: Scores | RoleScores, settings: Bootstrap = _DEFAULT
) -> dict[str, tuple[float, float]]:
    """Find how much each score would vary over other samples of sentences.

    Args:
        scores: From `evaluate` or `evaluate_roles`.
        settings: How to resample.

    Returns:
        The low and high end of each score's percentile interval, under its JSON key, such as "UF".
    """
    (resampled,) = _resample([scores], settings)
    return {key: _interval(resampled[key], settings) for key in scores.per_cents()}


def paired_bootstrap(
    system: Scores | RoleScores, other: Scores | RoleScores, settings: Bootstrap = _DEFAULT
) -> dict[str, Difference]:
    """Test whether two systems differ by more than chance.

    The resampled differences are centred on the observed one, and the p-value is the share of them
    that stray from it by at least its own size. The observed sample counts as one of those.

    Args:
        system: One system's scores, from `evaluate` or `evaluate_roles`.
        other: The other's, against the same gold sentences.
        settings: How to resample.

    Returns:
        For each score that both have, under its JSON key, a named tuple: the `difference` of `system`
        less `other`, its `interval`, and the two-sided `p_value`.

    Raises:
        InputError: The two were not scored in the same way against the same gold sentences.
    """
    if type(system) is not type(other):
        raise InputError("a paired test needs both systems scored by their arcs, or both by their roles")
    gold_columns = [place for place, name in enumerate(system.totals._fields) if name in _OF_THE_GOLD]
    if not np.array_equal(system.counts[:, gold_columns], other.counts[:, gold_columns]):
        raise InputError("a paired test needs both systems scored against the same gold sentences")
    resampled, other_resampled = _resample([system, other], settings)
    values, other_values = system.per_cents(), other.per_cents()
    # Resamples of a few sentences vary too little. By chance alone, all would favour one side this often.
    least_p_value = min(1.0, 2.0 ** (1 - system.sentences))
    tests = {}
    for key in (key for key in values if key in other_values):
        observed, differences = values[key] - other_values[key], resampled[key] - other_resampled[key]
        extreme = int(np.count_nonzero(np.abs(differences - observed) >= abs(observed) - _ROUNDING))
        p_value = max((extreme + 1) / (settings.samples + 1), least_p_value)
        tests[key] = Difference(observed, _interval(differences, settings), p_value)
    return tests


def _resample(systems: Sequence[Scores | RoleScores], settings: Bootstrap) -> list[dict[str, np.ndarray]]:
    """Each system's scores on the same resamples, which are drawn a batch at a time to bound memory."""
    counts = np.hstack([scores.counts for scores in systems]).astype(np.float64)
    size, generator = len(counts), np.random.default_rng(settings.seed)
    totals = np.zeros((settings.samples, counts.shape[1]))
    batch = max(1, _DRAWS_AT_ONCE // max(size, 1))
    for first in range(0, settings.samples if size else 0, batch):
        rows = totals[first : first + batch]
        draws = generator.integers(size, size=(len(rows), size)) + size * np.arange(len(rows))[:, None]
        rows[:] = np.bincount(draws.ravel(), minlength=draws.size).reshape(draws.shape) @ counts
    sums = np.split(totals.T, len(systems))
    if isinstance(systems[0], RoleScores):
        return [role_measures(RoleCounts._make(columns)) for columns in sums]
    return [measures(Counts._make(columns)) for columns in sums]


def _interval(values: np.ndarray, settings: Bootstrap) -> tuple[float, float]:
    low, high = np.quantile(values, [(1 - settings.level) / 2, (1 + settings.level) / 2])
    return float(low), float(high)
