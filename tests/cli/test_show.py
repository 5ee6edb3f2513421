from xml.etree import ElementTree

import pytest

from graphparse.cli import main

GOLD = '{"words": ["It", "ran"], "arcs": [{"predicate": 1, "argument": 0, "label": "1"}]}\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gold.jsonl").write_text(GOLD)
    (tmp_path / "system.jsonl").write_text(GOLD.replace('"1"', '"2"'))
    (tmp_path / "other.jsonl").write_text(GOLD.replace("It", "He"))
    (tmp_path / "bare.jsonl").write_text('{"words": ["It", "ran"]}\n')
    (tmp_path / "empty.jsonl").write_text("")
    return tmp_path


def test_svg_marks_errors():
    assert main(["show", "system.jsonl", "--gold", "gold.jsonl", "-o", "OUT.SVG"]) == 0
    assert "2 (gold 1)" in ElementTree.parse("OUT.SVG").getroot().itertext()


@pytest.mark.parametrize("output", ["out.html", "out.svg"])
def test_empty_input_gives_an_empty_picture(folder, output):
    assert main(["show", "empty.jsonl", "-o", output]) == 0
    assert 'class="word' not in (folder / output).read_text(encoding="utf-8")


@pytest.mark.filterwarnings("always")
def test_unparsed_input_is_told_what_to_do(capsys):
    assert main(["show", "bare.jsonl", "-o", "out.html"]) == 0
    assert "graphparse parse bare.jsonl" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("system.jsonl -o out.png", 2, "must end in .html or .svg"),
        ("absent.jsonl -o out.html", 1, "absent.jsonl"),
        ("other.jsonl --gold gold.jsonl -o out.html", 1, "other.jsonl: the words do not line up"),
    ],
)
def test_a_failure_is_one_line_and_leaves_no_file(folder, capsys, arguments, status, message):
    assert main(["show", *arguments.split()]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(folder.glob("*out*"))
