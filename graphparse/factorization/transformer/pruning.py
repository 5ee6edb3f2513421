"""The candidate arcs that the dense first-order scores leave to the factors."""

import numpy as np

from graphparse.factorization.transformer.network import Encoded

FLOOR = -7.0  # the log odds below which an arc is dropped: about one in a thousand
BEST = 4  # an arc must be among the best so many of its predicate or of its argument,
MOST = 32  # and among the best so many of both, which bounds every chain


def prune(encoded: Encoded, floor: float = FLOOR, best: int = BEST) -> np.ndarray:
    """Mark the candidates, in the shape of `encoded.logits`."""
    logits = encoded.logits.detach().cpu().numpy()
    ranks = [(-logits).argsort(axis, kind="stable").argsort(axis) for axis in (1, 2)]
    return (logits > floor) & (np.minimum(*ranks) < best) & (np.maximum(*ranks) < MOST)


def list_arcs(marked: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The predicate and the argument of each marked arc, as nodes of the batch, sorted."""
    sentence, predicate, argument = np.nonzero(marked)
    return starts[sentence] + predicate, starts[sentence] + argument
