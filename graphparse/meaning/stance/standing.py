"""What a clause hands down to the clauses under it."""

from __future__ import annotations

from typing import NamedTuple

SO, NOT_SO, UNKNOWN = 0, 1, 2  # the truth of a clause, which is also its column in a signature

_OPPOSITE = (NOT_SO, SO, UNKNOWN)
_STANCES = ("asserted", "denied", "open")


class Standing(NamedTuple):
    """How a clause stands. Its last four fields are those of `Predicate`.

    Attributes:
        truth: `SO`, `NOT_SO` or `UNKNOWN`, by the lights of whoever's words it is in.
        is_hearsay: Whether those are not the writer's.
    """

    truth: int = SO
    is_hearsay: bool = False
    speaker: str | None = None
    under: str | None = None
    question: bool = False
    condition: bool = False

    @property
    def stance(self) -> str:
        if self.is_hearsay:
            return "reported" if self.truth == SO else "open"
        return _STANCES[self.truth]

    def opposite(self) -> Standing:
        return self._replace(truth=_OPPOSITE[self.truth])

    def opened(self) -> Standing:
        return self._replace(truth=UNKNOWN)


PLAIN = Standing()
