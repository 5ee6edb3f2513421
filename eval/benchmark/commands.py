"""The command line as users run it: its speed, jobs, start-up, cluster and training."""

import select
import subprocess
import sys
import tempfile
import time
from statistics import median

import graphparse
from eval.benchmark.peers import SPACY_SCRIPT
from eval.benchmark.setting import Setting, as_prose, size
from eval.benchmark.timing import GRAPHPARSE, engine_of, medians, run, speed
from eval.report import Findings, rate, table

SENTENCE = "The ferry that the council bought will carry twice as many cars."
PIPE_PATIENCE = 30  # seconds
WORKERS, FILES = 2, 12


def throughput(setting: Setting) -> Findings:
    path = setting.save("command.txt", as_prose(setting.fresh(setting.scale.command)))
    sentences = [graph.words for graph in graphparse.read(path)]
    words, outputs, rounds = size(sentences), set(), []
    short, output = setting.save("short.txt", SENTENCE), setting.scratch / "command.jsonl"
    for _ in range(setting.repeats):
        times = {"start": run(*GRAPHPARSE, "parse", short, "-o", output).seconds}
        for jobs in (1, 2):
            times[f"library {jobs}"] = words / speed(engine_of(setting.parser, jobs), sentences)
            times[f"whole {jobs}"] = run(*GRAPHPARSE, "parse", path, "-o", output, "--jobs", jobs).seconds
            outputs.add(output.read_bytes())
        rounds.append(times)
    if len(outputs) > 1:
        raise RuntimeError("runs of the command wrote different bytes")
    times = medians(rounds)
    library, whole = ([words / times[f"{name} {jobs}"] for jobs in (1, 2)] for name in ("library", "whole"))
    running = [words / (times[f"whole {jobs}"] - times["start"]) for jobs in (1, 2)]
    rows = [
        (title, rate(one), f"{one / library[0]:.0%}", rate(two), f"{two / one:.2f}")
        for title, (one, two) in {
            "library, from tokens": library,
            "command, less start-up": running,
            "command, with start-up": whole,
        }.items()
    ]
    figures = table(("", "words/s", "of the library's", "with two jobs", "times one"), rows)
    method = f"Medians of {setting.repeats} repeats of {words:,} words."
    return Findings({"command": f"{figures}\n\n{method}"})


def start_up(setting: Setting) -> Findings:
    ours, peer = (*GRAPHPARSE, "parse", "--text", SENTENCE), (sys.executable, "-c", SPACY_SCRIPT, SENTENCE)
    commands = {"ours": ours, "peer": peer, "help": (*GRAPHPARSE, "--help")}
    run(*ours)
    times = medians(
        {name: run(*command).seconds for name, command in commands.items()} for _ in range(setting.repeats)
    )
    rows = [
        ("`graphparse parse --text`", f"{times['ours']:.2f}"),
        ("the same in spaCy", f"{times['peer']:.2f}"),
        ("`graphparse --help`", f"{times['help']:.2f}"),
        ("a further line on an open pipe", f"{_answer_time(setting.repeats):.3f}"),
    ]
    return Findings({"start-up": table(("", "seconds"), rows)})


def _answer_time(repeats: int) -> float:
    """The median wait for a line's graph while the pipe stays open."""
    command, waits = [*GRAPHPARSE, "parse", "--from", "lines"], []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as child:
        assert child.stdin and child.stdout
        for _ in range(repeats + 1):
            start = time.perf_counter()
            child.stdin.write(f"{SENTENCE}\n".encode())
            if not (select.select([child.stdout], [], [], PIPE_PATIENCE)[0] and child.stdout.readline()):
                raise RuntimeError("a line got no answer while the pipe was open")
            waits.append(time.perf_counter() - start)
    return median(waits[1:])


def compiling(setting: Setting) -> Findings:
    with tempfile.TemporaryDirectory() as empty:
        cold = run(*GRAPHPARSE, "parse", "--text", SENTENCE, NUMBA_CACHE_DIR=empty)
    return Findings({"compiling": f"It takes {cold.seconds:.1f} seconds."})


def cluster(setting: Setting) -> Findings:
    from graphparse.cluster import parse_corpus

    for number in range(FILES):
        path = setting.save(f"corpus/{number}.txt", as_prose(setting.fresh(setting.scale.cluster // FILES)))
    rounds, parser = [], setting.parser
    for _ in range(setting.few_repeats):
        with tempfile.TemporaryDirectory(dir=setting.scratch) as folder:
            start = time.perf_counter()
            report = parse_corpus(path.parent, folder, "local", parser, jobs=WORKERS)
            elapsed = time.perf_counter() - start
            stored = sum(shard.stat().st_size for shard in report.written)
        if len(report.written) != FILES:
            raise RuntimeError(f"shards failed: {report.failed}")
        rounds.append({"workers' time on shards": report.seconds, "the whole call": WORKERS * elapsed})
    rows = [(name, f"{spent / 3600 * 1e9 / report.words:.1f}") for name, spent in medians(rounds).items()]
    method = (
        f"Medians of {setting.few_repeats} runs over {report.words:,} words in {FILES} files, on {WORKERS} "
        f"workers. The shards take {stored / report.words:.0f} bytes a word."
    )
    return Findings({"cluster": f"{table(('counting', 'core-hours per billion words'), rows)}\n\n{method}"})


def training(setting: Setting) -> Findings:
    sentences, corpus = setting.fresh(setting.scale.training), setting.scratch / "labelled.jsonl"
    graphparse.write(setting.parser.parse_many(sentences), corpus)
    cost = run(*GRAPHPARSE, "train", corpus, "-o", setting.scratch / "trained.model")
    row = (f"{size(sentences):,}", f"{cost.seconds / 60:.1f}", f"{cost.megabytes:,.0f}")
    return Findings({"training": table(("words", "minutes", "peak MB"), [row])})
