import bz2
import gzip
import lzma
import random
from dataclasses import replace

import pytest

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import GraphparseWarning, InputError, SettingsError
from graphparse.graph import Arc, Graph
from graphparse.io.reading import read
from graphparse.io.writing import write

WORDS = r'cat Zoë 猫 🙂 ( ) < > >) (<L 1\/2 -LRB- a|b | _ # " \ a/b ID=1 <\s> %20'.split()  # noqa: SIM905
CATEGORIES = ["N", "NP[conj]", r"(S[dcl]\NP)/NP", r"((S[b]\NP)/NP)/", "((S/NP))", ","]
HELD = {
    "tokens": "words",
    "lines": "text",
    "tagged": "words tags categories",
    "jsonl": "id words tags categories arcs tops derivation text extra",
    "auto": "id words tags categories arcs derivation",
    "parg": "id arcs",
    "conllu": "id words tags categories arcs tops text tree",
    "sdp": "id words tags arcs tops",
    "sdp2014": "id words tags arcs tops",
}


def random_graph(rng, name, labels):
    size = rng.randint(1, 8)
    words, categories = rng.choices(WORDS, k=size), rng.choices(CATEGORIES, k=size)
    nodes, waiting = [], 0
    for category in categories:
        nodes.append(Node(category))
        waiting += 1
        while rng.random() < 0.6:
            children = rng.randint(1, min(2, waiting))
            nodes.append(Node(rng.choice(CATEGORIES), children, rng.randrange(children)))
            waiting -= children - 1
    arcs = {
        Arc(rng.randrange(size), rng.randrange(size), rng.choice(labels)) for _ in range(rng.randrange(12))
    }
    return Graph(
        words,
        rng.choices(["NN", "PRP$", ",", "``"], k=size),
        categories,
        sorted(arcs, key=repr),
        sorted(rng.sample(range(size), min(size, rng.randrange(3)))),
        name,
        " ".join(words),
        derivation=Derivation(tuple(nodes)),
    )


@pytest.mark.parametrize("format", HELD)
def test_random_graphs_read_back_equal(format, tmp_path):
    rng = random.Random(format)
    kinds = [["1", "2"]] if format in ("auto", "parg") else [["1", "A B", "x,%7C", None], ["obj", "obl:à"]]
    graphs = [random_graph(rng, f"s{number}", rng.choice(kinds)) for number in range(300)]
    assert write(graphs, tmp_path / "out.gz", format) == 300
    for graph, found in zip(graphs, read(tmp_path / "out.gz", format), strict=True):
        found.arcs.sort(key=repr)
        for field in HELD[format].split():
            assert getattr(found, field) == getattr(graph, field)


@pytest.mark.parametrize(
    "name", ["small.auto", "small.conllu", "2014.sdp", "2015.sdp", "small.tagged", "small.jsonl"]
)
def test_a_file_survives_a_trip_through_json_lines(name, samples, tmp_path):
    write(read(samples / name), tmp_path / "middle.jsonl")
    write(read(tmp_path / "middle.jsonl"), tmp_path / name)
    for path in tmp_path.glob(name.split(".")[0] + ".*"):
        assert path.read_bytes() == (samples / path.name).read_bytes()
    assert list(read(tmp_path / name)) == list(read(samples / name))


def test_text_keeps_its_sentences(samples, loads, dumps):
    graphs = list(read(samples / "small.txt"))
    assert [graph.words for graph in loads(dumps(graphs, "text"))] == [graph.words for graph in graphs]


@pytest.mark.parametrize("format", ["conllu", "sdp", "parg", "text"])
def test_empty_sentences_are_left_out_and_counted(format, loads, dumps):
    with pytest.warns(GraphparseWarning, match="2 sentences left out"):
        text = dumps([Graph([]), Graph(["a"], categories=["N"]), Graph([])], format)
    assert len(loads(text, format)) == 1
    assert text.startswith("#SDP 2015") == (format == "sdp")


