"""The linear scorer: taggers, an optional tree parser, a pruner, the factors and a labeller."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, cast

import numpy as np

from graphparse.decoding.problem import AC, PC, TA, Problem, Solution, parts_of
from graphparse.derivations.grammar import Grammar
from graphparse.errors import SettingsError
from graphparse.factorization.arcs import Candidates, gold_keys
from graphparse.factorization.confidence import Calibration, arc_scores, log_odds
from graphparse.factorization.constraints import Constraints
from graphparse.factorization.derivations import Agreement
from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.linear.explanation import heaviest_features
from graphparse.factorization.linear.factors import Factors
from graphparse.factorization.linear.features import features_for
from graphparse.factorization.linear.labeller import MOST_CLASSES, Labeller, supertags_of, train_labeller
from graphparse.factorization.linear.migration import from_format_1
from graphparse.factorization.linear.perceptron import train_factors
from graphparse.factorization.linear.pruning import ranks
from graphparse.factorization.linear.scoring import by_event
from graphparse.factorization.linear.syntax.trees import TreeParser, heads_of, set_heads, train_tree_parser
from graphparse.factorization.pipeline import Pipeline
from graphparse.factorization.scorer import Scored, grammar_of
from graphparse.graph import Graph
from graphparse.learning.learner import epochs_for
from graphparse.learning.words import COLUMNS, Words
from graphparse.models.selection import best_epoch
from graphparse.models.storage import Migration
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import FACTORS, ParseOptions, TrainSettings
from graphparse.tagging.supertagger import Supertagger, jackknife_supertags, train_supertagger
from graphparse.tagging.tagger import Tagger, train_tagger

FOLDS = 5
DENSE_PARTS = 500_000


@dataclass(frozen=True, eq=False)
class Model(Pipeline):
    name: ClassVar[str] = "factorization"
    options: ClassVar[frozenset[str]] = Pipeline.options | {"use_trees", "explain"}
    agreement: ClassVar[Agreement] = Agreement(odds=0.2, factors=0.15, decoded=0.5, stray=4.0)
    migrations: ClassVar[dict[int, Migration]] = {1: from_format_1}

    tagger: Tagger
    supertagger: Supertagger | None
    trees: TreeParser | None
    factors: Factors
    labeller: Labeller
    grammar: Grammar | None
    calibration: Calibration | None = None  # until dev has set it

    def __post_init__(self) -> None:
        if self.factors.paths != (self.trees is not None):
            raise ValueError("path features need a tree parser")
        if self.calibration:
            self.calibration.check(7 + 3 * bool(self.classes.categories) + bool(self.classes.labels))

    @property
    def tag_set(self) -> Sequence[str]:
        return self.tagger.tags

    @property
    def trained_factors(self) -> Sequence[str]:
        return self.factors.names

    @property
    def order(self) -> int:
        return self.factors.order

    @property
    def classes(self) -> Inventory:
        return self.labeller.inventory

    @property
    def scores_categories(self) -> bool:
        return bool(self.supertagger and self.classes.categories)

    def check(self, options: ParseOptions) -> None:
        super().check(options)
        if options.use_trees and not self.trees:
            raise SettingsError("use_trees needs a model that was trained with syntax features")

    def category_opinions(self, scored: Scored, solution: Solution) -> np.ndarray:
        """The supertagger sees only a window and the labeller the decoded graph, so each has half the say."""
        reading, problem = cast(LinearReading, scored.reading), scored.problem
        arcs = problem.predicate[solution.arcs], problem.argument[solution.arcs]
        reading.label(scored, solution)
        return (reading.category_scores() + self.labeller.category_scores(reading.words, *arcs)) / 2

    def table(self, graphs: Sequence[Graph], use_trees: bool = False) -> Words:
        """Fill every column that the factors see, in the order that `learning.words` states."""
        words = self.tagger.read(graphs)
        if self.supertagger:
            self.supertagger.apply(words)
        else:
            _tags_for_supertags(words)
        if self.trees:
            given = heads_of(words, [graph.tree or () for graph in graphs]) if use_trees else None
            set_heads(words, self.trees.heads(words) if given is None else given)
        return words

    def read(self, graphs: Sequence[Graph], use_trees: bool = False) -> Iterator["LinearReading"]:
        for members in [range(len(graphs))] if self.factors.pruner else _dense_batches(graphs):
            some = graphs[members.start : members.stop]
            words = self.table(some, use_trees)
            yield LinearReading(self, some, words, members, words.starts, self.factors.candidates(words))


class LinearReading(NamedTuple):
    model: Model
    graphs: Sequence[Graph]
    words: Words
    members: Sequence[int]
    starts: np.ndarray
    candidates: Candidates
    constraints: Constraints | None = None

    def within(self, constraints: Constraints) -> "LinearReading":
        return self._replace(constraints=constraints)

    def score(self, problem: Problem, factors: Sequence[int], deriving: bool = False) -> Scored:
        return Scored(self, problem, self.model.factors.score(self.words, self.candidates, problem))

    def label(self, scored: Scored, solution: Solution) -> Labelling:
        problem, chosen = scored.problem, solution.arcs
        allowed = self.constraints.allowed(problem, chosen) if self.constraints else None
        if allowed:
            allowed = allowed._replace(labels=allowed.labels[chosen])
        return self.model.labeller.label(
            self.words, problem.predicate[chosen], problem.argument[chosen], allowed
        )

    def category_scores(self) -> np.ndarray:
        assert self.model.supertagger is not None  # a model without one has no grammar
        return self.model.supertagger.scores(self.words)

    def evidence(self, scored: Scored, solution: Solution, labelling: Labelling) -> np.ndarray:
        words, (_, problem, scores, _), odds = self.words, scored, self.candidates.odds
        if len(odds) < len(problem.predicate):
            odds = self.model.factors.pruning.weigh(words, problem.predicate, problem.argument).odds
        total = arc_scores(problem, scores).sum(axis=0).astype(np.float32)
        kinds = [odds, total, np.tanh(total / 2)]
        for ends in (problem.predicate, problem.argument):
            strongest_refused = ranks(ends, np.where(solution.arcs, np.float32(-8), total), len(words.root))[
                1
            ]
            kinds += [np.maximum(strongest_refused, -8), np.minimum(words["certainty"][ends], 4)]
        kinds = [kind[solution.arcs] for kind in kinds]
        if self.model.classes.categories:
            sureness = log_odds(labelling.category_chances).astype(np.float64)
            predicate, argument = (
                sureness[ends[solution.arcs]] for ends in (problem.predicate, problem.argument)
            )
            kinds += [predicate, np.tanh(predicate / 3), argument]
        if self.model.classes.labels:
            kinds += [log_odds(labelling.label_chances)]
        return np.column_stack(kinds).astype(np.float64)

    def explain(self, scored: Scored, solution: Solution, active: Sequence[str]) -> list[list[Any]]:
        tagger, factors, problem = self.model.tagger, self.model.factors, scored.problem
        forms = [word for graph in self.graphs for word in ("", *graph.words)]
        coarse = {
            number: tag[:2] for tag, number in reversed([*zip(tagger.tags, tagger.coarse, strict=True)])
        }
        names = {"tag": tagger.tags, "coarse": [coarse[number] for number in sorted(coarse)]}
        if self.model.supertagger:
            names |= dict.fromkeys(("supertag", "runner_up"), self.model.supertagger.supertags)
        counted = np.array(factors.weights) * [name in active for name in FACTORS]
        chosen = np.flatnonzero(solution.arcs)
        outputs = by_event(parts_of(problem, solution), problem)["arcs"][chosen] * counted[[PC, AC, TA, TA]]
        events = factors.scorer.events(self.words, self.candidates, problem, factors.paths)["arcs"]
        return heaviest_features(factors, events.take(chosen), outputs, forms, names)


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    """Train each stage on the jackknifed output of those before it."""
    graphs, random = corpus.train, np.random.default_rng(settings.seed)
    features = features_for(settings)
    progress.say("training the tagger")
    tagger, words = train_tagger(graphs, corpus.tagged, FOLDS, random, corpus.clusters)
    inventory = Inventory.of(graphs, MOST_CLASSES)
    supertagger = trees = None
    if settings.supertags:
        progress.say("training the supertagger")
        supertagger = _train_supertagger(words, *supertags_of(graphs, inventory), random)
    else:
        _tags_for_supertags(words)
    if settings.syntax != "none":
        progress.say("training the tree parser")
        trees = train_tree_parser(graphs, words, settings, random, progress)
    progress.say("training the labeller, the pruner and the factors")
    gold = gold_keys(words.starts, graphs)
    labeller = train_labeller(graphs, words, gold, inventory, random)
    epochs = settings.epochs or epochs_for(len(words.nodes)) + 2
    stages = train_factors(words, gold, settings, features, epochs, FOLDS, random, progress)
    grammar = grammar_of(graphs) if supertagger else None
    models = (Model(tagger, supertagger, trees, factors, labeller, grammar) for factors in stages)
    return best_epoch(models, corpus.dev, progress).calibrated(corpus.dev)


def _tags_for_supertags(words: Words) -> None:
    """With no supertagger, whatever would read a word's supertag reads its tag."""
    words["supertag"] = words["tag"][words.nodes]


def _dense_batches(graphs: Sequence[Graph]) -> Iterator[range]:
    """With no learned pruner, a sentence has about as many parts as the cube of its length."""
    first = parts = 0
    for number, graph in enumerate(graphs, 1):
        parts += len(graph.words) ** 3
        if parts >= DENSE_PARTS or number == len(graphs):
            yield range(first, number)
            first, parts = number, 0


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
