import copy
import io
import itertools
import multiprocessing
import random
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import graphparse
from graphparse import Arc, Graph, GraphparseWarning, InputError, Parser, SettingsError
from graphparse.formats.checks import MAX_REQUIRED
from graphparse.settings import MAX_WORDS
from tests.toy import NOUNS, VERBS, analysis, ccg_bank, pairs, ud_bank

WORDS = ["cats", "see", "dogs", "with", "nets"]
FACTORS = ["pc", "ac", "ta", "pc,ac", "pc,ta", "ac,ta", "pc,ac,ta"]


@pytest.fixture(scope="module")
def parser(trained):
    return trained()


@pytest.fixture(scope="module")
def english():
    return graphparse.load()


def salad(count, words=(*NOUNS, *VERBS, "with", "and", "with", "and"), longest=12):
    """Sentences with no grammar, on which the factors disagree."""
    chance = random.Random(0)
    return [chance.choices(words, k=chance.randint(1, longest)) for _ in range(count)]


def as_bytes(graphs):
    graphparse.write(graphs, stream := io.BytesIO())
    return stream.getvalue()


def test_the_bundled_model_parses_running_text(english):
    text = "Prices rose.\n\nThe company bought the factory."
    first, second = english.parse_text(text)
    assert (first.tags, first.arcs) == (["NNS", "VBD", "."], [Arc(1, 0, "1")])
    assert {Arc(2, 1, "1"), Arc(2, 4, "2")} <= set(second.arcs)
    assert [text[second.offset :][start:end] for start, end in second.spans] == second.words


def test_a_string_any_sequence_and_a_graph_give_the_same_parse(parser):
    expected = parser.parse(WORDS)
    assert pairs(expected) == {(1, 0), (1, 2), (3, 1), (3, 4)}
    for sentence in (tuple(WORDS), iter(WORDS), np.array(WORDS), Graph(WORDS)):
        assert parser.parse(sentence) == expected
    assert analysis(parser.parse("cats  see\tdogs with nets")) == analysis(expected)


def test_the_users_characters_come_back_though_the_model_sees_plain_ones(english):
    fancy, plain = english.parse("“It’s late,” he said."), english.parse('"It\'s late," he said.')
    assert fancy.words == ["“", "It", "’s", "late", ",", "”", "he", "said", "."]
    assert (analysis(fancy), fancy.decoding) == (analysis(plain), plain.decoding)


def test_a_graph_keeps_its_own_data_loses_its_annotation_and_is_not_changed(parser):
    extra = {"source": "a book", "annotation": {"conllu": {}}}
    given = Graph(WORDS, None, ["X"] * 5, [Arc(4, 0)], [4], "s1", " ".join(WORDS), offset=7, extra=extra)
    before = copy.deepcopy(given)
    graph = parser.parse(given)
    assert given == before and analysis(graph) == analysis(parser.parse(WORDS))
    assert (graph.id, graph.text, graph.offset, graph.extra) == ("s1", given.text, 7, {"source": "a book"})


