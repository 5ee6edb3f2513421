import shutil
from dataclasses import replace
from itertools import product
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

import graphparse
from graphparse.decoding import exact
from graphparse.decoding.dual import decode
from graphparse.decoding.problem import TA, parts_of
from graphparse.errors import SettingsError
from graphparse.factorization.compact.spelling import Speller
from graphparse.factorization.neural.options import Opinions, options_for
from graphparse.graph import Graph
from graphparse.progress import Progress
from graphparse.settings import ParseOptions
from tests.toy import ccg_bank

torch = pytest.importorskip("torch")


@pytest.fixture(scope="module", autouse=True)
def small():
    from tests.stored_models.make import small_compact_network

    with small_compact_network():
        yield


@pytest.fixture(scope="module")
def bank():
    """A verb is the top, and its subject is marked long-range, so that both can be learnt."""
    graphs = ccg_bank()
    for graph in graphs:
        graph.tops = [at for at, tag in enumerate(graph.tags) if tag.startswith("VB")][:1]
        graph.arcs = [
            arc._replace(long_range=arc.predicate in graph.tops and arc.label == "1") for arc in graph.arcs
        ]
    return graphs


@pytest.fixture(scope="module")
def parser(bank):
    return graphparse.train(bank, scorer="compact", epochs=25)


@pytest.mark.parametrize("factors", ["pc", "ac", "pc,ac,ta"])
def test_it_learns_the_treebank(parser, bank, factors):
    scores = graphparse.evaluate(bank, parser.parse_many(bank, factors=factors, retag=True))
    assert min(scores.uf, scores.tag_accuracy, scores.certified) > 90
    assert scores.lf > 80


@pytest.mark.parametrize("scorer", ["linear", "compact"])
def test_grandchildren_are_learnt_stored_and_decoded(bank, scorer, tmp_path):
    graphparse.train(bank, scorer=scorer, epochs=10, grandchildren=True).save(tmp_path / "model")
    parser = graphparse.load(tmp_path / "model")
    found = list(parser.parse_many(bank, probabilities=True, explain=True))
    assert graphparse.evaluate(bank, found).uf > 90
    _, problem, scores, _ = next(parser._system.score(bank))
    solution = decode(problem, scores, [TA])
    used = parts_of(problem, solution, grandchildren=True).grandchildren > 0
    assert scores.grandchildren[used].mean() > scores.grandchildren[~used].mean()
    assert solution.score[0] == pytest.approx(exact.solve(problem, scores, [TA], 0, 60).score)


@pytest.mark.parametrize("scorer", ["linear", "compact"])
def test_tops_and_long_range_marks_are_predicted(parser, bank, scorer):
    found = list((parser if scorer == "compact" else graphparse.train(bank, epochs=3)).parse_many(bank))
    assert [graph.tops for graph in found] == [graph.tops for graph in bank]
    marks = [
        (arc.long_range, other.long_range)
        for gold, graph in zip(bank, found, strict=True)
        for arc, other in product(gold.arcs, graph.arcs)
        if arc[:3] == other[:3]
    ]
    assert set(marks) == {(False, False), (True, True)}


