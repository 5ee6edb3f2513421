"""Labelling a decoded graph, with no grammar: each word's category, then each arc's slot or relation."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graphparse.factorization.constraints import Allowed, masked
from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.linear.frames import FRAME, frame_events
from graphparse.graph import Graph
from graphparse.learning.classifier import Choices, Limits, classify, fit, log_probabilities, probabilities
from graphparse.learning.learner import Learner, epochs_for, table_size
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events, table
from graphparse.learning.words import Words

# `frames` describes the fields.
CATEGORY_TEMPLATES = table("""
    w.supertag w.certainty frame, w.runner_up w.certainty frame, w.word frame, w.tag frame, w.stem w.tag
    w.tag left.coarse right.coarse last.coarse, w.supertag left.supertag, w.supertag right.supertag
    w.tag last.supertag frame, w.coarse left.category right.coarse, w.word left.coarse right.tag
    w.tag before.category frame, w.tag behind.supertag frame, w.word before.stem, w.word left.stem frame
    w.stem right.word, w.coarse before.word right.coarse, w-1.category w.tag frame, w.tag w+1.supertag frame
    w.tag last.word frame, w.coarse first.category frame
""")
SLOT_TEMPLATES = table("""
    p.category side, p.category place, p.category side a.category, p.category place a.coarse
    p.category side a.category inner.category, p.category side a.category outer.category
    p.category side a.word, side place frame a.coarse
""")
# Where some arcs are long-range: those mostly share their argument with another predicate.
RANGE_TEMPLATES = table("""
    p.category side other, p.category side before.category, p.category side behind.category
    p.category side p-1.category, p.category distance, p.category side a+1.category other
""")
RELATION_TEMPLATES = table("""
    a.word side, a.tag side, p.tag a.tag distance, p.word a.tag side, p.stem a.stem, p.tag a.word side
    a.supertag a.certainty side, a.supertag p.supertag side, a.runner_up side, a.suffix3 a.shape p.coarse side
    p.coarse a.coarse first.word, p.coarse a.coarse second.word, a.supertag first.word second.coarse
    first.word second.word, first.word first+1.word, a.supertag left.word, p.coarse a.tag first.tag second.tag
    a.supertag first.supertag, a.supertag second.word second.supertag, a.coarse side right.word
    p.coarse a.coarse side inner.word, p.coarse a.coarse side outer.word, p.tag a.coarse place inner.supertag
    p.tag a.coarse side outer.supertag, a.coarse side place frame, a.supertag p_first.word
    a.supertag outer_first.word
    a.supertag before.supertag behind.supertag other, p.supertag a.coarse other, a.supertag cousin.word other
    a-1.word a.coarse, a+1.tag a.tag side, p-1.word p.tag a.coarse side, p.tag a.supertag p-1.tag p-2.stem
