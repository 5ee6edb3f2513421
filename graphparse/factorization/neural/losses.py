"""What training minimises: local losses for the pruner and the labellers, and margins for the factors."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from graphparse.decoding.dual import decode, reference
from graphparse.decoding.problem import (
    NONE,
    Parts,
    Problem,
    Solution,
    add_difference,
    make_problem,
    parts_of,
    zero_parts,
)
from graphparse.factorization.neural.balance import Balance
from graphparse.factorization.neural.examples import UNKNOWN, Example
from graphparse.factorization.neural.heads import Encoded, Heads
from graphparse.factorization.neural.shape import IMPOSSIBLE

MARGIN = 2.0  # for each wrong part, in log odds
MARGIN_WEIGHT = 0.1
TREE_WEIGHT = TAG_WEIGHT = 0.5
SMOOTHING = 0.02
ITERATIONS = 20

Searches = Sequence[Sequence[int]]  # the sets of factors under which the gold graph must win


def total_loss(network: Heads, encoded: Encoded, examples: Sequence[Example], searches: Searches) -> Tensor:
    """The sum over a batch. With no searches, the factors learn nothing."""
    vectors, logits, odds = encoded
    arcs = np.concatenate([example.arcs for example in examples])
    roots = np.repeat(odds.starts[:-1], [len(example.arcs) for example in examples])
    predicate, argument = arcs[:, 0] + roots, arcs[:, 1] + roots
    gold = np.zeros(len(logits), np.float32)
    gold[odds.rows[predicate] + argument] = 1
    labels = network.labels(vectors, predicate, argument)
    return (
        binary_cross_entropy_with_logits(logits, torch.as_tensor(gold).to(logits), reduction="sum")
        + _classify(labels, [example.arcs[:, 2] for example in examples])
        + _classify(network.categories(vectors), [example.categories for example in examples])
        + _classify(network.tags(vectors), [example.tags for example in examples]) * TAG_WEIGHT
        + (_factor_loss(network, encoded, predicate * len(vectors) + argument, searches) if searches else 0)
    )


def _classify(scores: Tensor, answers: list[np.ndarray]) -> Tensor:
    wanted = torch.as_tensor(np.concatenate(answers), device=scores.device)
    return cross_entropy(scores, wanted, ignore_index=UNKNOWN, reduction="sum", label_smoothing=SMOOTHING)


def _factor_loss(network: Heads, encoded: Encoded, gold: np.ndarray, searches: Searches) -> Tensor:
    """`gold` holds the keys of the gold arcs."""
    vectors, _, odds = encoded
    # The pruner soon knows its training set. Without a floor it still leaves rivals to learn from.
    keys = np.union1d(gold, odds.prune(IMPOSSIBLE, best=2).keys(len(vectors)))
    problem = make_problem(odds.starts, *np.divmod(keys, len(vectors)), network.shape.order)
    wanted = parts_of(problem, _target(problem, np.isin(keys, gold)))
    given = Balance().mix(problem, odds.of(problem.predicate, problem.argument), zero_parts(problem))
    pairs = zip(network.score(vectors, problem), given, strict=True)
    scores = [own + torch.as_tensor(more).to(own) for own, more in pairs]
    arcs, windows, edges, siblings = (score.detach().cpu().double().numpy() for score in scores)
    costly = Parts(arcs + MARGIN * (1 - 2 * wanted.arcs), windows, edges - MARGIN * wanted.edges, siblings)
    excess = zero_parts(problem)
    for factors in searches:
        found = parts_of(problem, decode(problem, costly, factors, ITERATIONS))
        add_difference(excess, problem, found, wanted, factors)
    margin = sum((s * torch.as_tensor(e).to(s)).sum() for s, e in zip(scores, excess, strict=True))
    return MARGIN_WEIGHT * margin + TREE_WEIGHT * _head_loss(problem, scores[2], wanted.edges)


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
