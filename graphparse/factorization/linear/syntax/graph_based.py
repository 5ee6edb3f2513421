"""The graph-based second-order tree parser. It is the TA factor alone, trained on trees as graphs."""

from dataclasses import dataclass

import numpy as np

from graphparse.decoding.dual import decode
from graphparse.decoding.problem import TA
from graphparse.factorization.arcs import problem_over
from graphparse.factorization.linear.factors import Factors
from graphparse.factorization.linear.features import read_features
from graphparse.factorization.linear.perceptron import train_factors
from graphparse.learning.words import Words
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

EPOCHS, FOLDS = 4, 2


@dataclass(frozen=True, eq=False)
class GraphBasedParser:
    factors: Factors

    def heads(self, words: Words) -> np.ndarray:
        """Each word's head node, and -1 for each root."""
        candidates = self.factors.pruning.prune(words)
        problem = problem_over(candidates, words.starts, self.factors.order)
        tree = decode(problem, self.factors.score(words, candidates, problem), [TA])
        return np.append(problem.edges.head, -1)[tree.incoming]


def train_graph_based(
    words: Words, heads: np.ndarray, random: np.random.Generator, supertags: bool = True
) -> GraphBasedParser:
    keys = np.sort(heads[words.nodes].astype(np.int64) * len(words.root) + words.nodes)
    settings = TrainSettings(factors=["ta"], supertags=supertags)
    *_, factors = train_factors(words, keys, settings, read_features(None), EPOCHS, FOLDS, random, Progress())
    return GraphBasedParser(factors)
