import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

import graphparse
from graphparse import Arc, Graph, GraphparseWarning, InputError, SettingsError, training
from graphparse.models.selection import best_epoch
from graphparse.models.storage import describe
from graphparse.progress import Progress
from graphparse.training import distillation
from tests.toy import analysis, ccg_bank, pairs, ud_bank

BANKS = {"ccg": ccg_bank(), "ud": ud_bank()}


@pytest.mark.parametrize(
    ("bank", "settings"),
    [
        ("ccg", {}),
        ("ccg", {"order": 1}),
        ("ccg", {"order": 3}),
        ("ccg", {"joint": False}),
        ("ccg", {"factors": "ac"}),
        ("ud", {}),
        ("ccg", {"syntax": "graph"}),
        ("ud", {"syntax": "transition"}),
    ],
    ids=str,
)
def test_a_tiny_corpus_is_learnt_without_error_and_survives_saving(trained, bank, settings, tmp_path):
    parser, sentences = trained(bank, **settings), [graph.words for graph in BANKS[bank]]
    graphs = list(parser.parse_many(sentences, probabilities=True))
    assert list(map(analysis, graphs)) == list(map(analysis, BANKS[bank]))
    parser.save(tmp_path / "first")
    loaded = graphparse.load(tmp_path / "first")
    assert list(loaded.parse_many(sentences, probabilities=True)) == graphs
    loaded.save(tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


@pytest.mark.parametrize("factor", ["pc", "ac"])
def test_separate_training_leaves_each_markov_model_able_to_parse_alone(trained, factor):
    graphs = trained(joint=False).parse_many(BANKS["ccg"], factors=factor)
    assert list(map(pairs, graphs)) == list(map(pairs, BANKS["ccg"]))


def test_the_tree_factor_alone_gives_a_forest(trained):
    """The bank has a cycle wherever a shared subject's verbs are joined, which no tree can hold."""
    found = list(trained("ud").parse_many(BANKS["ud"], factors="ta"))
    assert any(len(pairs(graph)) >= len(graph.words) for graph in BANKS["ud"])
    assert all(0 < len(pairs(graph)) + len(graph.tops) <= len(graph.words) for graph in found)


def test_a_factor_that_was_not_trained_is_refused(trained):
    with pytest.raises(SettingsError, match="trained with ac, not with pc,ta"):
        trained(factors="ac").parse("cats see dogs", factors="pc,ac,ta")


@pytest.mark.parametrize("syntax", ["none", "graph", "transition"])
def test_the_seed_alone_decides_the_bytes(syntax, tmp_path):
    weights = []
    for number, seed in enumerate((1, 1, 2)):
        parser = graphparse.train(ccg_bank(4), seed=seed, syntax=syntax, epochs=2)
        parser.save(tmp_path / str(number))
        weights.append(parser._system.factors.scorer.arcs.weights.tobytes())
    assert (tmp_path / "0").read_bytes() == (tmp_path / "1").read_bytes()
    assert weights[0] != weights[2]


@pytest.mark.parametrize("missing", ["tags", "categories", "labels", "tags categories labels"])
def test_what_a_corpus_lacks_is_not_predicted(missing):
    def stripped(graph):
        arcs = [Arc(*arc[:2]) for arc in graph.arcs] if "labels" in missing else graph.arcs
        return replace(graph, arcs=arcs, **{name: None for name in ("tags", "categories") if name in missing})

    bank = [stripped(graph) for graph in ccg_bank(3)]
    found = graphparse.train(bank).parse_many(graph.words for graph in bank)
    assert list(map(analysis, found)) == list(map(analysis, bank))


def test_progress_gives_each_epochs_dev_score_and_the_card_the_best(tmp_path, capsys):
    bank, dev = ccg_bank(8, noisy=True), ccg_bank(30, seed=1, noisy=True)
    parser = graphparse.train(bank, dev, epochs=3, progress=True)
    output = capsys.readouterr()
    epochs = re.findall(r"epoch \d: dev UF ([\d.]+), LF ([\d.]+)", output.err)
    scores = graphparse.evaluate(dev, parser.parse_many(dev))
    assert len(epochs) == 3 and not output.out
    assert scores.uf + scores.lf == pytest.approx(max(float(uf) + float(lf) for uf, lf in epochs), abs=0.011)
    parser.save(tmp_path / "model")
    card = describe(tmp_path / "model")
    assert card["dev_scores"] == scores.as_dict() and card["settings"]["epochs"] == 3
    assert card["corpora"]["train"] == {"sentences": 8, "words": sum(len(graph.words) for graph in bank)}


def test_the_best_epoch_is_kept_and_of_equals_the_latest():
    gold = ccg_bank(1)[0]

    def finding(count):
        def annotate(graphs, _):
            graphs[0].arcs, graphs[0].categories = gold.arcs[:count], gold.categories

        return SimpleNamespace(annotate=annotate)

    epochs = [finding(count) for count in (1, 3, 2, 3, 1)]
    assert best_epoch(epochs, [gold], Progress()) is epochs[3]


def test_a_large_corpus_gives_up_its_end_as_dev():
    bank = ccg_bank(600)
    corpus = training.make_corpus(bank, None)
    assert (corpus.train, corpus.dev) == (bank[:570], bank[570:])


def test_empty_and_overlong_sentences_are_left_out():
    with pytest.warns(GraphparseWarning, match="over 250 words are left out of training: 1"):
        corpus = training.make_corpus([Graph([]), *ccg_bank(2), Graph(["w"] * 251, arcs=[Arc(0, 1)])], None)
    assert corpus.train == ccg_bank(2)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"graphs": []}, InputError, "training corpus is empty"),
        ({"graphs": [Graph(["a"])]}, InputError, "training corpus has no arcs"),
        ({"dev": []}, InputError, "dev corpus is empty"),
        ({"dev": [Graph(["a"])]}, InputError, "dev corpus has no arcs"),
        ({"graphs": "train.auto"}, TypeError, r"graphparse.read\(path\)"),
        ({"graphs": [["a"]]}, TypeError, "not list"),
        (
            {"graphs": [Graph(["a"], arcs=[Arc(0, 1)], id="x")]},
            InputError,
            r"sentence 1 \(x\): an arc lies outside",
        ),
        ({"graphs": [Graph(["a"]), Graph(["a"], ["X", "Y"])]}, InputError, "sentence 2: .tags. must be"),
        ({"graphs": [Graph(["a"], None, ["N", "N"])]}, InputError, "2 categories"),
        ({"graphs": [Graph(["a", "b"], arcs=[Arc(0, 1, 1)])]}, InputError, "label is a string"),
        ({"graphs": [Graph(["a", "b"], arcs=[(0, 1)])]}, InputError, "must be an Arc"),
        ({"teacher": "big.model", "unlabelled": []}, TypeError, r"graphparse.load\(path\)"),
    ],
)
def test_bad_data_is_refused_before_training(arguments, error, message, monkeypatch):
    monkeypatch.delattr(training, "train_on")
    with pytest.raises(error, match=message):
        graphparse.train(**{"graphs": ccg_bank(2)} | arguments)


