"""Derivations from a factorization model, and what users steer them with, in the chart parsers too."""

import pickle
from dataclasses import replace

import pytest

import graphparse
from graphparse.ccg.dependencies import derive, tops
from graphparse.errors import GraphparseWarning, InputError, SettingsError
from graphparse.graph import Graph
from graphparse.parsing.parser import system_of

AMBIGUOUS = "Ann sees mice in boxes".split()  # noqa: SIM905
ADVERBIAL = r"((S\NP)\(S\NP))/NP"


@pytest.fixture(scope="module")
def parser(toy):
    return graphparse.train(toy * 4, epochs=5)


@pytest.fixture(scope="module", params=["factorization", "chart", "frontier"])
def each_parser(request, parser, toy):
    return parser if request.param == "factorization" else graphparse.train(toy, system=request.param)


def pairs(graph):
    return {arc[:2] for arc in graph.arcs}


def assert_follows_its_derivation(graph):
    assert graph.categories == graph.derivation.categories()
    assert [arc[:4] for arc in graph.arcs] == [arc[:4] for arc in derive(graph)]
    assert graph.tops == tops(graph) and graph.decoding is None


def test_the_training_sentences_get_their_own_dependencies(parser, toy):
    found = list(parser.parse_many(toy, derivations=True))
    assert [graph.arcs for graph in found] == [graph.arcs for graph in toy]
    assert any(arc.long_range for graph in found for arc in graph.arcs)
    for graph, gold in zip(found, toy, strict=True):
        assert_follows_its_derivation(graph)
        assert graph.derivation.fragments() == 1
        assert graph == parser.parse(gold, derivations=True)


def test_without_the_option_the_grammar_is_not_used(parser, toy, tmp_path):
    parser.save(tmp_path / "toy.model")
    fresh = graphparse.load(tmp_path / "toy.model")
    graph = fresh.parse(toy[0])
    assert graph.derivation is None and graph.decoding.exact and "deriver" not in vars(system_of(fresh))
    assert fresh.parse(toy[6], derivations=True) == parser.parse(toy[6], derivations=True)
    assert pickle.loads(pickle.dumps(fresh)).parse(toy[6], nbest=2) == parser.parse(toy[6], nbest=2)


def test_the_grammar_comes_from_the_graphs_that_have_derivations(toy, trained):
    mixed = graphparse.train([toy[0], *(replace(graph, derivation=None) for graph in toy)], epochs=1)
    assert len(system_of(mixed).grammar.rules) == 3
    assert_follows_its_derivation(mixed.parse(toy[6], derivations=True))
    with pytest.raises(SettingsError, match="no grammar"):
        trained().parse("dogs bark", derivations=True)
    with pytest.raises(SettingsError, match="trained on categories"):
        trained("ud").parse("dogs bark", multitags=0.1)


def test_the_n_best_start_with_the_graph_and_fall(each_parser):
    graph = each_parser.parse(["Ann", "sees", "old", "cats", "and", "dogs", "in", "boxes"], nbest=4)
    ranked = graph.extra["nbest"]
    assert 2 <= len(ranked) <= 4 and len({str(each["derivation"]) for each in ranked}) == len(ranked)
    assert [each["score"] for each in ranked] == sorted((each["score"] for each in ranked), reverse=True)
    assert ranked[0]["derivation"] == [list(node) for node in graph.derivation.nodes]
    assert "nbest" not in each_parser.parse(graph).extra


@pytest.mark.parametrize("words", [["mice", "in"] * 60 + ["hay"], ["hay", ","] * 60 + ["and", "corn"]])
def test_asking_for_more_analyses_never_gives_a_worse_first(parser, words):
    [alone], [first, *_] = (parser.parse(words, nbest=count).extra["nbest"] for count in (1, 20))
    assert first["score"] >= alone["score"]


@pytest.mark.parametrize("count", [5, 6, 10])
def test_a_search_that_runs_out_of_effort_still_fills_its_list(count):
    text = "Every time you take over a country you get cards."
    assert len(graphparse.load().parse(text, nbest=count).extra["nbest"]) == count


def test_given_categories_bind_only_when_asked(each_parser):
    free = each_parser.parse(AMBIGUOUS, derivations=True)
    given = Graph(AMBIGUOUS, categories=["_", "_", "_", ADVERBIAL, "_"])
    assert free.categories[3] != ADVERBIAL and each_parser.parse(given, derivations=True) == free
    bound = each_parser.parse(given, use_categories=True)
    assert bound.categories == [*free.categories[:3], ADVERBIAL, "N"] and (3, 1) in pairs(bound)
    assert each_parser.parse(AMBIGUOUS, categories=[None, "", "_", r"(S[X]\NP)\(S[X]\NP)/NP", None]) == bound


def test_given_categories_that_cannot_combine_give_fragments(each_parser):
    graph = each_parser.parse(["dogs", "bark"], categories=["conj", "conj"])
    assert (graph.categories, graph.derivation.fragments()) == (["conj", "conj"], 2)


