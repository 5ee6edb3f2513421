"""What `chart` and `frontier` share: parsing with adaptive supertagging, and training their common model.

A sentence is first tried with a few categories for each word, and then with more until it has a spanning
analysis (Clark and Curran 2004). The two parsers differ only in how they build a forest.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from graphparse.comparison.cky import Cells
from graphparse.comparison.front_end import OPTIONS, Treebank, train_front_end
from graphparse.comparison.inference import best_edges, useful_edges
from graphparse.comparison.nbest import best_derivations
from graphparse.comparison.normal_form import EPOCHS, Batch, NormalForm, normal_form_epochs
from graphparse.comparison.packed import (
    END,
    PARENT,
    START,
    STEP,
    Chart,
    Forest,
    Stretch,
    forest_of,
    is_spanning,
    make_chart,
)
from graphparse.derivations.constraints import allowed_roots, check_roots
from graphparse.derivations.output import Analysis, set_analyses
from graphparse.errors import SettingsError
from graphparse.graph import Graph
from graphparse.learning.words import Words
from graphparse.models.selection import best_epoch
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import ParseOptions, TrainSettings

BETAS = (0.075, 0.03, 0.01, 0.005, 0.001)

Builder = Callable[[Chart, Stretch], bool]  # fills the chart, and says whether the forest fits


@dataclass(frozen=True)
class Search:
    """Parses the sentences of one batch. It has buffers, so threads don't share one."""

    model: NormalForm
    batch: Batch
    chart: Chart
    build: Builder
    beta: float = BETAS[0]  # the first to try
    rooted: bool = False  # whether the chart's roots are the user's, so that no other tree may span the words

    def ranked(self, span: Stretch, count: int = 1) -> list[tuple[float, list[int]]]:
        """The scores and steps of the best derivations, or else of the best fragments alone.

        A span that always overfills the chart is parsed in halves.
        """
        if forest := self.forest(span):
            _, forest, scores = self._scored(forest)
            if self.rooted and span.length > 1 and not is_spanning(forest):
                made = forest.items[forest.edges[:, PARENT]]
                scores = np.where(made[:, END] - made[:, START] == span.length, -np.inf, scores)
            return [
                (score, forest.edges[edges, STEP].tolist())
                for score, edges in best_derivations(forest, scores, count)
            ]
        half = span.length // 2
        rest = span._replace(first=span.first + half, length=span.length - half)
        (score, steps), (more, later) = self.ranked(span._replace(length=half))[0], self.ranked(rest)[0]
        return [(score + more, steps + later)]

    def forest(self, span: Stretch) -> Forest | None:
        """The first forest with a spanning analysis, or else the largest that fits, if any does."""
        for beta in (self.beta, *(beta for beta in BETAS if beta < self.beta)):
            if not self._fill(span, beta):
                fewer = sorted(other for other in {*BETAS, self.beta, 1.0} if other > beta)
                return forest_of(self.chart) if any(self._fill(span, other) for other in fewer) else None
            if is_spanning(forest_of(self.chart)):
                break
        return forest_of(self.chart)

    def _fill(self, span: Stretch, beta: float) -> bool:
        return self.build(self.chart, span._replace(floor=math.log(beta)))

    def best(self, forest: Forest) -> np.ndarray:
        """The numbers of the edges to output, in post-order."""
        kept, forest, scores = self._scored(forest)
        return kept[best_edges(forest, scores)]

    def _scored(self, forest: Forest) -> tuple[np.ndarray, Forest, np.ndarray]:
        """The numbers of the edges that an output may have, the forest of those, and their scores."""
        kept = useful_edges(forest) if is_spanning(forest) else np.arange(len(forest.edges))
        forest = Forest(forest.items, forest.edges.take(kept, axis=0))
        return kept, forest, self.model.score(self.batch, forest)[1]


@dataclass(frozen=True, eq=False)
class ForestParser:
    """By itself, this is CKY with no pruning."""

    normal_form: NormalForm

    name = "chart"
    options: ClassVar[frozenset[str]] = OPTIONS | {"roots"}

    @property
    def tag_set(self) -> Sequence[str]:
        return self.normal_form.front_end.tagger.tags

    def check(self, options: ParseOptions) -> None:
        check_roots(self.normal_form.front_end.grammar, options.roots or ())

    def builder(self, words: Words, options: ParseOptions) -> Builder:
        return Cells.all_open(words).fill

    def search(self, graphs: Sequence[Graph], options: ParseOptions) -> Search:
        front_end, first = self.normal_form.front_end, options.beta or BETAS[0]
        batch = Batch.of(front_end, graphs, *front_end.read(graphs, min(first, *BETAS), options))
        chart = make_chart(front_end.grammar)
        if options.roots:
            chart = chart._replace(roots=allowed_roots(front_end.grammar, options.roots).astype(np.int32))
        return Search(
            self.normal_form, batch, chart, self.builder(batch.words, options), first, bool(options.roots)
        )

    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        if graphs:
            search, grammar = self.search(graphs, options), self.normal_form.front_end.grammar
            for graph, span in zip(graphs, search.batch.spans(), strict=True):
                found = search.ranked(span, options.nbest or 1)
                ranked = [
                    Analysis.of(graph.words, score, grammar.derivation(steps)) for score, steps in found
                ]
                set_analyses(graph, ranked, bool(options.nbest))


def train_normal_form(
    corpus: Corpus, settings: TrainSettings, random: np.random.Generator, progress: Progress
) -> tuple[NormalForm, Treebank]:
    """One corpus and seed give both parsers the same model."""
    if settings.beam is not None:
        raise SettingsError(f"the {settings.system} parser has no beam")
    front_end, treebank = train_front_end(corpus, random, progress)
    models = normal_form_epochs(front_end, treebank, settings.epochs or EPOCHS, random, progress)
    return best_epoch(map(ForestParser, models), corpus.dev, progress).normal_form, treebank
