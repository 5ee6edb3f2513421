"""What lies between two words, capped as in Clark and Curran (2007): words, punctuation marks and verbs."""

from collections.abc import Sequence

import numpy as np

from graphparse.graph import Graph
from graphparse.learning.words import Words
from treeconv.jit import inlined

DISTANCES = ("distance", "punctuation", "verbs")
PUNCTUATION, VERBS = range(2)


def landmarks_of(graphs: Sequence[Graph], words: Words, tags: Sequence[str]) -> np.ndarray:
    """int32[nodes, 2]: how many PUNCTUATION marks and VERBS the batch has, up to and with each node."""
    counts = np.zeros((len(words.root), 2), np.int32)
    counts[words.nodes, PUNCTUATION] = [not any(map(str.isalnum, w)) for graph in graphs for w in graph.words]
    counts[words.nodes, VERBS] = np.array([tag.startswith("V") for tag in tags])[words["tag"][words.nodes]]
    return counts.cumsum(axis=0, dtype=np.int32)


@inlined
def measure(landmarks: np.ndarray, one: int, other: int, events: np.ndarray, row: int) -> None:
    """Fill in an event's last fields, which are the DISTANCES."""
    low, high, first = min(one, other), max(one, other) - 1, events.shape[1] - len(DISTANCES)
    events[row, first] = min(high - low, 2)
    events[row, first + 1] = min(landmarks[high, PUNCTUATION] - landmarks[low, PUNCTUATION], 2)
    events[row, first + 2] = min(landmarks[high, VERBS] - landmarks[low, VERBS], 1)
