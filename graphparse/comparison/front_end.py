"""What comes before parsing: tags, and a few likely categories for each word."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graphparse.chart.grammar import Grammar, with_derivations
from graphparse.chart.multitags import Multitags
from graphparse.graph import Graph
from graphparse.learning.words import Words
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.tagging.supertagger import Supertagger, jackknife_supertags, train_supertagger
from graphparse.tagging.tagger import Tagger, train_tagger

BETA = 0.0001
FOLDS = 10
MAX_CANDIDATES = 32  # for one word, however unsure the supertagger is
CHUNK = 256  # sentences whose probabilities are in memory at once


@dataclass(frozen=True, eq=False)
class FrontEnd:
    grammar: Grammar
    tagger: Tagger
    supertagger: Supertagger

    def __post_init__(self) -> None:
        if self.supertagger.supertags != self.grammar.categories[: self.grammar.lexical]:
            raise ValueError("the supertagger does not fit the grammar")

    def read(self, graphs: Sequence[Graph], beta: float = BETA) -> tuple[Words, Multitags]:
        """Give each word the categories that are at least `beta` times as likely as its best."""
        words = self.tagger.read(graphs)
        return words, _pack(words, [_likeliest(words.nodes, self.supertagger.multitag(words, beta))])


class Treebank(NamedTuple):
    """The training sentences that have derivations, with jackknifed tags and categories."""

    graphs: list[Graph]
    words: Words
    candidates: Multitags  # each word's gold category is among them, with the odds BETA if it was added


def train_front_end(
    corpus: Corpus, random: np.random.Generator, progress: Progress
) -> tuple[FrontEnd, Treebank]:
    graphs, derivations = with_derivations(corpus.train)
    grammar = Grammar.of(derivations)
    progress.say(f"grammar: {grammar.lexical:,} lexical categories, {len(grammar.rules):,} rule instances")
    if missing := len(corpus.train) - len(graphs):
        progress.say(f"sentences left out for having no derivation: {missing:,}")
    tagger, words = train_tagger(graphs, corpus.tagged, FOLDS, random)
    supertags = grammar.categories[: grammar.lexical]
    gold = np.array([grammar.index[name] for each in derivations for name in each.categories()], np.int32)
    parts, jackknife = [], jackknife_supertags(words, supertags, gold, FOLDS, random)
    for partial, held_out in progress.bar(jackknife, "supertagger folds", FOLDS):
        for chunk in np.split(held_out, range(CHUNK, len(held_out), CHUNK)):
            chances, places = partial.multitag(words.take(chunk), BETA), words.word_indices(chunk)
            parts.append(_likeliest(words.nodes[places], chances, gold[places]))
    front_end = FrontEnd(grammar, tagger, train_supertagger(words, supertags, gold, random))
    return front_end, Treebank(graphs, words, _pack(words, parts))


def _likeliest(
    nodes: np.ndarray, chances: np.ndarray, gold: np.ndarray | None = None
) -> tuple[np.ndarray, ...]:
    """Return each candidate's node, category and odds."""
    every = np.arange(len(chances))
    ratios = chances / chances.max(axis=1, keepdims=True)
    if gold is not None:
        ratios[every, gold] = np.maximum(ratios[every, gold], BETA)
    word, category = np.nonzero(ratios)
    category = category[np.lexsort((-ratios[word, category], word))]
    kept = np.arange(len(word)) - np.searchsorted(word, word) < MAX_CANDIDATES
    if gold is not None:
        kept |= category == gold[word]
    word, category = word[kept], category[kept]
    return nodes[word], category, np.log(ratios[word, category])


def _pack(words: Words, parts: list[tuple[np.ndarray, ...]]) -> Multitags:
    """The parts may come in any order, as folds do."""
    nodes, categories, odds = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(nodes, kind="stable")
    starts = np.bincount(nodes + 1, minlength=len(words.table)).cumsum(dtype=np.int32)
    return Multitags(starts, categories[order].astype(np.int32), odds[order].astype(np.float32))
