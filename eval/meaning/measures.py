"""The development sets, parsed once, and every score on them."""

from pathlib import Path
from typing import NamedTuple

import graphparse
from eval.meaning import cells, happened, propbank
from eval.meaning.corpora import Record, records
from graphparse.graph import Graph

HAPPENED, PROPBANK, GUM, EWT = "happened/dev", "propbank/dev", "ud/gum/dev", "ud/ewt/dev"


class Parsed(NamedTuple):
    """People's labels, and a model's graphs of the same sentences, by corpus."""

    records: dict[str, list[Record]]
    treebanks: dict[str, list[Graph]]
    graphs: dict[str, list[Graph]]


def parse(data: Path, model: str | None) -> Parsed:
    """The judgements come with their own words. Everything else is parsed from raw sentences."""
    parser = graphparse.load(model)
    labelled = {name: records(data, name) for name in (HAPPENED, PROPBANK)}
    treebanks = {name: list(graphparse.read(data / f"{name}.conllu.gz")) for name in (GUM, EWT)}
    sentences = {
        HAPPENED: [each["words"] for each in labelled[HAPPENED]],
        PROPBANK: [each["text"] for each in labelled[PROPBANK]],
    } | {name: [str(each.text) for each in graphs] for name, graphs in treebanks.items()}
    return Parsed(
        labelled, treebanks, {name: list(parser.parse_many(some)) for name, some in sentences.items()}
    )


def measure(parsed: Parsed) -> dict[tuple[str, str], float]:
    """Each score by its corpus and its name."""
    labelled, treebanks, graphs = parsed
    scores = {
        HAPPENED: happened.scores(labelled[HAPPENED], graphs[HAPPENED]),
        GUM: cells.scores(treebanks[GUM], graphs[GUM]),
        PROPBANK: propbank.doer_scores(labelled[PROPBANK], graphs[PROPBANK])
        | propbank.noun_scores(labelled[PROPBANK], graphs[PROPBANK], treebanks[EWT]),
    }
    return {(corpus, name): value for corpus, some in scores.items() for name, value in some.items()}
