import os
import subprocess
import sys

import pytest

from graphparse.cli import main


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
