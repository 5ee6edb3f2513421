import pytest

from graphparse import Arc, Graph, evaluate

# Words with their categories, the local arcs as predicate.slot.argument, and the long-range arcs.
SENTENCES = [
    (
        r"mice|N that|(NP\NP)/(S[dcl]/NP) owls|N can|(S[dcl]\NP)/(S[b]\NP) eat|(S[b]\NP)/NP",
        "that.1.mice that.2.can can.1.owls can.2.eat eat.1.owls",
        {"eat.2.mice": "object relative"},
    ),
    (r"mice|N owls|N eat|(S[dcl]\NP)/NP", "eat.1.owls", {"eat.2.mice": "object relative, no pronoun"}),
    (
        r"owls|N that|(NP\NP)/(S[dcl]\NP) hoot|S[dcl]\NP",
        "that.1.owls that.2.hoot",
        {"hoot.1.owls": "subject relative"},
    ),
    (r"what|NP/(S[dcl]/NP) I|NP ate|(S[dcl]\NP)/NP", "what.1.ate ate.1.I", {"ate.2.what": "free relative"}),
    (
        r"What|S[wq]/(S[q]/NP) do|(S[q]/(S[b]\NP))/NP owls|N eat|(S[b]\NP)/NP",
        "What.1.do do.2.owls do.1.eat eat.1.owls",
        {"eat.2.What": "object question"},
    ),
    (r"Who|S[wq]/(S[dcl]\NP) hoots|S[dcl]\NP", "Who.1.hoots", {"hoots.1.Who": "subject question"}),
    (
        r"Ann|N wrote|(S[dcl]\NP)/NP and|conj Bo|N sold|(S[dcl]\NP)/NP all|NP/NP books|N",
        "wrote.1.Ann sold.1.Bo all.1.books",
        {"wrote.2.books": "right-node raising", "sold.2.books": "right-node raising"},
    ),
    (
        r"owls|N I|NP think|((S[dcl]\NP)/NP)/(S[dcl]\NP) hoot|S[dcl]\NP",
        "think.1.I think.3.hoot",
        {"hoot.1.owls": "embedded subject"},
    ),
    (
        r"pens|N to|(S[to]\NP)/(S[b]\NP) write|(S[b]\NP)/PP with|PP/NP",
        "to.2.write write.2.with",
        {"with.1.pens": "infinitival relative"},
    ),
    (
        r"Owls|N are|(S[dcl]\NP)/(S[adj]\NP) hard|(S[adj]\NP)/((S[to]\NP)/NP) to|(S[to]\NP)/(S[b]\NP) "
        r"feed|(S[b]\NP)/NP",
        "are.1.Owls are.2.hard hard.1.Owls hard.2.to to.2.feed",
        {"feed.2.Owls": "tough adjective"},
    ),
    (
        r"We|NP asked|((S[dcl]\NP)/(S[to]\NP))/NP her|NP to|(S[to]\NP)/(S[b]\NP) stay|S[b]\NP",
        "asked.1.We asked.2.to asked.3.her to.2.stay",
        {"stay.1.her": "control and raising"},
    ),
    (r"That|NP I|NP like|(S[dcl]\NP)/NP", "like.1.I", {"like.2.That": "other extraction"}),
]


def graph(tokens, arcs):
    words, categories = zip(*(token.split("|") for token in tokens.split()), strict=True)
    triples = [arc.split(".") for arc in arcs]
    found = [
        Arc(words.index(predicate), words.index(argument), slot) for predicate, slot, argument in triples
    ]
    return Graph(list(words), categories=list(categories), arcs=found, tops=[2] if "like" in words else [])


@pytest.mark.parametrize(("tokens", "local", "long_range"), SENTENCES)
def test_a_lost_arc_counts_against_its_construction_alone(tokens, local, long_range):
    gold, system = graph(tokens, [*local.split(), *long_range]), graph(tokens, local.split())
    rows = evaluate([gold], [system], breakdowns="construction").breakdowns["construction"]
    (kind,) = set(long_range.values())
    assert [(row["class"], row["LR"]) for row in rows] == [(kind, 0), ("(none)", 100)]
    assert rows[0]["gold"] == len(long_range)


def test_unreadable_categories_and_other_schemes_have_no_construction():
    broken = Graph(
        ["a", "b"], categories=["((", "N"], arcs=[Arc(0, 1, "1"), Arc(1, 0, "7"), Arc(0, 0, "obj")]
    )
    rows = evaluate([broken], [broken], breakdowns="construction").breakdowns["construction"]
    assert [(row["class"], row["gold"]) for row in rows] == [("(none)", 3)]