""")
RATE, DAMPING = 0.2, 0.5
MOST_CLASSES = 600


@dataclass(frozen=True, eq=False)
class Labeller:
    inventory: Inventory
    categories: Linear | None
    labels: Linear | None

    def __post_init__(self) -> None:
        widths = [model.width if model else 0 for model in (self.categories, self.labels)]
        if widths != [len(self.inventory.categories), len(self.inventory.labels)]:
            raise ValueError("the labeller does not fit its inventory")

    def label(
        self, words: Words, predicate: np.ndarray, argument: np.ndarray, allowed: Allowed | None = None
    ) -> Labelling:
        """Choose for each word and each arc. A slot is always one that the predicate's category has."""
        inventory, nodes = self.inventory, len(words.root)
        of_words, of_arcs = frame_events(words, predicate, argument)
        categories, sureness = np.zeros(nodes, np.int32), np.full(nodes, 0.5, np.float32)
        words["category"] = 0  # features see the words that are yet to be labelled
        room = np.zeros(nodes, np.int32)
        if self.categories:
            limits = Limits(self._too_few_slots, of_words.values[:, FRAME] == 0)
            found = classify(self.categories, of_words, "category", limits)
            if allowed:
                _overrule(found, self.categories, of_words, allowed.categories[words.places])
                words["category"] = found.best
            categories[words.places], sureness[words.places] = found.best, found.probability
            room = inventory.slots.take(categories)
        if not self.labels:
            return Labelling(categories, np.empty(0), sureness, np.empty(0))
        limits = Limits(inventory.slots_needed, np.maximum(room.take(predicate), inventory.fewest_slots))
        labels = classify(self.labels, of_arcs, limits=limits)
        if allowed:
            _overrule(labels, self.labels, of_arcs, allowed.labels & (limits.need <= limits.room[:, None]))
        return Labelling(categories, labels.best, sureness, labels.probability)

    @cached_property
    def _too_few_slots(self) -> np.ndarray:
        """1 for each category that no predicate may have."""
        return (self.inventory.slots < self.inventory.fewest_slots).astype(np.int32)

    def category_scores(self, words: Words, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        """float32[nodes, categories]: log probabilities, for a table that it has labelled with these arcs."""
        assert self.categories is not None
        return log_probabilities(self.categories, frame_events(words, predicate, argument)[0])


def _overrule(choices: Choices, model: Linear, events: Events, allowed: np.ndarray) -> None:
    """Replace each choice that is not allowed with the best that is."""
    wrong = np.flatnonzero(~allowed[np.arange(len(allowed)), choices.best])
    if len(wrong):
        events = events.take(wrong)
        choices.best[wrong] = best = masked(model.score(events), allowed[wrong]).argmax(axis=1)
        choices.probability[wrong] = probabilities(model, events)[np.arange(len(wrong)), best]


def train_labeller(
    graphs: Sequence[Graph], words: Words, keys: np.ndarray, inventory: Inventory, random: np.random.Generator
) -> Labeller:
    """Learn to label the arcs with the given keys as the graphs do."""
    predicate, argument = np.divmod(keys, len(words.root))
    (of_words, of_arcs), count = frame_events(words, predicate, argument), len(words.nodes)
    categories = labels = None
    if inventory.categories:
        gold = inventory.gold_categories(graphs)
        learner = Learner(
            CATEGORY_TEMPLATES, len(inventory.categories), table_size(count, 20, 2_500_000), RATE, DAMPING
        )
        categories = fit(learner, of_words, gold, epochs_for(count), random, "category")
        words["category"] = gold
    if inventory.labels:
        templates = SLOT_TEMPLATES if inventory.fewest_slots else RELATION_TEMPLATES
        templates += RANGE_TEMPLATES * bool(inventory.long_range)
        size = table_size(count, *((2, 200_000) if inventory.fewest_slots else (20, 4_000_000)))
        learner = Learner(templates, len(inventory.labels), size, RATE, DAMPING)
        gold = inventory.gold_labels(graphs, words.starts, predicate, argument)
        labels = fit(learner, of_arcs, gold, epochs_for(count), random)
    return Labeller(inventory, categories, labels)


def supertags_of(graphs: Sequence[Graph], inventory: Inventory) -> tuple[tuple[str, ...], np.ndarray]:
    """The supertags and each word's class: categories, or else a sketch of the word's place in the graph."""
    if inventory.categories:
        return inventory.categories, inventory.gold_categories(graphs)
    sketches = [sketch for graph in graphs for sketch in _sketches(graph)]
    names = tuple(name for name, _ in Counter(sketches).most_common(MOST_CLASSES // 3))
    index = {name: number for number, name in enumerate(names)}
    return names, np.array([index.get(sketch, -1) for sketch in sketches], np.int32)


def _sketches(graph: Graph) -> list[str]:
    """Such as "<obj" for a word whose nearest predicate is to its left, and "*" more if it has arguments."""
    incoming = ["top" if word in graph.tops else "" for word in range(len(graph.words))]
    for arc in sorted(graph.arcs, key=lambda arc: -abs(arc.predicate - arc.argument)):
        incoming[arc.argument] = "<>"[arc.predicate > arc.argument] + (arc.label or "").partition(":")[0]
    predicates = {arc.predicate for arc in graph.arcs}
    return [sketch + "*" * (word in predicates) for word, sketch in enumerate(incoming)]
