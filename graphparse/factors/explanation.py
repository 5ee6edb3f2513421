"""Why an arc was chosen: each factor's score for it, and its heaviest features."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphparse.decoding.problem import AC, NONE, PC, TA, Solution, parts_of
from graphparse.factors.model import Factors, Scored
from graphparse.factors.scoring import by_event
from graphparse.linear.templates import Events, locate
from graphparse.linear.words import COLUMNS, NOTHING, SPELLING
from graphparse.settings import FACTORS

HEAVIEST = 5


def explain(
    factors: Factors,
    active: Sequence[str],
    scored: Scored,
    solution: Solution,
    forms: Sequence[str],
    names: dict[str, Sequence[str]],
) -> list[dict[str, Any]]:
    """Explain each chosen arc. `forms` has each node's word, and `names` the classes of some columns.

    A Markov model's score for an arc includes the window that chose it. TA's is that of the tree edge
    which yields the arc, or 0 if none does.
    """
    problem, scores, chosen = scored.problem, scored.scores, np.flatnonzero(solution.arcs)
    used = parts_of(problem, solution)
    by_factor = np.zeros((len(FACTORS), len(problem.predicate) + 1))
    by_factor[:TA, :-1] = scores.arcs
    for side in (PC, AC):
        windows = problem.windows(side)
        np.add.at(by_factor[side], problem.chains.arcs[windows, 0], (used.windows * scores.windows)[windows])
    np.add.at(by_factor[TA], problem.edge_arcs, (used.edges * scores.edges)[:, :NONE])
    counted = np.array(
        [weight * (name in active) for name, weight in zip(FACTORS, factors.weights, strict=True)]
    )
    outputs = by_event(used, problem)["arcs"][chosen] * counted[[PC, AC, TA, TA]]
    events, templates = scored.events["arcs"].take(chosen), factors.scorer.arcs.templates
    weights = np.einsum("ato,ao->at", factors.scorer.arcs.contributions(events), outputs)
    return [
        {
            "explanation": {
                "factors": {name: round(float(by_factor[FACTORS.index(name), arc]), 3) for name in active},
                "features": [
                    [_spell_out(templates[t], events, row, forms, names), round(float(weights[row, t]), 3)]
                    for t in np.argsort(-np.abs(weights[row]), kind="stable")[:HEAVIEST]
                ],
            }
        }
        for row, arc in enumerate(chosen)
    ]


def _spell_out(
    template: str, events: Events, row: int, forms: Sequence[str], names: dict[str, Sequence[str]]
) -> str:
    """Such as "p.word=rose a.tag=NNS side=-1". A hashed column is shown by the word that it came from."""
    shown = []
    for atom in template.split():
        field, offset, index = locate(atom, events.fields)
        value = events.values[row, field]
        if index >= 0:
            node, column = events.words.around[value, offset], list(COLUMNS)[index]
            value = events.words.table[node, index]
            if node == NOTHING or node == events.words.root[node]:
                value = "none" if node == NOTHING else "root"
            elif column in names:
                value = names[column][value] if value >= 0 else "none"
            elif column in SPELLING:
                value = forms[node].lower() if column == "word" else f"like:{forms[node]}"
        shown.append(f"{atom}={value}")
    return " ".join(shown)
