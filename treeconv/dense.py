"""The best projective tree under dense score arrays."""

import numpy as np
from numpy.typing import ArrayLike

from treeconv import eisner
from treeconv.jit import kernel

MAX_NODES = 2001  # the time is cubic, and conversion weights must stay exact as floats


def decode(scores: ArrayLike, siblings: ArrayLike | None = None) -> np.ndarray:
    """Find the projective tree with the highest score (Eisner 1996).

    Args:
        scores: [head, dependent], with -inf for a forbidden edge. The root may have several dependents.
        siblings: [head, sibling, dependent], for second-order decoding. The sibling is the head's next
            dependent inward on the same side, or the head itself where there is none.

    Returns:
        The head of each node. The root, node 0, has head -1.

    Raises:
        ValueError: An array has a wrong shape, NaN or +inf; there are over 2,000 words; or every projective
            tree has a forbidden part.

    Example:
        >>> decode([[0, 1, 5], [0, 0, 1], [0, 5, 0]]).tolist()
        [-1, 2, 0]
    """
    matrix = np.asarray(scores, np.float64)
    nodes = check_square(matrix)
    head, dependent = np.nonzero(~np.eye(nodes, dtype=bool) & (np.arange(nodes) > 0))
    edges = eisner.make_edges(head, dependent, nodes, alone=np.zeros(len(head), bool))
    if siblings is None:
        edges, sibling_scores = edges._replace(sibling_start=0 * edges.sibling_start), np.zeros(nodes)
    else:
        cube = np.asarray(siblings, np.float64)
        if cube.shape != (nodes,) * 3:
            raise ValueError(f"sibling scores must have shape {(nodes,) * 3}, not {cube.shape}")
        sibling_scores = cube[tuple(sibling_triples(edges))]
    edge_scores = matrix[head, dependent]
    if not ((edge_scores < np.inf).all() and (sibling_scores < np.inf).all()):
        raise ValueError("scores must not be NaN or +inf")
    chart, incoming = eisner.make_chart(nodes), np.zeros(nodes, np.int32)
    eisner.prepare(chart, edges, 0, nodes - 1)
    if eisner.fill(chart, edges, edge_scores, sibling_scores, 0, nodes - 1) == -np.inf:
        raise ValueError("every projective tree has a forbidden part")
    eisner.backtrack(chart, edges, sibling_scores, 0, nodes - 1, incoming)
    return np.concatenate(([-1], head[incoming[1:]]))


def sibling_triples(edges: eisner.Edges) -> np.ndarray:
    """int32[3, scores]: each one's head, sibling and dependent. A first dependent's sibling is its head."""
    triples = np.empty((3, edges.sibling_start[-1]), np.int32)
    _list_triples(edges, triples)
    return triples


@kernel
def _list_triples(edges: eisner.Edges, triples: np.ndarray) -> None:
    for edge in range(len(edges.head)):
        head, dependent, start = edges.head[edge], edges.dependent[edge], edges.sibling_start[edge]
        for k in range(edges.sibling_count[edge] + 1):
            triples[0, start + k], triples[2, start + k] = head, dependent
            triples[1, start + k] = edges.dependent[edge - k if head < dependent else edge + k] if k else head


def check_square(matrix: np.ndarray) -> int:
    """Return the number of nodes."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise ValueError(f"expected a square array whose index 0 is the root, not shape {matrix.shape}")
    if (nodes := matrix.shape[0]) > MAX_NODES:
        raise ValueError(f"{nodes - 1} words is past the limit of {MAX_NODES - 1}")
    return nodes
