"""Linear models trained on a treebank alone: their settings on the GMB, and enhanced UD."""

import io
import re
from typing import Any

import graphparse
from eval.accuracy.lab import EWT, Lab
from eval.report import cells, table
from graphparse.evaluation import evaluate
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser

SETTINGS: dict[str, dict[str, Any]] = {
    "the defaults": {},
    "`--no-joint`": {"joint": False},
    "`--order 1`": {"order": 1},
    "`--order 3`": {"order": 3},
    "`--syntax graph`": {"syntax": "graph"},
    "`--syntax transition`": {"syntax": "transition"},
}
COLUMNS = ("UF", "LF", "categories", "UF, own tags", "LF, own tags", "tags")


def with_both_tags(parser: Parser, gold: list[Graph]) -> list[str]:
    """The cells under COLUMNS."""
    given, own = (evaluate(gold, parser.parse_many(gold, retag=retag)) for retag in (False, True))
    return cells((given.uf, given.lf, given.category_accuracy, own.uf, own.lf, own.tag_accuracy))


def settings(lab: Lab) -> dict[str, str]:
    dev = lab.corpus("gmb", "dev")
    rows = [
        (name, *with_both_tags(lab.model(**chosen), dev), f"{lab.training_seconds(**chosen):.0f}")
        for name, chosen in SETTINGS.items()
    ]
    return {"settings": table(("trained with", *COLUMNS, "seconds to train"), rows)}


def enhanced_ud(lab: Lab) -> dict[str, str]:
    from udtools import udeval

    gold, rows = lab.corpus(EWT, "dev"), []
    for name in ("the defaults", "`--syntax transition`"):
        blanked = graphparse.read(io.BytesIO(_without_syntax(_conllu(gold)).encode()), "conllu")
        found = list(lab.model(EWT, **SETTINGS[name]).parse_many(blanked))
        files = (udeval.load_conllu(io.StringIO(_conllu(graphs)), "", {}) for graphs in (gold, found))
        official, ours = udeval.evaluate(*files)["ELAS"].f1, evaluate(gold, found)
        seconds = lab.training_seconds(EWT, **SETTINGS[name])
        rows.append((name, *cells((100 * official, ours.lf, ours.uf, ours.certified)), f"{seconds:.0f}"))
    return {
        "ewt": table(("trained with", "ELAS by `udtools`", "LF", "UF", "certified", "seconds to train"), rows)
    }


def _conllu(graphs: list[Graph]) -> str:
    graphparse.write(graphs, stream := io.BytesIO(), "conllu")
    return stream.getvalue().decode()


def _without_syntax(conllu: str) -> str:
    """Blank HEAD, DEPREL and DEPS, and drop the empty nodes, which belong to the gold graph."""
    words = re.sub(r"(?m)^\d+\.\d+\t.*\n", "", conllu)
    return re.sub(r"(?m)^(\d+\t(?:[^\t]*\t){5})(?:[^\t]*\t){3}", r"\1_\t_\t_\t", words)
