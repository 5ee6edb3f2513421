"""Cutting a sentence that is too long, or is really several, and joining the results."""

from itertools import pairwise
from typing import Any

from graphparse.ccg.derivation import Derivation
from graphparse.formats.ccg.outcomes import MULTITAGS, without_analyses
from graphparse.graph import Constraint, Decoding, Graph
from graphparse.settings import MAX_WORDS
from graphparse.text.boundaries import CANDIDATE
from graphparse.text.sentences import passages


def sentence_starts(graph: Graph) -> list[int]:
    """The words that start a further sentence, in raw text that nothing has split."""
    if graph.offset is not None or not (graph.text and graph.spans):
        return []
    first = CANDIDATE.search(graph.text)
    if first is None or first.start() >= graph.spans[-1][0]:
        return []
    starts = {offset + len(text) - len(text.lstrip()) for offset, text in passages([graph.text]) if offset}
    found = [word for word, (start, _) in enumerate(graph.spans) if word and start in starts]
    # A word that kept its full stop may be one of the user's abbreviations, which are not known here.
    return [word for word in found if graph.words[word - 1] == "." or graph.words[word - 1][-1] != "."]


def cut(graph: Graph, starts: list[int] | None = None) -> list[Graph]:
    """Cut at `starts`, and what is still too long after punctuation if possible. Cut no required arc."""
    words = graph.words
    if len(words) <= MAX_WORDS and not starts:
        return [graph] if words else []
    blocked = {place for p, a, *_ in graph.require or () for place in range(min(p, a) + 1, max(p, a) + 1)}
    bounds = [0]
    for end in [*(start for start in starts or () if start not in blocked), len(words)]:
        while end - bounds[-1] > MAX_WORDS:
            free = [at for at in range(bounds[-1] + 1, bounds[-1] + MAX_WORDS + 1) if at not in blocked]
            late = free[len(free) // 2 :]
            bounds.append(max(late, key=lambda at: (words[at - 1] in ".!?;", words[at - 1] in ",:--", at)))
        bounds.append(end)
    return [_piece(graph, range(start, stop)) for start, stop in pairwise(bounds)]


def _piece(graph: Graph, span: range) -> Graph:
    start, stop = span.start, span.stop
    require, forbid = _within(graph.require, span), _within(graph.forbid, span)
    tree = graph.tree and [head - start if head in span else -1 for head in graph.tree[start:stop]]
    tags, categories = (column and column[start:stop] for column in (graph.tags, graph.categories))
    return Graph(graph.words[start:stop], tags, categories, tree=tree, require=require, forbid=forbid)


def _within(pairs: list[Constraint] | None, span: range) -> list[Any]:
    first = span.start
    return [(p - first, a - first, *label) for p, a, *label in pairs or () if p in span and a in span]


def join(source: Graph, pieces: list[Graph], keep_tags: bool) -> Graph:
    """Put the predictions together with what the user gave, less any annotation that they replace."""
    result = pieces[0] if len(pieces) == 1 else _concatenate(pieces)
    result.words, result.tree = list(source.words), None
    if keep_tags:
        result.tags = list(source.tags or ())
    result.id, result.text, result.spans, result.offset = source.id, source.text, source.spans, source.offset
    result.require, result.forbid = source.require, source.forbid
    if source.extra:
        result.extra = without_analyses(source.extra) | result.extra
    return result


def _concatenate(pieces: list[Graph]) -> Graph:
    whole, decodings = Graph([]), [piece.decoding for piece in pieces if piece.decoding]
    for piece in pieces:
        shift = len(whole.words)
        whole.words += piece.words
        whole.arcs += [
            a._replace(predicate=a.predicate + shift, argument=a.argument + shift) for a in piece.arcs
        ]
        whole.tops += [top + shift for top in piece.tops]
    if all(piece.tags for piece in pieces):
        whole.tags = [tag for piece in pieces for tag in piece.tags or ()]
    if all(piece.categories for piece in pieces):
        whole.categories = [category for piece in pieces for category in piece.categories or ()]
    if pieces and all(MULTITAGS in piece.extra for piece in pieces):
        whole.extra[MULTITAGS] = [some for piece in pieces for some in piece.extra[MULTITAGS]]
    if derivations := [piece.derivation for piece in pieces if piece.derivation]:
        whole.derivation = Derivation(tuple(node for derivation in derivations for node in derivation.nodes))
    if len(decodings) == len(pieces):
        iterations = max((decoding.iterations for decoding in decodings), default=0)
        score, bound = sum((d.score for d in decodings), 0.0), sum((d.bound for d in decodings), 0.0)
        exact = len(whole.words) <= MAX_WORDS and all(decoding.exact for decoding in decodings)
        whole.decoding = Decoding(exact, iterations, score, bound)
    return whole
