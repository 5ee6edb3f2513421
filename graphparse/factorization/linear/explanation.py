"""The heaviest features of an arc, spelt out."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphparse.factorization.explanation import heaviest
from graphparse.factorization.linear.factors import Factors
from graphparse.learning.spelling import SPELLING
from graphparse.learning.templates import Events, locate
from graphparse.learning.words import COLUMNS, NOTHING


def heaviest_features(
    factors: Factors,
    events: Events,
    outputs: np.ndarray,
    forms: Sequence[str],
    names: dict[str, Sequence[str]],
) -> list[list[Any]]:
    """`outputs` weighs each event's outputs, `forms` has each node's word, `names` some columns' classes."""
    model = factors.scorer.arcs
    return [
        [
            [_spell_out(model.templates[at], events, row, forms, names), weight]
            for at, weight in heaviest(weights)
        ]
        for row, weights in enumerate(np.einsum("ato,ao->at", model.contributions(events), outputs))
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
