"""Scores for classes of dependencies. Each side is classed by its own graph."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from graphparse.errors import SettingsError
from graphparse.evaluation.alignment import Aligned
from graphparse.evaluation.constructions import Construction, constructions
from graphparse.evaluation.dependencies import ROOT, Dependencies, Dependency, per_cent

Row = dict[str, Any]
_Class = tuple[int, str]  # a rank, to order the rows by, and a name
_TOP = (1_000, "(top)")


class _Context(NamedTuple):
    sentence: Aligned
    long_range: dict[Dependency, bool]
    predicates: Counter[int]  # of each word
    constructions: dict[Dependency, Construction]


def _band(value: int, upper_limits: tuple[int, ...]) -> _Class:
    low = min(value, 1)
    for high in upper_limits:
        if value <= high:
            return low, f"{low}-{high}" if 0 < low < high else str(value)
        low = high + 1
    return low, f"{low}+"


def _label(dependency: Dependency, _: _Context) -> _Class:
    predicate, _argument, label, category = dependency
    return _TOP if predicate == ROOT else (0, f"{category} {label}" if category else label or "(none)")


def _arc_length(dependency: Dependency, context: _Context) -> _Class:
    predicate, argument, places = dependency[0], dependency[1], context.sentence.places
    return _TOP if predicate == ROOT else _band(abs(places[predicate] - places[argument]), (1, 2, 5, 10, 20))


def _sentence_length(_: Dependency, context: _Context) -> _Class:
    return _band(len(context.sentence.gold.words), (10, 20, 30, 40, 50))


def _long_range(dependency: Dependency, context: _Context) -> _Class:
    return (1, "long-range") if context.long_range[dependency] else (0, "local")


def _construction(dependency: Dependency, context: _Context) -> _Class:
    kind = context.constructions.get(dependency)
    return (list(Construction).index(kind), kind.value) if kind else (len(Construction), "(none)")


def _predicates(dependency: Dependency, context: _Context) -> _Class:
    return (1, "several") if context.predicates[dependency[1]] > 1 else (0, "one")


BREAKDOWNS: dict[str, Callable[[Dependency, _Context], _Class]] = {
    "label": _label,
    "arc-length": _arc_length,
    "sentence-length": _sentence_length,
    "long-range": _long_range,
    "construction": _construction,
    "predicates": _predicates,
}


class Breakdowns:
    """Running counts for the named breakdowns. The name "all" stands for every one."""

    def __init__(self, names: str | Iterable[str]):
        wanted = [names] if isinstance(names, str) else list(names)
        for name in wanted:
            if name not in (*BREAKDOWNS, "all"):
                raise SettingsError(f"unknown breakdown {name!r}; choose from {', '.join(BREAKDOWNS)}, all")
        self._counts: dict[str, defaultdict[_Class, Counter[str]]] = {
            name: defaultdict(Counter) for name in (BREAKDOWNS if "all" in wanted else wanted)
        }

    def add(self, sentence: Aligned, gold: Dependencies, system: Dependencies) -> None:
        if not self._counts:
            return
        for side, own, other in (("gold", gold, system), ("system", system, gold)):
            predicates = Counter(argument for _, argument in own.unlabelled)
            kinds = constructions(own.labelled, sentence.places) if "construction" in self._counts else {}
            context = _Context(sentence, own.labelled, predicates, kinds)
            for name, classes in self._counts.items():
                members = [(BREAKDOWNS[name](d, context), d) for d in own.labelled]
                for group, dependency in members:
                    classes[group][f"L {side}"] += 1
                    classes[group][f"L {side} right"] += dependency in other.labelled
                for group, pair in {(group, dependency[:2]) for group, dependency in members}:
                    classes[group][f"U {side}"] += 1
                    classes[group][f"U {side} right"] += pair in other.unlabelled

    def tables(self, labelled: bool) -> dict[str, list[Row]]:
        """Rows in the order of their classes, or by falling gold count where there is none."""
        return {
            name: [
                _row(group[1], classes[group], "UL" if labelled else "U")
                for *_, group in sorted((g[0], -counts["L gold"], g) for g, counts in classes.items())
            ]
            for name, classes in self._counts.items()
        }


def _row(name: str, counts: Counter[str], kinds: str) -> Row:
    row: Row = {"class": name, "gold": counts[f"{kinds[-1]} gold"], "system": counts[f"{kinds[-1]} system"]}
    for kind in kinds:
        precision, recall = (
            per_cent(counts[f"{kind} {side} right"], counts[f"{kind} {side}"]) if row[side] else None
            for side in ("system", "gold")
        )
        row[f"{kind}P"], row[f"{kind}R"], row[f"{kind}F"] = precision, recall, None
        if precision is not None and recall is not None:
            row[f"{kind}F"] = 2 * precision * recall / (precision + recall or 1)
    return row
