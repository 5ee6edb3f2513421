"""The tables of `graphparse ablate` on the GMB, as Markdown."""

import json
import time
from itertools import chain

from eval.accuracy.lab import Lab
from eval.report import table
from graphparse.ablation import ablate
from graphparse.ablation.report.tables import all_tables

SHOWN = ("stages", "dev", "test", "comparisons", "certified", "corpora")


def ablation(lab: Lab) -> dict[str, str]:
    folder = lab.work / "ablation"
    if not (clock := folder / "seconds").exists():
        corpora, start = {split: lab.corpus("gmb", split) for split in ("train", "dev", "test")}, time.time()
        ablate(corpora["train"], corpora["dev"], folder, test=corpora["test"], jobs=None, progress=True)
        clock.write_text(str(time.time() - start))
    tables = all_tables(json.loads((folder / "results.json").read_bytes()))
    blocks = {
        name: f"{tables[name].note}\n\n{table(tables[name].header, chain(*tables[name].blocks))}"
        for name in SHOWN
    }
    return blocks | {"time": f"The whole run took {float(clock.read_text()) / 60:.0f} minutes."}