@pytest.mark.parametrize(
    "sentence",
    ["", " \n", "word", "?!...", "🙂 🎉", "猫 が 寝る", "Кошки спят", "قط نائم", "\0 \ud800", "x" * 50_000],
)
def test_anything_parses(parser, english, trained, sentence):
    for each in (parser, english, trained("ud", syntax="graph")):
        graph = each.parse(sentence, probabilities=True, explain=True, exact=True)
        assert "".join(graph.words) == "".join(sentence.split()) and len(graph.tags) == len(graph.words)
        assert all(0 <= end < len(graph.words) for pair in pairs(graph) for end in pair)
        assert graph.decoding.exact


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda p: p.parse_many("cats see dogs"), TypeError, r"use parse\(sentence\), parse_text"),
        (lambda p: p.parse_many(Path("in.txt")), TypeError, r"graphparse.read\(path\)"),
        (lambda p: p.parse_text(WORDS), TypeError, "use parse_many"),
        (lambda p: p.parse(b"cats"), TypeError, "not bytes"),
        (lambda p: p.parse(None), TypeError, "not NoneType"),
        (lambda p: p.parse(Graph("cats")), TypeError, "not one string"),
        (lambda p: p.parse(["a", " "]), InputError, "word 2 .* only spaces"),
        (lambda p: p.parse([WORDS]), InputError, "word 1 .* not list"),
        (lambda p: p.parse(WORDS, tags=["NN"]), InputError, "tags.* 5 strings"),
        (lambda p: p.parse(WORDS, tags="NVNPN"), InputError, "list of 5 strings"),
        (lambda p: p.parse(WORDS, tags=range(5)), InputError, "list of 5 strings"),
        (lambda p: p.parse_many({"text": ["Cats see."]}), TypeError, r"not a mapping: .*values\(\)"),
        (lambda p: p.parse_many(np.array([["Cats see."], ["Dogs"]])), TypeError, "pass the column"),
        (
            lambda p: list(p.parse_many(np.array([["7", "Cats see dogs with nets."]]))),
            InputError,
            "like sentences",
        ),
        (lambda p: p.parse_many(Graph(WORDS)), TypeError, "not one Graph"),
        (lambda p: list(p.parse_many(["Cats see.", float("nan")])), TypeError, "^sentence 2: .* not float"),
        (lambda p: p.parse_many([], jobs=0), SettingsError, "jobs"),
        (lambda p: p.parse_many([], jobs=None), SettingsError, "jobs"),
        (lambda p: p.parse_many([], retagg=True), SettingsError, "unknown option 'retagg'"),
        (lambda p: p.parse_many([], beam=2), SettingsError, "does not take beam"),
    ],
)
def test_a_wrong_call_says_at_once_what_to_do(parser, call, error, message):
    with pytest.raises(error, match=message):
        call(parser)


def test_a_data_frame_is_refused_and_its_column_is_parsed(parser):
    frame = pytest.importorskip("pandas").DataFrame({"id": [1], "text": [" ".join(WORDS)]})
    with pytest.raises(TypeError, match=r'whole table: .*frame\["text"\]'):
        parser.parse_many(frame)
    with pytest.raises(TypeError, match="not DataFrame"):
        parser.parse(frame)
    assert [graph.words for graph in parser.parse_many(frame["text"])] == [WORDS]
    with pytest.raises(InputError, match="look like sentences"):
        list(parser.parse_many(frame[["text"]].to_numpy().tolist()))


def test_arrays_of_words_and_tags_are_sentences(parser):
    assert list(parser.parse_many(np.array([WORDS, WORDS]))) == [parser.parse(WORDS)] * 2
    assert parser.parse(Graph(WORDS, np.array(["NN"] * 5))) == parser.parse(WORDS, tags=["NN"] * 5)


@pytest.mark.parametrize("tag", ["POS", "XX", "_"])
@pytest.mark.filterwarnings("error")
def test_one_placeholder_on_every_word_is_no_tag(parser, tag):
    assert parser.parse(WORDS, tags=[tag] * 5) == parser.parse(WORDS)


def test_another_parsers_n_best_are_not_passed_on(parser):
    assert parser.parse(Graph(WORDS, extra={"nbest": [{"derivation": []}]})).extra == {}
    assert parser.parse(Graph(WORDS, extra={"nbest": ["cats sea"]})).extra == {"nbest": ["cats sea"]}


def test_tags_are_kept_and_used_unless_retagging_is_asked_for(parser):
    tags = ["VB", "NN", "VB", "XX", "NN"]
    with warnings.catch_warnings(action="error"):
        kept, retagged = parser.parse(WORDS, tags=tags), parser.parse(WORDS, tags=tags, retag=True)
    assert kept.tags == tags and kept.decoding != retagged.decoding
    assert retagged == parser.parse(WORDS)


def test_another_tag_set_is_replaced_with_a_warning(parser):
    with pytest.warns(GraphparseWarning, match="does not know the input's tags"):
        graph = parser.parse(WORDS, tags=["NOUN", "VERB", "NOUN", "ADP", "NOUN"])
    assert graph == parser.parse(WORDS)


