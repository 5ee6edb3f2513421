from xml.etree import ElementTree

import pytest

from graphparse.cli import main
from graphparse.io.writing import write
from tests.derivations import chain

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


def test_the_options_reach_the_picture(folder):
    write(chain(20), "chain.jsonl")
    assert main(["show", "chain.jsonl", "--labels", "plain", "--width", "900", "-o", "both.svg"]) == 0
    picture = ElementTree.parse("both.svg").getroot()
    assert {"modifies", ">"} <= set(picture.itertext())
    assert int(picture.get("width")) <= 900
    assert main(["show", "chain.jsonl", "--draw", "arcs", "-o", "arcs.html"]) == 0
    assert 'class="proof"' not in (folder / "arcs.html").read_text(encoding="utf-8")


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
        ("system.jsonl --gold gold.jsonl --draw derivation -o out.svg", 2, "compares arcs"),
        ("absent.jsonl -o out.html", 1, "absent.jsonl"),
        ("other.jsonl --gold gold.jsonl -o out.html", 1, "other.jsonl: the words do not line up"),
    ],
)
def test_a_failure_is_one_line_and_leaves_no_file(folder, capsys, arguments, status, message):
    assert main(["show", *arguments.split()]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(folder.glob("*out*"))
