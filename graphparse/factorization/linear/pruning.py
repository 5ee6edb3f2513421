"""Pruning (section 4.3), as a cascade that leaves a few candidate arcs a word.

1. The paper's tag-pair filter, with distance: a pair of tags has a reach on each side.
2. A cheap first-order model drops the improbable.
3. The paper's argument-count filter: a word keeps only its best candidates, a few more than the most
   arguments (and the most predicates) that its tag had in training.

A long list breaks any such record, and may outrun any reach. A word past its limit is crowded if it has over
MOST candidates, or more likely ones than its tag's record. In parsing it is then weighed with every other
word, and may keep arcs past its limit. Only so many are kept in a sentence, which bounds its time.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from graphparse.factorization.arcs import Candidates
from graphparse.factorization.linear.events import arc_events
from graphparse.learning.classifier import fit
from graphparse.learning.learner import Learner, epochs_for, table_size
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events
from graphparse.learning.words import Words
from graphparse.settings import MAX_WORDS
from graphparse.tagging.tagger import COARSE_TAGS
from treeconv.jit import kernel

RATE, DAMPING = 0.2, 0.5
THRESHOLD, FRAMING = -5.5, -3.0  # log odds: to be a candidate, and to bring tree edges as well
FEWEST, SAMPLE = 3.5, 200_000  # candidates for each gold arc, and the pairs that this is measured on
SPARE, MOST = 4, 16  # candidates at one end of an arc: beyond its tag's record, and in all
SURPLUS = {1: 500, 2: 500, 3: 100}  # a sentence's candidates past the limits, by the order of the chains
LIST = 8  # a word with no more candidates than this is never crowded
NEAR = 4  # any two words this close may be joined
ROOT_TAG = COARSE_TAGS


@dataclass(frozen=True, eq=False)
class Pruner:
    reach: np.ndarray  # int32[predicate's coarse tag or ROOT_TAG, argument's, left or right]
    limits: np.ndarray  # int32[2, coarse tag or ROOT_TAG]: candidates as a predicate, and as an argument
    model: Linear
    threshold: float
    framing: float

    def __post_init__(self) -> None:
        shapes = self.reach.shape, self.limits.shape, self.model.width
        if shapes != ((ROOT_TAG + 1, ROOT_TAG + 1, 2), (2, ROOT_TAG + 1), 2) or self.limits.max() > MOST:
            raise ValueError("the pruner's arrays have the wrong shape")

    def prune(self, words: Words, surplus: int = 0) -> Candidates:
        """Each sentence may keep a `surplus` of candidates past the limits, at its crowded words."""
        tags = _tags(words)
        found = self._above(self.threshold, words, *_within_reach(words, tags, self.reach))
        limits, counts = self.limits.take(tags, axis=1), _counts(found, len(tags))
        if not np.count_nonzero(counts > limits):
            return found
        crowded = (counts > MOST) | (_counts(found.take(found.odds > 0), len(tags)) > limits - SPARE)
        crowded &= counts > np.maximum(limits, LIST)
        if surplus and crowded.any():
            keys = np.union1d(found.keys(len(tags)), _pairs_at(words, crowded))
            pairs = np.array(np.divmod(keys, len(tags)), np.int32)
            found = self._above(min(self.threshold, THRESHOLD), words, *pairs)  # as if it were not narrowed
        beyond = np.zeros(len(found.odds), np.bool_)
        for ends, most in zip(found[:2], limits, strict=True):
            beyond |= ranks(ends, found.odds, len(tags))[0] >= most[ends]
        past = (beyond & (crowded[0, found.predicate] | crowded[1, found.argument])).nonzero()[0]
        root = words.root[found.predicate[past]]
        likeliest_first = past[np.lexsort((-found.odds[past], root))]
        place_in_sentence = np.arange(len(past)) - root.searchsorted(root)
        beyond[likeliest_first] = place_in_sentence >= surplus
        return found.take((~beyond).nonzero()[0])

    def _above(
        self, threshold: float, words: Words, predicate: np.ndarray, argument: np.ndarray
    ) -> Candidates:
        found = self.weigh(words, predicate, argument)
        return found.take((found.odds > threshold).nonzero()[0])

    def weigh(self, words: Words, predicate: np.ndarray, argument: np.ndarray) -> Candidates:
        scores = self.model.score(arc_events(words, predicate, argument))
        return Candidates(predicate, argument, scores[:, 1] - scores[:, 0], self.framing)

    def narrowed(self, words: Words, threshold: float, framing: float, cost: float) -> "Pruner":
        """A quicker one. Each reach ends where, in these words, a pair's chance falls below `cost`."""
        tags, gains = _tags(words), np.zeros((*self.reach.shape, MAX_WORDS + 1))
        predicate, argument, odds, *_ = self.weigh(words, *_within_reach(words, tags, self.reach))
        chances = 0.5 + 0.5 * np.tanh(odds / 2)
        np.add.at(gains, (*_cells(tags, predicate, argument), abs(argument - predicate)), chances - cost)
        reach = np.where(gains.any(axis=-1), gains.cumsum(axis=-1).argmax(axis=-1), NEAR).astype(np.int32)
        reach[ROOT_TAG] = self.reach[ROOT_TAG]
        return replace(self, reach=reach, threshold=threshold, framing=framing)


