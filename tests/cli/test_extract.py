import csv
import gzip
import io
import json
import os
from contextlib import ExitStack
from pathlib import Path

import pytest

import graphparse
from graphparse.cli import main
from graphparse.parsing import jobs, meter

SOLD, HIRED = "The farmer sold the horse.", "The company hired a lawyer."


@pytest.fixture(scope="module", autouse=True)
def compiled():
    graphparse.load().parse(SOLD, probabilities=True)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command among some files, and gives its status, its output and its lines of errors."""
    monkeypatch.chdir(tmp_path)

    def run(command, files=None):
        for name, content in (files or {}).items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_bytes(content.encode())
        status = main(command.split())
        output = capsys.readouterr()
        return status, output.out, output.err.splitlines()

    return run


def records(output):
    return list(map(json.loads, output.splitlines()))


def table(output, separator=","):
    return list(csv.DictReader(io.StringIO(output, newline=""), delimiter=separator))


FOLDER = {
    "in/a.txt": f"{SOLD}\n\nThe company hired\r\n    a lawyer.",
    "in/b.csv": f'id;text;stars;subject\n007;"{SOLD} {HIRED}";5;farms\n008;;1;\n',
    "in/c.json": json.dumps([{"body": SOLD, "stars": 2.5}, {"body": HIRED, "late": [1, "é"]}], indent=1),
    "in/d.md": f"# News\n{SOLD.replace('horse', '[horse](http://a.example)')}\n",
    "in/e.html": f"<h1>News</h1><p>{HIRED}",
    "in/meta.json": '{"crawler": "wget", "files": 5}',
    "in/prices.csv": "day,price\n1,2.5\n",
}


def test_a_folder_of_documents_gives_one_table(run):
    status, output, errors = run("extract in --to csv", FOLDER)
    assert (status, errors) == (
        0,
        [
            "warning: in: left out 2 files (meta.json, prices.csv); to read such a file, name it",
            "warning: 1 document with no text",
        ],
    )
    keys = ("source", "document", "start", "lemma", "object", "stars", "input_subject", "late")
    assert [tuple(map(row.get, keys)) for row in table(output)] == [
        ("in/a.txt", "1", "0", "sell", "the horse", "", "", ""),
        ("in/a.txt", "1", "28", "hire", "a lawyer", "", "", ""),
        ("in/b.csv", "007", "0", "sell", "the horse", "5", "farms", ""),
        ("in/b.csv", "007", "27", "hire", "a lawyer", "5", "farms", ""),
        ("in/c.json", "1", "0", "sell", "the horse", "2.5", "", ""),
        ("in/c.json", "2", "0", "hire", "a lawyer", "", "", '[1, "é"]'),
        ("in/d.md", "1", "7", "sell", "the horse", "", "", ""),
        ("in/e.html", "1", "16", "hire", "a lawyer", "", "", ""),
    ]


def test_every_format_holds_the_facts_of_the_library(run):
    facts = records(run("extract in", FOLDER)[1])
    with pytest.warns(graphparse.GraphparseWarning):
        assert facts == list(graphparse.extract(Path("in")))
    assert run("extract in -o out.tsv.gz")[0] == 0
    rows = table(gzip.decompress(Path("out.tsv.gz").read_bytes()).decode(), "\t")
    assert rows == table(run("extract in --to csv")[1])
    for fact, row in zip(facts, rows, strict=True):
        assert (row["sentence"], row["negated"], row["modal"]) == (fact["sentence"], "false", "")
        assert float(row["probability"]) == fact["probability"]


def test_parquet_has_typed_columns_and_may_be_written_twice_into_the_input(run):
    parquet = pytest.importorskip("pyarrow.parquet")
    lines = [
        {"text": SOLD, "n": 1, "x": 1, "any": "\ud800"},
        {"text": HIRED, "n": None, "x": 0.5, "any": [2]},
    ]
    facts = records(run("extract in", {"in/a.jsonl": "\n".join(map(json.dumps, lines))})[1])
    for _ in range(2):
        assert run("extract in -o in/out.parquet") == (0, "", [])
    changes = [{"document": "1", "any": "\\ud800"}, {"document": "2", "any": "[2]"}]
    assert parquet.read_table("in/out.parquet").to_pylist() == list(map(dict.__or__, facts, changes))
    assert run("extract --text= -o none.parquet")[0] == 0
    assert parquet.read_table("none.parquet").column_names == list(facts[0])[:-3]


@pytest.mark.parametrize(
    "earlier",
    [
        "extract facts.csv",
        "extract facts.jsonl",
        "extract facts.parquet",
        "parse arcs.tsv",
        "extract f.json",
        "extract f.ndjson",
        "parse graphs.jsonl",
    ],
)
def test_an_earlier_runs_table_is_no_document_of_the_folder(run, earlier):
    command, name = earlier.split()
    if name.endswith(".parquet"):
        pytest.importorskip("pyarrow")
    expected = run("extract in --to csv", {"in/a.txt": SOLD})[1]
    assert run(f"{command} in -o in/{name}") == (0, "", [])
    warning = f"warning: in: left out 1 file ({name}); to read such a file, name it"
    assert run("extract in --to csv") == (0, expected, [warning])


LATE = "\n".join(map(json.dumps, [{"text": "", "n": 1}] * 1500 + [{"text": HIRED, "n": 1.5, "late": [1]}]))


@pytest.fixture
def piped(monkeypatch):
    def piped(text):
        outlet, inlet = os.pipe()
        with os.fdopen(inlet, "w") as feed:
            feed.write(text)
        monkeypatch.setattr("sys.stdin", stack.enter_context(os.fdopen(outlet)))

    with ExitStack() as stack:
        yield piped


def test_a_late_column_is_kept(run, piped):
    (row,) = table(run("extract a.jsonl --to csv", {"a.jsonl": LATE})[1])
    assert (row["n"], row["late"], "other_columns" in row) == ("1.5", "[1]", False)
    piped(LATE)
    (row,) = table(run("extract --to csv")[1])
    assert (row["n"], json.loads(row["other_columns"])) == ("1.5", {"late": [1]})


@pytest.mark.parametrize("source", ["a.jsonl", "-"])
def test_a_late_type_widens_its_column_in_parquet(run, piped, source):
    parquet = pytest.importorskip("pyarrow.parquet")
    piped(LATE)
    assert run(f"extract {source} -o out.parquet", {"a.jsonl": LATE})[0] == 0
    assert parquet.read_table("out.parquet", columns=["n", "late"]).to_pylist() == [{"n": 1.5, "late": "[1]"}]


def test_output_grows_linearly_with_a_second_long_column(run):
    text = f"{SOLD} " * 200
    files = {"a.csv": f"text,copy\n{text},{text}\n"}
    assert {row["copy"] for row in table(run("extract a.csv --to csv", files)[1])} == {""}
    assert {row["copy"] for row in table(run("extract a.csv --to csv --keep copy")[1])} == {text}


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_a_formula_stays_text_in_a_spreadsheet(run, format):
    formulas = ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", " =1"]
    lines = [{"id": cell, "text": f"@Ann {SOLD[11:]}", "=x": cell} for cell in (*formulas, "-2.5", "a\rb")]
    files, separator = {"a.json": json.dumps(lines)}, {"csv": ",", "tsv": "\t"}[format]
    rows = table(run(f"extract a.json --to {format}", files)[1], separator)
    assert [row["'=x"] for row in rows] == [*(f"'{cell}" for cell in formulas), "-2.5", "a\rb"]
    assert (rows[0]["document"], rows[0]["sentence"]) == ("'=1+1", "'@Ann sold the horse.")
    arcs = table(run(f"parse a.json --to {format}")[1], separator)
    assert "'@Ann" in [arc["argument_word"] for arc in arcs] and arcs[0]["document"] == "'=1+1"


def test_a_terminal_gets_a_table_with_each_phrase_on_one_line(run, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    output = run("extract \x1b.txt", {"\x1b.txt": "The firm may not buy the old\n    paper mill."})[1]
    assert [line.split("  ")[0] or " ".join(line.split()) for line in output.splitlines()] == [
        "stance subject verb object or complement details",
        "",
        "\\x1b.txt:1: The firm may not buy the old paper mill.",
        "open The firm may not buy the old paper mill",
    ]
    assert "Parquet is binary" in run("extract --text= --to parquet")[2][0]


def test_only_a_terminal_gets_a_bar(run, monkeypatch):
    monkeypatch.setattr(meter, "DELAY", 0)
    assert run("extract a.txt", {"a.txt": SOLD})[2] == []
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "%|" in "".join(run("extract a.txt")[2])


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("in/a.csv -o in/a.csv", 2, "would overwrite"),
        ("in -o in/a.csv", 2, "would overwrite"),
        ("in/a.csv -o out.xlsx", 2, "end the name in .csv, .tsv"),
        ("in/a.csv -o out.conllu", 2, "end the name in .csv, .tsv"),
        ("in/a.csv --column body", 1, "in/a.csv: there is no column 'body'; the columns are 'id', 'text'"),
        ("in/a.csv -o out.csv", 1, "in/a.csv:3: the row has 3 cells"),
        ("in/a.csv --text=x", 2, "not both"),
        ("in --scheduler local", 2, "-o FOLDER"),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(run, arguments, status, message):
    files = {"in/a.csv": f"id,text\n1,{SOLD}\n2,Yes, we did.\n", "in/b.txt": SOLD}
    found, output, (line,) = run(f"extract {arguments}", files)
    assert (found, output) == (status, "") and message in line
    assert {str(path): path.read_text() for path in Path().rglob("*.*")} == files


def test_parse_names_source_and_document_and_keeps_the_users_own(run):
    lines = [{"id": 4, "text": f"{SOLD} {HIRED}"}, {"text": SOLD, "source": "wire", "document": None}]
    files = {"a.jsonl": "\n".join(map(json.dumps, lines)), "b.txt": f"{SOLD} {HIRED}", "c.tokens": "a\nb"}

    def origins(output):
        return [(record["source"], record["document"]) for record in records(output)]

    output = run("parse a.jsonl b.txt c.tokens", files)[1]
    assert origins(output) == [
        ("a.jsonl", 4),
        ("wire", None),
        *[("b.txt", 1)] * 2,
        ("c.tokens", 1),
        ("c.tokens", 2),
    ]
    _, output, errors = run("parse a.jsonl --documents")
    assert (origins(output), errors) == ([("a.jsonl", 4), ("a.jsonl", 4), ("wire", None)], [])


@pytest.mark.parametrize("output", ["c.conllu", "c.jsonl", "c.auto", "c.sdp"])
def test_an_earlier_output_displaces_no_source(run, output):
    files = {"in/a.md": SOLD, "in/b.csv": f"id,text\n1,{SOLD}", "in/c.txt": SOLD}
    assert run(f"parse in/a.md -o in/{output}", files)[0] == 0
    for command in ("parse in", "extract in"):
        assert {record["source"] for record in records(run(command)[1])} == set(files)


def test_arcs_as_a_table(run):
    (graph,) = graphparse.read(io.StringIO(run("parse a.txt --probabilities", {"a.txt": SOLD})[1]))
    status, output, errors = run("parse a.txt --to csv --probabilities")
    keys = ("source", "sentence", "predicate_word", "argument", "probability")
    assert (status, errors) == (0, [])
    assert [tuple(map(row.get, keys)) for row in table(output)] == [
        ("a.txt", "1", graph.words[arc.predicate], str(arc.argument), str(arc.probability))
        for arc in graph.arcs
    ]


@pytest.mark.posix
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize(
    "command", ["extract --to csv", "extract --to table", "parse --to sdp", "parse --to table", "parse"]
)
def test_the_output_does_not_depend_on_how_the_work_is_shared(run, monkeypatch, command):
    alone = run(f"{command} in", FOLDER)
    monkeypatch.setattr(jobs, "BATCH_WORDS", 8)
    monkeypatch.setattr("graphparse.parsing.workers._start_method", lambda: "fork")
    assert run(f"{command} in --jobs 3") == alone and alone[0] == 0
    monkeypatch.setattr(jobs, "LONG", 30)
    assert run(f"{command} in --jobs 2") == alone


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.md", "a.jsonl"])
def test_a_users_abbreviations_reach_every_kind_of_document(run, name):
    text = "The farmer sold Hptm. Roth a horse from Subd. Four."
    files = {name: {"a.csv": f"id,text\n1,{text}", "a.jsonl": json.dumps({"text": text})}.get(name, text)}
    assert len(run(f"parse {name} --documents", files)[1].splitlines()) == 3
    (graph,) = records(run(f"parse {name} --documents --abbreviations Hptm.,subd")[1])
    assert {"Hptm.", "Subd."} < set(graph["words"])
    facts = records(run(f"extract {name} --abbreviations Hptm. --abbreviations Subd.")[1])
    assert {fact["sentence"] for fact in facts} == {text}


@pytest.mark.parametrize(("command", "shape"), [("parse", "{}"), ("extract", "[{}]")])
def test_a_record_is_carried_or_refused_however_deep_it_is(run, command, shape):
    def outcome(depth):
        record = f'{{"text": "{SOLD}", "x": ' + '{"x": ' * (depth - 1) + "1" + "}" * depth
        return run(f"{command} a.json --jobs 2 --keep x", {"a.json": shape.format(record)})

    assert outcome(1000)[1].count('"x"') == 1000
    assert outcome(1001) == (
        1,
        "",
        ["a.json:1: the JSON is nested too deeply; the limit is about 1,000 levels"],
    )