def test_a_long_sentence_is_its_pieces_joined_and_is_not_called_exact(trained):
    parser, piece = trained("ud"), ["cats", "see", "dogs", *["and", "like", "owls"] * 60, ";"]
    alone, whole, size = parser.parse(piece), parser.parse(piece * 3), len(piece)
    shifts = (0, size, 2 * size)
    assert whole.arcs == [Arc(p + shift, a + shift, *rest) for shift in shifts for p, a, *rest in alone.arcs]
    assert whole.tops == [top + shift for shift in shifts for top in alone.tops] != []
    assert (whole.words, whole.tags) == (piece * 3, alone.tags * 3)
    assert not whole.decoding.exact and whole.decoding.score == pytest.approx(3 * alone.decoding.score)


@pytest.mark.parametrize("options", [{}, {"derivations": True}])
@pytest.mark.parametrize(
    "sentences",
    [
        ["The mill closed. ", "In June its owners left."],
        ["Who knew?  ", '"Nobody did." ', "Dr. Li paid."],
        ["Results\n\n", "Sales rose"],
    ],
)
def test_several_sentences_in_one_string_share_a_graph_and_no_arc(english, sentences, options):
    whole, arcs, words = english.parse("".join(sentences), **options), set(), []
    for alone in english.parse_many(sentences, **options):
        arcs |= {(predicate + len(words), argument + len(words)) for predicate, argument in pairs(alone)}
        words += alone.words
    assert (whole.words, pairs(whole), whole.text) == (words, arcs, "".join(sentences))


def test_words_and_required_arcs_keep_a_sentence_whole(parser, monkeypatch):
    seen = []
    monkeypatch.setattr(type(parser._system), "annotate", lambda _, graphs, __: seen.append(len(graphs)))
    parser.parse("Cats see. Dogs hunt.")
    parser.parse("Cats see. Dogs hunt.", require=[(1, 3)])
    parser.parse(["Cats", "see", ".", "Dogs", "hunt", "."])
    parser.parse(Graph(["See", "Subd.", "Four"], text="See Subd. Four", spans=[(0, 3), (4, 9), (10, 14)]))
    assert seen == [2, 1, 1, 1]


def test_the_system_meets_each_word_of_a_long_sentence_once_in_bounded_batches(parser, monkeypatch):
    seen = []
    monkeypatch.setattr(type(parser._system), "annotate", lambda _, graphs, __: seen.append(graphs))
    words = [str(number) for number in range(30_000)]
    assert parser.parse(words).words == [w for batch in seen for piece in batch for w in piece.words] == words
    assert {len(piece.words) for batch in seen for piece in batch} == {MAX_WORDS}
    assert max(map(len, seen)) * MAX_WORDS < 10_000


def slots_of(category):
    """Peel off the outermost argument, at the last slash outside brackets, until an atom is left."""
    depths = list(itertools.accumulate((c == "(") - (c == ")") for c in category))
    slashes = [at for at, c in enumerate(category) if c in "/\\" and not depths[at]]
    if slashes:
        return 1 + slots_of(category[: slashes[-1]])
    return slots_of(category[1:-1]) if category.startswith("(") else 0


def test_a_slot_always_exists_in_the_predicates_category(parser, english):
    words = "the of and , . that to was said who gave very bank not 's big up it"
    for each, sentences in ((parser, salad(100)), (english, salad(200, words.split()))):
        forced = [Graph(s, require=[(len(s) - 1, a) for a in range(len(s) - 1)]) for s in sentences]
        found = [(a.label, g.categories[a[0]]) for g in each.parse_many(sentences + forced) for a in g.arcs]
        assert len(found) > 500
        assert all(1 <= int(slot) <= slots_of(category) for slot, category in found)


@pytest.mark.parametrize("factors", FACTORS)
def test_constraints_are_obeyed_whatever_was_pruned(parser, factors):
    chance, given = random.Random(1), []
    for graph in ccg_bank(20, seed=1):
        forbid = chance.sample(sorted(pairs(graph)), 2)
        others = sorted(set(itertools.permutations(range(len(graph.words)), 2)) - set(forbid))
        given.append(Graph(graph.words, require=chance.sample(others, 3), forbid=forbid))
    for limit in (1, 200):
        for asked, graph in zip(
            given, parser.parse_many(given, factors=factors, max_iterations=limit), strict=True
        ):
            assert set(asked.require) <= pairs(graph) and not set(asked.forbid) & pairs(graph)
            assert (graph.require, graph.forbid) == (asked.require, asked.forbid)


