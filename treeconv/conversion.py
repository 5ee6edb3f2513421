"""Weighted conversion between graphs and labelled trees (Du, Sun and Wan 2015, section 3.4.1)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from treeconv.dense import check_square, decode

FORWARD, REVERSED, NONE = "X", "X~R", "None"


class Tree(NamedTuple):
    """A projective tree over a graph's nodes. The root, node 0, has head -1 and the label "None".

    Attributes:
        heads: The head of each node.
        labels: For each node, "X" if the graph has the arc from its head to it, "X~R" if the graph has only
            the reverse, and "None" if it has neither.
    """

    heads: np.ndarray
    labels: np.ndarray


def edge_weights(forward: ArrayLike, reverse: ArrayLike, distance: ArrayLike, length: int) -> np.ndarray:
    """Rank trees by the arcs they keep, then by those that keep their direction, then by shortness.

    The paper's a > bn > n^2 does not give that order, since the lesser terms add up over a tree.
    """
    b = length**2 + 1
    a = b * length + length**2 + 1
    return a * np.logical_or(forward, reverse) + b * np.asarray(forward) + (length - np.abs(distance))


def to_tree(adjacency: ArrayLike) -> Tree:
    """Find the projective tree that best frames a graph.

    Args:
        adjacency: Boolean, dense or sparse, [predicate, argument], with index 0 the virtual root.

    Returns:
        The tree that keeps the most arcs. Ties go to the one that reverses fewest, and then to the shortest.

    Raises:
        ValueError: The array is not square or not boolean, an arc points to the root, or there are over
            2,000 words.

    Example:
        >>> tree = to_tree([[0, 0, 1, 0], [0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]])
        >>> tree.heads.tolist(), tree.labels.tolist()
        ([-1, 2, 0, 2], ['None', 'X', 'X', 'X~R'])
    """
    given = np.asarray(_dense(adjacency))
    nodes = np.arange(check_square(given))
    graph = given.astype(bool)
    if (graph != given).any():
        raise ValueError("an adjacency array must hold only booleans, or 0 and 1")
    if graph[:, 0].any():
        raise ValueError("no arc may point to index 0, the virtual root")
    heads = decode(edge_weights(graph, graph.T, nodes[:, None] - nodes, len(nodes) - 1))
    labels = np.where(graph[heads, nodes], FORWARD, np.where(graph[nodes, heads], REVERSED, NONE))
    labels[0] = NONE
    return Tree(heads, labels)


def _dense(adjacency: Any) -> Any:
    if not hasattr(adjacency, "toarray"):
        return adjacency
    check_square(adjacency)  # before any memory is spent
    return adjacency.toarray()


def to_graph(tree: Tree) -> np.ndarray:
    """Turn a labelled tree back into a graph.

    Args:
        tree: A tree such as `to_tree` gives.

    Returns:
        The arcs that the tree keeps, as a boolean array of [predicate, argument].

    Raises:
        ValueError: A label is missing or unknown, or a head lies outside the tree.

    Example:
        >>> from treeconv import Tree
        >>> to_graph(Tree([-1, 0, 1], ["None", "X", "X~R"])).nonzero()
        (array([0, 2]), array([1, 1]))
    """
    heads, labels = np.asarray(tree.heads)[1:], np.asarray(tree.labels)[1:]
    if heads.shape != labels.shape or not np.isin(labels, (FORWARD, REVERSED, NONE)).all():
        raise ValueError(f"a tree needs one label for each node: {FORWARD}, {REVERSED} or {NONE}")
    if ((heads < 0) | (heads > len(heads))).any():
        raise ValueError("a head lies outside the tree")
    words = np.arange(1, len(heads) + 1)
    graph = np.zeros((len(words) + 1,) * 2, bool)
    graph[heads[labels == FORWARD], words[labels == FORWARD]] = True
    graph[words[labels == REVERSED], heads[labels == REVERSED]] = True
    return graph