@pytest.mark.parametrize(
    ("format", "lack"), [("auto", "derivation"), ("parg", "categories"), ("tagged", "tags")]
)
def test_a_failed_write_says_what_is_lacking_and_keeps_the_old_file(format, lack, tmp_path):
    path = tmp_path / f"out.{format}"
    path.write_text("old")
    with pytest.raises(InputError, match=f"sentence 1 .* no (CCG )?{lack}"):
        write([Graph(["a"])], path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_word_with_a_space_stays_one_word(loads, dumps):
    with pytest.warns(GraphparseWarning, match="no-break"):
        assert loads(dumps([Graph(["10 000", "a"])], "tokens"), "tokens")[0].words == ["10\xa0000", "a"]


@pytest.mark.parametrize(("suffix", "module"), [("GZ", gzip), ("bz2", bz2), ("xz", lzma)])
def test_the_extension_chooses_format_and_compression(suffix, module, samples, tmp_path):
    write([Graph(["é"])], path := tmp_path / f"OUT.TOKENS.{suffix}")
    assert module.decompress(path.read_bytes()) == "é\n".encode()
    write(read(samples / "small.auto"), path := tmp_path / f"out.auto.{suffix}")
    assert list(read(path)) == list(read(samples / "small.auto"))
    assert (tmp_path / f"out.parg.{suffix.lower()}").exists()


@pytest.mark.parametrize("name", ["out.pdf", "out.jsonl.lz4", "out.ZIP", "out.tar.gz"])
def test_a_name_for_another_kind_of_file_is_refused_unless_the_format_is_given(name, tmp_path):
    with pytest.raises(SettingsError, match="cannot write a "):
        write([Graph(["a"])], tmp_path / name)
    assert not list(tmp_path.iterdir())
    with pytest.warns(GraphparseWarning, match="written as tokens, though its name"):
        write([Graph(["a"])], tmp_path / name, "tokens")


def test_zstandard_is_written_and_read(tmp_path):
    write([Graph(["é"])], path := tmp_path / "out.tokens.zst")
    assert path.read_bytes()[:4] == b"\x28\xb5\x2f\xfd" and list(read(path)) == [Graph(["é"])]


def test_an_unrelated_parg_file_is_not_replaced(samples, tmp_path):
    (tmp_path / "gold.parg").write_text("mine")
    with pytest.raises(SettingsError, match=r"would overwrite .*gold\.parg"):
        write(read(samples / "small.auto"), tmp_path / "gold.auto")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_a_table_has_a_byte_order_mark_in_a_file_and_none_in_a_stream(format, tmp_path, dumps):
    graphs = [Graph(["Zoë", "left"], arcs=[Arc(1, 0)])]
    write(graphs, path := tmp_path / f"out.{format}")
    assert path.read_bytes() == dumps(graphs, format).encode("utf-8-sig") and dumps(graphs, format)[0] == "s"


def test_only_a_name_of_another_format_is_warned_of(tmp_path, recwarn):
    for name, format in [("a.sdp", "sdp2014"), ("a.txt", "conllu"), ("a.out", None), ("a.conllu", "jsonl")]:
        write([Graph(["a"])], tmp_path / name, format)
    assert [str(each.message).split()[:4] for each in recwarn] == [
        [str(tmp_path / name), "is", "written", "as"]
    ]


def test_flush_passes_each_sentence_on_before_the_next(tmp_path):
    def graphs():
        yield Graph(["a"])
        assert (tmp_path / "out").read_text() == "a\n"

    with (tmp_path / "out").open("wb") as stream:
        assert write(graphs(), stream, "tokens", flush=True) == 1


@pytest.mark.parametrize("junk", [3, "x", [1], [["1-2"]], {"a": 1}, [None, None]])
def test_foreign_values_under_our_extra_keys_are_ignored(junk, samples, loads, dumps):
    graph = next(read(samples / "small.auto"))
    keys = "lemmas upos comments ranges relations empty_nodes edges frames predicates original_tags"
    inner = dict.fromkeys(keys.split(), junk)
    for format in ("conllu", "sdp", "auto"):
        for extra in ({format: junk, "annotation": junk}, {format: inner, "annotation": {format: inner}}):
            assert loads(dumps([replace(graph, extra=extra)], format), format)[0].words == graph.words
