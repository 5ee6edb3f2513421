"""Time the JSON Lines writer beside the standard library's `json.dumps` on the same sentences."""

import argparse
import io
import json
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from graphparse import formats
from graphparse.graph import Decoding, Graph


def as_parsed(gold: Graph) -> Graph:
    """The fields that the parser gives for raw text."""
    spans, start = [], 0
    for word in gold.words:
        spans.append((start, start + len(word)))
        start += len(word) + 1
    graph = Graph(gold.words, gold.tags, gold.categories, gold.arcs, text=" ".join(gold.words), spans=spans)
    graph.offset, graph.decoding = 0, Decoding(True, 3, start / 7, start / 7)
    return graph


def with_standard_library(graphs: list[Graph]) -> None:
    stream = io.BytesIO()
    for graph in graphs:
        record = {
            key: getattr(graph, key)
            for key in ("text", "offset", "words", "spans", "tags", "categories", "tops")
        }
        record["arcs"] = [
            {"predicate": a.predicate, "argument": a.argument, "label": a.label} for a in graph.arcs
        ]
        record["decoding"] = graph.decoding and graph.decoding._asdict()
        stream.write(json.dumps(record, ensure_ascii=False).encode() + b"\n")


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the corpus folder")
    graphs = [as_parsed(graph) for graph in formats.read(parser.parse_args().data / "gmb" / "train.auto")]
    words = sum(len(graph.words) for graph in graphs)
    jobs = (lambda: formats.write(graphs, io.BytesIO(), "jsonl"), lambda: with_standard_library(graphs))
    rounds = [[seconds(job) * 1e6 / words for job in jobs] for _ in range(9)]
    ours, peer = map(median, zip(*rounds, strict=True))
    print(
        f"microseconds a word: graphparse {ours:.2f} (first round {rounds[0][0]:.2f}), json.dumps {peer:.2f}"
    )
    print(f"ratio: {peer / ours:.1f}")


if __name__ == "__main__":
    main()
