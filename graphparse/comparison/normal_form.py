"""The normal-form model of Clark and Curran (2007): a log-linear model of the treebank's own derivations.

It is trained by stochastic gradient ascent on the conditional likelihood, over packed charts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphparse.ccg.derivation import Derivation
from graphparse.comparison.cky import Cells
from graphparse.comparison.distances import DISTANCES, landmarks_of, measure
from graphparse.comparison.front_end import FrontEnd, Treebank
from graphparse.comparison.inference import marginals, useful_edges
from graphparse.comparison.packed import (
    CATEGORY,
    END,
    FIRST,
    GOAL,
    PARENT,
    SECOND,
    START,
    STEP,
    UNARY,
    WORD,
    Forest,
    Stretch,
    forest_of,
    make_chart,
)
from graphparse.derivations.grammar import HEAD, MAX_UNARY, NONE, RESULT, RIGHT, Grammar
from graphparse.derivations.multitags import Multitags
from graphparse.errors import InputError
from graphparse.graph import Graph
from graphparse.learning.learner import Learner, table_size
from graphparse.learning.model import Linear, check_model
from graphparse.learning.templates import Events, table
from graphparse.learning.words import NOTHING, Words
from graphparse.progress import Progress
from treeconv.jit import kernel

# An edge's `step` is a lexical category, a rule instance, or a category at the root. `h` is its head word,
# `d` the head of its other child, and the last three fields count what lies between those two.
NODES = ("h", "d")
FIELDS = (*NODES, "step", *DISTANCES)
TEMPLATES = table("""
    step, step h.word, step h.tag
    step h.word d.word, step h.word d.tag, step h.tag d.word, step h.tag d.tag
    step h.word distance, step h.word punctuation, step h.word verbs
    step h.tag distance, step h.tag punctuation, step h.tag verbs
""")
RATE, DAMPING, TRUST, EPOCHS = 0.1, 1.0, 1.0, 5
TRAINING_BETAS = (0.005, 0.1)  # the second is for sentences whose chart the first overfills
NEGLIGIBLE = 0.003  # edges less likely than this are left out of the gradient


class Batch(NamedTuple):
    """Sentences that are ready to parse."""

    words: Words
    candidates: Multitags
    landmarks: np.ndarray

    @classmethod
    def of(cls, front_end: FrontEnd, graphs: Sequence[Graph], words: Words, candidates: Multitags) -> "Batch":
        return cls(words, candidates, landmarks_of(graphs, words, front_end.tagger.tags))

    def spans(self) -> list[Stretch]:
        """Each sentence, with all its categories."""
        bounds = pairwise(self.words.starts.tolist())
        return [Stretch(root + 1, stop - root - 1, self.candidates, -np.inf) for root, stop in bounds]


@dataclass(frozen=True, eq=False)
class NormalForm:
    front_end: FrontEnd
    weights: Linear
    trust: float  # the weight of the supertagger's log odds in a leaf's score

    def __post_init__(self) -> None:
        check_model(self.weights, 1, FIELDS, NODES)
        if not 0 <= self.trust < np.inf:
            raise ValueError("the supertagger's weight is out of range")

    def score(self, batch: Batch, forest: Forest) -> tuple[Events, np.ndarray]:
        """Each edge as an event, and its score."""
        events, odds = _events(batch, forest)
        return events, self.weights.score(events)[:, 0] + self.trust * odds


def _events(batch: Batch, forest: Forest) -> tuple[Events, np.ndarray]:
    values, odds = np.zeros((len(forest.edges), len(FIELDS)), np.int32), np.zeros(len(forest.edges))
    _describe(forest, batch.candidates, batch.landmarks, values, odds)
    return Events(FIELDS, values, batch.words), odds


@kernel
def _describe(
    forest: Forest, candidates: Multitags, landmarks: np.ndarray, values: np.ndarray, odds: np.ndarray
) -> None:
    """Fill in FIELDS for each edge, and the supertagger's log odds for each leaf."""
    items, edges = forest
    for edge in range(len(edges)):
        item, step, first, second = (
            edges[edge, PARENT],
            edges[edge, STEP],
            edges[edge, FIRST],
            edges[edge, SECOND],
        )
        if item == GOAL:
            item, step = first, -1 - items[first, CATEGORY]
        head, other = items[item, WORD], NOTHING
        if second != NONE:
            other = items[first, WORD] + items[second, WORD] - head
            measure(landmarks, head, other, values, edge)
        elif first == NONE:
            for candidate in range(candidates.starts[head], candidates.starts[head + 1]):
                if candidates.categories[candidate] == step:
                    odds[edge] = candidates.odds[candidate]
        values[edge, 0], values[edge, 1], values[edge, 2] = head, other, step


