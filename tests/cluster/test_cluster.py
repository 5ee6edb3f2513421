"""A real cluster on the loopback address, against one process on the same files."""

import gzip
import os
import pickle
import random
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import pytest

import graphparse
from graphparse.cli import main

distributed = pytest.importorskip("distributed")

import dask.bag  # noqa: E402
import psutil  # noqa: E402

from graphparse.cluster import parse_bag, parse_corpus  # noqa: E402
from graphparse.cluster.workers import local_cluster  # noqa: E402

# One cluster serves the whole module.
pytestmark = pytest.mark.xdist_group("cluster")


def sentences(count, seed=0):
    choice = random.Random(seed).choice
    nouns = ["the miller", "a clerk", "two farmers", "the old ferry", "our neighbours", "a tax"]
    verbs = ["saw", "wanted to sell", "praised and paid", "did not follow"]
    return [
        f"Then {choice(nouns)} {choice(verbs)} {choice(nouns)} near {choice(nouns)}." for _ in range(count)
    ]


def save(path, count=3, seed=0):
    path.parent.mkdir(parents=True, exist_ok=True)
    text = "\n".join(sentences(count, seed)).encode()
    path.write_bytes(gzip.compress(text) if path.suffix == ".gz" else text)
    return path


@pytest.fixture(scope="module")
def parser():
    parser = graphparse.load()
    parser.parse("Kernels compile before the workers start.")
    return parser


@pytest.fixture(scope="module")
def client(parser):
    # By this setting every restart is too slow, so killed workers return only if the cluster overrides it.
    impatient = dask.config.set({"distributed.deploy.lost-worker-timeout": "10 ms"})
    with impatient, ExitStack() as stack, distributed.Client(local_cluster(2, stack)) as client:
        yield client


@pytest.fixture
def alone(tmp_path):
    """The bytes that one process writes for a file."""

    def parse(source, name="alone.jsonl", command="parse", **options):
        flags = [f"--{option}={value}" for option, value in options.items()]
        assert main([command, str(source), "-o", str(tmp_path / name), *flags]) == 0
        return (tmp_path / name).read_bytes()

    return parse


@pytest.fixture
def corpus(tmp_path):
    for seed, name in enumerate(("a.txt", "b.txt", "c.txt")):
        save(tmp_path / "in" / name, seed=seed)
    return tmp_path / "in"


@pytest.fixture
def run(client, parser, corpus, tmp_path):
    def parse(source=corpus, parser=parser, **options):
        return parse_corpus(source, tmp_path / "out", client, parser, **options)

    return parse


def names(paths):
    return [path.name for path in paths]