def train_pruner(
    words: Words, gold: np.ndarray, templates: tuple[str, ...], random: np.random.Generator
) -> Pruner:
    """`gold` holds the keys of the gold arcs."""
    tags, nodes = _tags(words), len(words.root)
    predicate, argument = np.divmod(gold, nodes)
    longest = np.zeros((ROOT_TAG + 1, ROOT_TAG + 1, 2), np.int32)
    np.maximum.at(longest, _cells(tags, predicate, argument), abs(argument - predicate))
    reach = np.minimum(longest * 3 // 2 + NEAR, MAX_WORDS).astype(np.int32)
    reach[ROOT_TAG] = MAX_WORDS * longest[ROOT_TAG].any()
    limits = np.zeros((2, ROOT_TAG + 1), np.int32)
    for record, ends in zip(limits, (predicate, argument), strict=True):
        np.maximum.at(record, tags, np.bincount(ends, minlength=nodes))
    pairs = _within_reach(words, tags, reach)
    answers = np.isin(pairs[0].astype(np.int64) * nodes + pairs[1], gold)
    learner = Learner(templates, 2, table_size(nodes, 8, 1_000_000), RATE, DAMPING)
    events = arc_events(words, *pairs)
    model = fit(learner, events, answers, max(1, epochs_for(nodes) // 2), random)
    return Pruner(reach, np.minimum(limits + SPARE, MOST), model, _threshold(model, events, answers), FRAMING)


def _threshold(model: Linear, events: Events, answers: np.ndarray) -> float:
    """A large or model-labelled corpus makes the model too sure of itself, and then the bar is lowered."""
    sample = np.arange(0, len(answers), 1 + len(answers) // SAMPLE)
    odds = np.sort(np.diff(model.score(events.take(sample)))[:, 0])[::-1]
    wanted = int(FEWEST * answers[sample].sum())
    return round(min(THRESHOLD, float(odds[wanted])), 2) if wanted < len(odds) else THRESHOLD


def ranks(owner: np.ndarray, odds: np.ndarray, nodes: int) -> tuple[np.ndarray, np.ndarray]:
    """Among the arcs with the same owner: how many are better, and the odds of the best other one."""
    rank, rival = np.zeros(len(owner), np.int32), np.empty(len(owner), np.float32)
    _compare(np.asarray(owner, np.int32), odds, np.zeros(nodes, np.int32), np.empty_like(rank), rank, rival)
    return rank, rival


@kernel
def _compare(
    owner: np.ndarray,
    odds: np.ndarray,
    latest: np.ndarray,
    earlier: np.ndarray,
    rank: np.ndarray,
    rival: np.ndarray,
) -> None:
    """Each owner's arcs form a linked list, through `latest`, which counts from 1, and `earlier`."""
    for arc in range(len(owner)):
        other = earlier[arc] = latest[owner[arc]] - 1
        latest[owner[arc]], rival[arc] = arc + 1, -np.inf
        while other >= 0:
            rank[other if odds[arc] > odds[other] else arc] += 1
            rival[arc], rival[other] = max(rival[arc], odds[other]), max(rival[other], odds[arc])
            other = earlier[other]


def _tags(words: Words) -> np.ndarray:
    tags = words["coarse"][:-1].copy()
    tags[words.starts[:-1]] = ROOT_TAG
    return tags


def _cells(tags: np.ndarray, predicate: np.ndarray, argument: np.ndarray) -> tuple[np.ndarray, ...]:
    """Where each arc's reach is."""
    return tags[predicate], tags[argument], (argument > predicate) * 1


def _counts(found: Candidates, nodes: int) -> np.ndarray:
    """[2, nodes]: each one's arcs as a predicate, and as an argument."""
    return np.array([np.bincount(ends, minlength=nodes) for ends in found[:2]])


def _pairs_at(words: Words, marks: np.ndarray) -> np.ndarray:
    """The keys of all the arcs that leave a node of `marks[0]`, or enter one of `marks[1]`."""
    nodes, stops = len(words.root), words.starts[1:].repeat(np.diff(words.starts))
    keys = []
    for side, node in np.argwhere(marks):
        others = np.arange(words.root[node] + 1, stops[node], dtype=np.int64)
        others = others[others != node]
        keys.append(others * nodes + node if side else node * nodes + others)
    return np.concatenate(keys)


def _within_reach(words: Words, tags: np.ndarray, reach: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    pairs = np.empty((2, sum((stop - root) ** 2 for root, stop in pairwise(words.starts.tolist()))), np.int32)
    count = _list_pairs(words.starts, tags, reach, pairs)
    return pairs[0, :count], pairs[1, :count]


@kernel
def _list_pairs(starts: np.ndarray, tags: np.ndarray, reach: np.ndarray, pairs: np.ndarray) -> int:
    count = 0
    for sentence in range(len(starts) - 1):
        for p in range(starts[sentence], starts[sentence + 1]):
            for a in range(starts[sentence] + 1, starts[sentence + 1]):
                pairs[0, count], pairs[1, count] = p, a
                count += 0 < abs(a - p) <= reach[tags[p], tags[a], np.int64(a > p)]
    return count