def gold_forest(grammar: Grammar, derivation: Derivation, first: int) -> Forest | None:
    """The forest of one derivation, whose first word is the node `first`. None if no chart could hold it."""
    items, edges, words = [[NONE] * 6], [], 0
    stack: list[int] = []
    for step in grammar.steps(derivation):
        if step < grammar.lexical:
            children, words = [], words + 1
            items.append([step, first + words - 1, words - 1, words, 0, GOAL])
        else:
            rule = grammar.rules[step - grammar.lexical].tolist()
            count = 1 if rule[RIGHT] == NONE else 2
            children, stack = stack[-count:], stack[:-count]
            left, right = items[children[0]], items[children[-1]]
            unary = left[UNARY] + 1 if count == 1 else 0
            items.append(
                [rule[RESULT], (left, right)[rule[HEAD]][WORD], left[START], right[END], unary, GOAL]
            )
        stack.append(len(items) - 1)
        edges.append([stack[-1], step, *children, NONE, NONE][:4])
    if len(stack) > 1 or any(item[UNARY] > MAX_UNARY for item in items):
        return None
    return Forest(np.array(items, np.int32), np.array([*edges, [GOAL, NONE, stack[0], NONE]], np.int32))


def normal_form_epochs(
    front_end: FrontEnd, treebank: Treebank, epochs: int, random: np.random.Generator, progress: Progress
) -> Iterator[NormalForm]:
    """Yield the averaged model after each pass."""
    batch, chart = Batch.of(front_end, *treebank), make_chart(front_end.grammar)
    examples, cells = _examples(front_end.grammar, treebank, batch, progress), Cells.all_open(batch.words)
    learner = Learner(TEMPLATES, 1, table_size(len(batch.words.nodes), 32, 1 << 24), RATE, DAMPING)
    model = NormalForm(front_end, learner.model, TRUST)
    for epoch in range(1, epochs + 1):
        for number in progress.bar(random.permutation(len(examples)).tolist(), f"epoch {epoch}"):
            span, gold = examples[number]
            if any(cells.fill(chart, span._replace(floor=np.log(beta))) for beta in TRAINING_BETAS):
                forest = forest_of(chart)
                forest = Forest(forest.items, forest.edges.take(useful_edges(forest), axis=0))
                events, scores = model.score(batch, forest)
                chances = marginals(forest, scores)
                likely = chances > NEGLIGIBLE
                both = events._replace(values=np.concatenate((gold, events.values[likely])))
                learner.follow(both, np.concatenate((np.ones(len(gold)), -chances[likely])))
        yield replace(model, weights=learner.averaged())


def _examples(
    grammar: Grammar, treebank: Treebank, batch: Batch, progress: Progress
) -> list[tuple[Stretch, np.ndarray]]:
    """Each usable sentence, with its gold categories above any floor, and the events of its gold edges."""
    starts, categories, odds = batch.candidates
    examples, wanted, raised = [], np.full(len(batch.words.root), NONE), odds.copy()
    for graph, span in zip(treebank.graphs, batch.spans(), strict=True):
        if graph.derivation and (gold := gold_forest(grammar, graph.derivation, span.first)):
            wanted[span.first : span.first + span.length] = gold.edges[gold.edges[:, FIRST] == NONE, STEP]
            span = span._replace(candidates=Multitags(starts, categories, raised))
            examples.append((span, _events(batch, gold)[0].values))
    if not examples:
        raise InputError("no training sentence has a derivation that spans it")
    raised[categories == np.repeat(wanted, np.diff(starts))] = 0
    skipped = len(treebank.graphs) - len(examples)
    progress.say(
        f"sentences skipped for a derivation that no chart holds: {skipped:,} of {len(treebank.graphs):,}"
    )
    return examples