def test_an_unknown_category_is_reported(each_parser):
    with pytest.warns(GraphparseWarning, match="no lexical category 'PP/PP'"):
        assert each_parser.parse(["dogs", "bark"], categories=["PP/PP", None]).categories[0] == "N"


def test_a_flag_with_nothing_to_bind_and_a_mistyped_root_are_reported(each_parser):
    with pytest.warns(GraphparseWarning, match="gives no categories"):
        each_parser.parse("dogs bark", use_categories=True)
    with pytest.warns(GraphparseWarning, match=r"lacks some of the roots: S\[dlc\]$") as warned:
        each_parser.parse("dogs bark", roots="NP|S[dlc]")
    assert len(warned) == 1


@pytest.mark.parametrize("categories", ["N N", ["N"], [1, 2], 7])
def test_malformed_categories_are_refused(parser, categories):
    with pytest.raises(InputError, match="categories"):
        parser.parse(["dogs", "bark"], categories=categories)


def test_the_root_is_an_allowed_one(each_parser):
    def root(roots):
        derivation = each_parser.parse(
            ["bread", "baked"], categories=[None, r"S[pss]\NP"], roots=roots
        ).derivation
        return derivation.nodes[-1].category if derivation.fragments() == 1 else None

    assert [root(["NP"]), root("N|NP"), root("S[dcl], N")] == ["NP", "NP", None]
    assert each_parser.parse("dogs bark", roots="S").derivation.nodes[-1].category == "S[dcl]"


@pytest.mark.parametrize("roots", ["PP", ["S[dcl"], [], "", 3, [None]])
def test_roots_that_cannot_work_are_refused_before_parsing(each_parser, roots):
    with pytest.raises(SettingsError, match="roots"):
        each_parser.parse_many([], roots=roots)


def test_multitags_are_each_words_likely_categories(each_parser):
    words = ["unseen", "words", "in", "hay"]
    wide, narrow = (each_parser.parse(words, multitags=beta).extra["multitags"] for beta in (1e-30, 0.05))
    for every, some in zip(wide, narrow, strict=True):
        chances = [chance for _, chance in every]
        assert sum(chances) == pytest.approx(1, abs=1e-3) and chances == sorted(chances, reverse=True)
        assert some == [pair for pair in every if pair[1] >= 0.05 * chances[0]]
    assert len(each_parser.parse(words * 70, multitags=0.5).extra["multitags"]) == 280
    assert "multitags" not in each_parser.parse(each_parser.parse(words, multitags=0.5)).extra
    assert each_parser.parse(Graph(words, extra={"multitags": ["mine"]})).extra == {"multitags": ["mine"]}


def test_arcs_can_be_required_and_forbidden(parser):
    assert (3, 2) in pairs(parser.parse(AMBIGUOUS, derivations=True))
    for constraint in ({"require": [(3, 1)]}, {"forbid": [(3, 2)]}):
        graph = parser.parse(AMBIGUOUS, nbest=5, **constraint)
        assert_follows_its_derivation(graph)
        assert graph.derivation.fragments() == 1 and graph.categories[3] == ADVERBIAL
        for each in graph.extra["nbest"]:
            found = {(arc["predicate"], arc["argument"]) for arc in each["arcs"]}
            assert found >= set(constraint.get("require", ())) and not found & set(
                constraint.get("forbid", ())
            )


def test_a_required_arc_that_no_derivation_has_is_reported(parser):
    with pytest.warns(GraphparseWarning, match="required arcs"):
        graph = parser.parse(["dogs", "bark"], require=[(0, 1), (1, 0)], derivations=True)
    assert_follows_its_derivation(graph)


def test_a_derivations_arcs_have_probabilities_and_explanations(parser):
    options = {"probabilities": True, "explain": True}
    graph, plain = parser.parse(AMBIGUOUS, derivations=True, **options), parser.parse(AMBIGUOUS, **options)
    assert [arc.probability for arc in graph.arcs] == pytest.approx(
        [arc.probability for arc in plain.arcs], abs=0.02
    )
    assert [arc.extra for arc in graph.arcs] == [arc.extra for arc in plain.arcs]
    forced = parser.parse(AMBIGUOUS, derivations=True, require=[(3, 1)], **options)
    assert_follows_its_derivation(forced)
    assert min(forced.arcs, key=lambda arc: arc.probability)[:2] == (3, 1)


@pytest.mark.parametrize(
    "words",
    [
        ["hay", ","] * 99 + ["and", "corn"],
        ["and", "that", "very", "in", "to", ",", "may"] * 9,
        ["mice", "in"] * 140,
        ["."],
    ],
    ids=["coordination", "salad", "long", "mark"],
)
def test_any_sentence_comes_back_whole(parser, words):
    graph = parser.parse(words, derivations=True)
    assert len(graph.categories) == len(words)
    assert_follows_its_derivation(graph)
