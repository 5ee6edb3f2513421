"""Train, score and time the five parsers on the GMB, and rewrite the results in docs/comparison.md."""

import os
from functools import cache
from pathlib import Path

# BLAS reads these when it loads. Its idle threads would count as spaCy's processor time.
os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))

import click

from eval.accuracy.lab import Lab
from eval.benchmark.peers import SMALL, in_batches
from eval.comparison.contenders import DEFAULTS
from eval.comparison.measuring import measure
from eval.comparison.page import PAGE, blocks
from eval.comparison.plots import draw
from eval.options import data_option, repeats_option, work_option
from eval.report import Findings, machine, publish

SPACY_BATCH_SIZE = 64


@click.command(help=__doc__)
@data_option
@work_option("comparison")
@repeats_option(7)
def main(data: Path, work: Path, repeats: int) -> None:
    lab, hardware, peer = Lab(data, work), machine(), in_batches(SMALL, SPACY_BATCH_SIZE)
    model, dev, test = cache(lab.model), lab.corpus("gmb", "dev"), lab.corpus("gmb", "test")
    results = measure(lambda each: model(**each.settings), dev, test, peer, repeats)
    tables = blocks(results, {each: lab.training_seconds(**each.settings) for each in DEFAULTS})
    click.echo("\n\n".join(tables.values()))
    publish(Findings(tables | {"machine": hardware}, draw(results)), PAGE)


if __name__ == "__main__":
    main()
