"""Figures that mark a system's errors, counted just as `evaluate` counts them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import tee, zip_longest

from graphparse.evaluation.alignment import Aligned, align
from graphparse.evaluation.dependencies import ROOT, Dependency, dependencies
from graphparse.graph import Graph
from graphparse.viewer.figure import DEFAULT_STYLE, EXTRA, MISLABELLED, MISSING, PLAIN, Arrow, Figure, Style


def compared_figures(
    gold: Iterable[Graph], system: Iterable[Graph], style: Style = DEFAULT_STYLE
) -> Iterator[Figure]:
    """One figure for each gold sentence, over the gold words."""
    ahead, sentences = tee(align(gold, system))
    with_tops = any(sentence.gold.tops for sentence in ahead)
    yield from (_figure(sentence, style, with_tops) for sentence in sentences)


def _figure(sentence: Aligned, style: Style, with_tops: bool) -> Figure:
    gold, system = sentence.gold, sentence.system
    size = len(gold.words)
    # Only what both sides have can be wrong.
    with_categories = bool(gold.categories and system.categories)
    with_labels = all(any(arc.label is not None for arc in graph.arcs) for graph in (gold, system))
    pairs: dict[tuple[int, int], tuple[list[Dependency], list[Dependency]]] = defaultdict(lambda: ([], []))
    for side, graph in enumerate((gold, system)):
        stated = dependencies(graph, with_categories)
        for dependency in (stated if with_tops else stated.without_tops()).labelled:
            pairs[dependency[:2]][side].append(dependency)

    arrows = []
    for expected, found in pairs.values():
        right = [each for each in found if each in expected] if with_labels else expected and found
        arrows += [_arrow(sentence, style, each, PLAIN) for each in right]
        if with_labels or not right:
            wrong = ([each for each in side if each not in right] for side in (expected, found))
            arrows += [_error(sentence, style, *twins) for twins in zip_longest(*wrong)]

    shown = Graph(gold.words, id=gold.id, text=gold.text)
    shown.tags = system.tags and system.tags[:size]
    shown.categories = system.categories and system.categories[:size]
    if sentence.matched_sentence and sentence.system_sentences:
        shown.decoding = sentence.system_sentences[0].decoding
    categories = zip(gold.categories or (), shown.categories or (), strict=False)
    corrections = {word: due for word, (due, given) in enumerate(categories) if due not in (given, "_")}
    return Figure(shown, arrows, corrections)


def _error(sentence: Aligned, style: Style, expected: Dependency | None, found: Dependency | None) -> Arrow:
    if expected is None or found is None:
        dependency = expected or found
        assert dependency
        return _arrow(sentence, style, dependency, MISSING if expected else EXTRA)
    arrow = _arrow(sentence, style, found, MISLABELLED)
    *_, label, category = expected
    if (due := style.label(label, category)) != arrow.label:
        arrow = arrow._replace(label=f"{arrow.label} (gold {due or 'none'})".lstrip())
    return arrow._replace(note=f"the gold category is {category}" if category != found[3] else "")


def _arrow(sentence: Aligned, style: Style, dependency: Dependency, status: str) -> Arrow:
    """A word of the system that has no gold twin stands at the nearest gold word."""
    predicate, argument, label, category = dependency
    size = len(sentence.gold.words)

    def place(word: int) -> int:
        return min(max(sentence.places[word], 0), size - 1)

    strangers = [f"“{sentence.system.words[word]}”" for word in (predicate, argument) if word >= size]
    note = f"the gold sentence has no word {' or '.join(strangers)} here" if strangers else ""
    if predicate == ROOT:
        return Arrow(None, place(argument), "top", status, note)
    return Arrow(place(predicate), place(argument), style.label(label, category), status, note)
