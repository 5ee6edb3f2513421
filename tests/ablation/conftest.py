import random
from functools import cache

import pytest

from graphparse.ablation import plan
from graphparse.graph import Arc, Graph

NOUNS = ("cats", "dogs", "fish", "nets", "boats", "hunt", "owls", "traps")
VERBS = ("see", "hunt", "fish", "like", "traps")


def sentence(chance):
    """A clause, then phrases with "with", attached at random, and with "and", which share its subject."""
    words = [chance.choice(NOUNS), chance.choice(VERBS), chance.choice(NOUNS)]
    tags, categories = ["NN", "VB", "NN"], ["NP", r"(S\NP)/NP", "NP"]
    arcs = [Arc(1, 0, "1"), Arc(1, 2, "2")]
    verb = 1
    for _ in range(chance.randrange(4)):
        end = len(words)
        if chance.random() < 0.5:
            on_noun = chance.random() < 0.5
            words += ["with", chance.choice(NOUNS)]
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


@pytest.fixture(scope="session")
def bank():
    def make(count, seed):
        chance = random.Random(seed)
        return [sentence(chance) for _ in range(count)]

    return make


@pytest.fixture(scope="module", autouse=True)
def steady_source():
    """Otherwise saving any source file while the tests run would stop them from resuming."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "_source_code", cache(plan._source_code))
        yield
