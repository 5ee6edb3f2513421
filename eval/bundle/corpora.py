"""What the bundled models learn from: trees that people made, as CCG, and text for the teacher to label."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from random import Random

import graphparse
from eval import heldout
from eval.suite import constructions
from graphparse.ccg.dependencies import derive, tops
from graphparse.graph import Graph
from graphparse.models.system import Corpus
from graphparse.training.corpora import fingerprint, make_corpus

# Each treebank, and one in how many of its sentences is taken. The small ones repeat themselves.
TREEBANKS = {"ud/ewt/train.conllu.gz": 1, "ud/childes/train.conllu.gz": 2, "ud/atis/train.conllu.gz": 4}
SCORED = (
    "gmb/dev.auto",
    "gmb/test.auto",
    "ud/ewt/dev.conllu.gz",
    "ud/ewt/test.conllu.gz",
    "ud/gum/dev.conllu.gz",
)


@dataclass(frozen=True)
class Corpora:
    data: Path
    work: Path
    thinning: int = 1  # take one sentence in so many, to try the recipe out

    @cached_property
    def gold(self) -> Corpus:
        """The converted trees outweigh the GMB four to one. Dev mixes web text and news."""
        train = [graph for name, step in TREEBANKS.items() for graph in self._converted(name)[::step]]
        train += self._gmb("train")
        dev = self._converted("ud/ewt/dev.conllu.gz")[::2] + self._gmb("dev")
        return make_corpus(train[:: self.thinning], dev[:: self.thinning])

    def text(self) -> list[Graph]:
        """All genres mixed, each sentence once, and none that is trained on already or ever scored."""
        scored = (*(graphparse.read(self.data / name) for name in SCORED), *constructions().values())
        known = {fingerprint(graph) for graphs in (self.gold.train, *scored) for graph in graphs}
        distinct = {
            key: Graph(graph.words, graph.tags)
            for file in heldout.files(self.data)
            for key, graph in heldout.sentences(file, held_out=False)
        }
        sentences = [graph for key, graph in distinct.items() if key not in known]
        Random(0).shuffle(sentences)
        return sentences[:: self.thinning]

    def _converted(self, name: str) -> list[Graph]:
        if not (path := self.work / f"{name.removesuffix('.conllu.gz').replace('/', '-')}.jsonl").exists():
            graphs = graphparse.read(self.data / name, from_trees=True)
            graphparse.write((graph for graph in graphs if graph.derivation), path)
        return list(graphparse.read(path))

    def _gmb(self, split: str) -> list[Graph]:
        """With the extractor's arcs, as the converted trees have: its own lack tops and long-range marks."""
        graphs = graphparse.read(self.data / "gmb" / f"{split}.auto")
        return [replace(graph, arcs=derive(graph), tops=tops(graph)) for graph in graphs]
