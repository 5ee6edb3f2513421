"""The two teachers, and the text that they label. Each result is kept, and made only if it is missing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, cast

import graphparse
from eval.bundle.committee import Committee
from eval.questions.corpus import COUNT, build
from graphparse.graph import Graph
from graphparse.parser import Parser
from graphparse.progress import Progress
from graphparse.sentences import Sentence

ENCODER = "FacebookAI/roberta-base"
PROGRESS = Progress(on=True)


def gmb(data: Path, split: str) -> list[Graph]:
    return list(graphparse.read(data / "gmb" / f"{split}.auto"))


@dataclass(frozen=True)
class Teachers:
    data: Path
    work: Path

    @cached_property
    def neural(self) -> Parser:
        return self._trained("neural", encoder=ENCODER, checkpoint=str(self.work / "neural.checkpoint"))

    @cached_property
    def committee(self) -> Parser:
        members = (
            cast(Any, each._system) for each in (self.neural, self._trained("linear", syntax="transition"))
        )
        return Parser(Committee(*members), {})

    def web(self) -> list[Graph]:
        """Only its text is taken. The linear model knows too little of such text to help."""
        texts = [graph.text or "" for graph in graphparse.read(self.data / "ewt" / "train.conllu.gz")]
        return self._labelled("web", self.neural, texts)

    def news(self) -> list[Graph]:
        """It keeps its tags, which are of the treebank's kind."""
        return self._labelled("news", self.committee, list(graphparse.read(self.data / "news")))

    def _trained(self, name: str, **settings: Any) -> Parser:
        if not (path := self.work / f"{name}.model").exists():
            graphs = gmb(self.data, "train") + build(self.data, COUNT, 0)[0]
            graphparse.train(graphs, gmb(self.data, "dev"), progress=True, **settings).save(path)
        return graphparse.load(path)

    def _labelled(self, name: str, teacher: Parser, sentences: Sequence[Sentence]) -> list[Graph]:
        if not (path := self.work / f"{name}.jsonl").exists():
            PROGRESS.say(f"labelling {name}")
            graphparse.write(PROGRESS.bar(teacher.parse_many(sentences), name, len(sentences)), path)
        return list(graphparse.read(path))
