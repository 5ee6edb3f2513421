"""Measure speed, memory and growth, and rewrite the tables of docs/speed.md."""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

# BLAS reads these when it loads: one thread for every parser, and the best kernel for this processor.
os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import click

from eval.benchmark import commands, comparison, cores, growth, stages
from eval.benchmark.setting import QUICK, Scale, Setting
from eval.options import data_option, repeats_option, work_option
from eval.report import Findings, machine, publish

PAGE = Path(__file__).parents[2] / "docs" / "speed.md"
SECTIONS: dict[str, Callable[[Setting], Findings]] = {
    "peers": comparison.against_peers,
    "single": comparison.one_at_a_time,
    "stages": stages.by_stage,
    "command": commands.throughput,
    "cores": cores.sharing,
    "extract": cores.extracting,
    "start-up": commands.start_up,
    "compiling": commands.compiling,
    "length": growth.with_length,
    "size": growth.with_size,
    "cluster": commands.cluster,
    "line-limit": growth.up_to_line_limit,
    "training": commands.training,
}
ON_REQUEST = ("line-limit", "training")


def named_models(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, Path]:
    models: dict[str, Path] = {}
    for text in given:
        name, _equals, path = text.partition("=")
        if not Path(path).is_file() or name in ("", *comparison.NAMES, *models):
            raise click.BadParameter(f"expected a new NAME=PATH of a model file, not {text!r}")
        models[name] = Path(path)
    return models


@click.command(help=__doc__)
@data_option
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(list(SECTIONS)),
    help=f"By default all but {' and '.join(ON_REQUEST)}.",
)
@repeats_option(5)
@click.option(
    "--model", "models", multiple=True, callback=named_models, metavar="NAME=PATH", help="Adds a point."
)
@work_option("benchmark")
@click.option("--quick", is_flag=True, help="A small trial, which writes its page under --work.")
def main(
    data: Path, only: tuple[str, ...], repeats: int, models: dict[str, Path], work: Path, quick: bool
) -> None:
    if not (data / "news").is_dir():
        raise click.UsageError(f"{data} has no folder news")
    page, scale = (work / PAGE.name, QUICK) if quick else (PAGE, Scale())
    if quick:
        page.write_bytes(PAGE.read_bytes())
    hardware = Findings({"machine": machine("distributed")})
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(data, work, Path(scratch), scale, repeats, models)
        for name in only or [name for name in SECTIONS if name not in ON_REQUEST]:
            start = time.perf_counter()
            findings = SECTIONS[name](setting)
            click.echo("\n\n".join((f"## {name}", *findings.blocks.values())) + "\n")
            click.echo(f"{name} took {time.perf_counter() - start:.0f} s", err=True)
            publish(findings, page)
            publish(hardware, page)


if __name__ == "__main__":
    main()
