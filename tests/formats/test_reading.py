import bz2
import gzip
import io
import lzma
import os
import random
import tracemalloc
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from graphparse.errors import GraphparseWarning, InputError, SettingsError
from graphparse.files.source import MAX_LINE, is_live
from graphparse.formats.checks import check_words
from graphparse.io.folders import corpus_files
from graphparse.io.reading import read
from graphparse.io.registry import WRITABLE, by_extension

SAMPLES = sorted((Path(__file__).parent / "samples").iterdir())
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-32": lambda text: text.encode("utf-32"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text[:9].encode()) + bz2.compress(text[9:].encode()),
    "xz": lambda text: lzma.compress(text[:9].encode()) + lzma.compress(text[9:].encode()),
    "no final newline": lambda text: text.rstrip().encode(),
}
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)


def format_of(path):
    return row.name if (row := by_extension(path)) else "text"


@each_sample
@pytest.mark.parametrize("saved", SAVED)
def test_the_way_a_file_is_saved_changes_nothing(sample, saved, tmp_path, loads):
    path = tmp_path / sample.name.upper()
    path.write_bytes(SAVED[saved](sample.read_text("utf-8")))
    found, expected = list(read(path)), loads(sample.read_bytes(), format_of(sample))
    if sample.suffix in (".txt", ".ccg"):  # offsets count the file's line ends; PMB ids hold its name
        found, expected = ([(graph.words, graph.arcs) for graph in graphs] for graphs in (found, expected))
    assert expected and found == expected


@pytest.mark.parametrize("sample", [s for s in SAMPLES if s.suffix not in (".lines", ".tokens")], ids=str)
def test_content_gives_the_format(sample, loads):
    assert loads(sample.read_bytes()) == loads(sample.read_bytes(), format_of(sample))


@pytest.mark.parametrize(
    "text", ["and/or", "Either a|b or c", "# A title", "ID=5 was lost.", "1 in 3", "{a} b"]
)
def test_prose_is_not_taken_for_another_format(text, loads):
    assert loads(text) == loads(text, "text")


@each_sample
@pytest.mark.filterwarnings("ignore::graphparse.errors.GraphparseWarning")
def test_a_mutated_file_gives_a_result_or_our_error(sample, loads, dumps):
    rng, original = random.Random(sample.name), sample.read_bytes()
    pieces = [
        *(bytes([byte]) for byte in b'\n\t ()<>[]{}"|_#-.:019\\\xff'),
        b"null",
        "²\xa0".encode(),
        b"9" * 5000,
    ]
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", 300))):
        data = bytearray(original)
        for _ in range(rng.randint(1, 3)):
            start, other = rng.randrange(len(data) + 1), rng.randrange(len(original))
            insert = rng.choice([b"", rng.choice(pieces), original[other : other + rng.randint(1, 30)]])
            data[start : start + rng.choice([0, 1, 1, 2, 20])] = insert
        try:
            graphs = loads(
                bytes(data), rng.choice([format_of(sample), None]), skip_invalid=rng.random() < 0.5
            )
        except InputError as error:
            assert error.file == "<stream>"
            continue
        assert len(loads(dumps(graphs, "jsonl"), "jsonl")) == len(graphs)  # which checks every index
        with suppress(InputError):
            dumps(graphs, rng.choice(WRITABLE))


@each_sample
def test_a_pipe_yields_a_sentence_before_it_closes(sample, loads):
    outlet, inlet = os.pipe()
    format = format_of(sample) if sample.suffix in (".lines", ".tokens") else None
    with ThreadPoolExecutor(1) as pool, os.fdopen(outlet, "rb") as stream, os.fdopen(inlet, "wb", 0) as feed:
        feed.write(sample.read_bytes())
        assert pool.submit(next, read(stream, format)).result(20) == loads(sample.read_bytes(), format)[0]


def test_memory_does_not_grow_with_a_treebank(samples, tmp_path):
    def peak(copies):
        for name in ("small.auto", "small.parg"):
            text = (samples / name).read_text("utf-8")
            (tmp_path / name).write_text("".join(text.replace("wsj", str(n)) for n in range(copies)), "utf-8")
        tracemalloc.start()
        try:
            assert sum(1 for _ in read(tmp_path / "small.auto")) == 3 * copies
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(1000) < peak(100) + 150_000


