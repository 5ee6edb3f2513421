"""What a run measures on: its sizes, its folders and its text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle, islice
from pathlib import Path
from random import Random

import graphparse
from eval import heldout
from graphparse.models.bundled import BUNDLED
from graphparse.training.corpora import fingerprint

Sentences = list[list[str]]

_NEEDLESS_SPACE = re.compile(r" (?=[,.;:?!%)]|'s\b|n't\b)|(?<=[($]) ")


@dataclass(frozen=True)
class Scale:
    """The words in each measurement."""

    peers: int = 20_000
    lengths: int = 20_000
    command: int = 150_000
    growth: int = 15_000  # and ten times as many
    line_limit: int = 170_000  # ten times as many nearly fill the longest line allowed
    cluster: int = 600_000
    training: int = 930_000
    seconds: float = 2.0  # for one repeat of a further model
    cores: int = 400_000
    thinning: int = 1  # of the treebank that accuracy is measured on


QUICK = Scale(1_500, 2_000, 20_000, 3_000, 3_000, 20_000, 3_000, 0.2, 40_000, 20)


@dataclass(frozen=True)
class Setting:
    data: Path
    work: Path  # kept between runs
    scratch: Path
    scale: Scale
    repeats: int
    models: dict[str, Path]

    @property
    def few_repeats(self) -> int:
        """For the slow sections."""
        return min(self.repeats, 3)

    @cached_property
    def parsers(self) -> dict[str, graphparse.Parser]:
        """The bundled ones, compiled."""
        parsers = {name: graphparse.load(name) for name in BUNDLED}
        for parser in parsers.values():
            parser.parse("Compiling is timed apart.")
        return parsers

    @property
    def parser(self) -> graphparse.Parser:
        return self.parsers["default"]

    @cached_property
    def _unseen(self) -> Iterator[list[str]]:
        if not (path := self.work / "held-out.jsonl").exists():
            files = heldout.files(self.data)
            held = dict(pair for file in files for pair in heldout.sentences(file, held_out=True))
            banks = sorted(self.data.glob("penn/*/train.*"))  # some of the text has trees
            learnt = {fingerprint(graph) for bank in banks for graph in graphparse.read(bank)}
            graphs = [graph for key, graph in held.items() if key not in learnt]
            Random(0).shuffle(graphs)
            graphparse.write((graphparse.Graph(graph.words) for graph in graphs), path)
        return cycle([graph.words for graph in graphparse.read(path)])

    def fresh(self, words: int) -> Sentences:
        """The next stretch of text that no bundled model has seen. It starts again when it runs out."""
        return first(self._unseen, words)

    def save(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path


def first(sentences: Iterable[list[str]], words: float) -> Sentences:
    """Whole sentences, until they have so many words."""
    taken = []
    for sentence in sentences:
        taken.append(sentence)
        if (words := words - len(sentence)) <= 0:
            break
    return taken


def size(sentences: Iterable[list[str]]) -> int:
    return sum(map(len, sentences))


def as_prose(sentences: Iterable[list[str]], between: str = "\n") -> str:
    """Undo the tokenisation, so that the tokeniser has its usual work."""
    lines = (_NEEDLESS_SPACE.sub("", " ".join(words)) for words in sentences)
    return between.join(re.sub(r'" (.*?) "', r'"\1"', line) for line in lines) + "\n"


def of_length(sentences: Iterable[list[str]], length: int, count: int) -> Sentences:
    """Join neighbours with ", and" until they have `length` words, within a tenth."""

    def joined() -> Iterator[list[str]]:
        words: list[str] = []
        for sentence in sentences:
            words = [*words[:-1], ",", "and", *sentence] if words else sentence
            if len(words) >= 0.9 * length:
                if len(words) <= 1.1 * length:
                    yield words
                words = []

    return list(islice(joined(), count))
