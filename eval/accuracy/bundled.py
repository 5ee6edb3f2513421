"""The bundled models' scores on CCG, for their card."""

import graphparse
from eval.accuracy.decoding import decoder_tables
from eval.accuracy.lab import Lab
from eval.accuracy.linear import COLUMNS, with_both_tags
from eval.accuracy.wholes import factors_table, long_range_table
from eval.report import table
from eval.suite import constructions
from eval.suite.scoring import parse, scores_table
from graphparse.graph import Graph
from graphparse.models.bundled import BUNDLED


def on_dev(lab: Lab) -> dict[str, str]:
    expected, parsers = constructions(), {name: graphparse.load(name) for name in BUNDLED}
    return {
        "dev": _scores(lab, "dev"),
        "suite": scores_table(expected, parse(parsers["default"], expected)),
        **decoder_tables(parsers, lab.converted("ud/gum", "dev"), retag=True),
    }


def as_wholes(lab: Lab) -> dict[str, str]:
    parsers, blocks = {name: graphparse.load(name) for name in BUNDLED}, {}
    for name in ("gum", "ewt"):
        gold = lab.converted(f"ud/{name}", "dev")
        sentences = [Graph(graph.words) for graph in gold]
        blocks[f"factors-{name}"] = factors_table(parsers["default"], sentences, gold)
    banks = {f"{bank}/dev": lab.converted(bank, "dev") for bank in ("penn/masc", "penn/craft", "ud/gum")}
    return blocks | {"long-range": long_range_table(parsers, banks)}


def on_test(lab: Lab) -> dict[str, str]:
    return {"test": _scores(lab, "test")}


def _scores(lab: Lab, split: str) -> str:
    parsers = {name: graphparse.load(name) for name in BUNDLED} | {
        "trained on `gmb/train` alone": lab.model()
    }
    rows = [(name, *with_both_tags(parser, lab.corpus("gmb", split))) for name, parser in parsers.items()]
    return table((f"`gmb/{split}`", *COLUMNS), rows)
