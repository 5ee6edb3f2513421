"""The chart parser: CKY with adaptive supertagging, over the cells that two labellers leave open."""

from dataclasses import dataclass

import numpy as np

from graphparse.comparison.adaptive import Builder, ForestParser, train_normal_form
from graphparse.comparison.cell_pruning import Labellers, train_labellers
from graphparse.derivations.grammar import with_derivations
from graphparse.learning.words import Words
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import ParseOptions, TrainSettings

CUTOFF = 0.98


@dataclass(frozen=True, eq=False)
class Model(ForestParser):
    labellers: Labellers

    name = "chart"
    options = ForestParser.options | {"cutoff"}

    def builder(self, words: Words, options: ParseOptions) -> Builder:
        return self.labellers.cells(words, CUTOFF if options.cutoff is None else options.cutoff).fill


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    random = np.random.default_rng(settings.seed)
    normal_form, treebank = train_normal_form(corpus, settings, random, progress)
    progress.say("training the labellers that close cells")
    return Model(normal_form, train_labellers(treebank.words, with_derivations(treebank.graphs)[1], random))