def test_a_local_cluster_listens_only_on_loopback(client):
    processes = [os.getpid(), *client.run(os.getpid).values()]
    sockets = [each for process in processes for each in psutil.Process(process).net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_equal_names_do_not_collide(run, alone, tmp_path):
    inputs = ["x/news.txt", "x/news.text", "x/news.txt.gz", "x/deep/news.txt", "y/news.txt"]
    outputs = ["x/news.txt.jsonl", "x/news.text.jsonl", "x/news.txt.jsonl.gz"]
    outputs += ["x/deep/news.txt.jsonl", "y/news.txt.jsonl"]
    files = [save(tmp_path / name, seed=seed) for seed, name in enumerate(inputs)]
    report = run([tmp_path / "x", files[-1], files[-1]])
    assert len(report.written) == 5
    assert report.words == sum(len(graph.words) for graph in graphparse.read(tmp_path / "out"))
    for file, name in zip(files, outputs, strict=True):
        assert (tmp_path / "out" / name).read_bytes() == alone(file, os.path.basename(name))  # noqa: PTH119


def test_another_corpus_does_not_overwrite_a_shard(run, alone, corpus, tmp_path):
    run()
    other = save(tmp_path / "other" / "a.txt", seed=9)
    assert f"was made from {corpus / 'a.txt'}" in run(other).failed[other]
    assert (tmp_path / "out" / "a.txt.jsonl").read_bytes() == alone(corpus / "a.txt")


def test_a_rerun_does_only_what_is_missing_damaged_or_changed(run, alone, corpus):
    a, b, c = run().written
    untouched = c.stat().st_mtime_ns
    a.unlink()
    b.write_bytes(b.read_bytes()[:-9])
    report = run()
    assert (report.written, report.kept, c.stat().st_mtime_ns) == ([a, b], [c], untouched)

    source, before = corpus / "c.txt", (corpus / "c.txt").stat()
    source.write_text(source.read_text().replace("Then", "Soon"))
    os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run().written == [c]
    assert c.read_bytes() == alone(source)
    assert run(corpus.rename(corpus.with_name("moved"))).kept == [a, b, c]


def test_shards_of_other_settings_are_not_taken_for_done(run, parser, alone, corpus):
    other_model = replace(parser, _system=replace(parser._system, calibration=None))
    run()
    assert len(run(parser=graphparse.load()).kept) == 3
    assert run(factors="pc").written[0].read_bytes() == alone(corpus / "a.txt", factors="pc")
    assert len(run(factors=["pc"]).kept) == 3
    assert len(run(factors="pc", format="lines").written) == 3
    assert len(run(factors="pc", format="lines", parser=other_model).written) == 3


def test_a_bad_file_is_reported_and_loses_no_other(client, corpus, alone, tmp_path, capsys):
    (corpus / "b.txt").write_bytes(b"A good line.\nA caf\xe9.\n")
    call = ["parse", str(corpus), "-o", str(tmp_path / "out"), "--scheduler", client.scheduler.address]
    assert main(call) == 1
    error, summary = capsys.readouterr().err.splitlines()[-2:]
    assert error.startswith(f"{corpus / 'b.txt'}:2: not valid UTF-8")
    assert summary.startswith("shards: 2 written, 0 up to date, 1 failed")
    assert names(sorted((tmp_path / "out").iterdir())) == [".graphparse", "a.txt.jsonl", "c.txt.jsonl"]
    save(corpus / "b.txt")
    assert main(call) == 0
    assert "1 written, 2 up to date, 0 failed" in capsys.readouterr().err
    assert (tmp_path / "out" / "b.txt.jsonl").read_bytes() == alone(corpus / "b.txt")


def test_the_warnings_of_workers_reach_the_user(run, tmp_path):
    (source := tmp_path / "some.jsonl").write_text('{"words": ["Go"]}\n{"words": 3}\n')
    with pytest.warns(graphparse.GraphparseWarning) as caught:
        assert run(source, skip_invalid=True).words == 1
    assert str(caught[0].message).startswith(f"{source}:2: ")
    assert str(caught[1].message) == f"{source}: 1 sentence skipped as malformed"


@pytest.mark.parametrize("allowed_failures", [3, 0], ids=["dask retries", "dask gives up"])
def test_a_worker_killed_in_mid_shard(client, run, corpus, alone, tmp_path, monkeypatch, allowed_failures):
    monkeypatch.setattr(client.cluster.scheduler, "allowed_failures", allowed_failures)
    save(corpus / "a.txt", 3000)
    client.wait_for_workers(2, timeout=60)
    processes = [psutil.Process(pid) for pid in client.run(os.getpid).values()]

    def writers():
        return [p for p in processes for file in p.open_files() if "out/.a.txt.jsonl." in file.path]

    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(run)
        while not (victims := writers()):
            assert not running.done()
            time.sleep(0.01)
        victims[0].kill()
        assert not (tmp_path / "out" / "a.txt.jsonl").exists()
        report = running.result(120)
    assert not report.failed
    assert not list((tmp_path / "out").rglob("*.tmp"))
    for name in ("a.txt", "b.txt", "c.txt"):
        assert (tmp_path / "out" / f"{name}.jsonl").read_bytes() == alone(corpus / name)


def test_the_model_is_sent_once_and_taken_back(client, parser, run, corpus, monkeypatch, recwarn):
    for number in range(12):
        save(corpus / f"{number}.txt")
    pickled = []
    monkeypatch.setattr(
        graphparse.Parser, "__getstate__", lambda self: pickled.append(1) or vars(self), raising=False
    )
    assert len(run().written) == 15
    # The scheduler, which is in this process, passes it on. Dask pickles again whatever holds "__main__".
    assert len(pickled) <= 2 * (1 + (b"__main__" in pickle.dumps(parser)))
    assert not [each for each in recwarn if "large graph" in str(each.message)]
    deadline = time.monotonic() + 60
    while any(client.has_what().values()):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def workers_of_version(client, version):
    def become(version):
        import graphparse

        graphparse.__version__ = version

    client.wait_for_workers(2, timeout=60)
    client.run(become, version)
    try:
        yield
    finally:
        client.run(become, graphparse.__version__)


def test_a_worker_of_another_version_is_refused_whenever_it_joins(client, run, tmp_path, monkeypatch):
    with workers_of_version(client, "0.0.7"):
        with pytest.raises(graphparse.GraphparseError, match=r"but one has 0\.0\.7"):
            run()
        with monkeypatch.context() as late:
            late.setattr(client, "run", lambda *_, **__: {})  # no worker is there to be asked at the start
            report, bag = run(), parse_bag(dask.bag.from_sequence(["Go"]))
        with pytest.raises(graphparse.GraphparseError, match=r"but one has 0\.0\.7"):
            bag.compute()
    assert len(report.failed) == 3 and all("but one has 0.0.7" in line for line in report.failed.values())
    assert names((tmp_path / "out").iterdir()) == [".graphparse"]


def test_a_folder_that_the_workers_do_not_share_is_a_failure(client, run, tmp_path, monkeypatch):
    def nthreads():
        """The last thing before the tasks start. From now on that path is another, empty folder."""
        (tmp_path / "out").rename(tmp_path / "the command's")
        (tmp_path / "out").mkdir()
        return {"worker": 1}

    monkeypatch.setattr(client, "nthreads", nthreads)
    report = run()
    assert not report.written and not list((tmp_path / "out").iterdir())
    assert len(report.failed) == 3 and all("must share the output" in line for line in report.failed.values())


def test_a_bag_equals_one_process(client, parser):
    given = [*sentences(20), "", ["Ready", "words"], graphparse.Graph(["Go"], id="last")]
    bag = dask.bag.from_sequence(given, npartitions=5)
    assert parse_bag(bag, parser).compute() == list(parser.parse_many(given))
    assert parse_bag(bag, factors="pc").compute() == list(parser.parse_many(given, factors="pc"))


def test_a_bag_needs_no_cluster(parser, monkeypatch):
    def no_client():
        raise ValueError

    monkeypatch.setattr(distributed, "get_client", no_client)
    graphs = parse_bag(dask.bag.from_sequence(sentences(4), npartitions=2), parser)
    assert graphs.compute(scheduler="threads") == list(parser.parse_many(sentences(4)))


def test_the_command_starts_its_own_cluster(corpus, alone, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["parse", "in", "-o", "out", "--scheduler", "local", "--jobs", "1", "--to", "conllu"]) == 0
    assert (tmp_path / "out" / "b.txt.conllu").read_bytes() == alone(corpus / "b.txt", "alone.conllu")


def test_facts_on_a_cluster(client, corpus, alone, monkeypatch, capsys):
    monkeypatch.chdir(corpus.parent)
    (corpus / "d.csv").write_text(f"id,text,stars\n7,{sentences(1)[0]},4\n")
    (corpus / "e.md").write_text(f"# News\n*{sentences(1)[0]}*")
    call = ["in", "-o", "out", "--scheduler", client.scheduler.address, "--to", "csv"]
    for command, counts in [("parse", "5 written"), ("extract", "5 written"), ("extract", "5 up to date")]:
        assert main([command, *call]) == 0 and counts in capsys.readouterr().err
    for name in ("a.txt", "d.csv", "e.md"):
        expected = alone(f"in/{name}", "alone.csv", "extract")
        assert (corpus.parent / "out" / f"{name}.csv").read_bytes() == expected and b"\nin/" in expected


@pytest.mark.parametrize(
    ("call", "status", "message"),
    [
        ("in --scheduler local", 2, "-o FOLDER"),
        ("-o out --scheduler local", 2, "needs files"),
        ("in -o in/out --scheduler local", 2, "among the input"),
        ("in -o in/a.txt --scheduler local", 2, "among the input"),
        ("in/b.txt -o in/a.txt --scheduler local", 1, "not a folder"),
        ("gone -o out --scheduler local", 1, "no such file"),
        ("in -o out --scheduler local --encoding klingon", 2, "unknown encoding"),
        ("in -o out --scheduler tcp://127.0.0.1:{port} --jobs 2", 2, "local cluster"),
        ("in -o out --scheduler pigeon://127.0.0.1:{port}", 2, "tcp://HOST"),
        ("in -o out --scheduler tcp://127.0.0.1:{port}", 1, "cannot reach"),
    ],
)
def test_a_wrong_call_gets_one_line(corpus, monkeypatch, capsys, call, status, message):
    monkeypatch.chdir(corpus.parent)
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        assert main(["parse", *call.format(port=deaf.getsockname()[1]).split()]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_without_dask_the_extra_is_named(corpus, monkeypatch, capsys):
    for name in [name for name in sys.modules if name.startswith("graphparse.cluster")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["parse", str(corpus), "-o", str(corpus.with_name("out")), "--scheduler", "local"]) == 1
    assert "graphparse[dask]" in capsys.readouterr().err
