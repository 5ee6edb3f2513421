"""A toy language, as a CCG bank and as an enhanced-UD bank."""

import random

from graphparse.graph import Arc, Graph

NOUNS = ("cats", "dogs", "fish", "nets", "boats", "hunt", "owls", "traps")
VERBS = ("see", "hunt", "fish", "like", "traps")
TOOLS = ("nets", "boats", "traps")
UNIVERSAL_TAGS = {"NN": "NOUN", "VB": "VERB", "IN": "ADP", "CC": "CCONJ"}


def ccg_bank(count=24, seed=0, noisy=False):
    """Unless the bank is `noisy`, the words decide every arc, so that it can be learnt without error."""
    chance = random.Random(seed)
    return [_sentence(chance, noisy) for _ in range(count)]


def ud_bank(count=24, seed=0):
    """The same sentences, with a tree, a top, shared subjects, and two labels on each conjunct."""
    return [_as_ud(graph) for graph in ccg_bank(count, seed)]


def analysis(graph):
    """What a parser predicts, in a form that compares."""
    return graph.tags, graph.categories, sorted(arc[:3] for arc in graph.arcs), graph.tops


def pairs(graph):
    return {arc[:2] for arc in graph.arcs}


def _sentence(chance, noisy):
    """A clause, then phrases: "with" on the noun or the verb, and "and" with a shared subject."""
    words = [chance.choice(NOUNS), chance.choice(VERBS), chance.choice(NOUNS)]
    tags, categories = ["NN", "VB", "NN"], ["NP", r"(S\NP)/NP", "NP"]
    arcs = [Arc(1, 0, "1"), Arc(1, 2, "2")]
    verb = 1
    for _ in range(chance.randrange(4)):
        end = len(words)
        if chance.random() < 0.5:
            heads = chance.random() < 0.5
            words += ["with", chance.choice(NOUNS)]
            on_noun = heads if noisy else words[-1] not in TOOLS
            tags += ["IN", "NN"]
            categories += [r"(NP\NP)/NP" if on_noun else r"(S\S)/NP", "NP"]
            arcs += [Arc(end, end - 1 if on_noun else verb, "1"), Arc(end, end + 1, "2")]
        else:
            verb = end + 1
            words += ["and", chance.choice(VERBS), chance.choice(NOUNS)]
            tags += ["CC", "VB", "NN"]
            categories += ["conj", r"(S\NP)/NP", "NP"]
            arcs += [Arc(verb, 0, "1"), Arc(verb, verb + 1, "2")]
    return Graph(words, tags, categories, arcs)


def _as_ud(graph):
    arcs = []
    for word, other, slot, *_ in graph.arcs:
        if graph.tags[word] == "IN" and slot == "1":
            relation = "nmod:with" if graph.tags[other] == "NN" else "obl:with"
            arcs += [Arc(other, word + 1, relation), Arc(word + 1, word, "case")]
        elif graph.tags[word] == "VB":
            arcs.append(Arc(word, other, "nsubj" if slot == "1" else "obj"))
            if word > 1 and slot == "1":
                arcs += [Arc(1, word, "conj"), Arc(1, word, "conj:and"), Arc(word, word - 1, "cc")]
    tree = [min((a.predicate for a in arcs if a.argument == w), default=-1) for w in range(len(graph.words))]
    return Graph(graph.words, [UNIVERSAL_TAGS[tag] for tag in graph.tags], None, arcs, [1], tree=tree)
