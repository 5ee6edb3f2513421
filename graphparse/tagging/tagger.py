"""The part-of-speech tagger: maximum entropy, from left to right."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graphparse.graph import Graph
from graphparse.learning.classifier import classify, fit
from graphparse.learning.folds import folds
from graphparse.learning.learner import Learner, epochs_for, table_size
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events, table
from graphparse.learning.words import Words
from graphparse.tagging.lexicon import Lexicon

TEMPLATES = table("""
    w.form, w.word, w.stem, w.prefix1, w.prefix3, w.suffix1, w.suffix2, w.suffix3, w.suffix4, w.shape
    w.usual, w+1.usual, w+2.usual, w.usual w+1.usual, w-1.tag w.usual, w-1.tag w.usual w+1.usual
    w+1.usual w+2.usual, w.word w+1.usual, w-2.tag w-1.tag w.usual
    w-1.tag, w-2.tag w-1.tag, w-1.tag w.word, w-1.tag w.suffix2, w-1.tag w.shape, w-3.tag w.usual
    w-1.word, w-2.word, w+1.word, w+2.word, w-1.word w.word, w.word w+1.word
    w+1.suffix3, w-1.shape w.shape w+1.shape
    w.cluster, w.family, w+1.cluster, w-1.tag w.family
""")
RATE, DAMPING = 0.2, 0.05
UNTAGGED = "_"
COARSE_TAGS = 24  # the rarer ones share the last


@dataclass(frozen=True, eq=False)
class Tagger:
    """Fills the lexical columns, `tag` and `coarse`. A coarse tag is a tag's first two characters."""

    tags: tuple[str, ...]
    coarse: np.ndarray  # int32[tags]: each tag's coarse tag, the commonest being 0
    lexicon: Lexicon
    model: Linear

    def __post_init__(self) -> None:
        fits = self.coarse.shape == (self.model.width,) == (len(self.tags),)
        if not fits or ((self.coarse < 0) | (self.coarse >= COARSE_TAGS)).any():
            raise ValueError("the tagger does not fit its tags")

    @cached_property
    def index(self) -> dict[str, int]:
        return {tag: number for number, tag in enumerate(self.tags)}

    def read(self, graphs: Sequence[Graph]) -> Words:
        """Make the table of a batch. Tags that are missing or unknown are predicted, and set if missing."""
        words, index = Words.of([graph.words for graph in graphs]), self.index
        self.lexicon.apply(words)
        if any(graph.tags for graph in graphs):
            given = (tag for graph in graphs for tag in graph.tags or [""] * len(graph.words))
            tags = np.array([index.get(tag, -1) for tag in given])
            if (tags < 0).any():
                tags = np.where(tags < 0, self.predict(words), tags)
        else:
            tags = self.predict(words)
        if self.tags != (UNTAGGED,) and not all(graph.tags for graph in graphs):
            for graph, names in zip(graphs, words.split(names_of(self.tags, tags)), strict=True):
                graph.tags = graph.tags or names
        self.assign(words, tags)
        return words

    def predict(self, words: Words) -> np.ndarray:
        return classify(self.model, Events.of(words, w=words.nodes), "tag").best

    def assign(self, words: Words, tags: np.ndarray) -> None:
        words["tag"], words["coarse"] = tags, self.coarse.take(tags)


def names_of(names: Sequence[str | None], classes: np.ndarray) -> list:
    return [names[number] for number in classes.tolist()]


def train_tagger(
    graphs: Sequence[Graph],
    extra: Sequence[Graph],
    fold_count: int,
    random: np.random.Generator,
    clusters: dict[str, tuple[int, int]] | None = None,
) -> tuple[Tagger, Words]:
    """Train on both sets of sentences. Also return the table of `graphs`, with jackknifed tags."""
    own = {tuple(graph.words) for graph in graphs}
    sentences = [*graphs, *(graph for graph in extra if graph.tags and tuple(graph.words) not in own)]
    given = [tag for graph in sentences for tag in graph.tags or [UNTAGGED] * len(graph.words)]
    counts = Counter(tag for tag in given if tag != UNTAGGED) or Counter([UNTAGGED])
    tags = tuple(tag for tag, _ in counts.most_common())
    index = {tag: number for number, tag in enumerate(tags)}
    gold = np.array([index.get(tag, -1) for tag in given], np.int32)
    everything, others = (
        Words.of([graph.words for graph in sentences]),
        np.arange(len(graphs), len(sentences)),
    )

    def train_on(chosen: np.ndarray) -> Tagger:
        words, answers = everything.take(chosen), gold[everything.word_indices(chosen)]
        lexicon = Lexicon.of(words, answers, clusters or {})
        lexicon.apply(words)
        learner = Learner(TEMPLATES, len(tags), table_size(len(answers), 16, 2_000_000), RATE, DAMPING)
        model = fit(
            learner, Events.of(words, w=words.nodes), answers, epochs_for(len(answers)), random, "tag"
        )
        return Tagger(tags, _coarse_tags(counts), lexicon, model)

    tagger, words = train_on(np.arange(len(sentences))), everything.take(np.arange(len(graphs)))
    noisy = np.empty(len(words.nodes), np.int32)
    for rest, held_out in folds(len(graphs), fold_count):
        partial, part = train_on(np.concatenate((rest, others))), words.take(held_out)
        partial.lexicon.apply(part)
        noisy[words.word_indices(held_out)] = partial.predict(part)
    tagger.lexicon.apply(words)
    tagger.assign(words, noisy)
    return tagger, words


def _coarse_tags(counts: Counter[str]) -> np.ndarray:
    totals: Counter[str] = Counter()
    for tag, count in counts.items():
        totals[tag[:2]] += count
    ranks = {coarse: rank for rank, (coarse, _) in enumerate(totals.most_common())}
    return np.array([min(ranks[tag[:2]], COARSE_TAGS - 1) for tag, _ in counts.most_common()], np.int32)
