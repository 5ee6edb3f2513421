import random
from dataclasses import replace

import pytest

from graphparse.graph import Arc, Graph
from graphparse.io import reading
from graphparse.meaning import from_ccg

CATEGORIES = {
    "det": "NP[nb]/N",
    "n": "N",
    "iv": r"S[dcl]\NP",
    "tv": r"(S[dcl]\NP)/NP",
    "bare": r"(S[b]\NP)/NP",
    "to": r"(S[to]\NP)/(S[b]\NP)",
    "adv": r"(S\NP)\(S\NP)",
    "prep": r"((S\NP)\(S\NP))/NP",
    "was": r"(S[dcl]\NP)/(S[pss]\NP)",
}


def build(sentence, arcs):
    """Words are word|tag|category and arcs are predicate>argument:label."""
    columns = [list(column) for column in zip(*(word.split("|") for word in sentence.split()), strict=True)]
    graph = Graph(*columns)
    graph.categories = graph.categories and [CATEGORIES.get(name, name) for name in graph.categories]
    for arc in arcs.split():
        pair, _, label = arc.partition(":")
        graph.arcs.append(Arc(*map(int, pair.split(">")), label or None))
    return graph


def unlabelled(graph):
    return replace(graph, categories=None, arcs=[Arc(*arc[:2]) for arc in graph.arcs])


def triples(graph, **options):
    return [triple for predicate in graph.predicates() for triple in predicate.triples(**options)]


def named(graph, word):
    return next(predicate for predicate in graph.predicates() if predicate.word == word)


def phrases(arguments):
    return [argument.phrase for argument in arguments]


FIRM = build(
    r"The|DT|det firm|NN|n that|WDT|(NP\NP)/(S[dcl]/NP) Acme|NNP|n bought|VBD|tv "
    r"wants|VBZ|(S[dcl]\NP)/(S[to]\NP) to|TO|to cut|VB|bare and|CC|conj sell|VB|bare assets|NNS|n",
    "0>1:1 2>1:1 2>4:2 4>3:1 4>1:2 5>1:1 5>6:2 6>7:2 6>9:2 7>1:1 7>10:2 9>1:1 9>10:2",
)
FIRM_UD = build(
    "The|DT firm|NN that|WDT Acme|NNP bought|VBD wants|VBZ to|TO cut|VB and|CC sell|VB assets|NNS",
    "1>0:det 1>2:ref 1>4:acl:relcl 4>3:nsubj 4>1:obj 5>1:nsubj 5>7:xcomp 5>9:xcomp 7>6:mark 7>9:conj:and "
    "9>8:cc 7>1:nsubj:xsubj 9>1:nsubj:xsubj 7>10:obj 9>10:obj",
)
PASSIVE = build(
    r"The|DT|det mill|NN|n was|VBD|was not|RB|adv sold|VBN|S[pss]\NP by|IN|prep Ann|NNP|n and|CC|conj "
    "her|PRP$|det son|NN|n in|IN|prep May|NNP|n",
    "0>1:1 2>1:1 2>4:2 3>2:2 4>1:1 5>4:2 5>6:3 5>9:3 8>9:1 10>4:2 10>11:3",
)
PASSIVE_UD = build(
    "The|DT mill|NN was|VBD not|RB sold|VBN by|IN Ann|NNP and|CC her|PRP$ son|NN in|IN May|NNP",
    "1>0:det 4>1:nsubj:pass 4>2:aux:pass 4>3:advmod 4>6:obl:by 6>5:case 6>9:conj:and 9>7:cc 9>8:nmod:poss "
    "4>9:obl:by 4>11:obl:in 11>10:case",
)


@pytest.mark.parametrize("graph", [FIRM, unlabelled(FIRM), FIRM_UD], ids=["ccg", "unlabelled", "ud"])
def test_relative_clause_control_and_coordination(graph):
    assert triples(graph) == [
        ("Acme", "bought", "firm"),
        ("firm", "wants", None),
        ("firm", "cut", "assets"),
        ("firm", "sell", "assets"),
    ]
    assert phrases(named(graph, "bought").objects) == ["The firm"]
    wants = named(graph, "wants")
    assert phrases(wants.subjects) == ["The firm that Acme bought"]
    assert [argument.word for argument in wants.complements] == ["cut", "sell"]


def test_slots_are_the_arcs_with_their_phrases():
    slots = named(FIRM, "wants").slots
    assert {slot: phrases(arguments) for slot, arguments in slots.items()} == {
        "1": ["The firm that Acme bought"],
        "2": ["to cut and sell assets"],
    }


