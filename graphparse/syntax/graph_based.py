"""The graph-based second-order tree parser. It is the TA factor alone, trained on trees as graphs."""

from dataclasses import dataclass

import numpy as np

from graphparse.decoding.dual import decode
from graphparse.decoding.problem import TA
from graphparse.factors.learning import train_factors
from graphparse.factors.model import Factors
from graphparse.linear.words import Words
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

EPOCHS, FOLDS = 4, 2


@dataclass(frozen=True, eq=False)
class GraphBasedParser:
    factors: Factors

    def heads(self, words: Words) -> np.ndarray:
        """Each word's head node, and -1 for each root."""
        scored = self.factors.score(words)
        return np.append(scored.problem.edges.head, -1)[decode(scored.problem, scored.scores, [TA]).incoming]


def train_graph_based(words: Words, heads: np.ndarray, random: np.random.Generator) -> GraphBasedParser:
    keys = np.sort(heads[words.nodes].astype(np.int64) * len(words.root) + words.nodes)
    settings = TrainSettings(factors=["ta"])
    *_, factors = train_factors(words, keys, settings, EPOCHS, FOLDS, random, Progress())
    return GraphBasedParser(factors)
