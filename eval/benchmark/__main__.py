"""Measure speed, memory and growth, and rewrite the tables of docs/speed.md."""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

# BLAS reads these when it loads: one thread for every parser, and the best kernel for this processor.
os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

from eval.benchmark import commands, comparison, growth, stages
from eval.benchmark.setting import QUICK, Scale, Setting
from eval.report import Findings, machine, publish

PAGE = Path(__file__).parents[2] / "docs" / "speed.md"
SECTIONS: dict[str, Callable[[Setting], Findings]] = {
    "peers": comparison.against_peers,
    "stages": stages.by_stage,
    "command": commands.throughput,
    "start-up": commands.start_up,
    "compiling": commands.compiling,
    "length": growth.with_length,
    "size": growth.with_size,
    "cluster": commands.cluster,
    "line-limit": growth.up_to_line_limit,
    "training": commands.training,
}
ON_REQUEST = ("line-limit", "training")


def named_model(text: str) -> tuple[str, Path]:
    name, _, path = text.partition("=")
    if not Path(path).is_file() or name in ("", comparison.BUNDLED, comparison.SPACY, comparison.UDPIPE):
        raise argparse.ArgumentTypeError(f"expected a new NAME=PATH of a model file, not {text!r}")
    return name, Path(path)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m eval.benchmark", description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, help="the corpus folder, with news/, gmb/ and ewt/")
    add("--only", action="append", choices=SECTIONS, help=f"by default all but {' and '.join(ON_REQUEST)}")
    add("--repeats", type=int, default=5)
    add("--model", action="append", type=named_model, default=[], metavar="NAME=PATH", help="adds a point")
    add("--work", type=Path, default=Path("build/benchmark"), help="where UDPipe's model is kept")
    add("--quick", action="store_true", help="a small trial, which writes its page under --work")
    chosen = parser.parse_args()
    if chosen.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not (chosen.data / "news").is_dir():
        parser.error(f"{chosen.data} has no folder news")
    return chosen


def main() -> None:
    chosen, page = arguments(), PAGE
    chosen.work.mkdir(parents=True, exist_ok=True)
    if chosen.quick:
        page = chosen.work / PAGE.name
        page.write_bytes(PAGE.read_bytes())
    hardware, scale = (
        Findings({"machine": machine("ufal.udpipe", "distributed")}),
        QUICK if chosen.quick else Scale(),
    )
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(chosen.data, chosen.work, Path(scratch), scale, chosen.repeats, dict(chosen.model))
        for name in chosen.only or [name for name in SECTIONS if name not in ON_REQUEST]:
            start = time.perf_counter()
            findings = SECTIONS[name](setting)
            print(f"## {name}", *findings.blocks.values(), sep="\n\n", end="\n\n", flush=True)
            print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
            publish(findings, page)
            publish(hardware, page)


if __name__ == "__main__":
    main()
