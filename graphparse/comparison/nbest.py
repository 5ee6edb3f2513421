"""The n best derivations of a packed forest, by detours from the best one (after Eppstein 1998).

Read a derivation's edges from the top down. Each derivation but the best has a last place where it leaves the
Viterbi edge, and so comes of exactly one better derivation, which keeps the Viterbi edge there.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from graphparse.comparison.inference import best_edges, viterbi
from graphparse.comparison.packed import FIRST, GOAL, PARENT, SECOND, Forest, is_spanning
from graphparse.derivations.grammar import NONE


def best_derivations(forest: Forest, scores: np.ndarray, count: int) -> Iterator[tuple[float, np.ndarray]]:
    """Yield scores, with edges in post-order. With no spanning analysis, only the best fragments."""
    if not is_spanning(forest):
        edges = best_edges(forest, scores)
        yield float(scores[edges].sum()), edges
        return
    edges, (best, choices) = forest.edges, viterbi(forest, scores)
    parents = edges[:, PARENT]
    losses = best[parents] - (scores + best[edges[:, FIRST]] + best[edges[:, SECOND]])
    waiting: list[tuple[float, list[int]]] = [(0.0, [])]  # a loss, and the edges down to the last detour
    while waiting:
        loss, fixed = heapq.heappop(waiting)
        path = _complete(edges, choices, fixed)
        yield float(best[GOAL] - loss), np.array(path[:0:-1])
        if (count := count - 1) == 0:
            return
        places = np.full(len(forest.items), NONE)
        places[parents[path[len(fixed) :]]] = np.arange(len(fixed), len(path))
        detours = np.setdiff1d(np.flatnonzero(places[parents] != NONE), path)
        for edge in detours[np.argsort(losses[detours], kind="stable")[:count]].tolist():
            heapq.heappush(waiting, (loss + max(losses[edge], 0), [*path[: places[parents[edge]]], edge]))
        waiting = heapq.nsmallest(count, waiting)


def _complete(edges: np.ndarray, choices: np.ndarray, fixed: list[int]) -> list[int]:
    """From the goal down, right children first: the fixed edges, and then the Viterbi ones."""
    path, items = list[int](), [GOAL]
    while items:
        item = items.pop()
        path.append(fixed[len(path)] if len(path) < len(fixed) else int(choices[item]))
        items += [child for child in edges[path[-1], FIRST:].tolist() if child != NONE]
    return path
