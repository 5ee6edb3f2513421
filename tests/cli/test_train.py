import json
from pathlib import Path

import pytest

import graphparse
from graphparse.cli import main
from graphparse.graph import Graph
from tests.toy import ccg_bank


@pytest.fixture(autouse=True)
def corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphparse.write(ccg_bank(4), "train.jsonl")
    graphparse.write(ccg_bank(2, seed=1), "dev.jsonl")
    Path("plain.tagged").write_text("oh|UH\n")
    Path("empty.jsonl").touch()


def test_the_command_writes_the_model_that_the_library_makes_and_info_describes_it(capsys):
    settings = ["--factors", "ta,pc", "--order", "1", "--no-joint", "--epochs", "2", "--seed", "5"]
    assert (
        main(["train", "train.jsonl", "--dev", "dev.jsonl", "--tagged", "plain.tagged", "-o", "m", *settings])
        == 0
    )
    output = capsys.readouterr()
    assert not output.out and "epoch 2: dev UF" in output.err
    chosen = {"factors": ["pc", "ta"], "order": 1, "joint": False, "epochs": 2, "seed": 5}
    graphparse.train(ccg_bank(4), ccg_bank(2, seed=1), tagged=[Graph(["oh"], ["UH"])], **chosen).save("n")
    assert Path("m").read_bytes() == Path("n").read_bytes()

    assert main(["info", "m", "--json"]) == 0
    card = json.loads(capsys.readouterr().out)
    assert card["settings"].items() >= chosen.items()
    assert {name: size["sentences"] for name, size in card["corpora"].items()} == {
        "train": 4,
        "dev": 2,
        "tagged": 1,
    }
    assert main(["info", "m"]) == 0
    assert {"format: 2", "  factors: pc, ta", "    sentences: 4"} <= set(capsys.readouterr().out.splitlines())


def test_a_teacher_labels_text_less_the_dev_sentences(toy_model, capsys):
    graphparse.write([*ccg_bank(2, seed=1), Graph(["owls", "like", "yaks"])], "more.lines")
    teaching = ["--teacher", str(toy_model), "--unlabelled", "more.lines", "--epochs", "1"]
    assert main(["train", "train.jsonl", "--dev", "dev.jsonl", "-o", "m", *teaching]) == 0
    main(["info", "m", "--json"])
    assert json.loads(capsys.readouterr().out)["corpora"]["model_labelled"] == {"sentences": 1, "words": 3}


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("train.jsonl -o m --factors pc,xx", 2, "unknown factor"),
        ("train.jsonl -o m --order 0", 2, "--order"),
        ("train.jsonl -o m --teacher absent", 2, "go together"),
        ("train.jsonl -o m --dev-sections 00", 2, "needs --dev"),
        ("train.jsonl -o m --dev=", 2, "--dev needs"),
        ("train.jsonl -o -", 2, "name of a model file"),
        ("train.jsonl -o ./train.jsonl", 2, "would overwrite the corpus"),
        ("train.jsonl -o dev.jsonl --dev dev.jsonl", 2, "would overwrite the corpus"),
        ("train.jsonl", 2, "--output"),
        ("train.jsonl -o absent/m", 1, "absent/m: cannot write"),
        ("train.jsonl -o .", 1, "it is a folder"),
        ("train.jsonl -o m --dev absent", 1, "absent: no such file"),
        ("train.jsonl -o m --dev plain.tagged", 1, "dev corpus has no arcs"),
        ("train.jsonl -o m --teacher absent --unlabelled plain.tagged", 1, "cannot open the model"),
        ("empty.jsonl -o m", 1, "training corpus is empty"),
    ],
)
def test_a_bad_call_is_one_line_before_any_training(arguments, status, message, tmp_path, capsys):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(["train", *arguments.split()]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_info_describes_the_bundled_model_and_refuses_a_damaged_one(toy_model, capsys):
    assert main(["info"]) == 0 and "system: compact" in capsys.readouterr().out
    Path("cut").write_bytes(toy_model.read_bytes()[:-1])
    assert main(["info", "cut"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("cut: the model is truncated")
