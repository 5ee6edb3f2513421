"""Rebuild the bundled English model: train the neural teacher, label text with it, and distil.

The teacher and what it labels stay under --work, and a rerun takes them from there.
"""

from pathlib import Path

import click
import numpy as np

import graphparse
from eval.options import data_option, work_option
from eval.questions.corpus import COUNT, build, held_out_sentences
from graphparse.graph import Graph
from graphparse.parser import Parser
from graphparse.progress import Progress
from graphparse.settings import TrainSettings
from graphparse.storage import BUNDLED
from graphparse.text.casual import vary
from graphparse.training import distil, fingerprint, make_corpus

ENCODER = "FacebookAI/roberta-base"
STUDENT_QUESTIONS = 6000  # sentences: more than the teacher's, to count among twenty times the text
MOST_BYTES = 15_000_000
PROGRESS = Progress(on=True)


def gmb(data: Path, split: str) -> list[Graph]:
    return list(graphparse.read(data / "gmb" / f"{split}.auto"))


def get_teacher(data: Path, work: Path) -> Parser:
    path = work / "teacher.model"
    if not path.exists():
        graphs, checkpoint = gmb(data, "train") + build(data, COUNT, 0)[0], str(work / "teacher.checkpoint")
        graphparse.train(
            graphs, gmb(data, "dev"), encoder=ENCODER, checkpoint=checkpoint, progress=True
        ).save(path)
    return graphparse.load(path)


def unlabelled(data: Path, source: str) -> list[Graph] | list[str]:
    """News keeps its tags, which are of the treebank's kind. Web text is tokenised and tagged anew."""
    if source == "news":
        return list(graphparse.read(data / "news"))
    return [graph.text for graph in graphparse.read(data / "ewt" / "train.conllu.gz") if graph.text]


def get_labelled(data: Path, work: Path, teacher: Parser, source: str) -> list[Graph]:
    path = work / f"{source}.jsonl"
    if not path.exists():
        PROGRESS.say(f"labelling {source}")
        sentences = unlabelled(data, source)
        graphparse.write(PROGRESS.bar(teacher.parse_many(sentences), source, len(sentences)), path)
    return list(graphparse.read(path))


def student(data: Path, teacher: Parser, labelled: list[Graph]) -> Parser:
    """A sentence counts once, and not at all if any dev or test set has it."""
    held_out, random = held_out_sentences(data), np.random.default_rng(0)
    distinct = {fingerprint(graph): graph for graph in labelled}
    taught = [vary(graph, random) for key, graph in distinct.items() if key not in held_out]
    questions = [vary(graph, random) for graph in build(data, STUDENT_QUESTIONS, 0)[0]]
    corpus = make_corpus(gmb(data, "train") + questions, gmb(data, "dev"))
    return distil(corpus, taught, teacher, TrainSettings(), PROGRESS)


@click.command(help=__doc__)
@data_option
@work_option("bundle")
@click.option("-o", "--output", type=Path, default=BUNDLED, help="By default the bundled model itself.")
def main(data: Path, work: Path, output: Path) -> None:
    teacher = get_teacher(data, work)
    labelled = [graph for source in ("web", "news") for graph in get_labelled(data, work, teacher, source)]
    student(data, teacher, labelled).save(output)
    if (size := output.stat().st_size) > MOST_BYTES:
        raise click.ClickException(f"{output} has {size:,} bytes; a bundled model may have {MOST_BYTES:,}")


if __name__ == "__main__":
    main()
