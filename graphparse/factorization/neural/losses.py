"""What training minimises: local losses for the pruner and labellers, and structured ones for the factors.

PC and AC each learn as a distribution over a word's paths. TA, and all the factors together, learn by a
margin through the decoder.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from graphparse.decoding.dual import decode, reference
from graphparse.decoding.frames import BARE
from graphparse.decoding.problem import (
    AC,
    NONE,
    PC,
    TA,
    Parts,
    Problem,
    Solution,
    add_difference,
    make_problem,
    parts_of,
    zero_parts,
)
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.balance import Balance
from graphparse.factorization.neural.examples import UNKNOWN, Example
from graphparse.factorization.neural.heads import Encoded, Heads
from graphparse.factorization.neural.layers import as_array, rows
from graphparse.factorization.neural.likelihood import add_expectations, gold_mask
from graphparse.factorization.neural.options import NOT_GOLD, Gold, Opinions, Options, options_for
from graphparse.factorization.neural.shape import IMPOSSIBLE

MARGIN = 2.0  # for each wrong part, in log odds
MARGIN_WEIGHT = 0.1
CHAIN_WEIGHT = TREE_WEIGHT = TAG_WEIGHT = 0.5
SMOOTHING = 0.02
DOUBT_WEIGHT = 0.7  # the share of a target that a teacher's probabilities take from its choice
ITERATIONS = 20


class Lesson(NamedTuple):
    """What the factors are to learn from a batch."""

    inventory: Inventory
    factors: Sequence[int]
    joint: bool  # whether the gold graph must also win under all of them together


def total_loss(
    network: Heads, encoded: Encoded, examples: Sequence[Example], lesson: Lesson | None
) -> Tensor:
    """The sum over a batch. With no lesson, the factors learn nothing."""
    vectors, logits, odds = encoded
    arcs = np.concatenate([example.arcs for example in examples])
    roots = np.repeat(odds.starts[:-1], [len(example.arcs) for example in examples])
    predicate, argument = arcs[:, 0] + roots, arcs[:, 1] + roots
    gold = np.zeros(len(logits), np.float32)
    gold[odds.rows[predicate] + argument] = 1
    categories, wanted = network.categories(vectors), np.concatenate([e.categories for e in examples])
    loss = (
        binary_cross_entropy_with_logits(logits, torch.as_tensor(gold).to(logits), reduction="sum")
        + _classify(network.labels(vectors, predicate, argument), arcs[:, 2])
        + _classify(categories, wanted)
        + _doubt_loss(categories, wanted, examples, odds.starts)
        + _classify(network.tags(vectors), np.concatenate([e.tags for e in examples])) * TAG_WEIGHT
    )
    if lesson is None:
        return loss
    # The pruner soon knows its training set. Without a floor it still leaves rivals to learn from.
    gold_keys = predicate * len(vectors) + argument
    keys = np.union1d(gold_keys, odds.prune(IMPOSSIBLE, best=2).keys(len(vectors)))
    problem = make_problem(odds.starts, *np.divmod(keys, len(vectors)), network.shape.order)
    labels = np.full(len(keys), NOT_GOLD, np.int32)
    labels[np.searchsorted(keys, gold_keys)] = arcs[:, 2]
    return loss + _factor_loss(
        network, encoded, categories, problem, Gold(wanted.astype(np.int32), labels), lesson
    )


def _classify(scores: Tensor, answers: np.ndarray) -> Tensor:
    wanted = torch.as_tensor(answers, device=scores.device)
    return cross_entropy(scores, wanted, ignore_index=UNKNOWN, reduction="sum", label_smoothing=SMOOTHING)


def _doubt_loss(
    scores: Tensor, answers: np.ndarray, examples: Sequence[Example], starts: np.ndarray
) -> Tensor:
    """What the cross-entropy gains when some of each target moves to a teacher's other categories."""
    node, category, chance = np.concatenate([example.doubts for example in examples]).T
    node = node.astype(np.int64) + np.repeat(starts[:-1], [len(example.doubts) for example in examples])
    known, flat, first = answers[node] != UNKNOWN, scores.flatten(), node * scores.shape[1]
    gaps = rows(flat, first + answers[node] * known) - rows(flat, first + category.astype(np.int64))
    return DOUBT_WEIGHT * (gaps * torch.as_tensor(chance * known).to(gaps)).sum()


