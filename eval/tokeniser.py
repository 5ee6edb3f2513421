"""Measure the tokeniser and the sentence splitter: F of tokens and of sentences, and speed.

The GMB and the news come as words only, so their text is rebuilt by the usual rules of spacing.
EWT has its writers' own text, but cuts words by other conventions: it splits at hyphens.
"""

import statistics
import textwrap
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path

import click

from eval.options import data_option, repeats_option, split_option
from graphparse.evaluation import evaluate
from graphparse.graph import Graph
from graphparse.io.reading import read
from graphparse.text import normalise_words, split_sentences
from graphparse.text.normalise import normalise_characters

JOINS_LEFT = {*".,;:!?%)]'", "...", "n't", "'s", "'S", "'m", "'d", "'re", "'ve", "'ll"}
JOINS_RIGHT = set("$#([")


def detokenise(words: list[str]) -> str:
    """Running text for some words, with typographic quotes."""
    words = list(map(normalise_characters, words))
    quoting = words.count('"') % 2 == 1 and words[-1] == '"'
    text, glued = "", True
    for word in words:
        if word == '"':
            word, quoting = "”" if quoting else "“", not quoting
        text += word if glued or word in JOINS_LEFT or word == "”" else f" {word}"
        glued = word in JOINS_RIGHT or word == "“"
    return text.replace("'", "’")


def paragraphs(gold: list[Graph]) -> list[str]:
    """Ten sentences to a paragraph, so that one boundary in ten is given."""
    texts = [graph.text or detokenise(graph.words) for graph in gold]
    return [" ".join(texts[first : first + 10]) for first in range(0, len(texts), 10)]


def document(gold: list[Graph]) -> str:
    return "\n\n".join(paragraphs(gold))


def wrapped(gold: list[Graph]) -> str:
    wrapper = textwrap.TextWrapper(72, break_long_words=False, break_on_hyphens=False)
    # A line that ended in a word such as "vice-" would read as a word broken in two.
    tied = (paragraph.replace("- ", "-\0") for paragraph in paragraphs(gold))
    return "\n\n".join(map(wrapper.fill, tied)).replace("\0", " ")


def report_accuracy(name: str, gold: list[Graph]) -> None:
    lowered = [Graph([word.lower() for word in graph.words]) for graph in gold]
    for style, expected, text in (
        ("paragraphs", gold, document(gold)),
        ("hard-wrapped", gold, wrapped(gold)),
        ("lower case", lowered, document(gold).lower()),
    ):
        totals = evaluate(expected, split_sentences(text)).totals
        tokens = 200 * totals.right_words / (totals.gold_words + totals.system_words)
        sentences = 200 * totals.right_sentences / (totals.sentences + totals.system_sentences)
        print(f"{name:10} {style:14} token F {tokens:6.2f}   sentence F {sentences:6.2f}")


def report_speed(gold: list[Graph], repeats: int) -> None:
    """Processor time a word, and its ratio to that of `str.split` on the same text."""
    typographic = document(gold)
    plain = typographic.translate(str.maketrans("“”’", '""\''))
    lines = wrapped(gold).splitlines(keepends=True)
    jobs: dict[str, Callable[[], object]] = {
        "str.split": plain.split,
        "straight quotes": lambda: deque(split_sentences(plain), 0),
        "typographic quotes": lambda: deque(split_sentences(typographic), 0),
        "hard-wrapped lines": lambda: deque(split_sentences(lines), 0),
        "normalise_words": lambda: deque((normalise_words(graph.words) for graph in gold), 0),
    }
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(repeats):
        for name, job in jobs.items():
            start = time.process_time()
            job()
            seconds[name].append(time.process_time() - start)
    words, peer = sum(len(graph.words) for graph in gold), statistics.median(seconds["str.split"])
    for name, times in seconds.items():
        median = statistics.median(times)
        print(f"{name:20} {1e6 * median / words:5.2f} microseconds a word   {median / peer:5.1f} x str.split")


@click.command(help=__doc__)
@data_option
@split_option
@repeats_option(5)
def main(data: Path, split: str, repeats: int) -> None:
    news = list(read(data / "news/news.tagged.gz"))
    report_accuracy(f"gmb/{split}", list(read(data / f"gmb/{split}.auto")))
    report_accuracy("news", news)
    report_accuracy(f"ud/ewt/{split}", list(read(data / f"ud/ewt/{split}.conllu.gz")))
    report_speed(news, repeats)


if __name__ == "__main__":
    main()
