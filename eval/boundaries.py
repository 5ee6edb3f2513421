"""Score sentence boundaries beside spaCy's on the UD treebanks' paragraphs, into docs/results-facts.md."""

from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

import click

import graphparse
from eval.options import data_option
from eval.report import Findings, publish, table
from graphparse.text import split_sentences

PAGE = Path(__file__).parents[1] / "docs" / "results-facts.md"
CORPORA = ("ud/ewt/dev", "ud/gum/dev")
PEER = "en_core_web_sm"

Spans = list[tuple[int, int]]


def paragraphs(gold: Iterable[graphparse.Graph]) -> tuple[list[str], list[Spans]]:
    """Each paragraph's text, spaced as its writer had it, and the spans of its sentences."""
    texts: list[str] = []
    spans: list[Spans] = []
    for graph in gold:
        kept, text = graph.extra["conllu"], graph.text or ""
        if not texts or any(line.startswith(("# newpar", "# newdoc")) for line in kept.get("comments", ())):
            texts.append("")
            spans.append([])
        spans[-1].append((len(texts[-1]), len(texts[-1]) + len(text)))
        texts[-1] += text + ("" if "SpaceAfter=No" in kept.get("misc", "_")[-1] else " ")
    return texts, spans


def scores(gold: list[Spans], system: list[Spans]) -> list[str]:
    """Precision, recall and F of the boundaries within paragraphs, and F of whole sentences."""
    wanted, found = (
        {(number, end) for number, spans in enumerate(side) for (_, end), _ in pairwise(spans)}
        for side in (gold, system)
    )
    right = len(wanted & found)
    whole = sum(len(set(one) & set(other)) for one, other in zip(gold, system, strict=True))
    shares = (right / len(found), right / len(wanted), 2 * right / (len(found) + len(wanted)))
    return [f"{100 * share:.1f}" for share in (*shares, 2 * whole / sum(map(len, gold + system)))]


def ours(text: str) -> Spans:
    return [(s.offset or 0, (s.offset or 0) + len(s.text or "")) for s in split_sentences(text)]


@click.command(help=__doc__)
@data_option
def main(data: Path) -> None:
    import spacy

    peer, rows = spacy.load(PEER, enable=["tok2vec", "parser"]), []
    for name in CORPORA:
        texts, gold = paragraphs(graphparse.read(data / f"{name}.conllu.gz"))
        theirs = [
            [(s.start_char, s.start_char + len(s.text.rstrip())) for s in document.sents]
            for document in peer.pipe(texts, batch_size=64)
        ]
        rows.append([f"`{name}`", "graphparse", *scores(gold, list(map(ours, texts)))])
        rows.append(["", f"spaCy `{PEER}`", *scores(gold, theirs)])
    figures = table(("corpus", "splitter", "precision", "recall", "F", "F of whole sentences"), rows)
    click.echo(figures)
    publish(Findings({"boundaries": figures}), PAGE)


if __name__ == "__main__":
    main()
