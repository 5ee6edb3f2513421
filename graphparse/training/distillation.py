"""Learning from text that a better and slower parser has labelled."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from graphparse.errors import InputError, SettingsError
from graphparse.factorization.neural.casual import Typist
from graphparse.formats.ccg.outcomes import MULTITAGS
from graphparse.graph import Graph
from graphparse.models.system import Corpus
from graphparse.parsing.parser import Parser, system_of
from graphparse.parsing.sentences import Sentence, admitted
from graphparse.progress import Progress
from graphparse.settings import TrainSettings
from graphparse.training.corpora import fingerprint, size_of, usable
from graphparse.training.running import train_on

TRIAL = 50  # training sentences that a teacher is tried on
DOUBT = (
    0.03  # a network also learns a teacher's other categories, if they are this share as likely as its best
)


def check_teacher(teacher: Parser, corpus: Corpus, settings: TrainSettings) -> None:
    """Try it on a little of the corpus, since labelling all the text may take hours."""
    annotated = [graph for graph in corpus.train if graph.arcs]
    found = list(teacher.parse_many(graph.words for graph in annotated[:TRIAL]))
    if settings.system != "factorization" and not any(graph.derivation for graph in found):
        raise SettingsError(f"the {settings.system} parser learns from derivations; the teacher gives none")
    ours, theirs = _labels(annotated), _labels(found)
    # Two schemes may share a few names, such as "compound", and a small corpus lacks some of its own.
    if ours and 2 * sum(theirs[label] for label in ours) < theirs.total():
        given, known = (", ".join(label for label, _ in each.most_common(3)) for each in (theirs, ours))
        raise InputError(f"the teacher's labels ({given}) are not of the training corpus's kind ({known})")


def _labels(graphs: list[Graph]) -> Counter[str]:
    return Counter(arc.label for graph in graphs for arc in graph.arcs if arc.label is not None)


def unseen(sentences: Iterable[Sentence], known: Iterable[Graph]) -> Iterator[Graph]:
    """Leave out the sentences that are known, however they are cased, punctuated or tokenised."""
    prints = {fingerprint(graph) for graph in known}
    return (graph for graph in admitted(sentences) if fingerprint(graph) not in prints)


def distil(
    corpus: Corpus, labelled: Iterable[Graph], teacher: Parser, settings: TrainSettings, progress: Progress
) -> Parser:
    """Train also on what a teacher has labelled, and with what the teacher knows of words."""
    taught, system = usable(labelled, _doubts), system_of(teacher)
    if not any(graph.tops for graph in corpus.train):
        taught = [replace(graph, tops=[]) for graph in taught]
    if settings.chosen_scorer == "linear" and settings.system == "factorization":
        # A network varies its sentences anew in each epoch.
        typist, random = Typist.of(corpus.train), np.random.default_rng(settings.seed)
        taught = [typist.vary(graph, random) for graph in taught]
    corpus = replace(
        corpus,
        train=corpus.train + taught,
        clusters=system.word_clusters() if hasattr(system, "word_clusters") else {},
        vectors=getattr(system, "word_vectors", None),
    )
    return Parser(*train_on(corpus, settings, progress, model_labelled=size_of(taught)))


def _doubts(graph: Graph) -> dict[str, Any]:
    """The categories that a teacher listed for the words that it was unsure of."""
    listed = graph.extra.get(MULTITAGS)
    return {MULTITAGS: [likely if len(likely) > 1 else () for likely in listed]} if listed else {}
