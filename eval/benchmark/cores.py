"""`extract` beside `parse`, and how well each uses more cores."""

import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from typing import NamedTuple

import graphparse
from eval.benchmark.setting import Setting, as_prose, size
from eval.benchmark.timing import GRAPHPARSE, medians, run
from eval.report import Findings, rate, table

MODELS = ("default", "fast")
OUTPUTS = {"parse": ".jsonl", "extract": ".csv"}
SENTENCE = "The ferry sailed.\n"

# Runs a command, then prints the processor time of its own process and that of its workers.
_PROBE = """
import resource, sys
from graphparse.cli import main
status = main(sys.argv[1:])
print(*(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)))
sys.exit(status)
"""


class Command(NamedTuple):
    model: str
    name: str

    def output(self, path: Path) -> Path:
        return path.with_suffix(OUTPUTS[self.name])

    def on(self, path: Path) -> list[str]:
        return [self.name, str(path), "--model", self.model, "-o", str(self.output(path))]

    def title(self) -> str:
        return f"`{self.name}`, {self.model}"


COMMANDS = [Command(model, name) for model, name in product(MODELS, OUTPUTS)]


def extracting(setting: Setting) -> Findings:
    sentences = setting.fresh(setting.scale.cores)
    texts = {"start": SENTENCE, "tenth": as_prose(sentences[::10]), "whole": as_prose(sentences)}
    paths = {name: setting.save(f"extract-{name}.txt", text) for name, text in texts.items()}
    words, rounds = _words(paths["whole"]), []
    _compile(paths["start"])
    for _ in range(setting.repeats):
        figures: dict[str, float] = {}
        for command, (name, path) in product(COMMANDS, paths.items()):
            cost = run(*GRAPHPARSE, *command.on(path))
            figures |= {f"{command} {name}": cost.seconds, f"{command} {name} MB": cost.megabytes}
        rounds.append(figures)
    found = medians(rounds)
    speeds = {each: words / (found[f"{each} whole"] - found[f"{each} start"]) for each in COMMANDS}
    rows = [
        (
            command.title(),
            rate(speed),
            f"{speed / speeds[command._replace(name='parse')]:.0%}",
            f"{found[f'{command} tenth MB']:.0f}",
            f"{found[f'{command} whole MB']:.0f}",
        )
        for command, speed in speeds.items()
    ]
    header = ("", "words/s", "of `parse`", "peak MB, a tenth of the text", "peak MB, all of it")
    return Findings({"extract": f"{table(header, rows)}\n\n{_method(setting.repeats, words)}"})


def sharing(setting: Setting) -> Findings:
    sentences = setting.fresh(setting.scale.cores)
    whole, short = setting.save("cores.txt", as_prose(sentences)), setting.save("cores-start.txt", SENTENCE)
    halves = [setting.save(f"cores-{half}.txt", as_prose(sentences[half::2])) for half in (0, 1)]
    words, rows = _words(whole), []
    _compile(short)
    for command in COMMANDS:
        found = medians(_round(command, whole, halves, short) for _ in range(setting.few_repeats))
        one, separate, two = (words / (found[name] - found["start"]) for name in ("one", "separate", "two"))
        serial = found["parent"] / (found["parent"] + found["workers"])
        rows.append(
            (
                command.title(),
                *map(rate, (one, separate, two)),
                f"{two / separate:.0%}",
                f"{serial:.1%}",
                f"{found['peak']:.0f}",
            )
        )
    header = ["", "one job, words/s", "two commands", "`--jobs 2`", "of two commands", "serial share"]
    header += ["peak MB a process"]
    return Findings({"cores": f"{table(header, rows)}\n\n{_method(setting.few_repeats, words)}"})


def _round(command: Command, whole: Path, halves: list[Path], short: Path) -> dict[str, float]:
    one, expected = run(*GRAPHPARSE, *command.on(whole)), command.output(whole).read_bytes()
    command.output(whole).unlink()
    two = run(sys.executable, "-c", _PROBE, *command.on(whole), "--jobs", 2)
    if command.output(whole).read_bytes() != expected:
        raise RuntimeError(f"{command.name} wrote other bytes with two jobs")
    separate = _together([[*GRAPHPARSE, *command.on(half)] for half in halves])
    start = run(sys.executable, "-c", _PROBE, *command.on(short))
    (parent, workers), (starting, _) = (map(float, each.output.split()) for each in (two, start))
    times = {"start": start.seconds, "one": one.seconds, "two": two.seconds, "separate": separate}
    return times | {"parent": parent - starting, "workers": workers, "peak": two.megabytes}


def _together(commands: list[list[str]]) -> float:
    start = time.perf_counter()
    children = [subprocess.Popen(command) for command in commands]
    if [child.wait() for child in children] != [0] * len(children):
        raise RuntimeError(f"{commands} failed")
    return time.perf_counter() - start


def _compile(path: Path) -> None:
    for command in COMMANDS:
        run(*GRAPHPARSE, *command.on(path))


def _words(path: Path) -> int:
    return size(graph.words for graph in graphparse.read(path))


def _method(repeats: int, words: int) -> str:
    return f"Medians of {repeats} repeats of {words:,} words."
