import graphparse
from eval.bundle.variants import with_varied_copies
from eval.bundle.weighting import Weights
from eval.suite import constructions
from graphparse import Arc, Graph

VERB_MODIFIER = r"((S\NP)\(S\NP))/NP"
SENTENCE = Graph(
    ["In", "May", ",", "Ann", "sold", "old", "books", "at", "fairs", "."],
    ["IN", "NNP", ",", "NNP", "VBD", "JJ", "NNS", "IN", "NNS", "."],
    ["(S/S)/NP", "N", ",", "N", r"(S[dcl]\NP)/NP", "N/N", "N", VERB_MODIFIER, "N", "."],
    [Arc(*arc) for arc in [(0, 4, "1"), (0, 1, "2"), (4, 3, "1"), (4, 6, "2"), (5, 6, "1"), (7, 4, "2")]]
    + [Arc(7, 8, "3")],
    [4],
)
UNWEIGHTED = Weights(frozenset(SENTENCE.categories), {})


def by_words(graph):
    return {(graph.words[p].lower(), graph.words[a].lower(), label) for p, a, label, *_ in graph.arcs}


def test_copies_lose_whole_modifiers_and_keep_the_arcs_of_the_rest():
    first, *copies = with_varied_copies([SENTENCE] * 100, UNWEIGHTED)
    assert first is SENTENCE
    assert {" ".join(copy.words) for copy in copies} == {
        f"{time}Ann sold {age}books {place}."
        for time in ("", "In May , ")
        for age in ("", "old ")
        for place in ("", "at fairs ")
    }
    for copy in copies:
        kept = {word.lower() for word in copy.words}
        assert by_words(copy) == {arc for arc in by_words(SENTENCE) if kept.issuperset(arc[:2])}
        assert [copy.words[top] for top in copy.tops] == ["sold"]


def test_a_copy_keeps_what_it_was_made_for():
    weights = Weights(UNWEIGHTED.common - {VERB_MODIFIER}, {"rare category": 5})
    copies = list(with_varied_copies([SENTENCE] * 30, weights))
    assert all("at" in copy.words for copy in copies) and any("old" not in copy.words for copy in copies)


def test_a_word_is_swapped_only_for_one_of_its_tag_and_category():
    sentences = (graph.words for graphs in constructions().values() for graph in graphs)
    graphs = list(graphparse.load().parse_many(sentences))

    def tokens(graph):
        return set(zip(map(str.lower, graph.words), graph.tags, graph.categories, strict=True))

    copies = list(with_varied_copies([graph for graph in graphs for _ in range(2)], UNWEIGHTED))[1::2]
    assert set().union(*map(tokens, copies)) <= set().union(*map(tokens, graphs))
    assert any(not tokens(copy) <= tokens(graph) for copy, graph in zip(copies, graphs, strict=True))
