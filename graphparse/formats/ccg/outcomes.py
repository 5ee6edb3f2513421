"""What the readers of parsers' output share: sentences that failed, and lists of the n best analyses."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple, cast

from graphparse.errors import InputError
from graphparse.files.source import Source
from graphparse.formats.checks import items
from graphparse.graph import ANNOTATION, Graph

NBEST, MULTITAGS = "nbest", "multitags"  # keys in `Graph.extra`


class Outcome(NamedTuple):
    """Neighbours with one `sentence` and the same words are rivals. With None, an analysis has no rival."""

    graph: Graph
    sentence: object = None
    score: float | None = None


def failure(name: str | None, source: Source) -> Graph:
    """An empty graph that stands for a sentence, where any other empty one may stand for a blank line."""
    source.notices["that the parser failed on: read as empty"] += 1
    return Graph([], id=name, extra={ANNOTATION: {"failed": True}})


def is_failure(graph: Graph) -> bool:
    return isinstance(annotation := graph.extra.get(ANNOTATION), dict) and annotation.get("failed") is True


def with_rivals(outcomes: Iterable[Outcome | InputError]) -> Iterator[Graph | InputError]:
    """One graph for each sentence: its first analysis, which lists them all if there are several."""
    for sentence, run in groupby(outcomes, _sentence):
        if sentence is None:
            yield from (item if isinstance(item, InputError) else item.graph for item in run)
            continue
        rivals = cast(list[Outcome], list(run))
        if len(rivals) > 1:
            rivals[0].graph.extra[NBEST] = [alternative(each.graph, each.score) for each in rivals]
        yield rivals[0].graph


def _sentence(item: Outcome | InputError) -> object:
    if isinstance(item, InputError) or item.sentence is None or not item.graph.words:
        return None
    return item.sentence, item.graph.words


def alternative(graph: Graph, score: float | None) -> dict[str, Any]:
    """One of the n best, with the keys and values of a JSON Lines record."""
    return {
        "score": score,
        "categories": graph.categories,
        "arcs": [dict(zip(arc._fields, arc[: 3 + arc.long_range], strict=False)) for arc in graph.arcs],
        "derivation": graph.derivation and [list(node) for node in graph.derivation.nodes],
    }


def nbest_in(extra: dict[str, Any]) -> list[dict[str, Any]]:
    """Users have lists called "nbest" too, but not of derivations."""
    listed = items(extra.get(NBEST))
    return listed if all(isinstance(each, dict) and each.get("derivation") for each in listed) else []


def without_analyses(extra: dict[str, Any]) -> dict[str, Any]:
    """What a new parse may pass on."""
    replaced = [ANNOTATION]
    match extra.get(NBEST):
        case [{"derivation": _}, *_]:
            replaced.append(NBEST)
    match extra.get(MULTITAGS):
        case [[[str(), float()], *_], *_]:
            replaced.append(MULTITAGS)
    return {key: value for key, value in extra.items() if key not in replaced}
