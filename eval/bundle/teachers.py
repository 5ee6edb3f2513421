"""The two teachers, and the text that they label. Each result is kept, and made only if it is missing."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import graphparse
from eval.accuracy.lab import Lab
from eval.questions.corpus import COUNT, build
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser
from graphparse.parsing.sentences import Sentence
from graphparse.progress import Progress

ENCODER = "FacebookAI/roberta-base"
PROGRESS = Progress(on=True)


class Teachers(Lab):
    @cached_property
    def neural(self) -> Parser:
        return self._trained("neural", encoder=ENCODER, checkpoint=str(self.work / "neural.checkpoint"))

    def web(self) -> list[Graph]:
        """Only its text is taken. The linear model knows too little of such text to help."""
        texts = [graph.text or "" for graph in self.corpus("ewt", "train")]
        return self._labelled("web", self.neural, texts)

    def news(self) -> list[Graph]:
        """It keeps its tags, which are of the treebank's kind."""
        return self._labelled("news", self.neural, list(graphparse.read(self.data / "news")))

    def _trained(self, name: str, **settings: Any) -> Parser:
        if not (path := self.work / f"{name}.model").exists():
            graphs = self.corpus("gmb", "train") + build(self.data, COUNT, 0)[0]
            graphparse.train(graphs, self.corpus("gmb", "dev"), progress=True, **settings).save(path)
        return graphparse.load(path)

    def _labelled(self, name: str, teacher: Parser, sentences: Sequence[Sentence]) -> list[Graph]:
        if not (path := self.work / f"{name}.jsonl").exists():
            PROGRESS.say(f"labelling {name}")
            graphparse.write(PROGRESS.bar(teacher.parse_many(sentences), name, len(sentences)), path)
        return list(graphparse.read(path))