@pytest.mark.parametrize(("order", "grandchildren"), [(1, False), (2, True), (3, False)])
def test_the_kernels_give_what_torch_does(parser, bank, order, grandchildren):
    from graphparse.factorization.compact.network import Network, Plan
    from graphparse.factorization.neural.examples import make_examples
    from graphparse.factorization.neural.fitting import stored_weights

    model = parser._system
    shape = replace(model.shape, order=order, chain_width=32, grandchildren=grandchildren)
    speller = Speller(model.vocabulary.split("\n"), model.hashed, len(model.tag_set))
    torch.manual_seed(order)
    network = (
        Network(speller, Plan(0, 0, 0, model.table.shape[1], model.hidden, 3), shape)
        .eval()
        .requires_grad_(False)
    )
    for weight in network.parameters():
        weight.normal_(std=0.25)
    for name in ("bias", "repeat", "order", "trust"):
        network.frames.tables[name].div_(8)
    network.table[:] = torch.tensor(model.table * model.scales[:, None])
    weights = {name: weight for name, weight in stored_weights(network).items() if name != "table"}
    model = replace(model, weights=weights, shape=shape, layers=3)
    graphs = [Graph(graph.words, graph.tags if at % 2 else None) for at, graph in enumerate(bank[:19])]
    tags = [example.tags for example in make_examples(graphs, model.tag_set, model.inventory)]
    vectors, _, odds = network([graph.words for graph in graphs], tags)
    ((reading, problem, _, _),) = model.score(graphs, ParseOptions("ac"))
    encoding, arcs = reading.encoding, (problem.predicate, problem.argument)
    opinions = Opinions(encoding.categories(), encoding.labels(*arcs), encoding.odds.of(*arcs))
    options = options_for(problem, model.inventory, opinions)
    pairs = [
        (encoding.odds.values, odds.values),
        (encoding.tags(), network.tags(vectors)),
        (encoding.categories()[:, : shape.categories], network.categories(vectors)),
        (encoding.labels(*arcs), network.labels(vectors, *arcs)),
        (encoding.frames(options), network.frames(vectors, options)),
        *zip(encoding.parts(problem), network.score(vectors, problem), strict=True),
    ]
    for found, expected in ((found, np.asarray(expected)) for found, expected in pairs if len(found)):
        errors = np.abs(found - expected)[expected > -1e3] / max(expected[expected > -1e3].std(), 1e-9)
        assert errors.mean() < 0.06
        assert errors.max() < 0.5


def test_resumed_training_gives_the_same_bytes(bank, tmp_path, capsys):
    def interrupt(_, line):
        if line.startswith("epoch 1"):
            raise KeyboardInterrupt

    settings = {"scorer": "compact", "epochs": 2}
    graphparse.train(bank[:30], **settings).save(tmp_path / "straight")
    settings |= {"checkpoint": str(tmp_path / "state"), "progress": True}
    with mock.patch.object(Progress, "say", interrupt), pytest.raises(KeyboardInterrupt):
        graphparse.train(bank[:30], **settings)
    graphparse.train(bank[:30], **settings).save(tmp_path / "resumed")
    assert "after epoch 1 of 2" in capsys.readouterr().err
    assert (tmp_path / "resumed").read_bytes() == (tmp_path / "straight").read_bytes()


def test_a_student_takes_tops_from_its_teacher_only_if_its_own_bank_has_them(parser):
    text = [graph.words for graph in ccg_bank(20, seed=5)]
    student = graphparse.train(ccg_bank(10), teacher=parser, unlabelled=text, scorer="compact", epochs=1)
    assert student._card["corpora"]["model_labelled"]["sentences"] > 10
    assert not student._system.shape.tops


@pytest.mark.parametrize(
    "settings",
    [{"syntax": "graph"}, {"encoder": "any"}, {"system": "chart"}, {"supertags": False}],
)
def test_settings_of_other_scorers_are_refused(bank, settings):
    with pytest.raises(SettingsError):
        graphparse.train(bank, scorer="compact", **settings)


@pytest.mark.parametrize("shape", [(48, 16), (16, 48)])
def test_muon_moves_as_torchs_own_does(shape):
    pytest.importorskip("torch", minversion="2.9")
    from graphparse.factorization.neural.optimiser import Muon

    torch.manual_seed(0)
    ours, theirs = (torch.zeros(shape) for _ in range(2))
    methods = Muon([ours]), torch.optim.Muon([theirs], weight_decay=0.01, adjust_lr_fn="match_rms_adamw")
    for gradient in torch.randn(4, *shape):
        for method, weight in zip(methods, (ours, theirs), strict=True):
            weight.grad, method.param_groups[0]["lr"] = gradient.clone(), 0.1
            method.step()
    assert (ours - theirs).norm() < 0.03 * theirs.norm()


def test_a_checkpoint_of_format_1_is_resumed(tmp_path, capsys):
    """It holds 19 of 20 epochs, and the one that is left could not learn the bank from nothing."""
    state = shutil.copy(Path(__file__).parents[2] / "stored_models/format_1/compact.checkpoint", tmp_path)
    bank = ccg_bank(60)
    parser = graphparse.train(bank, scorer="compact", epochs=20, checkpoint=state, progress=True)
    assert "after epoch 19 of 20" in capsys.readouterr().err
    assert graphparse.evaluate(bank, parser.parse_many(bank)).lf > 80
