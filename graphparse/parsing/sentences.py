"""What may be given as a sentence, and the advice for what may not."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any

from graphparse.errors import InputError
from graphparse.formats.checks import check_words, is_strings
from graphparse.formats.graphs.jsonl import checked
from graphparse.graph import Graph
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
    elif _is_table(sentences) or getattr(sentences, "shape", ())[1:] == (1,):
        what, advice = "a whole table", 'pass the column that holds them, as in frame["text"]'
    else:
        return
    raise TypeError(f"parse_many takes many sentences, not {what}: {advice}")


def _is_table(value: Any) -> bool:
    """A data frame of pandas, Polars or Arrow. The class is asked, since a row has its cells' names."""
    return hasattr(type(value), "columns") or hasattr(type(value), "column_names")


def as_graph(sentence: Sentence) -> Graph:
    """What a parse depends on is held to the rules of JSON Lines. The rest is left as it is."""
    if isinstance(sentence, str):
        words, spans = tokenise(sentence)
        return Graph(words, text=sentence, spans=spans)
    return _checked_graph(sentence) if isinstance(sentence, Graph) else Graph(_as_words(sentence))


def _checked_graph(graph: Graph) -> Graph:
    if isinstance(graph.words, str):
        raise TypeError("a Graph's words are a list, not one string")
    has_tags_at_most = graph.tree is graph.require is graph.forbid is None and type(graph.words) is list
    if has_tags_at_most and (graph.tags is None or is_strings(graph.tags, len(graph.words))):
        check_words(graph.words)
        return graph
    require, forbid = (list(p) if isinstance(p, Set | Iterator) else p for p in (graph.require, graph.forbid))
    given = Graph(graph.words, graph.tags, tree=graph.tree, require=require, forbid=forbid)
    if (plain := checked(given)) is given:
        return graph
    names = ("words", "tags", "tree", "require", "forbid")
    return replace(graph, **{name: getattr(plain, name) for name in names})


def _as_words(sentence: Any) -> list[str]:
    """A list of sentences, or a table's row, is easily passed for a list of words. A name may have spaces."""
    if type(sentence) is not list and (
        isinstance(sentence, bytes | Mapping | Set)
        or not isinstance(sentence, Iterable)
        or _is_table(sentence)
    ):
        raise TypeError(f"a sentence is a string, a list of words or a Graph, not {type(sentence).__name__}")
    words = list(sentence)
    check_words(words)
    sizes = [len(word.split()) for word in words if " " in word] if " " in "".join(words) else []
    if sizes and (max(sizes) > 4 or (len(sizes) == len(words) and sum(sizes) > 2)):
        raise InputError(
            "a list is a sentence's words, but these look like sentences; "
            "pass each sentence as a string, or Graph(words) if they are words"
        )
    return words


def with_checked_categories(graph: Graph) -> Graph:
    given: Any = graph.categories
    if isinstance(given, Iterable) and not isinstance(given, str):
        given = ["_" if name is None else name for name in given]
    return replace(graph, categories=checked(Graph(graph.words, categories=given)).categories)


def admitted(
    sentences: Iterable[Sentence], convert: Callable[[Sentence], Graph] = as_graph, first: int = 1
) -> Iterator[Graph]:
    """Convert each sentence, naming its place in an error."""
    for number, sentence in enumerate(sentences, first):
        try:
            yield convert(sentence)
        except InputError as error:
            name = f" ({sentence.id})" if isinstance(sentence, Graph) and sentence.id else ""
            raise InputError(f"sentence {number}{name}: {error.cause}") from None
        except TypeError as error:
            raise TypeError(f"sentence {number}: {error}") from None
