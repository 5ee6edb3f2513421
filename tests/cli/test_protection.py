import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

import graphparse
from graphparse.cli import main

SAMPLES = Path(__file__).parents[1] / "formats" / "samples"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, toy_model):
    monkeypatch.chdir(tmp_path)
    for name in ("small.auto", "small.parg", "small.conllu", "small.jsonl", "small.tagged", "small.ccg"):
        shutil.copy(SAMPLES / name, name)
    shutil.copy(toy_model, "toy.model")
    (os.symlink if os.name == "posix" else os.link)("small.conllu", "link.conllu")
    os.link("small.conllu", "hard.conllu")
    Path("bad.tagged").write_text("It|PRP rained|VBD\nbroken\n")
    Path("graphs.html").write_text('{"words": ["a"]}\n')
    for name, sources in {
        "texts": "small.txt",
        "bank": "small.conllu",
        "mixed": "small.txt small.conllu",
        "records": "small.txt",
        "alone": "small.auto",
    }.items():
        Path(name).mkdir()
        for source in sources.split():
            shutil.copy(SAMPLES / source, name)
    Path("records/small.jsonl").write_text('{"id": 1, "text": "It rained."}\n')
    Path("report").mkdir()
    shutil.copy("small.jsonl", "report/results.json")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def run(command):
    return main(command.replace("parse", "parse --model toy.model").split())


@contextmanager
def redirected(descriptor, path, mode):
    usual = os.dup(descriptor)
    with Path(path).open(mode) as file:
        os.dup2(file.fileno(), descriptor)
        try:
            yield
        finally:
            os.dup2(usual, descriptor)
            os.close(usual)


@pytest.mark.parametrize(
    "command",
    [
        "parse small.conllu -o small.conllu",
        "parse small.conllu -o link.conllu",
        "parse link.conllu -o texts/../small.conllu",
        "parse hard.conllu -o small.conllu",
        "parse small.conllu --to jsonl -o toy.model",
        "parse small.auto -o small.parg",
        "parse small.parg --to auto -o small.out",
        "parse bank -o bank/small.conllu",
        "parse mixed -o mixed/small.conllu",
        "parse texts -o texts/small.txt",
        "parse records -o records/small.jsonl",
        "parse alone/small.auto -o alone/small.parg",
        "show graphs.html --from jsonl -o graphs.html",
        "train small.auto -o small.parg",
        "train bank -o bank/small.conllu",
        "train small.auto --teacher toy.model --unlabelled texts -o toy.model",
        "ablate small.auto report/results.json -o report",
        "convert small.conllu --to tokens -o small.conllu",
        "convert small.conllu --to sdp -o link.conllu",
        "convert small.auto --derive -o small.auto",
        "convert small.auto --derive --to auto -o small.out",
        "convert small.ccg -o small.ccg",
        "convert bad.tagged --skip-invalid -o bad.tagged",
    ],
)
def test_no_command_destroys_its_input(command, capsys):
    before = contents()
    assert run(command) == 2
    assert "choose another name" in capsys.readouterr().err
    assert contents() == before


def test_an_unrelated_parg_file_is_refused_before_the_work(capsys):
    shutil.copy("small.parg", "gold.parg")
    before = contents()
    assert run("parse small.tagged -o gold.auto") == 2
    assert "would overwrite gold.parg" in capsys.readouterr().err and contents() == before


def test_redirections_are_guarded_too(capsys):
    before = contents()
    with redirected(0, "small.jsonl", "rb"):
        assert run("parse -o small.jsonl") == 2
    with redirected(1, "small.jsonl", "ab"):
        assert run("convert small.jsonl") == 2
    assert capsys.readouterr().err.count("would overwrite the corpus") == 2 and contents() == before


@pytest.mark.parametrize(
    ("command", "name", "format"),
    [
        pytest.param("convert small.conllu -o link.conllu", "small.conllu", None, marks=pytest.mark.posix),
        ("convert small.conllu --to jsonl -o small.conllu", "small.conllu", "jsonl"),
        ("convert small.auto -o small.auto", "small.auto", None),
        ("convert small.auto -o small.parg", "small.parg", None),
        ("convert small.tagged --skip-invalid -o small.tagged", "small.tagged", None),
        ("convert bank -o bank/small.conllu", "bank/small.conllu", None),
    ],
)
def test_converting_onto_itself_works_when_nothing_is_lost(command, name, format):
    Path(name).write_bytes(Path(name).read_bytes().replace(b"\n", b"\r\n"))
    before = list(graphparse.read(name))
    assert run(command) == 0
    assert list(graphparse.read(name, format)) == before and b"\r" not in Path(name).read_bytes()


def test_other_files_can_be_joined_onto_one():
    expected = [graph.words for graph in graphparse.read(["small.tagged", "small.jsonl"])]
    assert run("convert small.tagged small.jsonl -o small.jsonl") == 0
    assert [graph.words for graph in graphparse.read("small.jsonl")] == expected


@pytest.mark.parametrize(
    "command",
    [
        "parse texts -o texts/out.jsonl",
        "parse texts -o texts/out.sdp",
        "parse bank -o bank/out.conllu",
        "convert bank -o bank/out.jsonl",
        "convert bank -o bank/all.conllu",
    ],
)
def test_a_second_run_does_not_read_the_output_of_the_first(command, capsys):
    assert run(command) == 0
    first = contents()
    assert run(command) == 0
    assert contents() == first and "left out" not in capsys.readouterr().err
