"""Times and peak memory, here and in child processes."""

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from statistics import median
from typing import Any, NamedTuple

from eval.benchmark.setting import Sentences, size
from graphparse import Parser

Engine = Callable[[Sentences], int]  # it returns how many words it parsed
Clock = Callable[[], float]

GRAPHPARSE = (sys.executable, "-m", "graphparse")

# A child starts with its parent's peak memory on record, so a small process has to stand between.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:])
print(f"\\n{time.perf_counter() - start} {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}", end="")
sys.exit(status)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    errors: str


def run(*command: object, **environment: str) -> Run:
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    done = subprocess.run(launch, capture_output=True, text=True, env=os.environ | environment)
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    output, _, usage = done.stdout.rpartition("\n")
    seconds, peak = map(float, usage.split())
    return Run(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, output, done.stderr)


def forget_words() -> None:
    """Empty the caches that grow with the text, so that no repeat gains from an earlier one."""
    from graphparse.factorization.inventory import _shared_arc
    from graphparse.text.normalise import _normalise_word
    from graphparse.text.tokeniser import _kind

    for each in (_kind, _normalise_word, _shared_arc):
        each.cache_clear()


def seconds(job: Callable[..., object], *arguments: object, clock: Clock = time.perf_counter) -> float:
    forget_words()
    # Else a job's collections would be charged for the corpus and the peers that this process holds.
    gc.freeze()
    try:
        start = clock()
        job(*arguments)
        return clock() - start
    finally:
        gc.unfreeze()


def speed(engine: Engine, sentences: Sentences, clock: Clock = time.perf_counter) -> float:
    """Words a second."""
    counts = []
    elapsed = seconds(lambda: counts.append(engine(sentences)), clock=clock)
    if counts != [size(sentences)]:
        raise RuntimeError("a parser lost words")
    return counts[0] / elapsed


def engine_of(parser: Parser, jobs: int = 1, **options: Any) -> Engine:
    return lambda sentences: size(graph.words for graph in parser.parse_many(sentences, jobs, **options))


def medians(rounds: Iterable[Mapping[str, float]]) -> dict[str, float]:
    """Each round measures every contender once, so that a slow spell of the machine falls on all."""
    rounds = list(rounds)
    return {name: median(each[name] for each in rounds) for name in rounds[0]}
