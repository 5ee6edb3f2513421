"""Building derivations step by step, so that only steps which the combinators allow can be taken."""

from typing import NamedTuple

from graphparse.ccg.category import Category, Functor, is_modifier, is_type_raised, parse, unify
from graphparse.ccg.combinators import TYPE_CHANGES, Kind, combine
from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation, Node
from graphparse.ccg.normalisation import CONJUNCTION, normalise
from graphparse.graph import Graph


class Underivable(ValueError):
    """No rule allows the step."""


class Phrase(NamedTuple):
    """A constituent, with its nodes in post-order."""

    category: Category
    words: tuple[str, ...]
    tags: tuple[str, ...]
    nodes: tuple[Node, ...]


def leaf(word: str, tag: str, category: str) -> Phrase:
    parsed = parse(category)
    return Phrase(parsed, (word,), (tag,), (Node(parsed.text),))


def join(left: Phrase, right: Phrase) -> Phrase:
    """Combine two phrases by the simplest rule that fits."""
    rules = combine(left.category, right.category)
    if not rules:
        raise Underivable(f"no rule joins {left.category} and {right.category} in {left.words + right.words}")
    # In "do n't", the verb could also compose into the adverb.
    sides = left.category, right.category
    rule = min(rules, key=lambda rule: (rule.degree, not is_modifier(sides[rule.primary])))
    node = Node(CONJUNCTION if rule.kind is Kind.CONJUNCTION else rule.result.text, 2)
    nodes = (*left.nodes, *right.nodes, node)
    return Phrase(rule.result, left.words + right.words, left.tags + right.tags, nodes)


def chain(*phrases: Phrase) -> Phrase:
    """Combine phrases from the right."""
    return join(phrases[0], chain(*phrases[1:])) if phrases[1:] else phrases[0]


def change(phrase: Phrase, category: str) -> Phrase:
    """Raise or change a phrase's type."""
    result = parse(category)
    if result not in TYPE_CHANGES.get(phrase.category, ()) and not _raises(phrase.category, result):
        raise Underivable(f"no rule turns {phrase.category} into {result} in {phrase.words}")
    return phrase._replace(category=result, nodes=(*phrase.nodes, Node(result.text, 1)))


def _raises(source: Category, result: Category) -> bool:
    if not (is_type_raised(result) and isinstance(result, Functor) and isinstance(result.argument, Functor)):
        return False
    return unify(result.argument.argument, source) is not None


def to_graph(phrase: Phrase, name: str | None) -> Graph:
    """A sentence with the treebank's head flags and the extractor's arcs."""
    derivation = normalise(Derivation(phrase.nodes), phrase.tags)
    graph = Graph(list(phrase.words), list(phrase.tags), derivation.categories(), id=name)
    graph.derivation, graph.tree = derivation, derivation.tree()
    graph.arcs = derive(graph)
    return graph
