"""Choosing the factors' weights (section 4.2.2) by a pattern search over their logarithms."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

STEPS = (2.0, 1.0, 0.5)  # in powers of two
WIDEST = 4.0  # no factor outweighs another by more than 2 ** WIDEST
TOLL = 0.05  # what each doubling of that ratio must gain, or noise would carry weights across a plateau


class Tuned(NamedTuple):
    weights: dict[str, float]
    score: float
    score_if_equal: float


def tune(factors: Sequence[str], score: Callable[[dict[str, float]], float]) -> Tuned:
    """Climb from equal weights. Only ratios matter, so the first weight stays 1."""

    def weights_at(point: tuple[float, ...]) -> dict[str, float]:
        return {factor: round(2**power, 4) for factor, power in zip(factors, point, strict=True)}

    score_at = cache(lambda point: score(weights_at(point)))

    def merit(point: tuple[float, ...]) -> float:
        return score_at(point) - TOLL * (max(point) - min(point))

    best = equal = (0.0,) * len(factors)
    for step in STEPS:
        while (better := max([best, *_neighbours(best, step)], key=merit)) != best:
            best = better
    return Tuned(weights_at(best), score_at(best), score_at(equal))


def _neighbours(point: tuple[float, ...], step: float) -> list[tuple[float, ...]]:
    found = []
    for moved, change in product(range(len(point)), (-step, step)):
        powers = [power + change * (factor == moved) for factor, power in enumerate(point)]
        if max(powers) - min(powers) <= WIDEST:
            found.append(tuple(power - powers[0] for power in powers))
    return found
