import pytest

from graphparse.cli import main

ARCS = '{"words": ["owls", "hunt"], "arcs": [{"predicate": 1, "argument": 0}]}\n'


@pytest.mark.filterwarnings("ignore::graphparse.errors.GraphparseWarning")
@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("good good -o out --syntax none,chart", 2, "unknown syntax 'chart'"),
        ("good good -o out --order 0", 2, "unknown order 0"),
        ("good good -o out --order 1,two", 2, "order must be a whole number"),
        ("good good -o out --order 3 --pruning none", 2, "order 3 needs"),
        ("good good -o out --seeds 0", 2, "seeds must be"),
        ("good good -o out --features good", 1, "good:1: a template must come under a heading"),
        ("good good -o out --epochs 0", 2, "epochs must be"),
        ("good good -o out --jobs 0", 2, "jobs must be"),
        ("good good -o out --seed -1", 2, "seed must be"),
        ("good good -o out --test-sections 23", 2, "needs --test"),
        ("- - -o out", 2, "standard input"),
        ("empty good -o out", 1, "the training corpus is empty"),
        ("good bare -o out", 1, "the dev corpus has no arcs"),
        ("good good -o out --test bare", 1, "the test corpus has no arcs"),
        ("good good -o out --test missing", 1, "missing"),
        ("good good -o good", 1, "good: cannot write a folder"),
        ("good good -o blocked", 1, "index.html: cannot write"),
    ],
)
def test_refusals_come_before_training(arguments, status, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("graphparse.ablation.Workers", lambda *_: pytest.fail("training began"))
    for name, content in {"good": ARCS, "bare": '{"words": ["owls"]}\n', "empty": ""}.items():
        (tmp_path / name).write_text(content)
    (tmp_path / "blocked" / "index.html").mkdir(parents=True)
    assert main(["ablate", "--from", "jsonl", *arguments.split()]) == status
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
