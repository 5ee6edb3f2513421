"""A network has no features. It explains an arc by its odds and the parts that the factors add to them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphparse.decoding.problem import AC, NONE, PC, TA, Parts, Solution, parts_of
from graphparse.factorization.explanation import heaviest
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.scorer import Scored
from graphparse.graph import Graph
from graphparse.settings import FACTORS


def contributions(
    scored: Scored,
    solution: Solution,
    active: Sequence[str],
    own: Parts,
    graphs: Sequence[Graph],
    inventory: Inventory,
) -> list[list[Any]]:
    """Each chosen arc's heaviest, as [name, weight]. `own` has the scores less the odds and the frames."""
    problem, scores, chosen = scored.problem, scored.scores, solution.arcs
    used = parts_of(problem, solution, scores.windows)
    forms = [word.lower() for graph in graphs for word in ("root", *graph.words)] + ["none"]
    ends = zip(problem.predicate[chosen], problem.argument[chosen], strict=True)
    pairs = [f"p={forms[p]} a={forms[a]}" for p, a in ends]

    def by_arc(arcs: np.ndarray, values: np.ndarray) -> np.ndarray:
        return np.bincount(arcs.ravel() + 1, values.ravel(), len(chosen) + 1)[1:][chosen]

    odds, found = np.zeros(len(pairs)), []
    for side in (side for side in (PC, AC) if FACTORS[side] in active):
        name, windows = FACTORS[side], problem.windows(side)
        newest, taken = problem.chains.arcs[windows, 0], used.windows[windows]
        previous = by_arc(newest, taken * problem.window_nodes(side)[2]).astype(int)
        odds += (scores.arcs[side] - own.arcs[side])[chosen]
        found.append(([f"{name} arc {pair}" for pair in pairs], own.arcs[side][chosen]))
        names = [
            f"{name} window {pair} previous={forms[at]}" for pair, at in zip(pairs, previous, strict=True)
        ]
        found.append((names, by_arc(newest, taken * own.windows[windows])))
        if side == PC and scored.frames:
            roles = zip(pairs, _role_names(scored, solution, inventory), strict=True)
            added = by_arc(newest, taken * (scores.windows - own.windows)[windows])
            found.append(([f"pc frame {pair}{role}" for pair, role in roles], added))
    if FACTORS[TA] in active:
        edges, whole = (
            by_arc(problem.edge_arcs, (used.edges * each.edges)[:, :NONE]) for each in (own, scores)
        )
        odds += whole - edges
        found.append(([f"ta edge {pair}" for pair in pairs], edges))
    kinds, weights = zip(([f"odds {pair}" for pair in pairs], odds), *found, strict=True)
    return [
        [[kinds[kind][arc], weight] for kind, weight in heaviest(row)]
        for arc, row in enumerate(np.column_stack(weights))
    ]


def _role_names(scored: Scored, solution: Solution, inventory: Inventory) -> list[str]:
    """The category and the label of each chosen arc, as far as it has them."""
    labelling, roots, names = scored.reading.label(scored, solution), set(scored.problem.starts.tolist()), []
    for predicate, label in zip(
        scored.problem.predicate[solution.arcs].tolist(), labelling.labels, strict=True
    ):
        name = ""
        if inventory.categories and predicate not in roots:
            name += f" category={inventory.categories[labelling.categories[predicate]]}"
        if inventory.labels and predicate not in roots:
            name += f" label={'+'.join(inventory.labels[label])}"
        names.append(name)
    return names
