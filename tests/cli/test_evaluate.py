import json

import pytest

from graphparse.cli import main
from tests.trees import conllu


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, words, labels in (("gold", "ab", "xy"), ("half", "ab", "x\x1b"), ("other", "ac", "xy")):
        arcs = [{"predicate": i, "argument": 1 - i, "label": label} for i, label in enumerate(labels)]
        (tmp_path / f"{name}.jsonl").write_text(
            20 * (json.dumps({"words": list(words), "arcs": arcs}) + "\n")
        )


def test_json_holds_the_scores_and_the_test(capsys):
    assert main(["evaluate", "gold.jsonl", "half.jsonl", "--against", "gold.jsonl", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["sentences"], result["UF"], result["LF"], result["against"]["LF"]) == (20, 100, 50, 100)
    assert result["intervals"]["LF"] == [50, 50]
    assert result["differences"]["LF"]["difference"] == -50
    assert result["differences"]["LF"]["p_value"] < 0.001 < result["differences"]["UF"]["p_value"]


def test_the_report_shows_labels_as_text(capsys):
    assert main(["evaluate", "gold.jsonl", "half.jsonl", "--breakdown", "all"]) == 0
    rows = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Labelled F (LF) 50.00" in rows
    assert "\\x1b 0 20 100.00 - - 0.00 - -" in rows


def test_a_mismatch_names_the_file_and_the_place(capsys):
    assert main(["evaluate", "gold.jsonl", "half.jsonl", "--against", "other.jsonl"]) == 1
    out, error = capsys.readouterr()
    assert not out and error.startswith("other.jsonl: ") and "sentence 1 has 'c' as word 2" in error


@pytest.mark.parametrize(
    "call", ["- -", "gold.jsonl half.jsonl --samples 0", "gold.jsonl half.jsonl --breakdown x"]
)
def test_wrong_calls(call):
    assert main(["evaluate", *call.split()]) == 2


def test_input_that_was_never_parsed_is_pointed_out(tmp_path, capsys):
    (tmp_path / "raw.tokens").write_text("a b\n" * 20)
    assert main(["evaluate", "gold.jsonl", "half.jsonl", "--against", "raw.tokens"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("warning: raw.tokens has no arcs")


def test_roles_score_one_scheme_against_another(tmp_path, capsys):
    (tmp_path / "ud.conllu").write_text(conllu("Owls/NNS/eat/nsubj eat/VBP/0/root mice/NNS/eat/obj"))
    arcs = [{"predicate": 1, "argument": 0, "label": "1"}]
    record = {"words": ["Owls", "eat", "mice"], "categories": ["NP", r"S[dcl]\NP", r"S\S"], "arcs": arcs}
    (tmp_path / "ccg.jsonl").write_text(json.dumps(record))
    assert main(["evaluate", "ud.conllu", "ccg.jsonl", "--roles", "--against", "ud.conllu", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["facts"], result["role_P"], result["role_R"]) == (2, 100, 50)
    assert result["differences"]["role_R"]["difference"] == -50
    assert main(["evaluate", "ud.conllu", "ccg.jsonl", "--roles"]) == 0
    assert "Who did what, F 66.67" in [
        " ".join(line.split()) for line in capsys.readouterr().out.splitlines()
    ]
    assert main(["evaluate", "ud.conllu", "ccg.jsonl", "--roles", "--breakdown", "label"]) == 2
