import json

import pytest

import graphparse
from graphparse.errors import GraphparseWarning, InputError
from graphparse.io.folders import corpus_files

CONTENTS = {
    "meta.json": '{\n "source": "the web",\n "year": 2020\n}\n',
    "feed.xml": "<rss></rss>\n",
    "raw.json": '{"text": "It rained."}\n',
    "one.json": '{"title": "x", "body": "It rained."}',
    "late.json": json.dumps({f"key{n}": n for n in range(30)} | {"text": "It rained."}, indent=1),
    "parsed.jsonl": '{"words":["It"],"arcs":[{"predicate":0,"argument":0}],"source":"in/a.txt","document":1}',
    "other.jsonl": '{"words":["It"],"arcs":[{"predicate":0,"argument":0}],"source":"in/z.txt","document":1}',
    "parsed.conllu": "# basic_tree = spanning tree of the graph\n1\tIt" + "\t_" * 8,
    "raw.jsonl": '{"text": "It rained."}\n',
    "bank.jsonl": '{"words": ["It", "rained"], "arcs": [{"predicate": 1, "argument": 0}]}\n',
}


@pytest.mark.posix
@pytest.mark.parametrize(
    ("read", "left_out"),
    [
        ("a.txt b.txt", "feed.xml meta.json"),
        ("a.txt raw.json raw.jsonl x.tagged", ""),
        ("Licence.txt changelog.txt notes.2024-03", ".draft.txt LICENSE-MIT OUR_README.txt"),
        ("a.txt late.json one.json", "run.py"),
        ("a.txt other.jsonl", "parsed.jsonl"),
        ("a.txt parsed.conllu", ""),
        ("a.txt.bz2", "photo.png"),
        ("bank.jsonl", "notes.txt"),
        ("a.auto license.conllu", "a.txt b.txt c.txt d.txt"),
        ("meta.json", ""),
    ],
)
def test_what_a_folder_leaves_out_is_counted(read, left_out, tmp_path, recwarn):
    for name in f"{read} {left_out} .DS_Store ._a.txt".split():
        (tmp_path / name).write_text(CONTENTS.get(name, "It rained.\n"))
    (tmp_path / "loop").symlink_to(tmp_path)
    assert [path.name for path in corpus_files(tmp_path)] == read.split()
    counts = [str(warning.message).partition("left out ")[2].split()[0] for warning in recwarn]
    assert counts == [str(len(left_out.split()))] * bool(left_out)


def test_a_named_format_takes_its_own_files_or_else_the_plain_ones(tmp_path):
    for name in ("a.txt", "b.jsonl"):
        (tmp_path / name).touch()
    with pytest.warns(GraphparseWarning, match=r"left out 1 file \(a.txt\)"):
        assert corpus_files(tmp_path, "jsonl") == [tmp_path / "b.jsonl"]
    with pytest.warns(GraphparseWarning, match=r"left out 1 file \(b.jsonl\)"):
        assert corpus_files(tmp_path, "lines") == [tmp_path / "a.txt"]


@pytest.mark.filterwarnings("error")
def test_neither_what_is_excluded_nor_a_partner_counts_as_left_out(tmp_path):
    (tmp_path / "runs").mkdir()
    for name in ("a.auto", "a.parg", "out.conllu", "runs/b.conllu"):
        (tmp_path / name).touch()
    outputs = [tmp_path / "runs" / ".." / "out.conllu", tmp_path / "runs", tmp_path / "absent"]
    assert corpus_files(tmp_path, exclude=outputs) == [tmp_path / "a.auto"]


def test_a_folder_with_no_corpus_says_what_it_has(tmp_path):
    (tmp_path / "paper.png").touch()
    with pytest.raises(InputError, match=r"no corpus files, only 1 file \(paper.png\)"):
        corpus_files(tmp_path)


@pytest.mark.filterwarnings("ignore:the sentences' ids")
@pytest.mark.parametrize("name", ["out.tokens", "out.tagged", "out.sdp", "out.lines.gz"])
@pytest.mark.parametrize("sources", [["a.txt", "b.csv", "c.jsonl"], ["b.csv"], ["c.jsonl"]])
def test_unmarked_output_is_no_source_unless_it_has_a_sentence_of_its_own(name, sources, tmp_path):
    (tmp_path / "a.txt").write_text("It rained. We left.\n")
    (tmp_path / "b.csv").write_text("id,text\n1,Ann didn't stay.\n")
    (tmp_path / "c.jsonl").write_text(json.dumps({"text": '"Bo came." Cy ran.'}))
    texts = ["a.txt", "b.csv", "c.jsonl"]
    graphs = [*graphparse.read([tmp_path / source for source in sources]), graphparse.Graph(["Hush"])]
    for graph in graphs:
        graph.tags = ["NN"] * len(graph.words)
    graphparse.write(graphs[:-1], tmp_path / name)
    with pytest.warns(GraphparseWarning, match=f"left out 1 file .{name}"):
        assert [path.name for path in corpus_files(tmp_path, documents=True)] == texts
    graphparse.write(graphs, tmp_path / name)
    assert [path.name for path in corpus_files(tmp_path, documents=True)] == [*texts, name]
