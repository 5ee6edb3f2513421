"""Fitting a finished student's Markov models again, to the choices that they will meet when it parses.

In training they saw a fifth of the batches, under dropout, and each learnt mostly by itself. Here the rest of
the network stands still. They see only what pruning leaves, and learn as one distribution over graphs.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import torch
from torch import Tensor, nn

from graphparse.decoding.frames import FRAME, ROLE, Frames
from graphparse.decoding.marginals import window_chances
from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import AC, PC, Parts, Problem, zero_parts
from graphparse.factorization.arcs import problem_over
from graphparse.factorization.compact.model import Model
from graphparse.factorization.compact.network import Network, Plan
from graphparse.factorization.confidence import log_odds
from graphparse.factorization.neural.casual import Typist
from graphparse.factorization.neural.examples import Example, make_examples
from graphparse.factorization.neural.fitting import stored_weights
from graphparse.factorization.neural.layers import as_array
from graphparse.factorization.neural.likelihood import add_expectations, by_arc, gold_mask
from graphparse.factorization.neural.losses import labelled_scores
from graphparse.factorization.neural.optimiser import Optimiser, adam
from graphparse.factorization.neural.options import ANY, NARROW, NOT_GOLD, Gold, Opinions, options_for
from graphparse.graph import Graph
from graphparse.progress import Progress

BATCH, RATE = 3000, 4e-3  # words; Adam's peak
TOGETHER = 0.7  # the share of the loss that is for both models at once; the rest keeps each fit to go alone
COST = 0.7  # the margin for each labelled arc, in log odds (softmax-margin: Gimpel and Smith 2010)
ROUNDS = 2  # of belief propagation


def refit(model: Model, graphs: Sequence[Graph], progress: Progress) -> Model:
    """One pass over graphs that are ready for training. The balance and calibration are then out of date."""
    model = replace(model, balance=replace(model.balance, penalty=0.0))
    network, random, typist = _network(model), np.random.default_rng(0), Typist.of(graphs)
    examples = make_examples([typist.vary(graph, random) for graph in graphs], model.tag_set, model.inventory)
    network.requires_grad_(False)
    heads = nn.ModuleList([network.arcs, network.windows, network.frames]).requires_grad_()
    optimiser = Optimiser([(list(heads.parameters()), adam, RATE)], 3 * BATCH)
    steps = list(network.steps(examples, random))
    for step, batches in enumerate(progress.bar(steps, "refitting")):
        for members in batches:
            (_loss(network, model, [examples[member] for member in members]) / optimiser.size).backward()
        optimiser.step((step + 0.5) / len(steps))
    fitted = stored_weights(network)
    return replace(model, weights={name: fitted[name] for name in model.weights})


def _network(model: Model) -> Network:
    plan = Plan(BATCH, 0.0, 1.0, model.table.shape[1], model.hidden, model.layers)
    network = Network(model._speller, plan, model.shape)
    weights = model.weights | {"table": model.table * model.scales[:, None]}
    network.load_state_dict({name: torch.tensor(weight).float() for name, weight in weights.items()})
    return network.eval()


def _loss(network: Network, model: Model, examples: Sequence[Example]) -> Tensor:
    """It is linear in the scores, with the gradient of the negative log likelihood."""
    vectors, _, odds = network([example.words for example in examples])
    candidates = odds.prune(model.floor, np.inf, model.best)
    bare = problem_over(candidates, odds.starts, model.order)
    labels = network.labels(vectors, bare.predicate, bare.argument)
    opinions = Opinions(as_array(network.categories(vectors)), as_array(labels), candidates.odds)
    options = options_for(bare, model.inventory, opinions, breadth=NARROW)
    frames, problem, gold = options.frames, options.frames.problem, _gold(examples, bare)
    balance, mask = model.balance, _reachable(problem, gold_mask(problem, frames, gold))
    own = labelled_scores(
        network, vectors, network.score(vectors, bare), options, balance.frames / balance.share
    )
    values, excess = Parts(*map(as_array, own)), zero_parts(problem)
    alone, both = (balance.mix(problem, candidates.odds, values, factors) for factors in ((), (PC, AC)))
    costs = _costs(frames, gold)
    for scores in (alone, both):
        scores.windows[problem.windows(PC)] += costs
    together = TOGETHER if "ac" in model.usual_factors else 0.0
    both = informed(problem, both)
    for side in (PC, AC):
        add_expectations(excess, problem, alone, side, mask, 1 - together)
        add_expectations(excess, problem, both, side, mask, together)
    arcs, windows = own[:2]
    return (arcs * torch.as_tensor(excess.arcs)).sum() + (windows * torch.as_tensor(excess.windows)).sum()


def informed(problem: Problem, scores: Parts) -> Parts:
    """Add to each side's arcs what the other side thinks of them, by loopy belief propagation.

    Each side then has, by itself, about the probabilities that it has in the product of the two.
    """
    heard = scores.arcs[::-1].copy()
    for side, other in [(AC, PC), (PC, AC)] * ROUNDS:
        chances = window_chances(problem, scores._replace(arcs=scores.arcs + heard), side)
        heard[other] = log_odds(by_arc(problem, side, chances), 1e-9) - heard[side]
    return scores._replace(arcs=scores.arcs + heard)


def _gold(examples: Sequence[Example], problem: Problem) -> Gold:
    """The arcs that pruning has lost are left out."""
    arcs = np.concatenate([example.arcs for example in examples])
    roots = np.repeat(problem.starts[:-1], [len(example.arcs) for example in examples])
    keys = (arcs[:, 0] + roots) * problem.starts[-1] + arcs[:, 1] + roots
    _, kept, among_gold = np.intersect1d(problem.arc_keys(), keys, return_indices=True)
    labels = np.full(len(problem.predicate), NOT_GOLD, np.int32)
    labels[kept] = arcs[among_gold, 2]
    return Gold(np.concatenate([example.categories for example in examples]).astype(np.int32), labels)


def _reachable(problem: Problem, mask: np.ndarray) -> np.ndarray:
    """A word whose gold category or labels are not on offer may take any path, and so teaches nothing."""
    scores = zero_parts(problem)._replace(windows=mask)
    chances = np.concatenate([window_chances(problem, scores, side) for side in (PC, AC)])
    chain = np.repeat(np.arange(len(problem.chains.first) - 1), np.diff(problem.chains.first))
    return np.where(np.bincount(chain, chances)[chain] > 0, mask, 0)


def _costs(frames: Frames, gold: Gold) -> np.ndarray:
    """For each window of PC: what it adds to the count of wrong and missing arcs that LF makes."""
    problem, roles, windows = frames
    choices = np.flatnonzero(windows[:, ROLE] != BOUNDARY)
    frame, role = windows[choices, FRAME], windows[choices, ROLE]
    category, label = gold.categories[problem.predicate[roles.arc[role]]], gold.labels[roles.arc[role]]
    right_category = (category == ANY) | (category == roles.category[frame])
    costs = np.zeros(len(windows))
    costs[choices] = np.where((label == ANY) | (right_category & (label == roles.label[role])), -COST, COST)
    return costs