def test_a_student_learns_from_its_teacher_what_its_corpus_lacks(trained):
    short = [graph for graph in BANKS["ccg"] if len(graph.words) == 3]
    unlabelled = [" ".join(graph.words) for graph in BANKS["ccg"]]
    student = graphparse.train(
        short, ccg_bank(20, seed=1), teacher=trained(), unlabelled=unlabelled, epochs=10
    )
    assert list(map(analysis, student.parse_many(unlabelled))) == list(map(analysis, BANKS["ccg"]))


def test_the_teachers_labels_leave_out_known_and_excluded_sentences_however_spelt(trained, monkeypatch):
    seen = []
    monkeypatch.setattr(
        distillation, "train_on", lambda corpus, *_, **sizes: seen.extend((corpus, sizes)) or (0, {})
    )
    gold, dev = (
        [Graph(text.split(), arcs=[Arc(1, 0)])] for text in ("owls like fish", "cats do n't see dogs")
    )
    unlabelled = [
        "Cats don’t see dogs.",
        "cats dont SEE dogs",
        "Owls like fish!",
        "",
        "dogs see cats",
        "Yaks see owls.",
    ]
    graphparse.train(gold, dev, teacher=trained(), unlabelled=unlabelled, exclude=[["yaks", "see", "owls"]])
    corpus, sizes = seen
    assert [" ".join(graph.words) for graph in corpus.train] == ["owls like fish", "dogs see cats"]
    assert corpus.train[0].arcs == gold[0].arcs and corpus.dev == dev
    assert sizes == {"model_labelled": {"sentences": 1, "words": 3}}


@pytest.mark.parametrize(
    ("bank", "teacher", "system", "error", "message"),
    [
        ("ud", "ccg", "factorization", InputError, r"labels \([12], [12]\) are not .* kind \(.*nsubj"),
        ("ccg", "ud", "factorization", InputError, r"labels \(.*nsubj.*\) are not .* kind \([12], [12]\)"),
        ("ccg", "ccg", "chart", SettingsError, "the teacher gives none"),
    ],
)
def test_an_unsuitable_teacher_is_refused_before_it_labels(trained, bank, teacher, system, error, message):
    unlabelled = iter(["cats see dogs"])
    with pytest.raises(error, match=message):
        graphparse.train(BANKS[bank], teacher=trained(teacher), unlabelled=unlabelled, system=system)
    assert list(unlabelled) == ["cats see dogs"]