def test_undecodable_bytes_name_their_line_and_the_option(loads):
    data = b"fine\n" * 5000 + b"caf\xe9\n"
    with pytest.raises(InputError, match=r":5001: not valid UTF-8.*--encoding"):
        loads(data, "tokens")
    assert loads(data, "tokens", encoding="cp1252")[-1].words == ["café"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"a b\n" * 99)[:-9], "data is damaged"),
        (lzma.compress(b"a b\n" * 99)[:-9], "data is damaged"),
        (bz2.compress(b"a b\n") + bz2.compress(b"c d\n")[:-9], "data is damaged"),
        (bz2.compress(b"a b\n") + b"BZh9" + bytes(range(60)), "data is damaged"),
        (lzma.compress(b"a b\n") + b"?" + lzma.compress(b"c d\n")[1:], "data is damaged"),
        (lzma.compress(b"a b\n") + bytes(4) + lzma.compress(b"c d\n"), "padding"),
        (gzip.compress(b"a b\n") + b"?" + gzip.compress(b"c d\n")[1:], "data is damaged"),
        (b"a" * (MAX_LINE + 1), ":1: .* 10 MB"),
    ],
    ids=["cut gzip", "cut xz", "cut bzip2", "bad bzip2", "bad xz", "padded xz", "bad gzip", "long line"],
)
def test_a_broken_file_stops_even_when_skipping(data, message, loads):
    with pytest.raises(InputError, match=message):
        loads(data, "tokens", skip_invalid=True)


