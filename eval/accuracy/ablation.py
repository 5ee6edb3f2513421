"""The tables of `graphparse ablate` with no supertags, as Markdown."""

from itertools import chain

from eval.accuracy.lab import EWT, Lab
from eval.report import table
from graphparse.ablation import Ablation, ablate
from graphparse.ablation.report.tables import all_tables

SEEDS = 3


def on_gmb(lab: Lab) -> dict[str, str]:
    train, dev, test = (lab.corpus("gmb", split) for split in ("train", "dev", "test"))
    found = ablate(
        train, dev, lab.work / "ablation", test=test, supertags=False, seeds=SEEDS, jobs=None, progress=True
    )
    return _blocks(found, "stages", "dev", "test", "comparisons", "certified", "corpora")


def on_ewt(lab: Lab) -> dict[str, str]:
    train, dev = lab.converted(EWT, "train"), lab.converted(EWT, "dev")
    settings = {"syntax": "none", "supertags": False, "joint": False, "seeds": SEEDS, "jobs": None}
    found = ablate(train, dev, lab.work / "ablation-ewt", test=None, progress=True, **settings)
    return {
        "ewt": "\n\n".join(
            each.partition("\n\n")[2] for each in _blocks(found, "dev", "comparisons").values()
        )
    }


def _blocks(found: Ablation, *names: str) -> dict[str, str]:
    tables = all_tables(vars(found))
    return {
        name: f"{tables[name].note}\n\n{table(tables[name].header, chain(*tables[name].blocks))}"
        for name in names
    }
