"""Training the factors with the structured perceptron: each alone as in the paper, or all jointly."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.dual import decode, reference
from graphparse.decoding.problem import Parts, Problem, add_difference, parts_of, zero_parts
from graphparse.factorization.arcs import Candidates, problem_over
from graphparse.factorization.linear.factors import Factors
from graphparse.factorization.linear.features import Features
from graphparse.factorization.linear.pruning import Pruner, train_pruner
from graphparse.factorization.linear.scoring import ARC_OUTPUTS, PartModels, by_event
from graphparse.factorization.linear.tag_filter import NO_PRUNING, TagFilter, train_tag_filter
from graphparse.factorization.search import numbers
from graphparse.learning.folds import folds
from graphparse.learning.learner import Learner, table_size
from graphparse.learning.words import Words, ranges
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

RATE, DAMPING = 0.05, 1.0
MISSED, EXTRA = 1.25, 0.85  # the margin that each wrong arc must lose by
JOINT_ITERATIONS = 50
ATTACHED, LOOSE_COST = 0.99, 2.0  # where so many words have a predicate, as in UD, one without is an error
ALONE = 0.1  # joint training also teaches each factor alone, this much, or `--factors ac` would collapse


class Example(NamedTuple):
    """A few sentences, which make one step of learning. Gold arcs that pruning lost stay lost."""

    words: Words
    candidates: Candidates
    gold: np.ndarray  # bool[candidates]


def train_factors(
    words: Words,
    gold: np.ndarray,
    settings: TrainSettings,
    features: Features,
    epochs: int,
    fold_count: int,
    random: np.random.Generator,
    progress: Progress,
) -> Iterator[Factors]:
    """Yield the model after each epoch. `gold` holds the keys of the gold arcs."""
    used = features.used(settings)

    def train_pruning(some: Words, keys: np.ndarray) -> Pruner | TagFilter:
        if settings.pruning == "learned":
            return train_pruner(some, keys, used.of("pruner"), random)
        return train_tag_filter(some, keys) if settings.pruning == "paper" else NO_PRUNING

    pruning = train_pruning(words, gold)
    examples = list(_examples(words, gold, train_pruning, fold_count, random))
    learner = _FactorLearner(settings, used, len(words.nodes))
    attached = "ac" in settings.factors and len(np.unique(gold % len(words.root))) >= ATTACHED * len(
        words.nodes
    )
    for epoch in range(epochs):
        for index in progress.bar(random.permutation(len(examples)), f"epoch {epoch + 1}"):
            learner.learn(examples[index])
        yield Factors(
            pruning if isinstance(pruning, Pruner) else None,
            learner.averaged(),
            tuple(settings.factors),
            settings.order,
            settings.syntax != "none",
            loose_cost=LOOSE_COST * attached,
            tag_filter=pruning if isinstance(pruning, TagFilter) else None,
            features=features.available(settings).text(),
        )


def take_keys(words: Words, keys: np.ndarray, sentences: np.ndarray) -> np.ndarray:
    """The keys of some sentences, numbered as in `words.take(sentences)`."""
    nodes = len(words.root)
    roots, ends = (words.starts[at].astype(np.int64) for at in (sentences, sentences + 1))
    first, last = np.searchsorted(keys, roots * nodes), np.searchsorted(keys, ends * nodes)
    shift = np.repeat(np.cumsum(ends - roots) - ends, last - first)
    predicate, argument = np.divmod(keys[ranges(first, last)], nodes)
    return (predicate + shift) * (ends - roots).sum() + argument + shift


def _examples(
    words: Words,
    gold: np.ndarray,
    train_pruning: Callable[[Words, np.ndarray], Pruner | TagFilter],
    fold_count: int,
    random: np.random.Generator,
) -> Iterator[Example]:
    """The pruner's guesses are features, so each sentence is pruned by a pruner that has not seen it."""
    step = int(np.clip(len(words) // 500, 1, 16))
    for rest, held_out in folds(len(words), fold_count):
        pruner = train_pruning(words.take(rest), take_keys(words, gold, rest))
        for chosen in np.array_split(random.permutation(held_out), -(-len(held_out) // step)):
            few = words.take(chosen)
            candidates = pruner.prune(few)
            yield Example(
                few, candidates, np.isin(candidates.keys(len(few.root)), take_keys(words, gold, chosen))
            )


class _FactorLearner:
    def __init__(self, settings: TrainSettings, features: Features, word_count: int):
        self.settings, self.factors = settings, numbers(settings.factors)
        plans = {
            "arcs": (features.of("arcs"), 60, 8_500_000),
            **{
                factor: (features.of("windows"), 8, 1_000_000)
                for factor in settings.factors
                if factor != "ta"
            },
            "edges": (features.of("edges"), 2, 200_000),
            "siblings": (features.of("siblings"), 4, 500_000),
            "grandchildren": (features.of("grandchildren"), 8, 1_000_000),
        }
        self.learners = {
            kind: Learner(
                templates, ARC_OUTPUTS if kind == "arcs" else 1, table_size(word_count, *size), RATE, DAMPING
            )
            for kind, (templates, *size) in plans.items()
            if templates or kind == "arcs"
        }
        self.current = PartModels(**{kind: learner.model for kind, learner in self.learners.items()})

    def averaged(self) -> PartModels:
        return PartModels(**{kind: learner.averaged() for kind, learner in self.learners.items()})

    def learn(self, example: Example) -> None:
        words, candidates, gold = example
        problem = problem_over(candidates, words.starts, self.settings.order)
        events = self.current.events(words, candidates, problem, self.settings.syntax != "none")
        scores = self.current.score(events, problem)
        grandchildren = self.settings.grandchildren
        wanted = parts_of(problem, reference(problem, gold), grandchildren=grandchildren)
        groups = [([factor], ALONE if self.settings.joint else 1.0) for factor in self.factors]
        if self.settings.joint:
            groups.insert(0, (self.factors, 1.0))
        changes = zero_parts(problem, grandchildren)
        for group, weight in groups:
            found = decode(problem, _with_margin(problem, scores, wanted, group), group, JOINT_ITERATIONS)
            chosen = parts_of(problem, found, grandchildren=grandchildren)
            add_difference(changes, problem, wanted, chosen, group, weight)
        for kind, change in by_event(changes, problem).items():
            if kind in self.learners:
                self.learners[kind].follow(events[kind], change)


def _with_margin(problem: Problem, scores: Parts, wanted: Parts, factors: Sequence[int]) -> Parts:
    """Reward each mistake, so that learning goes on until the gold graph wins by a margin."""
    arcs = scores.arcs + np.where(wanted.arcs > 0, -MISSED, EXTRA)
    return scores._replace(arcs=arcs, edges=scores.edges - MISSED * wanted.edges)