def test_constraints_that_the_best_graph_obeys_change_nothing(parser):
    free = parser.parse(WORDS)
    for constraint in ({"require": [(1, 0)]}, {"require": np.array([[3, 4]])}, {"forbid": {(4, 0)}}):
        graph = parser.parse(WORDS, **constraint)
        assert graph.arcs == free.arcs and graph.decoding.score == pytest.approx(free.decoding.score)
    assert parser.parse(WORDS, forbid=[(1, 0)]).decoding.score < free.decoding.score


def test_a_long_sentence_is_not_cut_under_a_required_arc(parser):
    graph = parser.parse(WORDS * 120, require=[(240, 260), (599, 590)], forbid=[(1, 0), (501, 500), (0, 599)])
    assert {(240, 260), (599, 590)} <= pairs(graph) and not {(1, 0), (501, 500)} & pairs(graph)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ({"require": [(1, 0)], "forbid": [[1, 0]]}, r"\(1, 0\) is both required and forbidden"),
        ({"require": [(2, 2)]}, "to itself"),
        ({"require": [(0, 300)]}, "out of range"),
        ({"forbid": [(-1, 0)]}, "out of range"),
        ({"require": (1, 0)}, "pairs"),
        ({"require": 1}, "pairs"),
        ({"forbid": [(1.5, 0)]}, "pairs"),
        ({"require": [(0, a + 1) for a in range(MAX_REQUIRED + 1)]}, "at most 32"),
        ({"require": [(0, 150), (150, 299)]}, "tie together more than 250"),
    ],
)
def test_impossible_constraints_are_refused_after_the_sentences_before_them(parser, constraints, message):
    with pytest.raises(InputError, match=message):
        parser.parse(WORDS * 60, **constraints)
    for jobs in (1, 2):
        graphs = parser.parse_many([WORDS, Graph(WORDS * 60, id="b", **constraints)], jobs)
        assert next(graphs).words == WORDS
        with pytest.raises(InputError, match=rf"^sentence 2 \(b\): .*{message}"):
            next(graphs)


def test_exact_closes_the_gap_that_an_early_stop_leaves(parser):
    sentences = salad(20, longest=7)
    early, closed, patient = (
        [graph.decoding for graph in parser.parse_many(sentences, **options)]
        for options in ({"max_iterations": 1}, {"max_iterations": 1, "exact": True}, {})
    )
    assert sum(full.exact and not cut.exact for cut, full in zip(early, patient, strict=True)) >= 3
    for cut, best, full in zip(early, closed, patient, strict=True):
        assert best.exact and best.bound == pytest.approx(best.score)
        assert cut.iterations == 1 and cut.score - 1e-6 <= best.score <= cut.bound + 1e-6
        assert not full.exact or full.score == pytest.approx(best.score)


def test_probabilities_tell_a_coin_toss_from_a_certainty():
    parser = graphparse.train(ccg_bank(100, 0, noisy=True), ccg_bank(200, 1, noisy=True), epochs=2)
    test = ccg_bank(200, 2, noisy=True)
    found = zip(test, parser.parse_many(test, probabilities=True), strict=True)
    chance, right = np.array([(a.probability, a[:2] in pairs(gold)) for gold, g in found for a in g.arcs]).T
    assert chance.mean() == pytest.approx(right.mean(), abs=0.06)
    assert (chance >= 0.9).mean() > 0.5 and right[chance >= 0.9].mean() > 0.9
    assert chance[right == 0].mean() < 0.75


def test_probabilities_and_explanations_come_on_request_and_change_no_arc(trained):
    parser, bank = trained("ud"), ud_bank(6)
    for plain, rich in zip(
        parser.parse_many(bank), parser.parse_many(bank, probabilities=True, explain=True), strict=True
    ):
        assert plain.arcs == [arc._replace(probability=None, extra=None) for arc in rich.arcs]
        assert all(0.5 < arc.probability <= 1 and arc.extra["explanation"]["features"] for arc in rich.arcs)


