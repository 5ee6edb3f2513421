"""The PMB's sentences and the generated ones, as one corpus that shares none with a dev or test set."""

from collections import Counter
from itertools import islice
from pathlib import Path
from random import Random

from eval.questions.grammar import Grammar, generate
from eval.questions.pmb import Converter
from eval.suite import constructions
from graphparse.formats import read
from graphparse.graph import Graph
from graphparse.training.corpora import fingerprint

COUNT = 1100
HELD_OUT = ("gmb/dev.auto", "gmb/test.auto", "ewt/dev.conllu.gz", "ewt/test.conllu.gz")


def held_out_sentences(data: Path) -> set[str]:
    """The fingerprints of all that is ever scored."""
    sets = (*(read(data / name) for name in HELD_OUT), *constructions().values())
    return {fingerprint(graph) for graphs in sets for graph in graphs}


def build(data: Path, count: int, seed: int) -> tuple[list[Graph], Counter[str]]:
    """The sentences in random order, and how many of the PMB's were dropped for each reason."""
    grammar = Grammar.load()
    held_out = held_out_sentences(data)
    converter = Converter(read(data / "gmb/train.auto"), grammar.categories())
    converted = converter.convert(read(data / "pmb", "pmb"))
    graphs = [graph for graph in converted if fingerprint(graph) not in held_out]
    dropped = converter.dropped + Counter({"also in a dev or test set": len(converted) - len(graphs)})
    generated = (graph for graph in generate(grammar, seed) if fingerprint(graph) not in held_out)
    graphs += islice(generated, max(count - len(graphs), 0))
    Random(seed).shuffle(graphs)
    return graphs[:count], dropped
