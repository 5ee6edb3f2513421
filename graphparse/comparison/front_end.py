"""What comes before parsing: tags, and a few likely categories for each word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graphparse.derivations.constraints import given_categories
from graphparse.derivations.grammar import Grammar, with_derivations
from graphparse.derivations.multitags import Multitags
from graphparse.derivations.output import set_multitags
from graphparse.graph import Graph
from graphparse.learning.words import Words
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import ParseOptions
from graphparse.tagging.supertagger import Supertagger, jackknife_supertags, train_supertagger
from graphparse.tagging.tagger import Tagger, train_tagger

OPTIONS = frozenset({"beta", "derivations", "multitags", "nbest", "use_categories"})  # of all four parsers
BETA = 0.0001
FOLDS = 10
CHUNK = 256  # sentences whose probabilities are in memory at once


@dataclass(frozen=True, eq=False)
class FrontEnd:
    grammar: Grammar
    tagger: Tagger
    supertagger: Supertagger

    def __post_init__(self) -> None:
        if self.supertagger.supertags != self.grammar.categories[: self.grammar.lexical]:
            raise ValueError("the supertagger does not fit the grammar")

    def read(self, graphs: Sequence[Graph], beta: float, options: ParseOptions) -> tuple[Words, Multitags]:
        """Give each word the categories that are at least `beta` times as likely as its best."""
        words = self.tagger.read(graphs)
        self.supertagger.apply(words)
        scores = self.supertagger.scores(words)
        if options.multitags:
            set_multitags(graphs, self.supertagger.supertags, scores, options.multitags)
        floors = np.full(len(scores), math.log(beta))
        floors[words.starts[:-1]] = np.inf
        candidates = Multitags.of(scores, floors)
        if options.use_categories:
            candidates = candidates.bound(given_categories(self.grammar, graphs))
        return words, candidates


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
            some, places = words.take(chunk), words.word_indices(chunk)
            partial.apply(some)
            parts.append(_with_gold(words.nodes[places], partial.scores(some)[some.nodes], gold[places]))
    front_end = FrontEnd(grammar, tagger, train_supertagger(words, supertags, gold, random))
    candidates = Multitags.gather(len(words.root), *map(np.concatenate, zip(*parts, strict=True)))
    return front_end, Treebank(graphs, words, candidates)


def _with_gold(nodes: np.ndarray, scores: np.ndarray, gold: np.ndarray) -> tuple[np.ndarray, ...]:
    """Return each candidate's node, category and odds. A gold category that would be missing comes last."""
    found = Multitags.of(scores, math.log(BETA))
    owners = found.owners()
    missed = np.setdiff1d(np.arange(len(gold)), owners[found.categories == gold[owners]])
    odds = np.maximum(scores[missed, gold[missed]] - scores[missed].max(axis=1), math.log(BETA))
    return (
        nodes[np.append(owners, missed)],
        np.append(found.categories, gold[missed]),
        np.append(found.odds, odds),
    )
