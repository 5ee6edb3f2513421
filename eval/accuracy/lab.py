"""The corpora, and the models that are trained on them once and kept."""

import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import graphparse
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser

EWT = "ud/ewt"
EXTENSIONS = {"gmb": ".auto", "ud": ".conllu.gz", "penn": ".mrg.gz"}


@cache
def _read(path: Path) -> list[Graph]:
    return list(graphparse.read(path))


@dataclass(frozen=True)
class Lab:
    data: Path
    work: Path

    def path(self, bank: str, split: str) -> Path:
        return self.data / bank / (split + EXTENSIONS[bank.partition("/")[0]])

    def corpus(self, bank: str, split: str) -> list[Graph]:
        return _read(self.path(bank, split))

    def converted(self, bank: str, split: str) -> list[Graph]:
        """The trees that become CCG."""
        graphs = graphparse.read(self.path(bank, split), from_trees=True)
        return [graph for graph in graphs if graph.derivation]

    def model(self, bank: str = "gmb", **settings: Any) -> Parser:
        path = self._kept(bank, settings)
        if not path.exists():
            graphs, dev, start = self.corpus(bank, "train"), self.corpus(bank, "dev"), time.process_time()
            parser = graphparse.train(graphs, dev, progress=True, **settings)
            path.with_suffix(".seconds").write_text(str(time.process_time() - start))
            parser.save(path)
        return graphparse.load(path)

    def training_seconds(self, bank: str = "gmb", **settings: Any) -> float:
        """The processor time that `model` took."""
        return float(self._kept(bank, settings).with_suffix(".seconds").read_text())

    def _kept(self, bank: str, settings: dict[str, Any]) -> Path:
        return self.work / (
            "-".join([Path(bank).name, *(f"{key}={value}" for key, value in settings.items())]) + ".model"
        )
