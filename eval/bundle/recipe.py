"""The steps from the corpora to the bundled models. Each leaves files, and is skipped if they are there."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import graphparse
from eval.bundle.corpora import Corpora
from eval.bundle.integers import integer_products
from graphparse.factorization.neural.hardware import narrow_products
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser
from graphparse.progress import Progress
from graphparse.settings import TrainSettings
from graphparse.training.distillation import distil
from graphparse.training.running import train_on

STEPS = ("teacher", "labels", "default", "fast")
ENCODER, TEACHER_EPOCHS, STUDENT_EPOCHS = "FacebookAI/roberta-base", 3, 6
SHARD = 10_000  # sentences
SHARDS = {"default": 30, "fast": 8}  # the most that each student learns from
PROGRESS = Progress(on=True)


@dataclass(frozen=True)
class Recipe:
    corpora: Corpora
    work: Path

    def path(self, model: str) -> Path:
        return self.work / f"{model}.model"

    def make(self, step: str) -> None:
        if step == "labels":
            for number in range(SHARDS["default"]):
                self._shard(number)
        elif not self.path(step).exists():
            (self._train_teacher() if step == "teacher" else self._train_student(step)).save(self.path(step))

    @cached_property
    def _teacher(self) -> Parser:
        self.make("teacher")
        return graphparse.load(self.path("teacher"))

    @cached_property
    def _text(self) -> list[Graph]:
        return self.corpora.text()

    def _train_teacher(self) -> Parser:
        checkpoint = str(self.work / "teacher.checkpoint")
        settings = TrainSettings(encoder=ENCODER, epochs=TEACHER_EPOCHS, checkpoint=checkpoint)
        gold = self.corpora.gold
        with integer_products():
            return Parser(*train_on(gold, settings, PROGRESS))

    def _shard(self, number: int) -> Path:
        """Its sentences are in order of length, which spares the teacher all padding."""
        if not (path := self.work / f"labels-{number:02}.jsonl").exists():
            sentences = sorted(
                self._text[number * SHARD :][:SHARD], key=lambda graph: len("".join(graph.words))
            )
            PROGRESS.say(f"labelling {path.name}")
            with narrow_products(), integer_products():
                graphparse.write(self._teacher.parse_many(sentences), path)
        return path

    def _train_student(self, name: str) -> Parser:
        settings = TrainSettings()
        if name == "default":
            checkpoint = str(self.work / "default.checkpoint")
            settings = TrainSettings(scorer="compact", epochs=STUDENT_EPOCHS, checkpoint=checkpoint)
        labelled = graphparse.read([self._shard(number) for number in range(SHARDS[name])])
        return distil(self.corpora.gold, labelled, self._teacher, settings, PROGRESS)
