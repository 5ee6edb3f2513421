import os
import subprocess
import sys

import pytest

from graphparse import GraphparseWarning, InputError, read
from graphparse.cli import main
from graphparse.cli.train import command as train_command
from graphparse.io.registry import WRITABLE
from graphparse.training.corpora import make_corpus
from tests.trees import conllu


def test_a_pipe_is_answered_line_by_line_in_any_locale():
    command = [sys.executable, "-m", "graphparse", "convert", "--to", "tokens"]
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONUNBUFFERED": ""}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, env=environment
    ) as child:
        for word in ("Zoë", "猫"):
            child.stdin.write(f"{word}|NN\n".encode())
            assert child.stdout.readline() == f"{word}\n".encode()
    assert child.returncode == 0


def test_options_reach_the_reader_and_writer(tmp_path, capsys):
    (tmp_path / "in").write_bytes(b"caf\xe9|NN\nbad\n")
    options = ["--from", "tagged", "--encoding", "cp1252", "--skip-invalid", "-o", str(tmp_path / "out.tok")]
    assert main(["convert", str(tmp_path / "in"), *options]) == 0
    assert (tmp_path / "out.tok").read_text("utf-8") == "café\n"
    assert "1 sentence skipped" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (["--to", "auto"], 1, "no CCG derivation"),
        (["--derive"], 1, "in.tagged:1: cannot derive"),
        (["absent"], 1, "absent: no such file"),
        (["-o", "absent/out"], 1, "cannot write"),
        (["--to", "gmb"], 2, "--to"),
        (["-o", "out.xml"], 1, "no CCG derivation"),
        (["--to", "pmb"], 1, "needs a derivation"),
        (["-o", "out.ccg"], 1, "pmb format needs a derivation"),
        (["--sections", "x"], 2, "02-21"),
    ],
)
def test_a_failure_is_one_line(options, status, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.tagged").write_text("a|DT\n")
    assert main(["convert", "in.tagged", *options]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


SLEPT = "Owls/NNS/slept/nsubj slept/VBD/0/root"
FOREIGN = "I/PRP/ate/nsubj ate/VBD/0/root jam/NN/ate/dobj"


@pytest.fixture
def trees(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trees.conllu").write_text("".join(map(conllu, (FOREIGN, SLEPT, FOREIGN, SLEPT))))


@pytest.mark.parametrize("format", WRITABLE)
def test_trees_convert_to_any_format_with_a_count_by_reason(format, trees, capsys):
    assert main(["convert", "trees.conllu", "--from-trees", "--to", format]) == 0
    out, error = capsys.readouterr()
    assert out.count("slept") >= 2
    assert "2 sentences not converted: 'dobj' is no relation of UD version 2" in error


@pytest.mark.filterwarnings("ignore::graphparse.GraphparseWarning")
@pytest.mark.parametrize("name", ["out.jsonl", "out.auto", "out.conllu"])
def test_unconverted_trees_keep_their_place_and_are_not_trained_on(name, trees):
    assert main(["convert", "trees.conllu", "--from-trees", "-o", name]) == 0
    assert [graph.categories for graph in read(name)] == [None, ["N", r"S[dcl]\NP"]] * 2
    with pytest.warns(
        GraphparseWarning, match="left out of training: 2|2 sentences that the parser failed on"
    ):
        corpus = make_corpus(read(name), None)
    assert [graph.words for graph in corpus.train] == [["Owls", "slept"]] * 2


def test_train_converts_trees(trees, monkeypatch):
    def train(graphs, *_, **__):
        raise InputError(str([graph.derivation is not None for graph in graphs]))

    monkeypatch.setattr("graphparse.training.train", train)
    with pytest.raises(InputError, match=r"\[False, True, False, True\]"), pytest.warns(GraphparseWarning):
        train_command.main(["trees.conllu", "--from-trees", "-o", "out.model"], standalone_mode=False)


def test_penn_trees_convert_to_auto_with_their_arcs(tmp_path):
    source, target = tmp_path / "trees.mrg", tmp_path / "trees.auto"
    source.write_text(
        "( (S (NP-SBJ-1 (NNS Mice))\n     (VP (VBD were) (VP (VBN seen) (NP (-NONE- *-1))))))\n"
    )
    assert main(["convert", str(source), "--from-trees", "-o", str(target)]) == 0
    (graph,) = read(target)
    assert graph.categories[2] == r"S[pss]\NP"
    assert (2, 0, "1") in [arc[:3] for arc in graph.arcs]
