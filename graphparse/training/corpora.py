"""Checking and normalising the corpora of a training run, and holding out a dev set."""

import os
from collections.abc import Callable, Iterable, Sequence

from graphparse.errors import InputError, warn
from graphparse.graph import Arc, Graph
from graphparse.models.system import Corpus
from graphparse.parsing.sentences import admitted, as_graph
from graphparse.settings import MAX_WORDS
from graphparse.text import normalise_tags, normalise_words

HOLD_OUT_FROM, HELD_OUT_SHARE, HELD_OUT_MOST = 500, 0.05, 500  # sentences


def make_corpus(graphs: Iterable[Graph], dev: Iterable[Graph] | None, tagged: Iterable[Graph] = ()) -> Corpus:
    training = with_arcs(usable(graphs), "training")
    if dev is not None:
        return Corpus(training, with_arcs(usable(dev), "dev"), usable(tagged))
    if len(training) < HOLD_OUT_FROM:
        return Corpus(training, training, usable(tagged))
    count = min(int(HELD_OUT_SHARE * len(training)), HELD_OUT_MOST)
    return Corpus(training[:-count], training[-count:], usable(tagged))


def fingerprint(graph: Graph) -> str:
    """Equal for sentences that differ only in case, punctuation or tokenisation."""
    return "".join(filter(str.isalnum, "".join(normalise_words(graph.words)).lower()))


def usable(graphs: Iterable[Graph], extra: Callable[[Graph], dict] = lambda _: {}) -> list[Graph]:
    """Check and normalise graphs, leaving out the empty and the overlong. `extra` says what else to keep."""
    if isinstance(graphs, str | os.PathLike):
        raise TypeError("training takes graphs, not a path: pass graphparse.read(path)")
    kept, overlong = [], 0
    for graph in admitted(graphs, _checked):
        overlong += len(graph.words) > MAX_WORDS
        if 0 < len(graph.words) <= MAX_WORDS:
            words = normalise_words(graph.words)
            tags = normalise_tags(words, graph.tags) if graph.tags else None
            annotation = graph.categories, graph.arcs, graph.tops, graph.id
            kept.append(
                Graph(
                    words, tags, *annotation, derivation=graph.derivation, tree=graph.tree, extra=extra(graph)
                )
            )
    if overlong:
        warn(f"sentences of over {MAX_WORDS} words are left out of training: {overlong}")
    return kept


def _checked(sentence: object) -> Graph:
    if not isinstance(sentence, Graph):
        raise TypeError(f"training takes Graph objects, not {type(sentence).__name__}")
    graph = as_graph(sentence)
    length = len(graph.words)
    if not all(isinstance(arc, Arc) and isinstance(arc.label, str | None) for arc in graph.arcs):
        raise InputError("each arc must be an Arc whose label is a string or None")
    ends = [end for arc in graph.arcs for end in arc[:2]] + graph.tops
    if ends and not 0 <= min(ends) <= max(ends) < length:
        raise InputError(f"an arc lies outside its {length} words")
    if graph.categories and len(graph.categories) != length:
        raise InputError(f"{length} words have {len(graph.categories)} categories")
    return graph


def with_arcs(graphs: list[Graph], role: str) -> list[Graph]:
    """In a CCG corpus, a sentence with neither categories nor arcs was never analysed, and is left out."""
    if not any(graph.arcs for graph in graphs):
        raise InputError(f"the {role} corpus has no arcs" if graphs else f"the {role} corpus is empty")
    if not any(graph.categories for graph in graphs):
        return graphs
    analysed = [g for g in graphs if g.categories or g.arcs or g.tops or g.derivation or not g.words]
    if left_out := len(graphs) - len(analysed):
        warn(f"sentences with no analysis, such as unconverted trees, are left out of {role}: {left_out}")
    return analysed


def size_of(graphs: Sequence[Graph]) -> dict[str, int]:
    return {"sentences": len(graphs), "words": sum(len(graph.words) for graph in graphs)}
