"""`extract` beside `parse`, and how well each uses more cores."""

import subprocess
import sys
import time
from pathlib import Path

import graphparse
from eval.benchmark.setting import Setting, as_prose, size
from eval.benchmark.timing import GRAPHPARSE, medians, run
from eval.report import Findings, rate, table

OUTPUTS = {"parse": "out.jsonl", "extract": "out.csv"}
MANY = 16  # cores
SENTENCE = "The ferry sailed.\n"

_PROBE = """
import os, sys
from graphparse.cli import main
status = main(sys.argv[1:])
times = os.times()
print(times.user + times.system, times.children_user + times.children_system)
sys.exit(status)
"""


def extracting(setting: Setting) -> Findings:
    sentences = setting.fresh(setting.scale.cores)
    texts = {"start": SENTENCE, "tenth": as_prose(sentences[::10]), "whole": as_prose(sentences)}
    paths = {name: setting.save(f"extract-{name}.txt", text) for name, text in texts.items()}
    words, rounds = _words(paths["whole"]), []
    _compile(setting, paths["start"])
    for _ in range(setting.repeats):
        figures: dict[str, float] = {}
        for command in OUTPUTS:
            for name, path in paths.items():
                cost = run(*GRAPHPARSE, *_call(setting, command, path))
                figures |= {f"{command} {name}": cost.seconds, f"{command} {name} MB": cost.megabytes}
        rounds.append(figures)
    found = medians(rounds)
    speeds = {command: words / (found[f"{command} whole"] - found[f"{command} start"]) for command in OUTPUTS}
    rows = [
        (
            f"`{command}` to `{Path(OUTPUTS[command]).suffix}`",
            rate(speed),
            f"{speed / speeds['parse']:.0%}",
            f"{found[f'{command} tenth MB']:.0f}",
            f"{found[f'{command} whole MB']:.0f}",
        )
        for command, speed in speeds.items()
    ]
    header = ("", "words/s", "of `parse`", "peak MB, a tenth of the text", "peak MB, all of it")
    return Findings({"extract": f"{table(header, rows)}\n\n{_method(setting, words)}"})


def sharing(setting: Setting) -> Findings:
    sentences = setting.fresh(setting.scale.cores)
    whole, short = setting.save("cores.txt", as_prose(sentences)), setting.save("cores-start.txt", SENTENCE)
    halves = [setting.save(f"cores-{half}.txt", as_prose(sentences[half::2])) for half in (0, 1)]
    words, rows = _words(whole), []
    _compile(setting, short)
    for command in OUTPUTS:
        found = medians(_round(setting, command, whole, halves, short) for _ in range(setting.repeats))
        serial = found["parent"] / (found["parent"] + found["workers"])
        rows.append(
            (
                f"`{command}`",
                *(rate(words / found[name]) for name in ("one", "separate", "two")),
                f"{found['separate'] / found['two']:.0%}",
                f"{serial:.1%}",
                f"{1 / (serial + (1 - serial) / MANY):.1f}",
                f"{found['peak']:.0f}",
            )
        )
    header = ["", "one job, words/s", "two commands", "`--jobs 2`", "of two commands", "serial share"]
    header += [f"times one core, on {MANY}", "peak MB a process"]
    return Findings({"cores": f"{table(header, rows)}\n\n{_method(setting, words)}"})


def _round(setting: Setting, command: str, whole: Path, halves: list[Path], short: Path) -> dict[str, float]:
    output = _written(setting, command, whole)
    one, expected = run(*GRAPHPARSE, *_call(setting, command, whole)), output.read_bytes()
    two, start = (
        run(sys.executable, "-c", _PROBE, *_call(setting, command, path), "--jobs", 2)
        for path in (whole, short)
    )
    parent, workers = (
        float(a) - float(b) for a, b in zip(two.output.split(), start.output.split(), strict=True)
    )
    if output.read_bytes() != expected:
        raise RuntimeError(f"{command} wrote other bytes with two jobs")
    separate = _together([[*GRAPHPARSE, *_call(setting, command, half)] for half in halves])
    times = {"one": one.seconds, "two": two.seconds, "separate": separate}
    return times | {"parent": parent, "workers": workers, "peak": two.megabytes}


def _together(commands: list[list[str]]) -> float:
    start = time.perf_counter()
    children = [subprocess.Popen(command) for command in commands]
    if [child.wait() for child in children] != [0] * len(children):
        raise RuntimeError(f"{commands} failed")
    return time.perf_counter() - start


def _written(setting: Setting, command: str, path: Path) -> Path:
    return setting.scratch / f"{path.stem}-{OUTPUTS[command]}"


def _call(setting: Setting, command: str, path: Path) -> list[str]:
    return [command, str(path), "-o", str(_written(setting, command, path))]


def _compile(setting: Setting, path: Path) -> None:
    run(*GRAPHPARSE, *_call(setting, "extract", path))


def _words(path: Path) -> int:
    return size(graph.words for graph in graphparse.read(path))


def _method(setting: Setting, words: int) -> str:
    return f"Medians of {setting.repeats} repeats of {words:,} words."
