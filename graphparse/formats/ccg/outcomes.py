"""What the readers of parsers' output share: sentences that failed, and lists of the n best analyses."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from graphparse.errors import InputError
from graphparse.files.source import Source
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


def with_rivals(items: Iterable[Outcome | InputError]) -> Iterator[Graph | InputError]:
    """One graph for each sentence: its first analysis, which lists them all if there are several."""
    rivals: list[Outcome] = []
    for item in items:
        if rivals and (isinstance(item, InputError) or not _are_rivals(rivals[0], item)):
            yield _best(rivals)
            rivals = []
        if isinstance(item, InputError):
            yield item
        elif item.sentence is None or not item.graph.words:
            yield item.graph
        else:
            rivals.append(item)
    if rivals:
        yield _best(rivals)


def _are_rivals(one: Outcome, other: Outcome) -> bool:
    return one.sentence == other.sentence and one.graph.words == other.graph.words


def _best(rivals: list[Outcome]) -> Graph:
    if len(rivals) > 1:
        rivals[0].graph.extra[NBEST] = [alternative(each.graph, each.score) for each in rivals]
    return rivals[0].graph


def alternative(graph: Graph, score: float | None) -> dict[str, Any]:
    """One of the n best, with the keys and values of a JSON Lines record."""
    return {
        "score": score,
        "categories": graph.categories,
        "arcs": [dict(zip(arc._fields, arc[: 3 + arc.long_range], strict=False)) for arc in graph.arcs],
        "derivation": graph.derivation and [list(node) for node in graph.derivation.nodes],
    }


def without_analyses(extra: dict[str, Any]) -> dict[str, Any]:
    """What a new parse may pass on. Users have lists called "nbest" too, but not of derivations."""
    best = extra[NBEST][:1] if isinstance(extra.get(NBEST), list) else []
    replaced = [ANNOTATION]
    if any(type(each) is dict and "derivation" in each for each in best):
        replaced.append(NBEST)
    match extra.get(MULTITAGS):
        case [[[str(), float()], *_], *_]:
            replaced.append(MULTITAGS)
    return {key: value for key, value in extra.items() if key not in replaced}
