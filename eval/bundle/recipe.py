"""The steps from the corpora to the bundled models. Each leaves files, and is skipped if they are there."""

import gc
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import cast

import torch

import graphparse
from eval.bundle.corpora import STUDENT_SHARES, TEACHER_SHARES, TREEBANKS, Corpora
from eval.bundle.integers import integer_products
from eval.bundle.refitting import refit
from eval.bundle.slimming import slim_linear, slim_network
from eval.bundle.variants import with_varied_copies
from eval.bundle.weighting import Weights
from graphparse.factorization.compact import model as compact
from graphparse.factorization.neural.hardware import narrow_products
from graphparse.factorization.transformer import model as transformer
from graphparse.parsing.parser import Parser, system_of
from graphparse.progress import Progress
from graphparse.settings import TrainSettings
from graphparse.training.corpora import usable
from graphparse.training.distillation import DOUBT, distil
from graphparse.training.running import train_on

STEPS = ("graphs", "text", "teacher", "labels", "default", "fast", "linear")
TEACHER = TrainSettings(encoder="FacebookAI/roberta-base", epochs=1)
STUDENTS = {
    "default": TrainSettings(scorer="compact", epochs=6),
    "fast": TrainSettings(scorer="compact", epochs=5, width=64),
    "linear": TrainSettings(),
}
SEARCHES = {"default": (-4.0, -1.0, ()), "fast": (-4.0, -4.0, ("pc",))}  # see `slim_network`
SHARD = 2_500  # sentences
LINEAR_SHARDS = 16  # the linear model has no room for what more would teach it
REFIT_SHARDS = 40  # about as many words as two copies of the treebanks
MOST_COPIES = 2  # further ones, of a labelled sentence with a rare construction
ROOM = 4  # times as many copies of a treebank's sentence are of use when they are varied
DERIVATIONS = True  # whether the teacher labels through them
PROGRESS = Progress(on=True)


@dataclass(frozen=True)
class Recipe:
    corpora: Corpora
    work: Path

    def path(self, model: str) -> Path:
        return self.work / f"{model}.model"

    def make(self, step: str) -> None:
        if step == "graphs":
            for name in TREEBANKS:
                self.corpora.converted(name)
        elif step == "text":
            self._text()
        elif step == "labels":
            self._labels()
        elif not self.path(step).exists():
            gc.set_threshold(1_000_000)  # or most of the time goes on looking through millions of arcs
            (self._train_teacher() if step == "teacher" else self._train_student(step)).save(self.path(step))

    def make_all(self) -> None:
        """A small network gains little from threads, so the students train side by side."""
        for step in STEPS[: -len(STUDENTS)]:
            self.make(step)
        with _process_for_each_core() as pool:
            list(pool.map(self.make, STUDENTS))

    def _resuming(self, name: str, settings: TrainSettings) -> TrainSettings:
        return replace(settings, checkpoint=str(self.work / f"{name}.checkpoint"))

    def _train_teacher(self) -> Parser:
        gold = self.corpora.gold(TEACHER_SHARES)
        with integer_products():
            return Parser(*train_on(gold, self._resuming("teacher", TEACHER), PROGRESS))

    def _text(self) -> list[Path]:
        """In order of length, to spare padding. The longest lead, as the first batch sets the rounding."""
        if not (folder := self.work / "text").exists():
            text, draft = self.corpora.text(), self.work / "text.unfinished"
            draft.mkdir(exist_ok=True)
            for number, start in enumerate(range(0, len(text), SHARD)):
                shard = sorted(text[start : start + SHARD], key=lambda graph: -len(" ".join(graph.words)))
                graphparse.write(shard, draft / f"{number:03}.jsonl")
            draft.rename(folder)
        return sorted(folder.glob("*.jsonl"))

    def _labels(self) -> list[Path]:
        self.make("teacher")
        targets = {source: self.work / f"labels-{source.name}" for source in self._text()}
        with _process_for_each_core() as pool:
            missing = [pair for pair in targets.items() if not pair[1].exists()]
            for job in [
                pool.submit(_label, self.path("teacher"), self.corpora.weights, *pair) for pair in missing
            ]:
                job.result()
        return list(targets.values())

    def _train_student(self, name: str) -> Parser:
        shards, teacher = self._labels(), _load(self.path("teacher"))
        if name == "linear":
            gold, labelled = self.corpora.gold(TEACHER_SHARES), graphparse.read(shards[:LINEAR_SHARDS])
            return slim_linear(distil(gold, labelled, teacher, STUDENTS[name], PROGRESS), gold)
        labelled = graphparse.read(shards)
        if name == "fast":  # too small to learn its copies by heart
            gold = self.corpora.gold(STUDENT_SHARES)
        else:
            gold, weights = self.corpora.gold(STUDENT_SHARES, ROOM), self.corpora.weights
            gold = replace(gold, train=list(with_varied_copies(gold.train, weights)))
            labelled = with_varied_copies(list(labelled), weights)
        network = distil(gold, labelled, teacher, self._resuming(name, STUDENTS[name]), PROGRESS)
        return self._refitted(name, slim_network(network, gold, *SEARCHES[name]), shards[:REFIT_SHARDS])

    def _refitted(self, name: str, student: Parser, shards: list[Path]) -> Parser:
        """It must be slim already, so that its factors meet the candidates that they will parse among."""
        gold = self.corpora.gold(TEACHER_SHARES)
        graphs = usable(graphparse.read(shards)) + gold.train * 2
        model = refit(cast(compact.Model, system_of(student)), graphs, PROGRESS)
        return slim_network(Parser(model, student._card), gold, *SEARCHES[name])


_load = cache(graphparse.load)


def _process_for_each_core() -> ProcessPoolExecutor:
    """A single process spends much of its time outside torch's threads."""
    spawning = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(torch.get_num_threads(), spawning, torch.set_num_threads, (1,))


def _label(teacher: Path, weights: Weights, source: Path, target: Path) -> None:
    """The derivations are left out, so that a student's grammar has only the rules that the treebanks use."""
    PROGRESS.say(f"labelling {source.name}")
    parser = _load(teacher)
    with narrow_products(), integer_products(cast(transformer.Model, system_of(parser))._network):
        graphs = parser.parse_many(graphparse.read(source), derivations=DERIVATIONS, multitags=DOUBT)
        bare = (replace(graph, derivation=None, decoding=None) for graph in graphs)
        copies = (graph for graph in bare for _ in range(1 + weights.extra_copies(graph, MOST_COPIES)))
        graphparse.write(copies, target)
