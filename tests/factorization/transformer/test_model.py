import pickle
import shutil
from dataclasses import replace

import numpy as np
import pytest
import torch
from transformers import AutoConfig, AutoModel

import graphparse
from graphparse.errors import InputError, ModelError, SettingsError
from graphparse.factorization.transformer import model
from graphparse.graph import Arc, Graph
from graphparse.progress import Progress

SENTENCE = ["old", "owls", "chase", "mice", "."]


def pairs(graph):
    return {arc[:2] for arc in graph.arcs}


@pytest.mark.parametrize("factors", ["pc", "ac", "ta", "pc,ac", "pc,ta", "ac,ta", "pc,ac,ta"])
def test_every_combination_of_factors_learns_the_treebank(parser, treebank, factors):
    scores = graphparse.evaluate(treebank, parser.parse_many(treebank, factors=factors, retag=True))
    assert (scores.lf, scores.tag_accuracy, scores.certified) == (100, 100, 100)


def test_constraints_overrule_pruning_and_scores(parser):
    free = parser.parse(SENTENCE)
    bound = parser.parse(SENTENCE, require=[(4, 0)], forbid=[(2, 3)])
    assert (2, 3) in pairs(free) - pairs(bound)
    assert (4, 0) in pairs(bound) - pairs(free)


def test_the_integer_program_finds_what_the_dual_loop_certifies(parser):
    sentences = np.random.default_rng(0).choice([*SENTENCE, "fear", "xyz"], (8, 7)).tolist()
    assert not all(graph.decoding.exact for graph in parser.parse_many(sentences, max_iterations=1))
    for closed, free in zip(
        parser.parse_many(sentences, max_iterations=1, exact=True), parser.parse_many(sentences), strict=True
    ):
        assert closed.decoding.exact
        assert free.decoding.score - 1e-6 <= closed.decoding.score <= free.decoding.bound + 1e-6


def test_a_forced_arc_is_less_probable_than_a_learnt_one(parser):
    chances = {
        arc[:2]: arc.probability for arc in parser.parse(SENTENCE, require=[(4, 0)], probabilities=True).arcs
    }
    assert 0 <= chances[4, 0] < 0.9 < chances[2, 1] <= 1


def test_given_tags_are_kept(parser):
    assert parser.parse(["cats", "sleep"], tags=["JJ", "JJ"]).tags == ["JJ", "JJ"]


def test_long_inputs_and_words_without_subwords_are_parsed(parser):
    words = ["\ufffd", "a" * 90, "[SEP]", "猫", *SENTENCE * 60]
    graph = parser.parse(words)
    assert graph.words == words
    assert len(graph.tags) == len(graph.categories) == len(words)
    assert max(arc.argument for arc in graph.arcs) > 290


def test_the_batch_and_the_threads_do_not_change_a_graph(parser, treebank):
    sentences = [graph.words for graph in treebank[::9]] + [SENTENCE * 5]
    assert [g.arcs for g in parser.parse_many(sentences, jobs=2)] == [parser.parse(s).arcs for s in sentences]


def test_full_precision_gives_the_same_graphs(parser, monkeypatch):
    monkeypatch.setattr(model, "hardware", lambda: (torch.device("cpu"), torch.float32))
    assert pickle.loads(pickle.dumps(parser)).parse(SENTENCE).arcs == parser.parse(SENTENCE).arcs


def test_the_file_needs_no_encoder_folder(encoder, treebank, tmp_path):
    folder = shutil.copytree(encoder, tmp_path / "encoder")
    trained = graphparse.train(treebank, encoder=str(folder), epochs=1)
    trained.save(tmp_path / "model")
    shutil.rmtree(folder)
    loaded = graphparse.load(tmp_path / "model")
    assert loaded.parse(SENTENCE, probabilities=True) == trained.parse(SENTENCE, probabilities=True)


@pytest.mark.parametrize(
    "change", [{"hidden_size": 1 << 20}, {"num_hidden_layers": 10**9}, {"model_type": "mine"}]
)
def test_a_configuration_that_does_not_fit_is_refused(parser, tmp_path, monkeypatch, change):
    for key, value in change.items():
        monkeypatch.setitem(parser._system.encoder, key, value)
    parser.save(tmp_path / "model")
    with pytest.raises(ModelError, match="invalid"):
        graphparse.load(tmp_path / "model")


def test_a_configuration_cannot_name_code(parser):
    system = parser._system
    named = {"auto_map": {"AutoModel": "mine.Model"}, "attn_implementation": "some/kernel"}
    config = replace(system, encoder=system.encoder | named)._network.encoder.config
    assert not hasattr(config, "auto_map")
    assert config._attn_implementation == "eager"


