"""A neural and a linear model as one, to label text that has tags.

The encoder reads only the words, but a treebank that a parser helped to make follows its tags, right or
wrong. The linear model sees those, and the two seldom err alike, so together they beat either.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import torch

from graphparse import factorization, neural
from graphparse.decoding.problem import Parts
from graphparse.factors.search import search
from graphparse.graph import Graph
from graphparse.neural.labelling import choose
from graphparse.neural.model import Scored
from graphparse.settings import FACTORS, ParseOptions

ARC_WEIGHT, CATEGORY_WEIGHT = 6.0, 0.5  # of the linear model, tuned on gmb/dev
FLOOR = 1e-3  # the least probability that the supertagger's opinion can give a category


@dataclass(frozen=True)
class Committee:
    """A `System`. Both members must have learnt from the same graphs."""

    name: ClassVar[str] = "committee"
    options: ClassVar[frozenset[str]] = frozenset()

    encoder: neural.Model
    linear: factorization.Model

    @property
    def tag_set(self) -> Sequence[str]:
        return self.linear.tag_set

    def check(self, options: ParseOptions) -> None:
        """It takes no options."""

    @torch.inference_mode()
    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        for scored in self.encoder.score(graphs):
            self._decide([graphs[member] for member in scored.members], scored, options)

    def _decide(self, graphs: list[Graph], scored: Scored, options: ParseOptions) -> None:
        """Both score the linear model's candidates, which miss fewer arcs, and the scores are added."""
        network, inventory, vectors = self.encoder._network, self.encoder.inventory, scored.encoded.vectors
        words = self.linear.read(graphs)
        _, problem, _, theirs = self.linear.factors.score(words)
        ours = scored._replace(problem=problem, own=network.score(scored.encoded, problem))
        pairs = zip(ours.parts(self.encoder.balance), theirs, strict=True)
        solution = search(problem, Parts(*(a + ARC_WEIGHT * b for a, b in pairs)), FACTORS, options)

        predicate, argument = problem.predicate[solution.arcs], problem.argument[solution.arcs]
        categories = network.categories(vectors).log_softmax(1).cpu().numpy()
        supertagger = self.linear.supertagger
        columns = [supertagger.supertags.index(category) for category in inventory.categories]
        categories[words.nodes] += CATEGORY_WEIGHT * np.log(
            supertagger.multitag(words, 0)[:, columns] + FLOOR
        )
        labels = network.labels(vectors, predicate, argument).log_softmax(1).cpu().numpy()
        chosen = choose(inventory, categories, labels, predicate)
        inventory.write(graphs, problem, solution, chosen.categories[words.nodes], chosen.labels)