def _factor_loss(
    network: Heads, encoded: Encoded, categories: Tensor, problem: Problem, gold: Gold, lesson: Lesson
) -> Tensor:
    """Each loss is linear in the scores once the decoder has said which parts get too much."""
    vectors, factors, frames = encoded.vectors, lesson.factors, None
    odds, is_gold = encoded.odds.of(problem.predicate, problem.argument), gold.labels != NOT_GOLD
    own, target = network.score(vectors, problem), _target(problem, is_gold)
    if PC in factors:
        with torch.no_grad():
            labels = network.labels(vectors, problem.predicate, problem.argument)
        opinions = Opinions(as_array(categories), as_array(labels), odds)
        options = options_for(problem, lesson.inventory, opinions, gold)
        frames, problem = options.frames, options.frames.problem
        own = labelled_scores(network, vectors, own, options)
    values, off_gold = Parts(*map(as_array, own)), gold_mask(problem, frames, gold)
    grandchildren = network.shape.grandchildren
    alone, excess = Balance().mix(problem, odds, values, ()), zero_parts(problem, grandchildren)
    for side in set(factors) - {TA}:
        add_expectations(excess, problem, alone, side, off_gold, CHAIN_WEIGHT)
    wanted = parts_of(problem, target, alone.windows + off_gold, grandchildren)
    searches: list[Sequence[int]] = [[TA]] if TA in factors else []
    if lesson.joint and len(factors) > 1:
        searches.append(factors)
    for active in searches:
        scores = Balance().mix(problem, odds, values, active)
        scores.arcs[:] += MARGIN * Balance().odds_weight(active) * (1 - 2 * wanted.arcs)
        scores.edges[:] -= MARGIN * wanted.edges
        found = parts_of(problem, decode(problem, scores, active, ITERATIONS), scores.windows, grandchildren)
        add_difference(excess, problem, found, wanted, active, MARGIN_WEIGHT)
    loss = sum((s * torch.as_tensor(e).to(s)).sum() for s, e in zip(own, excess, strict=True))
    edges = own[2] + torch.as_tensor(alone.edges - values.edges).to(own[2])
    return loss + TREE_WEIGHT * _head_loss(problem, edges, wanted.edges)


def labelled_scores(
    network: Heads, vectors: Tensor, bare: list[Tensor], options: Options, weight: float = 1.0
) -> list[Tensor]:
    """`Frames.spread` for tensors. `weight` is that of what the frames add."""
    problem, _, windows = options.frames
    of_pc = rows(bare[1], windows[:, BARE]) + weight * network.frames(vectors, options)
    of_ac = bare[1][len(bare[1]) - len(problem.chains.source[problem.windows(AC)]) :]
    return [bare[0], torch.cat((of_pc, of_ac)), *bare[2:]]


def _target(problem: Problem, gold: np.ndarray) -> Solution:
    """The gold graph with its tree, converted over the gold arcs alone so that pruning cannot sway it."""
    bare = make_problem(problem.starts, problem.predicate[gold], problem.argument[gold])
    tree = reference(bare, gold[gold])
    keys, bare_keys = (p.edges.head * np.int64(p.starts[-1]) + p.edges.dependent for p in (problem, bare))
    edge = np.searchsorted(keys, bare_keys)
    labels = np.zeros(len(keys), np.int8)
    labels[edge] = tree.labels
    return tree._replace(arcs=gold, incoming=np.append(edge, -1)[tree.incoming], labels=labels)


def _head_loss(problem: Problem, scores: Tensor, wanted: np.ndarray) -> Tensor:
    """The cross-entropy of each word's choice of a labelled tree edge."""
    edge, label = np.nonzero(np.insert(problem.edge_arcs >= 0, NONE, True, axis=1))
    word = torch.as_tensor(problem.edges.dependent[edge], device=scores.device).long()
    options, empty = scores[edge, label], scores.new_zeros(int(problem.starts[-1]))
    options = options - empty.scatter_reduce(0, word, options.detach(), "amax", include_self=False)[word]
    chosen = torch.as_tensor(wanted[edge, label] > 0, device=scores.device)
    return (empty.index_add(0, word, options.exp())[word[chosen]].log() - options[chosen]).sum()
