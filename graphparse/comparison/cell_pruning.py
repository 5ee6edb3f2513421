"""Closing chart cells by labelling words (Xu, Zhang, Williams and Koehn 2013).

A word's b-tag says whether it begins a constituent of several words, and its e-tag whether it ends one.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from graphparse.ccg.derivation import Derivation
from graphparse.comparison.cky import Cells
from graphparse.errors import InputError
from graphparse.learning.classifier import fit, probabilities
from graphparse.learning.learner import Learner, epochs_for, table_size
from graphparse.learning.model import Linear, check_model
from graphparse.learning.templates import Events, table
from graphparse.learning.words import Words
from treeconv.jit import kernel

FIELDS = ("w", "previous", "earlier")  # the word, and the two tags before its own, which start as 0
TEMPLATES = table("""
    w-2.word, w-1.word, w.word, w+1.word, w+2.word, w-2.tag, w-1.tag, w.tag, w+1.tag, w+2.tag
    w-2.tag w-1.tag w.tag, previous, earlier, earlier previous
    w-1.tag w.tag w+1.tag, w.tag w+1.tag w+2.tag  # not in the paper
""")
RATE, DAMPING = 0.1, 1.0


def boundary_tags(
    length: int, alignment: Iterable[tuple[int, int]], constituents: Iterable[tuple[int, int]]
) -> tuple[list[int], list[int]]:
    """The paper's Algorithm 1: the b-tags and e-tags of a source sentence, from its translation's parse.

    A target constituent counts if it is aligned to several source words, and no word from the first of
    these to the last is aligned outside it. The tags go to the source span, where the paper's line 10
    has the target span by a slip.

    Args:
        length: The number of source words.
        alignment: (source word, target word) pairs, counted from 0.
        constituents: The first and the last word of each constituent of the target sentence.

    Returns:
        The b-tags and the e-tags. Each has a 1 for every source word at which such a span begins, or
        ends, and a 0 for the others.

    Raises:
        InputError: A link lies outside the sentence, or a constituent ends before it starts.
    """
    links = list(alignment)
    for source, target in links:
        if not (0 <= source < length and target >= 0):
            raise InputError(f"the link {source}-{target} lies outside a source sentence of {length} words")
    begins, ends = [0] * length, [0] * length
    for first, last in constituents:
        if not 0 <= first <= last:
            raise InputError(f"a constituent cannot run from word {first} to word {last}")
        sources = {source for source, target in links if first <= target <= last}
        if len(sources) > 1:
            low, high = min(sources), max(sources)
            if all(first <= target <= last for source, target in links if low <= source <= high):
                begins[low] = ends[high] = 1
    return begins, ends


def derivation_tags(derivation: Derivation) -> tuple[list[int], list[int]]:
    """The tags of a sentence with a parse of its own, which is a translation of itself word for word."""
    length = len(derivation.categories())
    constituents = {(start, end - 1) for start, end in derivation.spans()}
    return boundary_tags(length, ((word, word) for word in range(length)), constituents)


@dataclass(frozen=True, eq=False)
class Labellers:
    """A maximum-entropy Markov model for each kind of tag."""

    begins: Linear
    ends: Linear

    def __post_init__(self) -> None:
        for model in (self.begins, self.ends):
            check_model(model, 2, FIELDS, FIELDS[:1])

    def cells(self, words: Words, cutoff: float) -> Cells:
        """Rule a word out only where the marginal probability of the tag 0 is above the cutoff."""
        if cutoff >= 1:
            return Cells.all_open(words)
        return Cells(*(chances_of_zero(model, words) <= cutoff for model in (self.begins, self.ends)))


def train_labellers(
    words: Words, derivations: Sequence[Derivation], random: np.random.Generator
) -> Labellers:
    models = []
    for tags in zip(*map(derivation_tags, derivations), strict=True):
        previous, earlier = (
            np.concatenate([([0] * back + each)[: len(each)] for each in tags]) for back in (1, 2)
        )
        events = Events.of(words, w=words.nodes, previous=previous, earlier=earlier)
        learner = Learner(TEMPLATES, 2, table_size(len(previous), 8, 1 << 21), RATE, DAMPING)
        models.append(fit(learner, events, np.concatenate(tags), epochs_for(len(previous)), random))
    return Labellers(*models)


def chances_of_zero(model: Linear, words: Words) -> np.ndarray:
    """For each node, the probability of the tag 0, summed over all sequences of tags."""
    histories = np.tile(np.arange(4), len(words.nodes))
    events = Events.of(words, w=np.repeat(words.nodes, 4), previous=histories & 1, earlier=histories >> 1)
    chances = np.zeros(len(words.root))
    _forward(probabilities(model, events).reshape(-1, 4, 2), words.nodes, chances, np.empty((2, 4)))
    return chances


@kernel
def _forward(given: np.ndarray, nodes: np.ndarray, chances: np.ndarray, histories: np.ndarray) -> None:
    """Each step is normalised by itself, so later words change no marginal: no backward pass is needed."""
    for word, node in enumerate(nodes):
        opens_sentence = word == 0 or nodes[word - 1] != node - 1
        for history in range(4):
            histories[0, history] = 1.0 * (history == 0) if opens_sentence else histories[1, history]
            histories[1, history] = 0.0
        for history in range(4):
            for tag in range(2):
                histories[1, 2 * (history & 1) + tag] += histories[0, history] * given[word, history, tag]
        chances[node] = histories[1, 0] + histories[1, 2]
