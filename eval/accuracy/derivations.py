"""The bundled models' derivations: how many span, what they cost, and what lambeq makes of them."""

from contextlib import suppress
from functools import partial
from random import Random
from statistics import median

import graphparse
from eval.accuracy.lab import Lab
from eval.benchmark.timing import seconds
from eval.boxer import coverage
from eval.report import table
from graphparse.evaluation import evaluate_roles
from graphparse.graph import Graph
from graphparse.models.bundled import BUNDLED


def derivations(lab: Lab) -> dict[str, str]:
    gold, rows = lab.corpus("ud/gum", "dev"), []
    texts = [str(graph.text) for graph in gold]
    for name in BUNDLED:
        plain, derived = (
            list(graphparse.load(name).parse_many(texts, derivations=on)) for on in (False, True)
        )
        spanning = [graph for graph in derived if graph.derivation and graph.derivation.fragments() == 1]
        counts = len(spanning), sum(map(_has_diagram, spanning)), coverage(spanning)[0]
        shares = (f"{count / len(gold):.1%}" for count in counts)
        rows.append(
            (name, *shares, *(f"{evaluate_roles(gold, each).role_f:.1f}" for each in (plain, derived)))
        )
    header = (
        "model",
        "one spanning derivation",
        "a lambeq diagram",
        "only Boxer's rules",
        "who did what",
        "with derivations",
    )
    return {"derivations": table(header, rows), "hard": _hard_sentences(gold)}


def _hard_sentences(gold: list[Graph]) -> str:
    pairs = [pair for graph in gold for pair in zip(graph.words, graph.tags or (), strict=True)]
    words, nouns = [word for word, _ in pairs], [word for word, tag in pairs if tag == "NNS"]
    sentences = {
        "a list of 100 nouns": ["We", "saw", *" , ".join(nouns[:99]).split(), "and", nouns[99], "."],
        "250 words of running text": [word for word in words if word != "."][:250],
        "250 words drawn at random": Random(0).sample(words, 250),
    }
    parsers = [partial(graphparse.load(name).parse, derivations=True) for name in BUNDLED]
    rows = [
        (name, *(f"{median(seconds(parse, sentence) for _ in range(3)):.2f}" for parse in parsers))
        for name, sentence in sentences.items()
    ]
    return table(("", *BUNDLED), rows)


def _has_diagram(graph: Graph) -> bool:
    from graphparse.lambeq import to_tree

    with suppress(Exception):  # lambeq raises many kinds, and its `suppress_exceptions` catches them all
        to_tree(graph).to_diagram()
        return True
    return False
