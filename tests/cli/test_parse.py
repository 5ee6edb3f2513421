import json
from pathlib import Path

import pytest

import graphparse
from graphparse.cli import main
from tests.toy import pairs


@pytest.fixture
def parse(toy_model, tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder, and gives its status, its records and its lines of errors."""
    monkeypatch.chdir(tmp_path)
    graphparse.load(toy_model).parse("so that the command has nothing to compile", require=[(0, 1)])

    def run(*arguments, **files):
        for extension, content in files.items():
            (tmp_path / f"in.{extension}").write_text(content)
        status = main(["parse", "--model", str(toy_model), *(f"in.{name}" for name in files), *arguments])
        output = capsys.readouterr()
        return status, list(map(json.loads, output.out.splitlines())), output.err.splitlines()

    return run


def test_the_bundled_model_gives_the_documented_record(capsys):
    assert main(["parse", "--text", "Prices rose."]) == 0
    record = json.loads(capsys.readouterr().out)
    decoding = record.pop("decoding")
    assert decoding["exact"] is True and decoding["score"] == pytest.approx(decoding["bound"])
    assert record.items() >= {
        "text": "Prices rose.",
        "words": ["Prices", "rose", "."],
        "spans": [[0, 6], [7, 11], [11, 12]],
        "tags": ["NNS", "VBD", "."],
        "categories": ["N", "S[dcl]\\NP", "."],
        "arcs": [{"predicate": 1, "argument": 0, "label": "1"}],
        "tops": [1],
    }.items()  # fmt: skip


@pytest.mark.parametrize("format", ["txt", "lines", "tokens", "tagged", "jsonl", "conllu", "auto"])
def test_empty_input_gives_empty_output(parse, format):
    assert parse(**{format: ""}) == parse("--text", "") == (0, [], [])


@pytest.mark.parametrize(
    ("format", "line"), [("lines", "cats see"), ("tokens", "cats see"), ("tagged", "cats|NN see|VB")]
)
def test_output_line_n_belongs_to_input_line_n(parse, format, line):
    status, records, errors = parse(**{format: f"\n{line}\n \n\n{' '.join([line] * 130)}\n\n"})
    assert (status, errors) == (0, [])
    assert [len(record["words"]) for record in records] == [0, 2, 0, 0, 260, 0]
    assert records[4]["decoding"]["exact"] is False


def test_options_reach_the_parser(parse, trained):
    line = "cats|VB see|NN and|NN with|VB"
    flags = [
        "--retag",
        "--factors",
        "pc,ta",
        "--max-iterations",
        "1",
        "--exact",
        "--probabilities",
        "--explain",
    ]
    assert parse(*flags, "--jobs", "2", "-o", "out.jsonl.gz", tagged=line)[0] == 0
    options = dict.fromkeys(("exact", "probabilities", "explain"), True)
    expected = trained().parse(["cats", "see", "and", "with"], factors="pc,ta", max_iterations=1, **options)
    expected.extra = {"source": "in.tagged", "document": 1}
    assert list(graphparse.read("out.jsonl.gz")) == [expected]


def test_json_lines_carry_constraints_and_unknown_keys(parse):
    record = {"text": "cats see dogs", "require": [[2, 0]], "forbid": [[1, 0]], "page": {"number": 3}}
    assert parse("-o", "out.jsonl", jsonl=json.dumps(record)) == (0, [], [])
    (graph,) = graphparse.read("out.jsonl")
    assert (2, 0) in pairs(graph) and (1, 0) not in pairs(graph)
    assert graph.extra == {"page": {"number": 3}, "source": "in.jsonl", "document": 1}


def test_a_contradiction_names_its_line_and_may_be_skipped(parse, tmp_path):
    lines = '{"text": "a"}\n{"text": "a b", "require": [[0, 1]], "forbid": [[0, 1]]}\n{"text": "c"}\n'
    status, records, errors = parse(jsonl=lines)
    assert (status, len(records), errors) == (
        1,
        1,
        ["in.jsonl:2: the arc (0, 1) is both required and forbidden"],
    )
    assert parse("-o", "out.jsonl", jsonl=lines)[0] == 1
    assert [path.name for path in tmp_path.iterdir()] == ["in.jsonl"]
    status, records, _ = parse("--skip-invalid", jsonl=lines)
    assert (status, [record["text"] for record in records]) == (0, ["a", "c"])


@pytest.mark.parametrize(("format", "word"), [("tokens", "cats"), ("tagged", "cats|NN")])
def test_a_line_of_no_break_spaces_is_not_taken_for_one_word(parse, format, word):
    assert parse(**{format: f"{word}\xa0{word}\xa0{word} {word}"})[2] == []
    assert parse(**{format: f"{word}\xa0{word}\xa0{word}"})[1][0]["words"] == ["cats"] * 3


def test_unknown_tags_are_reported_once(parse):
    status, records, errors = parse(tagged="cats|NOUN see|VERB\n" * 3)
    assert (status, [record["tags"] for record in records]) == (0, [["NN", "VB"]] * 3)
    assert errors == ["warning: where the model does not know the input's tags, it predicts its own"]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["absent.txt"], 1, "absent.txt: no such file"),
        (["--model", "absent"], 1, "absent: cannot open the model"),
        (["--model", "in.txt"], 1, "in.txt: not a graphparse model"),
        (["-o", "absent/out", "--model", "absent"], 1, "absent/out: cannot write"),
        (["--to", "auto"], 2, "has no grammar"),
        (["-o", "out.HTML"], 2, "draw it with graphparse show"),
        (["--text", "both"], 2, "not both"),
        (["--factors", "pc,xx"], 2, "unknown factor 'xx'"),
        (["--jobs", "0"], 2, "--jobs"),
        (["--max-iterations", "9" * 20], 2, "at most"),
        (["--use-trees"], 2, "trained with syntax"),
        (["--beam", "4"], 2, "does not take beam"),
        (["--nbest", "4", "--to", "conllu"], 2, "has no grammar"),
        (["--nonsense"], 2, "--nonsense"),
    ],
)
def test_a_failure_is_one_line(parse, arguments, status, message):
    found, records, (line,) = parse(*arguments, txt="cats see dogs")
    assert (found, records) == (status, []) and message in line


def test_a_closed_standard_output_is_one_line(parse, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", None)
        assert parse("--text", "cats") == (1, [], ["standard output is closed"])


def test_a_terminal_gets_a_table(toy_model, monkeypatch, capsys):
    command = ["parse", "--model", str(toy_model), "--text", "cats see dogs"]
    main([*command, "--to", "table"])
    table = capsys.readouterr().out
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    main(command)
    assert capsys.readouterr().out == table and "cats" in table
    main([*command, "--explain"])  # a table has no place for that
    assert all(arc["explanation"] for arc in json.loads(capsys.readouterr().out)["arcs"])


@pytest.mark.parametrize(
    ("option", "output", "is_lost"),
    [
        ("--nbest=2", "out.conllu", True),
        ("--nbest=2", "out.auto", False),
        ("--nbest=2", "out.jsonl", False),
        ("--explain", "out.table", True),
        ("--probabilities", "out.conllu", True),
        ("--probabilities", "out.table", False),
    ],
)
def test_what_the_format_cannot_hold_is_not_dropped_in_silence(parse, option, output, is_lost):
    name = option.partition("=")[0]
    beam_parser = Path(__file__).parents[1] / "stored_models/format_1/shift-reduce.model"
    model = ["--model", str(beam_parser)] if name == "--nbest" else []
    status, _, errors = parse(option, *model, "-o", output, txt="cats see dogs")
    assert status == 0 and sum(f"leaves out what {name} adds" in line for line in errors) == is_lost


@pytest.mark.parametrize("option", ["--derive", "--sections=02"])
def test_input_options_apply_to_text_as_to_a_file(parse, option):
    (line,) = parse(option, txt="cats see")[2]
    assert parse(option, "--text", "cats see") == (1, [], [line.replace("in.txt", "--text")])