def zipped(name):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(name, "Prices rose.")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (zipped("a.txt"), "an archive"),
        (zipped("word/document.xml"), "a Word document"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "a formatted document"),
        (b"%PDF-1.4\n1 0 obj\n", "a PDF file"),
        (gzip.compress(b"a.txt".ljust(257, b"\0") + b"ustar\x0000"), "an archive"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_text_is_named_for_what_it_is(data, kind, loads):
    for encoding in (None, "latin-1"):
        with pytest.raises(InputError, match=f"<stream>: this is {kind}, not text"):
            loads(data, encoding=encoding)


def test_skipped_sentences_are_reported_and_counted(loads):
    with pytest.warns(GraphparseWarning) as caught:
        graphs = loads("a|X\nb\nc|X\n", "tagged", skip_invalid=True)
    assert [graph.words for graph in graphs] == [["a"], ["c"]]
    assert ":2: token 1" in str(caught[0].message)
    assert str(caught[1].message) == "1 sentence skipped as malformed"


def test_deriving_keeps_the_arcs_of_a_sentence_with_no_derivation(samples):
    with pytest.warns(GraphparseWarning, match="2 sentences with no CCG derivation"):
        assert list(read(samples / "small.conllu", derive=True)) == list(read(samples / "small.conllu"))


def test_a_missing_file_is_reported_by_the_call(samples):
    with pytest.raises(InputError, match=r"absent\.auto: no such file"):
        read([samples / "small.auto", "absent.auto"])


@pytest.mark.parametrize(
    "options", [{"format": "dot"}, {"encoding": "klingon"}, {"encoding": "hex"}, {"sections": "21-02"}]
)
def test_bad_settings_are_refused_by_the_call(options):
    with pytest.raises(SettingsError):
        read(io.StringIO(), **options)


def test_sources_of_every_kind_join_in_order(samples):
    stream = io.StringIO("\ufeffLast one\n")
    assert [len(graph.words) for graph in read([samples / "small.tokens", stream], "tokens")] == [4, 0, 1, 2]
    assert not stream.closed


@pytest.mark.parametrize(
    ("word", "cause"), [("", "is empty"), (" \t", "is only spaces"), (3, "must be a string")]
)
def test_a_bad_word_is_named_by_position(word, cause):
    with pytest.raises(InputError, match=rf"word 2 \(index 1\) {cause}"):
        check_words(["a", word])


@pytest.mark.filterwarnings("ignore:.*left out 3 files")
def test_a_ccgbank_folder_is_read_by_section(samples, tmp_path):
    for section in ("00", "02", "21", "23"):
        for kind in ("auto", "parg"):
            path = tmp_path / "data" / kind.upper() / section / f"wsj_{section}01.{kind}"
            path.parent.mkdir(parents=True)
            text = (samples / f"small.{kind}").read_text("utf-8")
            path.write_text(text.replace("wsj_02", f"wsj_{section}"), "utf-8")
    for name in ("readme.txt", "index.html", "data/CCGbank.00.raw", "data/AUTO/02/._wsj_0201.auto"):
        (tmp_path / name).write_text("Not a corpus.")
    assert [path.name for path in corpus_files(tmp_path)] == [f"wsj_{n:02}01.auto" for n in (0, 2, 21, 23)]
    graphs = list(read(tmp_path, sections="02-21"))
    assert [graph.id for graph in graphs[::3]] == ["wsj_0201.1", "wsj_2101.1"]
    assert graphs[0].arcs[0].long_range
    with pytest.raises(InputError, match="no files in the chosen sections"):
        read(tmp_path, sections=24)


def test_sections_of_one_file_go_by_sentence_id(samples):
    assert [graph.id for graph in read(samples / "2015.sdp", sections="23")] == ["22301001"]
    with pytest.raises(InputError, match="cannot choose sections"):
        list(read(samples / "small.tagged", sections="23"))


def test_a_gmb_document_is_its_derivations_alone(tmp_path):
    for name in ("en.der.xml", "en.drs.xml", "en.tok", "other.tok"):
        (tmp_path / name).write_text("<xdrs-output><xdrs/></xdrs-output>" if "drs" in name else "")
    with pytest.warns(GraphparseWarning, match="left out 2 files"):
        assert [path.name for path in corpus_files(tmp_path)] == ["en.der.xml", "other.tok"]


def test_a_guessed_format_is_named_in_errors(tmp_path):
    (tmp_path / "a.txt").write_text("#|# 1|CD oops\n")
    with pytest.raises(InputError, match=r"token 3.*read as tagged; use --from"):
        list(read(tmp_path / "a.txt"))


def test_a_wide_encoding_with_no_mark_must_be_named(loads):
    data = "It rained\n".encode("utf-16-be")
    with pytest.raises(InputError, match="--encoding"):
        loads(data)
    assert loads(data, "tokens", encoding="utf-16-be")[0].words == ["It", "rained"]


def test_a_pipe_that_claims_to_be_seekable_is_live():
    class AsOnWindows(io.FileIO):
        def seekable(self):
            return True

    outlet, inlet = os.pipe()
    with AsOnWindows(outlet) as pipe, os.fdopen(inlet), SAMPLES[0].open("rb") as file:
        assert (is_live(pipe), is_live(file), is_live(io.BytesIO())) == (True, False, False)


def test_a_stray_nul_is_text_but_many_are_not(loads):
    assert loads(b"fine so\0", "tokens")[0].words == ["fine", "so\0"]
    with pytest.raises(InputError, match="not valid UTF-8"):
        loads(bytes(100))


@pytest.mark.parametrize("name", ["small.conllu", "2015.sdp", "small.auto", "small.parg", "small.jsonl"])
def test_spare_white_space_changes_nothing(name, samples, loads):
    text = (samples / name).read_text("utf-8")
    untidy = "\n \n" + text.replace("\n\n", "\n\n\n").replace("\n", " \t\n")
    assert loads(untidy) == loads(text)


@pytest.mark.parametrize(
    ("name", "sentences"),
    [("gmb/*.auto", 3715), ("gmb/*.parg", 3715), ("news", 43883), ("ud/ewt", 16622), ("ewt-ccg", 15123)],
)
def test_every_sentence_of_the_corpora_is_read(name, sentences, corpora):
    assert sum(1 for graph in read(sorted(corpora.glob(name))) if graph.words) == sentences


@pytest.mark.parametrize(("name", "documents"), [("gmb/native", 20), ("pmb", 913)])
@pytest.mark.filterwarnings("ignore:.*no CCG derivation")
def test_every_document_of_the_meaning_banks_is_read(name, documents, corpora):
    files = corpus_files(corpora / name)
    assert len(files) == documents
    assert all(list(read(file)) for file in files)
