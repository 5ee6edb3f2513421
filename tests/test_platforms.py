"""What differs on Windows, tested on any system. `make windows` runs these there too."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import graphparse
from graphparse import cli
from graphparse.cli.wildcards import expanded
from graphparse.graph import Arc, Graph

ROOT = Path(__file__).resolve().parents[1]
TEXT = "The firm that Acme bought wants to sell assets. Officials said the floods had closed two bridges."


def output_of(module, *arguments, **environment):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


@pytest.mark.parametrize("call", [["parse"], ["parse", "--derivations"], ["extract", "--to", "csv"]])
def test_a_default_integer_of_32_bits_changes_no_output(call):
    call = [*call, "--text", TEXT]
    expected = output_of("graphparse", *call)
    assert b"bought" in expected
    assert output_of("tests.narrow_integers", *call) == expected


def test_a_report_is_utf8_whatever_the_code_page(tmp_path):
    graphparse.write(Graph(["a", "b"], arcs=[Arc(0, 1, "主语")]), gold := tmp_path / "gold.jsonl")
    report = output_of(
        "graphparse", "evaluate", gold, gold, "--breakdown", "label", PYTHONIOENCODING="cp1252"
    )
    assert "主语" in report.decode()


def test_text_reaches_the_parser_as_it_was_typed():
    text = "~ costs $$ on %OS% or $OS *"
    found = output_of("graphparse", "parse", "--from", "tokens", "--text", text, OS="Windows_NT")
    assert json.loads(found)["words"] == text.split()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("*.txt -o out.jsonl", "a.txt b[1].txt -o out.jsonl"),
        ("--derivations ?.txt", "--derivations a.txt"),
        ("b[1].txt b[1]* *.none -", "b[1].txt b[1].txt *.none -"),
        ("--text * --text=* --text ~/a.txt -o *.txt", "--text * --text=* --text ~/a.txt -o *.txt"),
    ],
)
def test_only_the_names_of_inputs_are_wildcards(tmp_path, monkeypatch, typed, meant):
    from graphparse.cli.parse import command

    monkeypatch.chdir(tmp_path)
    for name in ("a.txt", "b[1].txt", "c.csv"):
        Path(name).touch()
    assert expanded(typed.split(), command) == meant.split()
    assert expanded(["-o", "~\\out.csv"], command) == ["-o", str(Path.home() / "out.csv")]


@pytest.mark.parametrize(("file", "complaint"), [(None, ""), ("a?.txt", "a?.txt: Invalid argument\n")])
def test_a_closed_pipe_is_quiet_though_windows_calls_it_invalid(
    tmp_path, monkeypatch, capsys, file, complaint
):
    def fail(*_, **__):
        raise OSError(errno.EINVAL, "Invalid argument", file)

    monkeypatch.setattr(cli, "_WINDOWS", True)
    monkeypatch.setattr(cli._graphparse, "main", fail)
    with (tmp_path / "pipe").open("w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert cli.main([]) == 1
    assert capsys.readouterr().err == complaint