@pytest.mark.parametrize("order", [1, 3])
def test_relations_and_tops_are_learnt_without_tags_or_categories(encoder, treebank, order):
    names = {"1": ["agent"], "2": ["obj", "theme"]}
    bank = [
        Graph(
            g.words,
            arcs=[Arc(*arc[:2], name) for arc in g.arcs for name in names[arc.label]],
            tops=[g.arcs[-1][0]],
        )
        for g in treebank
    ]
    trained = graphparse.train(
        bank, encoder=encoder, epochs=10, order=order, factors="pc,ta", grandchildren=order == 1
    )
    found = list(trained.parse_many(bank))
    assert [(g.arcs, g.tops, g.tags, g.categories) for g in found] == [
        (g.arcs, g.tops, None, None) for g in bank
    ]
    with pytest.raises(SettingsError, match="not with ac"):
        trained.parse(SENTENCE, factors="ac")


def test_an_unlabelled_bank_gives_unlabelled_arcs(encoder, treebank):
    bank = [Graph(graph.words, arcs=[Arc(*arc[:2]) for arc in graph.arcs]) for graph in treebank]
    graph = graphparse.train(bank, encoder=encoder, epochs=1).parse(SENTENCE, require=[(2, 1)])
    assert Arc(2, 1) in graph.arcs


def test_resumed_training_gives_the_same_bytes(encoder, treebank, tmp_path, monkeypatch, capsys):
    def interrupt(_, line):
        if line.startswith("epoch 2"):
            raise KeyboardInterrupt

    settings = {"encoder": encoder, "epochs": 4}
    graphparse.train(treebank, **settings).save(tmp_path / "straight")
    settings |= {"checkpoint": str(tmp_path / "state"), "progress": True}
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Progress, "say", interrupt)
        graphparse.train(treebank, **settings)
    for done in (2, 4):
        graphparse.train(treebank, **settings).save(tmp_path / "resumed")
        assert f"after epoch {done} of 4" in capsys.readouterr().err
        assert (tmp_path / "resumed").read_bytes() == (tmp_path / "straight").read_bytes()
    graphparse.train(treebank, **settings | {"epochs": 5})
    assert "epoch 5 of 5" in capsys.readouterr().err
    with pytest.raises(SettingsError, match="has done 5"):
        graphparse.train(treebank, **settings)
    with pytest.raises(ModelError, match="other data or settings"):
        graphparse.train(treebank[1:], **settings)
    with pytest.raises(ModelError, match="not a checkpoint"):
        graphparse.train(treebank, **settings | {"checkpoint": str(tmp_path / "straight")})


def test_a_folder_without_an_encoder_is_named(treebank, tmp_path):
    with pytest.raises(InputError, match="cannot load this encoder") as caught:
        graphparse.train(treebank, encoder=str(tmp_path))
    assert str(caught.value).startswith(str(tmp_path))


@pytest.mark.parametrize(
    ("kind", "sizes"),
    [
        ("modernbert", {"intermediate_size": 16, "pad_token_id": 0, "cls_token_id": 2, "sep_token_id": 3}),
        ("longformer", {"intermediate_size": 16, "attention_window": [4] * 6, "max_position_embeddings": 40}),
        ("xlnet", {"d_inner": 16, "d_head": 8, "d_model": 16, "n_head": 2}),
    ],
)
def test_encoders_with_settings_for_each_layer_train_and_reload(encoder, treebank, tmp_path, kind, sizes):
    folder = shutil.copytree(encoder, tmp_path / kind)
    shared = {"vocab_size": 70, "hidden_size": 16, "num_hidden_layers": 6, "num_attention_heads": 2}
    AutoModel.from_config(AutoConfig.for_model(kind, **shared, **sizes)).save_pretrained(folder)
    trained = graphparse.train(treebank[:8], encoder=str(folder), epochs=1)
    trained.save(tmp_path / "model")
    loaded = graphparse.load(tmp_path / "model")
    assert loaded._system._network.encoder.config.num_hidden_layers == 5
    assert loaded.parse(SENTENCE) == trained.parse(SENTENCE)


def test_an_encoder_that_cannot_read_text_is_refused_before_training(encoder, treebank, tmp_path):
    folder = shutil.copytree(encoder, tmp_path / "pictures")
    sizes = {"hidden_size": 8, "num_hidden_layers": 1, "num_attention_heads": 1, "intermediate_size": 8}
    AutoModel.from_config(AutoConfig.for_model("vit", **sizes)).save_pretrained(folder)
    with pytest.raises(InputError, match="cannot load this encoder"):
        graphparse.train(treebank, encoder=str(folder))
