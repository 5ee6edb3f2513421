"""What the factors have to work with: supertags and trees (Table 1), pruning, and conversion to trees."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

import treeconv
from graphparse.ablation.scored_set import ScoredSet
from graphparse.evaluation.dependencies import ROOT, dependencies, per_cent
from graphparse.factorization.inventory import UNKNOWN
from graphparse.factorization.linear.syntax.trees import training_tree
from graphparse.graph import Graph
from graphparse.settings import MAX_WORDS
from graphparse.training.corpora import usable


def measure_stages(scored: ScoredSet) -> dict[str, float | None]:
    """In per cent, but for the count of candidates. None where the model or the corpus has no such thing."""
    recall, candidates = scored.model.pruning([replace(graph, tags=None) for graph in usable(scored.gold)])
    return {
        "supertag_accuracy": _supertag_accuracy(scored),
        "UAS": _attachment_score(scored) if scored.model.trees else None,
        "pruning_recall": recall,
        "candidates_per_word": candidates,
    }


def kept_by_conversion(graphs: Sequence[Graph]) -> float:
    """The per cent of gold arcs and tops that survive the trip to a tree and back (section 3.4.1)."""
    kept = total = 0
    for graph in (graph for graph in graphs if 0 < len(graph.words) <= MAX_WORDS):
        adjacency = np.zeros((len(graph.words) + 1,) * 2, np.bool_)
        for predicate, argument in dependencies(graph, False).unlabelled:
            adjacency[predicate + 1, argument + 1] = True
        kept += int(treeconv.to_graph(treeconv.to_tree(adjacency)).sum())
        total += int(adjacency.sum())
    return per_cent(kept, total)


def _supertag_accuracy(scored: ScoredSet) -> float | None:
    if not (scored.model.supertagger and scored.model.labeller.inventory.categories):
        return None
    names = scored.model.supertagger.supertags
    found = (names[best] for batch in scored.batches for best in batch.words["supertag"][batch.words.nodes])
    gold = (each for graph in scored.gold for each in graph.categories or [UNKNOWN] * len(graph.words))
    return _accuracy(found, (None if category == UNKNOWN else category for category in gold))


def _attachment_score(scored: ScoredSet) -> float | None:
    found = (
        head
        for _, words, _, place in scored.batches
        for head in place[words.nodes + words["head"][words.nodes]].tolist()
    )
    gold = (
        head if head in (None, ROOT) else first + head
        for first, graph in zip(scored.firsts, scored.gold, strict=False)
        for head in _gold_tree(graph)
    )
    return _accuracy(found, gold)


def _gold_tree(graph: Graph) -> list:
    """The corpus's own heads, projective or not, else those of the converted graph."""
    own = graph.tree or (graph.derivation.tree() if graph.derivation else None)
    if own:
        return list(own)
    return training_tree(graph) if 0 < len(graph.words) <= MAX_WORDS else [None] * len(graph.words)


def _accuracy(found: Iterable[object], gold: Iterable[object]) -> float | None:
    right = [one == other for one, other in zip(found, gold, strict=True) if other is not None]
    return per_cent(sum(right), len(right)) if right else None
