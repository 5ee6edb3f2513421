"""Derivations for tests: some written out, which between them use every rule, and random ones."""

import random

from graphparse.ccg.category import parse
from graphparse.ccg.combinators import combine
from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Derivation, Node
from graphparse.graph import Graph

VP, TRANSITIVE, ADVERB = r"S[dcl]\NP", r"(S[dcl]\NP)/NP", r"(S\NP)\(S\NP)"


def build(*fragments):
    """A node is (category, child, ...), and a word is "word tag category"."""
    words, tags, nodes = [], [], []

    def add(tree):
        if isinstance(tree, str):
            word, tag, category = tree.split(" ")
            words.append(word)
            tags.append(tag)
            nodes.append(Node(category))
        else:
            for child in tree[1:]:
                add(child)
            nodes.append(Node(tree[0], len(tree) - 1))

    for fragment in fragments:
        add(fragment)
    return _graph(words, tags, nodes)


def _graph(words, tags, nodes):
    derivation = Derivation(tuple(nodes))
    graph = Graph(words, tags, derivation.categories(), derivation=derivation)
    graph.arcs = derive(graph)
    return graph


GIVING = r"((S[dcl]\NP)/NP)/NP"
OWLS, MICE = ("NP", "Owls NNS N"), ("NP", "mice NNS N")
# fmt: off
SIMPLE = build(("S[dcl]", ("S[dcl]", OWLS, (VP, f"ate VBD {TRANSITIVE}", MICE)), ". . ."))
RELATIVE = build(
    ("NP", MICE, (r"NP\NP", r"that WDT (NP\NP)/(S[dcl]/NP)",
                  ("S[dcl]/NP", (r"S/(S\NP)", OWLS), f"eat VBP {TRANSITIVE}"))))
REDUCED = build(("NP", MICE, (r"NP\NP", ("S[dcl]/NP", (r"S/(S\NP)", OWLS), f"eat VBP {TRANSITIVE}"))))
LIST = build(("NP", OWLS, ("NP[conj]", ", , ,", ("NP", MICE, ("NP[conj]", "and CC conj", "us PRP NP")))))
ORDER = build((r"S[b]\NP", (r"S[b]\NP", (r"(S[b]\NP)/NP", r"Give VB ((S[b]\NP)/NP)/NP", "us PRP NP"), MICE),
               f"soon RB {ADVERB}"))
SHIFTED = build(
    ("S[dcl]", OWLS, (VP, (TRANSITIVE, (GIVING, f"gave VBD {GIVING}", f"back RB {ADVERB}"), "us PRP NP"),
                      MICE)))
PARASITIC = build(
    (r"(S[b]\NP)/NP", r"file VB (S[b]\NP)/NP",
     (f"({ADVERB})/NP", rf"without IN ({ADVERB})/(S[ng]\NP)", r"reading VBG (S[ng]\NP)/NP")))
QUOTED = build(("S[dcl]", ("S/S", "Today NN NP", ", , ,"), ("S[dcl]", ("S[dcl]", OWLS, f"hoot VBP {VP}"),
                                                           (".", "! . .", "” RQU RQU"))))
FRAGMENTS = build("Oh UH INTJ", ", , ,", ("S[dcl]", OWLS, f"hoot VBP {VP}"),
                  ("NP[conj]", "and CC conj", MICE))
# fmt: on
WRITTEN = [SIMPLE, RELATIVE, REDUCED, LIST, ORDER, SHIFTED, PARASITIC, QUOTED, FRAGMENTS]

AWKWARD_WORDS = [
    "(",
    ":-)",
    "\\",
    "it's",
    '"&<a>',
    "50%_#$^~{",
    "[x]",
    "*",
    "Zoë",
    "東京",
    "😀",
    "a b",
    "\x1b[0m",
    "--",
]
AWKWARD = _graph(AWKWARD_WORDS, ["NN"] * len(AWKWARD_WORDS), [Node("N")] * len(AWKWARD_WORDS))

_CATEGORIES = (
    *(
        "N",
        "NP",
        "PP",
        "S[dcl]",
        "conj",
        ",",
        ".",
        "LQU",
        "NP[conj]",
        "NP[nb]/N",
        "S/S",
        r"S\S",
        r"NP\NP",
        VP,
    ),
    *(r"S[b]\NP", TRANSITIVE, ADVERB, r"(S\NP)/(S\NP)", r"S/(S\NP)", r"(S\NP)\((S\NP)/NP)", f"({ADVERB})/NP"),
    *(
        r"((S[dcl]\NP)/PP)/NP",
        r"(S[dcl]\NP)/(S[b]\NP)",
        r"(S[dcl]\S[dcl])\NP",
        r"(S[dcl]/NP)\PP",
        "NP/,",
        "S/NP",
    ),
)


def random_graphs(count, seed=0, longest=7):
    """Most steps follow a rule if there is one. The rest are as wild as a damaged treebank's."""
    chance = random.Random(seed)
    for _ in range(count):
        size, nodes, stack = chance.randint(1, longest), [], []
        for _ in range(size):
            stack.append(chance.choice(_CATEGORIES))
            nodes.append(Node(stack[-1]))
            while chance.random() < 0.7:
                children = 2 if len(stack) > 1 and chance.random() < 0.8 else 1
                if children == 1 and chance.random() < 0.6:
                    break
                found = combine(*map(parse, stack[-2:])) if children == 2 and chance.random() < 0.9 else []
                stack[-children:] = [
                    chance.choice(found).result.text if found else chance.choice(_CATEGORIES)
                ]
                nodes.append(Node(stack[-1], children))
        yield _graph([f"w{index}" for index in range(size)], ["NN"] * size, nodes)


def chain(size):
    """A noun under `size` adjectives, which is as deep as it is long."""
    nodes = [Node("N/N")] * size + [Node("N")] + [Node("N", 2, 1)] * size
    return _graph(["big"] * size + ["owl"], ["JJ"] * size + ["NN"], nodes)
