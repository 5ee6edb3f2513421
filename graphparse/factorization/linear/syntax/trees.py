"""Trees for the `head` column: from either parser, from the user, or jackknifed for training."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

import treeconv
from graphparse.errors import InputError
from graphparse.factorization.linear.syntax.graph_based import GraphBasedParser, train_graph_based
from graphparse.factorization.linear.syntax.transition import TransitionParser, train_transition
from graphparse.graph import Graph
from graphparse.learning.folds import folds
from graphparse.learning.words import Words
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

FOLDS, BEAM = 5, 8


@dataclass(frozen=True, eq=False)
class TreeParser:
    """Holds one of the two."""

    graph_based: GraphBasedParser | None = None
    transition: TransitionParser | None = None

    def __post_init__(self) -> None:
        if (self.graph_based is None) == (self.transition is None):
            raise ValueError("there must be one tree parser")

    def heads(self, words: Words) -> np.ndarray:
        parser = self.graph_based or self.transition
        assert parser is not None
        return parser.heads(words)


def set_heads(words: Words, heads: np.ndarray) -> None:
    words["head"] = heads[words.nodes] - words.nodes


def heads_of(words: Words, trees: Sequence[Sequence[int]]) -> np.ndarray:
    """Turn each sentence's heads, -1 being the root, into head nodes."""
    if any(not -1 <= head < len(tree) for tree in trees for head in tree):
        raise InputError("a head lies outside its sentence")
    heads = np.full(len(words.root), -1, np.int32)
    heads[words.nodes] = (
        words.root[words.nodes] + 1 + np.array([head for tree in trees for head in tree], int)
    )
    return heads


def training_tree(graph: Graph) -> list[int]:
    """The corpus's own tree if it has one, else its graph, converted to the nearest projective tree."""
    tree = graph.tree or (graph.derivation.tree() if graph.derivation else None)
    pairs = [(head, word) for word, head in enumerate(tree or ())]
    pairs = pairs or [arc[:2] for arc in graph.arcs] + [(-1, top) for top in graph.tops]
    adjacency = np.zeros((len(graph.words) + 1,) * 2, np.bool_)
    for head, word in pairs:
        adjacency[head + 1, word + 1] = True
    return (treeconv.to_tree(adjacency).heads[1:] - 1).tolist()


def train_tree_parser(
    graphs: Sequence[Graph],
    words: Words,
    settings: TrainSettings,
    random: np.random.Generator,
    progress: Progress,
) -> TreeParser:
    """Train, and fill the `head` column of `words` with jackknifed trees."""
    trees = [training_tree(graph) for graph in graphs]

    def train_on(chosen: np.ndarray) -> TreeParser:
        some = words.take(chosen)
        heads = heads_of(some, [trees[sentence] for sentence in chosen])
        if settings.syntax == "graph":
            return TreeParser(graph_based=train_graph_based(some, heads, random, settings.supertags))
        return TreeParser(transition=train_transition(some, heads, settings.beam or BEAM, random))

    offsets = np.zeros(len(words.nodes), np.int32)
    for rest, held_out in progress.bar(folds(len(words), FOLDS), "jackknifing trees", FOLDS):
        parser = train_on(rest)
        for chosen in np.array_split(held_out, len(held_out) // 500 + 1):
            some = words.take(chosen)
            offsets[words.word_indices(chosen)] = parser.heads(some)[some.nodes] - some.nodes
    parser = train_on(np.arange(len(words)))
    words["head"] = offsets
    return parser
