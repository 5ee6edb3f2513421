"""The tables of `graphparse ablate` with no supertags, as Markdown."""

from itertools import chain
from pathlib import Path

from eval.accuracy.lab import EWT, Lab
from eval.report import table
from graphparse.ablation import Ablation, ablate
from graphparse.ablation.report.tables import all_tables
from graphparse.graph import Graph

SEEDS = 3


def on_gmb(lab: Lab) -> dict[str, str]:
    train, dev, test = (lab.corpus("gmb", split) for split in ("train", "dev", "test"))
    found = ablate(
        train, dev, lab.work / "ablation", test=test, supertags=False, seeds=SEEDS, jobs=None, progress=True
    )
    blocks = _blocks(found, "stages", "dev", "test", "comparisons", "certified", "corpora")
    found = _without_syntax(train, dev, lab.work / "ablation-grandchildren", grandchildren=True)
    return blocks | {"grandchildren": _tables(found, "dev")}


def on_ewt(lab: Lab) -> dict[str, str]:
    found = _without_syntax(lab.converted(EWT, "train"), lab.converted(EWT, "dev"), lab.work / "ablation-ewt")
    return {"ewt": _tables(found, "dev", "comparisons")}


def _without_syntax(
    train: list[Graph], dev: list[Graph], folder: Path, grandchildren: bool = False
) -> Ablation:
    return ablate(
        train,
        dev,
        folder,
        syntax="none",
        supertags=False,
        joint=False,
        grandchildren=grandchildren,
        seeds=SEEDS,
        jobs=None,
        progress=True,
    )


def _tables(found: Ablation, *names: str) -> str:
    """Without their notes, which the page has given already."""
    return "\n\n".join(each.partition("\n\n")[2] for each in _blocks(found, *names).values())


def _blocks(found: Ablation, *names: str) -> dict[str, str]:
    tables = all_tables(vars(found))
    return {
        name: f"{tables[name].note}\n\n{table(tables[name].header, chain(*tables[name].blocks))}"
        for name in names
    }
