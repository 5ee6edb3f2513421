"""The way into a system and out again: checking a sentence, cutting a long one, and joining the results."""

import operator
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from itertools import pairwise
from typing import Any

from graphparse.ccg.derivation import Derivation
from graphparse.errors import InputError, warn
from graphparse.formats.ccg.outcomes import MULTITAGS, without_analyses
from graphparse.formats.checks import check_constraints, check_words
from graphparse.graph import Decoding, Graph
from graphparse.models.batching import QUIET
from graphparse.settings import MAX_WORDS
from graphparse.text import tokenise

Sentence = str | Sequence[str] | Graph


def check_many(sentences: Any) -> None:
    """Refuse what can be iterated over, but would not give its sentences."""
    if isinstance(sentences, str | bytes):
        what, advice = "one string", "use parse(sentence), parse_text(running_text) or parse_many([sentence])"
    elif isinstance(sentences, os.PathLike):
        what, advice = "a path", "pass graphparse.read(path)"
    elif isinstance(sentences, Graph):
        what, advice = "one Graph", "use parse(graph)"
    elif isinstance(sentences, Mapping):
        what, advice = "a mapping", 'pass its values(), or one of them, as in data["text"]'
    elif _is_table(sentences):
        what, advice = "a whole table", 'pass the column that holds them, as in frame["text"]'
    elif len(getattr(sentences, "shape", ())) == 2 and _has_sentences_in_cells(sentences):
        what, advice = "a two-dimensional array", "pass the column that holds them, as in array[:, 0]"
    else:
        return
    raise TypeError(f"parse_many takes many sentences, not {what}: {advice}")


def _is_table(value: Any) -> bool:
    """A data frame of pandas, Polars or Arrow. The class is asked, since a row has its cells' names."""
    return hasattr(type(value), "columns") or hasattr(type(value), "column_names")


def _has_sentences_in_cells(array: Any) -> bool:
    """Rows of words, on the other hand, are sentences of equal length."""
    return array.shape[1] == 1 or any(len(str(cell).split()) > 1 for row in array[:1000] for cell in row)


def as_graph(sentence: Sentence) -> Graph:
    if isinstance(sentence, str):
        words, spans = tokenise(sentence)
        return Graph(words, text=sentence, spans=spans)
    is_list = not isinstance(sentence, Graph)
    if not isinstance(sentence, Graph):
        if (
            isinstance(sentence, bytes | Mapping | Set)
            or not isinstance(sentence, Iterable)
            or _is_table(sentence)
        ):
            raise TypeError(
                f"a sentence is a string, a list of words or a Graph, not {type(sentence).__name__}"
            )
        sentence = Graph(list(sentence))
    if hasattr(sentence.tags, "tolist"):
        sentence = replace(sentence, tags=sentence.tags.tolist())  # type: ignore[union-attr]
    if isinstance(sentence.words, str):
        raise TypeError("a Graph's words are a list, not one string")
    check_words(sentence.words)
    if is_list and " " in "".join(sentence.words):
        _doubt_words(sentence.words)
    for name, values in (("tags", sentence.tags), ("heads", sentence.tree)):
        if values is not None and len(values) != len(sentence.words):
            raise InputError(f"{len(sentence.words)} words have {len(values)} {name}")
    if sentence.tags and (
        isinstance(sentence.tags, str) or not all(isinstance(t, str) for t in sentence.tags)
    ):
        raise InputError("tags are a list of strings, one for each word")
    if sentence.require is not None or sentence.forbid is not None:
        sentence = _with_checked_constraints(sentence)
    return sentence


def _doubt_words(words: list[str]) -> None:
    """A list of sentences, or a table's row, is easily passed for a list of words. A name may have spaces."""
    sizes = [len(word.split()) for word in words]
    if len(words) == 1 and sizes[0] > 2:
        warn("a list is a sentence's words, so a list of one string is one word; pass the string itself")
    elif max(sizes) > 4 or (len(words) > 1 and min(sizes) > 1):
        warn("a list is a sentence's words, and these look like sentences; give parse_many a list of strings")


def _with_checked_constraints(graph: Graph) -> Graph:
    try:
        require, forbid = (
            None if pairs is None else [(operator.index(p), operator.index(a)) for p, a in pairs]
            for pairs in (graph.require, graph.forbid)
        )
    except (TypeError, ValueError):
        raise InputError("require and forbid hold (predicate, argument) pairs of word indices") from None
    for pair in (require or []) + (forbid or []):
        if min(pair) < 0 or max(pair) >= len(graph.words):
            raise InputError(f"the arc {pair} lies outside the sentence's {len(graph.words)} words")
    if require:
        check_constraints(require, forbid or ())
    return replace(graph, require=require, forbid=forbid)


def with_checked_categories(graph: Graph) -> Graph:
    given: Any = graph.categories
    names = ["_" if name is None else name for name in given] if isinstance(given, Iterable) else [given]
    if isinstance(given, str) or not all(isinstance(name, str) for name in names):
        raise InputError('categories are a list of strings, with None or "_" for a word that is free')
    if len(names) != len(graph.words):
        raise InputError(f"{len(graph.words)} words have {len(names)} categories")
    return replace(graph, categories=names)


def admitted(sentences: Iterable[Any], convert: Callable[[Any], Graph] = as_graph) -> Iterator[Any]:
    """Convert each sentence, naming its place in an error. QUIET passes through."""
    number = 0
    for sentence in sentences:
        if sentence is QUIET:
            yield sentence
            continue
        number += 1
        try:
            graph = convert(sentence)
        except InputError as error:
            raise placed(error, sentence, number) from None
        except TypeError as error:
            raise TypeError(f"sentence {number}: {error}") from None
        yield graph


def placed(error: InputError, sentence: object, number: int) -> InputError:
    """The error, saying which of many sentences it is about."""
    name = f" ({sentence.id})" if isinstance(sentence, Graph) and sentence.id else ""
    return InputError(f"sentence {number}{name}: {error.cause}")


def cut(graph: Graph) -> list[Graph]:
    """Cut into pieces of at most MAX_WORDS: after punctuation if possible, and under no required arc."""
    words = graph.words
    if len(words) <= MAX_WORDS:
        return [graph] if words else []
    blocked = {place for pair in graph.require or () for place in range(min(pair) + 1, max(pair) + 1)}
    bounds = [0]
    while len(words) - bounds[-1] > MAX_WORDS:
        free = [place for place in range(bounds[-1] + 1, bounds[-1] + MAX_WORDS + 1) if place not in blocked]
        late = free[len(free) // 2 :]
        bounds.append(max(late, key=lambda at: (words[at - 1] in ".!?;", words[at - 1] in ",:--", at)))
    return [_piece(graph, range(start, stop)) for start, stop in pairwise([*bounds, len(words)])]


def _piece(graph: Graph, span: range) -> Graph:
    start, stop = span.start, span.stop
    require, forbid = (
        [(p - start, a - start) for p, a in pairs or () if p in span and a in span]
        for pairs in (graph.require, graph.forbid)
    )
    tree = graph.tree and [head - start if head in span else -1 for head in graph.tree[start:stop]]
    tags, categories = (column and column[start:stop] for column in (graph.tags, graph.categories))
    return Graph(graph.words[start:stop], tags, categories, tree=tree, require=require, forbid=forbid)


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
        whole.decoding = Decoding(not pieces, iterations, score, bound)
    return whole