@pytest.mark.parametrize("graph", [PASSIVE, unlabelled(PASSIVE), PASSIVE_UD], ids=["ccg", "unlabelled", "ud"])
def test_a_passive_reads_as_its_active_sentence(graph):
    assert triples(graph, phrases=True) == [("Ann", "sold", "The mill"), ("her son", "sold", "The mill")]
    sold = named(graph, "sold")
    assert sold.passive
    assert sold.negated
    assert {word: phrases(arguments) for word, arguments in sold.prepositions.items()} == {"in": ["May"]}


@pytest.mark.parametrize(
    ("sentence", "arcs", "expected"),
    [
        (r"Ann|NNP|n gave|VBD|((S[dcl]\NP)/NP)/NP Bo|NNP|n tea|NN|n", "1>0:1 1>3:2 1>2:3", "Ann gave tea"),
        (r"Did|VBD|(S[q]/(S[b]\NP))/NP Ann|NNP|n buy|VB|bare it|PRP|NP", "0>1:2 0>2:1 2>3:2", "Ann buy it"),
        ("Ann|NNP|n has|VBZ|tv tea|NN|n", "1>0:1 1>2:2", "Ann has tea"),
        (r"Ann|NNP|n was|VBD|was given|VBN|(S[pss]\NP)/NP tea|NN|n", "1>2:2 2>0:1 2>3:2", "None given tea"),
        ("Acme|NNP is|VBZ a|DT firm|NN", "3>0:nsubj 3>1:cop 3>2:det", "Acme is firm"),
        ("tea|NN was|VBD drunk|VBN by|IN Ann|NNP", "2>4:ARG1 2>0:ARG2", "Ann drunk tea"),
        ("Ann|NNP has|VBZ drunk|VBN tea|NN", "1>0 1>2 2>0 2>3", "Ann drunk tea"),
    ],
)
def test_constructions(sentence, arcs, expected):
    assert [" ".join(map(str, triple)) for triple in triples(build(sentence, arcs))] == [expected]


def test_phrases_keep_the_users_spacing():
    graph = build(r"Ann|NNP|n 's|POS|(NP[nb]/N)\NP cat|NN|n sat|VBD|iv", "1>0:2 1>2:1 3>2:1")
    graph.text, graph.spans = "Ann's cat sat", [(0, 3), (3, 5), (6, 9), (10, 13)]
    assert triples(graph, phrases=True) == [("Ann's cat", "sat", None)]


def test_any_graph_gives_back_its_arcs_and_phrases_that_hold_their_words():
    chance = random.Random(0)
    for _ in range(1500):
        size = chance.randint(1, 7)
        labels = chance.choice(
            [[None], ["1", "2", "3"], ["nsubj", "cop", "case", "obl", "obj"], ["ARG1", "x"]]
        )
        graph = Graph(
            chance.choices(["to", "was", "by", "not", "cat", "that"], k=size),
            chance.choice([None, chance.choices(["VBN", "NN", "IN", "TO", "CC", "WDT"], k=size)]),
            chance.choice([None, chance.choices([*CATEGORIES.values(), "_", "(("], k=size)]),
            [Arc(chance.randrange(size), chance.randrange(size), chance.choice(labels)) for _ in range(12)],
        )
        found = set()
        for predicate in graph.predicates():
            for label, arguments in predicate.slots.items():
                for argument in arguments:
                    assert argument.start <= argument.position < argument.end
                    found.add(Arc(predicate.position, argument.position, label))
        assert found == set(graph.arcs)


def test_tags_alone_recover_most_triples_of_the_treebank(corpora, monkeypatch):
    monkeypatch.setattr(from_ccg, "find_doers", lambda links: None)  # these have no arcs to recover
    graphs = list(reading.read(corpora / "gmb" / "dev.auto"))
    labelled, guessed = (
        {(number, triple) for number, graph in enumerate(graphs) for triple in triples(view(graph))}
        for view in (replace, unlabelled)
    )
    assert len(labelled) > 2 * len(graphs)
    assert 2 * len(labelled & guessed) / (len(labelled) + len(guessed)) > 0.9


def test_a_modal_with_the_wrong_category_still_passes_on_its_negation():
    graph = build(
        r"He|PRP|NP wo|MD|(S[dcl]\NP)/S[dcl] n't|RB|adv buy|VB|bare cars|NNS|n",
        "1>0:1 1>3:2 2>1:2 3>0:1 3>4:2",
    )
    assert triples(graph) == [("He", "buy", "cars")] and named(graph, "buy").negated
