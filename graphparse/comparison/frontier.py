"""The frontier parser of Merity and Curran (2011), and the training of its pruner.

The pruner is a perceptron that learns which partial derivations the unpruned parser ends up using.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from graphparse.ccg.category import is_type_raised, parse_leniently
from graphparse.ccg.combinators import Kind, explain
from graphparse.comparison.adaptive import Builder, ForestParser, Search, train_normal_form
from graphparse.comparison.front_end import Treebank
from graphparse.comparison.normal_form import Batch, NormalForm
from graphparse.comparison.packed import GOAL, MAX_EDGES, PARENT, is_spanning, make_chart
from graphparse.comparison.stack import CONTEXT_FIELDS, FIELDS, NODES, FrontierPruner, fill_stack
from graphparse.derivations.grammar import HEAD, NONE, Grammar
from graphparse.graph import Graph
from graphparse.learning.learner import Learner, table_size
from graphparse.learning.model import Linear, Weigher, check_model
from graphparse.learning.templates import Events, table
from graphparse.learning.words import Words
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.selection import unparsed
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import ParseOptions, TrainSettings

TEMPLATES = table("""
    kind, category, category kind, step, category h.word, category h.tag
    odds, step first-1.tag, step last+1.tag  # not in the paper
""")
CONTEXT_TEMPLATES = table("side category neighbour")
RATE, DAMPING, EPOCHS, MARGIN = 0.1, 1.0, 3, 1.0
WEIGHT = 100.0  # of a marked edge: about one in so many is, and unweighted, the perceptron rejects them all
RECALL = 0.998  # the share of dev's marked set that the model's own threshold keeps


@dataclass(frozen=True, eq=False)
class Model(ForestParser):
    own: Linear
    context: Linear
    threshold: float

    name = "frontier"
    options = ForestParser.options | {"threshold"}

    def __post_init__(self) -> None:
        check_model(self.own, 1, FIELDS, NODES)
        check_model(self.context, 1, CONTEXT_FIELDS, ())
        if not np.isfinite(self.threshold):
            raise ValueError("the threshold is not a number")

    @cached_property
    def kinds(self) -> np.ndarray:
        return _kinds(self.normal_form.front_end.grammar)

    def builder(self, words: Words, options: ParseOptions) -> Builder:
        threshold = self.threshold if options.threshold is None else options.threshold
        return (
            fill_stack if threshold == -np.inf else partial(fill_stack, pruner=self.pruner(words, threshold))
        )

    def pruner(self, words: Words, threshold: float) -> FrontierPruner:
        own, context = Weigher.of(self.own, FIELDS, words), Weigher.of(self.context, CONTEXT_FIELDS, words)
        rows = MAX_EDGES + 1
        events, contexts = (
            np.empty((rows, len(FIELDS)), np.int32),
            np.empty((2 * rows, len(CONTEXT_FIELDS)), np.int32),
        )
        return FrontierPruner(
            float(threshold), own, context, self.kinds, events, contexts, np.empty(rows, np.float32)
        )


def _kinds(grammar: Grammar) -> np.ndarray:
    """Number the steps as leaves, type changes, type-raising, or by their combinator and its direction."""
    categories, kinds = [parse_leniently(name) for name in grammar.categories], [0] * grammar.lexical
    for left, right, result in grammar.rules[:, :HEAD].tolist():
        if right == NONE:
            kinds.append(1 + is_type_raised(categories[result]))
        else:
            rule = explain(categories[left], categories[right], categories[result])
            kinds.append(3 + 2 * list(Kind).index(rule.kind) + rule.primary)
    return np.array(kinds, np.int32)


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    random = np.random.default_rng(settings.seed)
    normal_form, treebank = train_normal_form(corpus, settings, random, progress)
    model = _train_pruner(normal_form, treebank, random, progress)
    return replace(model, threshold=_choose_threshold(model, corpus.dev, progress))


def _marked(model: Model, batch: Batch, order: list[int]) -> Iterator[tuple[FrontierPruner, np.ndarray]]:
    """Parse sentences, scoring every edge and pruning none. Yield the record, and which edges were used."""
    pruner, spans = model.pruner(batch.words, -np.inf), batch.spans()
    chart = make_chart(model.normal_form.front_end.grammar)
    search = Search(model.normal_form, batch, chart, partial(fill_stack, pruner=pruner))
    for sentence in order:
        if (forest := search.forest(spans[sentence])) and is_spanning(forest):
            marked = np.zeros(np.count_nonzero(forest.edges[:, PARENT] != GOAL), bool)
            marked[search.best(forest)] = True
            yield pruner, marked


def _train_pruner(
    normal_form: NormalForm, treebank: Treebank, random: np.random.Generator, progress: Progress
) -> Model:
    words, batch = treebank.words, Batch.of(normal_form.front_end, *treebank)
    own = Learner(TEMPLATES, 1, table_size(len(words.nodes), 8, 1 << 22), RATE, DAMPING)
    context = Learner(CONTEXT_TEMPLATES, 1, table_size(len(words.nodes), 2, 1 << 20), RATE, DAMPING)
    model = Model(normal_form, own.model, context.model, 0.0)
    for epoch in range(1, EPOCHS + 1):
        progress.say(f"frontier pruner: pass {epoch} of {EPOCHS}")
        for record, marked in _marked(model, batch, random.permutation(len(words)).tolist()):
            wrong = np.flatnonzero(np.where(marked, 1, -1) * record.scores[: len(marked)] <= MARGIN)
            changes = np.where(marked[wrong], WEIGHT, -1.0)
            own.follow(Events(FIELDS, record.events[wrong], words), changes)
            pairs = record.contexts.reshape(-1, 2, len(CONTEXT_FIELDS))[wrong].reshape(
                -1, len(CONTEXT_FIELDS)
            )
            context.follow(Events(CONTEXT_FIELDS, pairs, words), np.repeat(changes, 2))
    return replace(model, own=own.averaged(), context=context.averaged())


def _choose_threshold(model: Model, dev: list[Graph], progress: Progress) -> float:
    """One lost edge can cost a whole analysis, so the threshold favours recall over precision."""
    scores: list[float] = []
    for graphs in batches(unparsed(dev), BATCH_WORDS):
        for record, marked in _marked(
            model, model.search(graphs, ParseOptions()).batch, [*range(len(graphs))]
        ):
            scores += record.scores[: len(marked)][marked].tolist()
    threshold = round(float(np.quantile(scores or [-MARGIN], 1 - RECALL, method="lower")) - 0.01, 2)
    progress.say(f"frontier pruner: the threshold {threshold:g} keeps {RECALL:.1%} of the edges used on dev")
    return threshold