def test_an_explanation_names_the_active_factors_and_features_that_hold(parser):
    graph = parser.parse(WORDS, explain=True, factors="ta,pc")
    checked = 0
    for arc in graph.arcs:
        explanation, facts = arc.extra["explanation"], {"side": str(np.sign(arc.argument - arc.predicate))}
        for role, word in zip("pa", arc[:2], strict=True):
            facts |= {f"{role}.word": WORDS[word], f"{role}.tag": graph.tags[word]}
            facts |= {f"{role}.coarse": graph.tags[word], f"{role}.supertag": graph.categories[word]}
        assert list(explanation["factors"]) == ["pc", "ta"]
        weights = [abs(weight) for _, weight in explanation["features"]]
        assert len(weights) == 5 and weights == sorted(weights, reverse=True) and weights[-1] > 0
        for name, value in (atom.split("=") for text, _ in explanation["features"] for atom in text.split()):
            assert facts.get(name, value) == value
            checked += name in facts
    assert checked > 20


@pytest.mark.parametrize("factor", ["pc", "ac"])
def test_the_explained_scores_of_a_first_order_model_add_up_to_its_score(trained, factor):
    graph = trained(order=1).parse(WORDS, explain=True, factors=factor)
    total = sum(arc.extra["explanation"]["factors"][factor] for arc in graph.arcs)
    assert total == pytest.approx(graph.decoding.score, abs=0.01) and total > 0


@pytest.mark.parametrize(
    "settings", [{}, {"order": 3}, {"bank": "ud", "syntax": "graph"}, {"bank": "ud", "syntax": "transition"}]
)
def test_a_result_does_not_depend_on_its_batch(trained, settings):
    parser, options = trained(**settings), {"probabilities": True, "explain": True}
    tagged = ud_bank(3) if settings.get("bank") else ccg_bank(3)
    sentences = [*salad(15), [], *tagged, Graph(WORDS, require=[(4, 0)]), WORDS * 51, "?"]
    assert list(parser.parse_many(sentences, **options)) == [parser.parse(s, **options) for s in sentences]


def test_threads_give_the_same_bytes(parser, monkeypatch):
    sentences = salad(150)
    expected = as_bytes(parser.parse_many(sentences))
    monkeypatch.setattr("graphparse.parsing.parser.BATCH_WORDS", 30)
    assert as_bytes(parser.parse_many(sentences, jobs=3)) == expected
    with ThreadPoolExecutor(4) as pool:
        assert as_bytes(pool.map(parser.parse, sentences)) == expected


@pytest.mark.parametrize("method", [m for m in multiprocessing.get_all_start_methods() if m != "forkserver"])
def test_a_used_parser_may_be_sent_to_another_process(parser, method):
    expected = [parser.parse(sentence) for sentence in salad(5)]
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.starmap_async(Parser.parse, [(parser, s) for s in salad(5)]).get(300) == expected


@pytest.mark.parametrize("jobs", [1, 2])
def test_parsing_reads_only_a_few_batches_ahead(parser, jobs, monkeypatch):
    monkeypatch.setattr("graphparse.parsing.parser.BATCH_WORDS", 60)
    counter = itertools.count()
    graphs = parser.parse_many((WORDS for _ in counter), jobs)
    assert next(counter) == 0
    assert next(graphs).words == WORDS and next(counter) < 100


@pytest.mark.parametrize("model", ["default", "fast"])
@pytest.mark.parametrize("factors", ["ac", "ac,ta", "pc,ac"])
def test_an_arc_is_as_probable_whichever_factors_found_it(model, factors):
    parser, text = graphparse.load(model), "The farmer sold the horse."
    usual = parser.parse(text, probabilities=True).arcs
    found = parser.parse(text, probabilities=True, factors=factors).arcs
    assert [arc[:3] for arc in found] == [arc[:3] for arc in usual]
    assert [arc.probability for arc in found] == pytest.approx([arc.probability for arc in usual])
