"""The factorization parser from end to end: tag, prune, score, decode and label."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from graphparse.decoding.problem import Solution
from graphparse.errors import SettingsError
from graphparse.factors.arcs import gold_keys
from graphparse.factors.confidence import Calibration, arc_scores, log_odds, right_arcs
from graphparse.factors.explanation import explain
from graphparse.factors.inventory import Inventory
from graphparse.factors.labeller import MOST_CLASSES, Labeller, supertags_of, train_labeller
from graphparse.factors.learning import train_factors
from graphparse.factors.model import Factors, Scored
from graphparse.factors.pruning import ranks
from graphparse.factors.search import check_factors, search
from graphparse.graph import Graph
from graphparse.linear.classifier import Choices
from graphparse.linear.words import COLUMNS, Words
from graphparse.progress import Progress
from graphparse.selection import best_epoch, unparsed
from graphparse.settings import ParseOptions, TrainSettings
from graphparse.streaming import batches
from graphparse.syntax.trees import TreeParser, heads_of, set_heads, train_tree_parser
from graphparse.system import BATCH_WORDS, Corpus
from graphparse.tagging.supertagger import Supertagger, jackknife_supertags, train_supertagger
from graphparse.tagging.tagger import Tagger, epochs_for, train_tagger

FOLDS = 5


class Analysis(NamedTuple):
    """All that was worked out for a batch."""

    words: Words
    scored: Scored
    solution: Solution
    categories: Choices | None
    labels: Choices | None


@dataclass(frozen=True, eq=False)
class Model:
    name: ClassVar[str] = "factorization"
    options: ClassVar[frozenset[str]] = frozenset(
        (
            "factors",
            "use_trees",
            "max_iterations",
            "exact",
            "time_limit",
            "probabilities",
            "explain",
            "constraints",
        )
    )

    tagger: Tagger
    supertagger: Supertagger
    trees: TreeParser | None
    factors: Factors
    labeller: Labeller
    calibration: Calibration | None = None

    def __post_init__(self) -> None:
        if self.factors.paths != (self.trees is not None):
            raise ValueError("path features need a tree parser")

    @property
    def tag_set(self) -> Sequence[str]:
        return self.tagger.tags

    def check(self, options: ParseOptions) -> None:
        check_factors(options, self.factors.names)
        if options.use_trees and not self.trees:
            raise SettingsError("use_trees needs a model that was trained with syntax features")

    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        analysis = self.analyse(graphs, options)
        chances = (
            self.calibration(_evidence(analysis)) if options.probabilities and self.calibration else None
        )
        self._write(
            graphs, analysis, chances, self._explain(graphs, analysis, options) if options.explain else None
        )

    def read(self, graphs: Sequence[Graph], use_trees: bool = False) -> Words:
        """Make a batch's table, with every column that the factors see."""
        words = self.tagger.read(graphs)
        self.supertagger.apply(words)
        if self.trees:
            set_heads(
                words,
                heads_of(words, [g.tree or () for g in graphs]) if use_trees else self.trees.heads(words),
            )
        return words

    def analyse(self, graphs: Sequence[Graph], options: ParseOptions) -> Analysis:
        words = self.read(graphs, options.use_trees)
        scored = self.factors.score(words, graphs)
        problem = scored.problem
        solution = search(problem, scored.scores, self.factors.names, options)
        labelled = self.labeller.label(
            words, problem.predicate[solution.arcs], problem.argument[solution.arcs]
        )
        return Analysis(words, scored, solution, *labelled)

    def calibrated(self, dev: list[Graph]) -> "Model":
        evidence, right = [], []
        for gold in batches(dev, BATCH_WORDS):
            found = unparsed(gold)
            analysis = self.analyse(found, ParseOptions())
            self._write(found, analysis)
            evidence.append(_evidence(analysis))
            right.append(right_arcs(analysis.scored.problem, analysis.solution, gold, found))
        return replace(self, calibration=Calibration.fit(np.concatenate(evidence), np.concatenate(right)))

    def _write(self, graphs: list[Graph], analysis: Analysis, *optional: Any) -> None:
        categories, labels = (choices and choices.best for choices in (analysis.categories, analysis.labels))
        self.labeller.inventory.write(
            graphs, analysis.scored.problem, analysis.solution, categories, labels, *optional
        )

    def _explain(
        self, graphs: list[Graph], analysis: Analysis, options: ParseOptions
    ) -> list[dict[str, Any]]:
        forms = [word for graph in graphs for word in ("", *graph.words)]
        coarse = {
            number: tag[:2] for tag, number in reversed([*zip(self.tag_set, self.tagger.coarse, strict=True)])
        }
        names = {"tag": self.tag_set, "coarse": [coarse[number] for number in sorted(coarse)]}
        names |= dict.fromkeys(("supertag", "runner_up"), self.supertagger.supertags)
        active = options.factors or self.factors.names
        return explain(self.factors, active, analysis.scored, analysis.solution, forms, names)


