"""What the bundled models learn from: trees that people made, as CCG, and text for the teacher to label."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from random import Random

import graphparse
from eval import heldout
from eval.bundle.weighting import Weights
from eval.gmb import aligned
from eval.propbank import converted_ewt
from eval.suite import constructions
from graphparse.ccg.boxer import missing_rules
from graphparse.graph import Graph
from graphparse.models.system import Corpus
from graphparse.training.corpora import fingerprint, make_corpus

TREEBANKS = {
    "ewt": "ud/ewt/train.conllu.gz",
    "gum-open": "ud/gum-open/train.conllu.gz",
    "masc": "penn/masc/train.mrg.gz",
    "craft": "penn/craft/train.mrg.gz",
    "gmb": "gmb/train.auto",
    "childes": "ud/childes/train.conllu.gz",
    "atis": "ud/atis/train.conllu.gz",
    "ewt-dev": "ud/ewt/dev.conllu.gz",
    "gmb-dev": "gmb/dev.auto",
}
# How often a treebank's ordinary sentences are taken, where a fraction means that share of them. Edited prose
# counts double. CRAFT would swamp the rest, and the last two repeat themselves.
TEACHER_SHARES = {
    "ewt": 1,
    "gum-open": 2,
    "masc": 1,
    "craft": 1 / 6,
    "gmb": 2,
    "childes": 1 / 2,
    "atis": 1 / 4,
}
STUDENT_SHARES = TEACHER_SHARES | {"craft": 2 / 3}
# The most further copies of a sentence with a rare construction. The GMB's may be a parser's errors.
MOST_COPIES = {"ewt": 6, "gum-open": 6, "masc": 6, "craft": 2, "gmb": 0, "childes": 2, "atis": 0}
SCORED = (
    "gmb/dev.auto",
    "gmb/test.auto",
    "ud/ewt/dev.conllu.gz",
    "ud/ewt/test.conllu.gz",
    "ud/gum/dev.conllu.gz",
    "penn/masc/dev.mrg.gz",
    "penn/craft/dev.mrg.gz",
)


@dataclass(frozen=True)
class Corpora:
    data: Path
    work: Path
    thinning: int = 1  # take one sentence in so many, to try the recipe out

    def gold(self, shares: dict[str, float], room: int = 1) -> Corpus:
        """`room` multiplies the most copies. Dev mixes web text and news."""
        train: list[Graph] = []
        for name, share in shares.items():
            for at, graph in enumerate(self.converted(name)):
                extra = self.weights.extra_copies(graph, room * MOST_COPIES[name])
                train += [graph] * (_times(at, share) + extra)
        return make_corpus(train, self.converted("ewt-dev")[::2] + self.converted("gmb-dev"))

    @cached_property
    def weights(self) -> Weights:
        return Weights.of([graph for name in ("ewt", "gum-open", "masc") for graph in self.converted(name)])

    def text(self) -> list[Graph]:
        """All genres mixed, each sentence once, and none that is in a treebank or is ever scored."""
        files = (graphparse.read(self.data / name) for name in (*TREEBANKS.values(), *SCORED))
        known = {fingerprint(graph) for graphs in (*files, *constructions().values()) for graph in graphs}
        distinct = {
            key: Graph(graph.words)
            for file in heldout.files(self.data)
            for key, graph in heldout.sentences(file, held_out=False)
        }
        sentences = [graph for key, graph in distinct.items() if key not in known]
        Random(0).shuffle(sentences)
        return sentences[:: self.thinning]

    def converted(self, name: str) -> list[Graph]:
        if not (path := self.work / f"{name}.jsonl.gz").exists():
            distinct = {tuple(graph.words): _bare(graph) for graph in self._convert(name) if graph.derivation}
            graphparse.write(distinct.values(), path)
        return _read(path, self.thinning)

    def _convert(self, name: str) -> Iterable[Graph]:
        path = self.data / TREEBANKS[name]
        if name.startswith("gmb"):
            graphs = map(aligned, graphparse.read(path))
            # A model's grammar is to have only the rules that Boxer has.
            return (graph for graph in graphs if graph.derivation and not missing_rules(graph.derivation))
        if name.startswith("ewt"):
            return converted_ewt(self.data, path.name.partition(".")[0])
        return graphparse.read(path, from_trees=True)


def _times(place: int, share: float) -> int:
    """Whole numbers that average `share` over the places."""
    return int((place + 1) * share) - int(place * share)


def _bare(graph: Graph) -> Graph:
    return Graph(
        graph.words, graph.tags, graph.categories, graph.arcs, graph.tops, derivation=graph.derivation
    )


@cache
def _read(path: Path, thinning: int) -> list[Graph]:
    return list(graphparse.read(path))[::thinning]
