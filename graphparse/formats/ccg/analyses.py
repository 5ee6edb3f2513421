"""What every writer of derivations takes from a graph: its n best, and its words with their attributes."""

from dataclasses import replace
from typing import NamedTuple

from graphparse.ccg.category import Category, Functor, functor, map_features
from graphparse.ccg.constituents import Constituent, joined, strict
from graphparse.ccg.derivation import Derivation
from graphparse.ccg.rules import RAISINGS
from graphparse.errors import InputError, warn
from graphparse.formats.attributes import attributes_of
from graphparse.formats.ccg.outcomes import NBEST, nbest_in
from graphparse.formats.checks import BLANK
from graphparse.formats.graphs.jsonl import read_derivation
from graphparse.graph import Graph
from graphparse.text.lemmas import lemmas

MAX_INDENT = 60  # so that the size of a file does not grow as the square of its depth

_OUTSIDE = "O"  # of every chunk and named entity


class Token(NamedTuple):
    word: str
    lemma: str
    tag: str
    chunk: str
    entity: str


class Analysis(NamedTuple):
    derivation: Derivation
    score: float | None = None

    def tree(self) -> Constituent:
        """The `strict` tree, for a format that holds no other kind. A raised category has C&C's ``S[X]``."""
        if self.derivation.fragments() > 1:
            warn("this format needs one tree for each sentence, so fragments are joined")
        root = strict(self.derivation)
        for node in root.top_down():
            if node.use.rule in RAISINGS:
                node.category = _with_variable(node.category)
        return root


def _with_variable(raised: Category) -> Category:
    """Some of ccg2lambda's templates know a raised category only by this feature."""
    assert isinstance(raised, Functor) and isinstance(raised.argument, Functor)
    result = map_features(raised.result, lambda atom: "X" if atom.text == "S" else atom.feature)
    return functor(result, raised.slash, functor(result, raised.argument.slash, raised.argument.argument))


def derivation_of(graph: Graph) -> Derivation:
    if graph.derivation is None:
        raise InputError("the source has no CCG derivation; graphparse parse --derivations gives one")
    if (leaves := len(graph.derivation.categories())) != len(graph.words):
        raise InputError(f"the derivation has {leaves} leaves for {len(graph.words)} words")
    return graph.derivation


def analyses(graph: Graph) -> list[Analysis]:
    """The graph's own derivation, then the rest of its n best."""
    own, ranked = derivation_of(graph), []
    for record in nbest_in(graph.extra):
        score = record["score"] if type(record.get("score")) in (int, float) else None
        ranked.append(Analysis(read_derivation(record["derivation"], graph), score))
    return ranked if ranked and ranked[0].derivation == own else [Analysis(own), *ranked]


def with_fragments_joined(graph: Graph) -> Graph:
    """A copy in which the derivation, and each of the n best, is one tree."""
    if graph.derivation is None:
        return graph
    extra = dict(graph.extra)
    if records := nbest_in(graph.extra):
        trees = (joined(read_derivation(record["derivation"], graph)) for record in records)
        extra[NBEST] = [
            record | {"derivation": list(map(list, tree.nodes))}
            for record, tree in zip(records, trees, strict=True)
        ]
    return replace(graph, derivation=joined(graph.derivation), extra=extra)


def tokens(graph: Graph) -> list[Token]:
    """The source's own attributes come first. A lemma that it lacks comes from the word and its tag."""
    tags = graph.tags or [BLANK] * len(graph.words)
    guesses, found = lemmas(graph.words, graph.tags), []
    for word, tag, lemma, given in zip(graph.words, tags, guesses, attributes_of(graph), strict=True):
        chunk, entity = (str(given.get(key) or _OUTSIDE) for key in ("chunk", "entity"))
        found.append(Token(word, str(given.get("lemma") or lemma), tag, chunk, entity))
    return found
