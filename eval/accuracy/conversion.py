"""How much of a UD treebank becomes CCG, how faithfully, and how like the GMB it is."""

import time
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

import graphparse
from eval.accuracy.lab import EWT, Lab
from eval.report import cells, table
from graphparse.evaluation import evaluate, evaluate_roles
from graphparse.formats.checks import keep, kept
from graphparse.formats.graphs.conllu_writer import spanning_tree
from graphparse.from_trees import convert
from graphparse.graph import Arc, Graph

LENGTHS = (0, 10, 25, 40, 250)
ENCODER, EPOCHS = "distilbert/distilroberta-base", 2  # of the UD parser
COMMONEST, SHOWN = 500, 6  # categories of the lexicon, and disagreements


def conversion(lab: Lab) -> dict[str, str]:
    rows, lexicon, start = [], Counter[str](), time.process_time()
    for path in sorted((lab.data / "ud").glob("*/*.conllu.gz")):
        converted = list(graphparse.read(path, from_trees=True))
        lexicon.update(category for graph in converted for category in graph.categories or ())
    seconds = time.process_time() - start
    for bank in (EWT, "ud/gum"):
        trees = lab.corpus(bank, "dev")
        pairs = [(tree, convert(tree)) for tree in trees]
        spanning = np.array([graph.derivation is not None for _, graph in pairs])
        lengths = np.array([len(tree.words) for tree in trees])
        groups = [
            spanning,
            *(spanning[(low < lengths) & (lengths <= high)] for low, high in pairwise(LENGTHS)),
        ]
        roles = evaluate_roles(*zip(*(pair for pair in pairs if pair[1].derivation), strict=True))
        rows.append((f"`{bank}/dev`", *(f"{group.mean():.1%}" for group in groups), f"{roles.role_f:.1f}"))
    header = (
        "",
        "converted",
        *(f"{low + 1} to {high} words" for low, high in pairwise(LENGTHS)),
        "who did what",
    )
    covered = sum(count for _, count in lexicon.most_common(COMMONEST)) / lexicon.total()
    note = (
        f"All of `ud/` converts in {seconds:.0f} seconds. Its {lexicon.total():,} converted words have "
        f"{len(lexicon):,} categories, of which the {COMMONEST} commonest cover {covered:.2%}."
    )
    return {"conversion": f"{table(header, rows)}\n\n{note}"}


def agreement(lab: Lab) -> dict[str, str]:
    gold = lab.corpus("gmb", "dev")
    if not (path := lab.work / "trees.model").exists():
        from eval.bundle.integers import integer_products

        train, dev = (list(map(_basic, lab.corpus(EWT, split))) for split in ("train", "dev"))
        with integer_products():
            graphparse.train(train, dev, encoder=ENCODER, epochs=EPOCHS, progress=True).save(path)
    converted = [convert(_as_tree(graph)) for graph in graphparse.load(path).parse_many(gold, retag=True)]
    pairs = [(one, other) for one, other in zip(gold, converted, strict=True) if other.derivation]
    scores = evaluate(*zip(*pairs, strict=True))
    differing = Counter(
        (theirs, ours)
        for one, other in pairs
        if one.words == other.words
        for theirs, ours in zip(one.categories or (), other.categories or (), strict=True)
        if theirs != ours
    )
    figures = [(f"{len(pairs)} of {len(gold)}", *cells((scores.uf, scores.lf, scores.category_accuracy)))]
    rows = [
        (f"`{theirs}`", f"`{ours}`", str(count)) for (theirs, ours), count in differing.most_common(SHOWN)
    ]
    tables = (
        table(("converted", "UF", "LF", "categories"), figures),
        table(("GMB", "converted", "words"), rows),
    )
    return {"agreement": "\n\nThe commonest disagreements:\n\n".join(tables)}


def _basic(sentence: Graph) -> Graph:
    """With the basic tree in place of the enhanced graph."""
    edges = list(
        enumerate(zip(sentence.tree or (), kept(sentence, "conllu", gold=True)["relations"], strict=True))
    )
    arcs = sorted(Arc(head, word, relation) for word, (head, relation) in edges if head >= 0)
    return Graph(
        sentence.words, sentence.tags, arcs=arcs, tops=[word for word, (head, _) in edges if head < 0]
    )


def _as_tree(parsed: Graph) -> Graph:
    """As if read from a treebank that has no enhanced graphs."""
    heads, labels = spanning_tree(parsed), {arc[:2]: arc.label for arc in parsed.arcs}
    tree = replace(parsed, tree=heads, arcs=[])
    keep(
        tree,
        "conllu",
        {"relations": [labels.get((head, word), "dep") for word, head in enumerate(heads)]},
        gold=True,
    )
    return tree
