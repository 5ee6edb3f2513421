"""Path features (section 5.4): the way from predicate to argument through a syntactic tree."""

import numpy as np

from graphparse.learning.words import NOTHING, Words
from treeconv.jit import kernel

PATH_FIELDS = ("path", "path_tags", "meet")
LONGEST = 5  # steps; longer paths are all alike


def describe_paths(words: Words, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
    """Return for each arc the steps up and down, a hash of the coarse tags on the way, and the highest node.

    The `head` column holds how far to the right each word's head lies.
    """
    head = np.arange(len(words.root), dtype=np.int32)
    head[words.nodes] += words["head"][words.nodes]
    fields = np.empty((len(PATH_FIELDS), len(predicate)), np.int32)
    _walk(head, words["coarse"].copy(), predicate.astype(np.int32), argument.astype(np.int32), fields)
    return fields


@kernel
def _walk(
    head: np.ndarray, tags: np.ndarray, predicate: np.ndarray, argument: np.ndarray, fields: np.ndarray
) -> None:
    """A root is its own head. The steps are bounded, so a user's tree with a cycle does no harm."""
    for arc in range(len(predicate)):
        shortest, fields[0, arc], fields[1, arc], fields[2, arc] = LONGEST + 1, -1, -1, NOTHING
        high, upward = predicate[arc], 0
        for up in range(LONGEST + 1):
            low, downward = argument[arc], 0
            for down in range(shortest - up):
                if low == high:
                    shortest = up + down
                    fields[0, arc], fields[2, arc] = up * (LONGEST + 1) + down, high
                    fields[1, arc] = (upward * 1_000_003 + downward) & 0x7FFFFFFF
                    break
                low = head[low]
                downward = downward * 32 + tags[low] + 3
            high = head[high]
            upward = upward * 32 + tags[high] + 3