def _evidence(analysis: Analysis) -> np.ndarray:
    """What speaks for each chosen arc, as [arcs, kinds]. A stored calibration depends on this order."""
    words, (candidates, problem, _, scores), solution, categories, labels = analysis
    total = arc_scores(problem, scores).sum(axis=0).astype(np.float32)
    kinds = [candidates.odds, total, np.tanh(total / 2)]
    for ends in (problem.predicate, problem.argument):
        strongest_refused = ranks(ends, np.where(solution.arcs, np.float32(-8), total), len(words.root))[1]
        kinds += [np.maximum(strongest_refused, -8), np.minimum(words["certainty"][ends], 4)]
    kinds = [kind[solution.arcs] for kind in kinds]
    predicate = problem.predicate[solution.arcs]
    if categories:
        sureness = np.zeros(len(words.root))
        sureness[words.nodes] = log_odds(categories.probability)
        kinds += [
            sureness[predicate],
            np.tanh(sureness[predicate] / 3),
            sureness[problem.argument[solution.arcs]],
        ]
    if labels:
        kinds += [log_odds(labels.probability)]
    return np.column_stack(kinds).astype(np.float64)


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    """Train each stage on the jackknifed output of those before it."""
    graphs, random = corpus.train, np.random.default_rng(settings.seed)
    progress.say("training the tagger")
    tagger, words = train_tagger(graphs, corpus.tagged, FOLDS, random, corpus.clusters)
    progress.say("training the supertagger")
    inventory = Inventory.of(graphs, MOST_CLASSES)
    supertagger = _train_supertagger(words, *supertags_of(graphs, inventory), random)
    trees = None
    if settings.syntax != "none":
        progress.say("training the tree parser")
        trees = train_tree_parser(graphs, words, settings, random, progress)
    progress.say("training the labeller, the pruner and the factors")
    gold = gold_keys(words.starts, graphs)
    labeller = train_labeller(graphs, words, gold, inventory, random)
    epochs = settings.epochs or epochs_for(len(words.nodes)) + 2
    stages = train_factors(words, gold, settings, epochs, FOLDS, random, progress)
    models = (Model(tagger, supertagger, trees, factors, labeller) for factors in stages)
    return best_epoch(models, corpus.dev, progress).calibrated(corpus.dev)


def _train_supertagger(
    words: Words, supertags: tuple[str, ...], gold: np.ndarray, random: np.random.Generator
) -> Supertagger:
    """Train, and leave jackknifed supertags in `words`."""
    columns = np.array([COLUMNS[name] for name in ("supertag", "runner_up", "certainty")])
    noisy = np.empty((len(gold), len(columns)), np.int32)
    for partial, held_out in jackknife_supertags(words, supertags, gold, FOLDS, random):
        some = words.take(held_out)
        partial.apply(some)
        noisy[words.word_indices(held_out)] = some.table[np.ix_(some.nodes, columns)]
    supertagger = train_supertagger(words, supertags, gold, random)
    words.table[np.ix_(words.nodes, columns)] = noisy
    return supertagger
