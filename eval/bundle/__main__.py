"""Rebuild the bundled English model: train the teachers, label text with them, and distil.

The teachers and what they label stay under --work, and a rerun takes them from there.
"""

from pathlib import Path

import click
import numpy as np

from eval.bundle.relatives import spliced
from eval.bundle.teachers import PROGRESS, Teachers
from eval.options import data_option, work_option
from eval.questions.corpus import build, held_out_sentences
from graphparse.factorization.neural.casual import vary
from graphparse.models.storage import BUNDLED
from graphparse.parsing.parser import Parser
from graphparse.settings import TrainSettings
from graphparse.training.corpora import fingerprint, make_corpus
from graphparse.training.distillation import distil

QUESTIONS = 6000  # sentences: more than the teachers have, to count among twenty times the text
RELATIVES = 2500
MOST_BYTES = 15_000_000


def student(teachers: Teachers) -> Parser:
    """A sentence counts once, and not at all if any dev or test set has it."""
    held_out, random = held_out_sentences(teachers.data), np.random.default_rng(0)
    distinct = {fingerprint(graph): graph for graph in teachers.web() + teachers.news()}
    labelled = [graph for key, graph in distinct.items() if key not in held_out]
    labelled += spliced(labelled, RELATIVES, random)
    taught = [vary(graph, random) for graph in labelled if fingerprint(graph) not in held_out]
    questions = [vary(graph, random) for graph in build(teachers.data, QUESTIONS, 0)[0]]
    corpus = make_corpus(teachers.corpus("gmb", "train") + questions, teachers.corpus("gmb", "dev"))
    return distil(corpus, taught, teachers.neural, TrainSettings(), PROGRESS)


@click.command(help=__doc__)
@data_option
@work_option("bundle")
@click.option("-o", "--output", type=Path, default=BUNDLED, help="By default the bundled model itself.")
def main(data: Path, work: Path, output: Path) -> None:
    teachers = Teachers(data, work)
    student(teachers).save(output)
    if (size := output.stat().st_size) > MOST_BYTES:
        raise click.ClickException(f"{output} has {size:,} bytes; a bundled model may have {MOST_BYTES:,}")


if __name__ == "__main__":
    main()
