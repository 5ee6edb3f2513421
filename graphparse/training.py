"""Training any system: checking the corpora, holding out a dev set, and writing the model's card."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from importlib import import_module
from typing import Any

from graphparse import __version__
from graphparse.errors import InputError, SettingsError, warn
from graphparse.graph import Arc, Graph
from graphparse.loading import SYSTEMS
from graphparse.parser import Parser
from graphparse.progress import Progress
from graphparse.selection import dev_scores
from graphparse.sentences import Sentence, as_graph, placed
from graphparse.settings import TrainSettings, from_keywords
from graphparse.system import MAX_WORDS, Corpus
from graphparse.text import normalise_tags, normalise_words

HOLD_OUT_FROM, HELD_OUT_SHARE, HELD_OUT_MOST = 500, 0.05, 500  # sentences
TRIAL = 50  # training sentences that a teacher is tried on


def train(
    graphs: Iterable[Graph],
    dev: Iterable[Graph] | None = None,
    *,
    tagged: Iterable[Graph] = (),
    unlabelled: Iterable[Sentence] | None = None,
    teacher: Parser | None = None,
    progress: bool = False,
    **settings: Any,
) -> Parser:
    """Train a parser. The further keywords are the fields of `TrainSettings`.

    Args:
        graphs: The graph bank to learn from.
        dev: Picks the best epoch and calibrates probabilities. By default the last 5% of `graphs` are
            held out for this, or with under 500 sentences, `graphs` itself serves.
        tagged: More sentences for the part-of-speech tagger alone.
        unlabelled: Sentences for `teacher` to label and the new parser to learn from.
        teacher: A better and slower parser, with the same kind of labels, or it is refused.
        progress: Report on standard error.
    """
    chosen, report = from_keywords(TrainSettings, settings), Progress(progress)
    if (unlabelled is None) != (teacher is None):
        raise SettingsError("a teacher and unlabelled sentences go together")
    if teacher is not None and not isinstance(teacher, Parser):
        raise TypeError(f"the teacher is a Parser, not {type(teacher).__name__}: pass graphparse.load(path)")
    corpus = make_corpus(graphs, dev, tagged)
    if teacher is None or unlabelled is None:
        return train_on(corpus, chosen, report)
    _check_teacher(teacher, corpus, chosen)
    report.say("labelling with the teacher")
    return distil(corpus, report.bar(teacher.parse_many(unlabelled), "sentences"), teacher, chosen, report)


def make_corpus(graphs: Iterable[Graph], dev: Iterable[Graph] | None, tagged: Iterable[Graph] = ()) -> Corpus:
    training = with_arcs(usable(graphs), "training")
    if dev is not None:
        return Corpus(training, with_arcs(usable(dev), "dev"), usable(tagged))
    if len(training) < HOLD_OUT_FROM:
        return Corpus(training, training, usable(tagged))
    count = min(int(HELD_OUT_SHARE * len(training)), HELD_OUT_MOST)
    return Corpus(training[:-count], training[-count:], usable(tagged))


def _check_teacher(teacher: Parser, corpus: Corpus, settings: TrainSettings) -> None:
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


def distil(
    corpus: Corpus, labelled: Iterable[Graph], teacher: Parser, settings: TrainSettings, progress: Progress
) -> Parser:
    """Train also on what a teacher has labelled, less the sentences that the corpus has already."""
    known = {fingerprint(graph) for graph in corpus.train + corpus.dev}
    taught = [graph for graph in usable(labelled) if fingerprint(graph) not in known]
    word_clusters = getattr(teacher._system, "word_clusters", None)
    corpus = replace(corpus, train=corpus.train + taught, clusters=word_clusters() if word_clusters else {})
    return train_on(corpus, settings, progress, model_labelled=size_of(taught))


def train_on(corpus: Corpus, settings: TrainSettings, progress: Progress, **sizes: dict[str, int]) -> Parser:
    sizes = {
        "train": size_of(corpus.train),
        **sizes,
        "dev": size_of(corpus.dev),
        "tagged": size_of(corpus.tagged),
    }
    progress.say("training on {sentences:,} sentences, {words:,} words".format(**sizes["train"]))
    system = import_module(SYSTEMS["neural" if settings.encoder else settings.system]).train(
        corpus, settings, progress
    )
    card = {
        "version": __version__,
        "settings": {**asdict(replace(settings, checkpoint=None)), "factors": list(settings.factors)},
        "corpora": {name: size for name, size in sizes.items() if size["sentences"]},
        "dev_scores": dev_scores(system, corpus.dev).as_dict(),
    }
    return Parser(system, card)


def fingerprint(graph: Graph) -> str:
    """Equal for sentences that differ only in case, punctuation or tokenisation."""
    return "".join(filter(str.isalnum, "".join(graph.words).lower()))


def usable(graphs: Iterable[Graph]) -> list[Graph]:
    """Check and normalise graphs, leaving out the empty and the overlong."""
    if isinstance(graphs, str | os.PathLike):
        raise TypeError("training takes graphs, not a path: pass graphparse.read(path)")
    kept, overlong = [], 0
    for number, graph in enumerate(graphs, 1):
        if not isinstance(graph, Graph):
            raise TypeError(f"training takes Graph objects, not {type(graph).__name__}")
        try:
            _check_annotation(as_graph(graph))
        except InputError as error:
            raise placed(error, graph, number) from None
        overlong += len(graph.words) > MAX_WORDS
        if 0 < len(graph.words) <= MAX_WORDS:
            words = normalise_words(graph.words)
            tags = normalise_tags(words, graph.tags) if graph.tags else None
            annotation = graph.categories, graph.arcs, graph.tops, graph.id
            kept.append(Graph(words, tags, *annotation, derivation=graph.derivation, tree=graph.tree))
    if overlong:
        warn(f"sentences of over {MAX_WORDS} words are left out of training: {overlong}")
    return kept


def _check_annotation(graph: Graph) -> None:
    length = len(graph.words)
    if not all(isinstance(arc, Arc) and isinstance(arc.label, str | None) for arc in graph.arcs):
        raise InputError("each arc must be an Arc whose label is a string or None")
    ends = (
        [end for arc in graph.arcs for end in arc[:2]] + graph.tops + [h for h in graph.tree or () if h != -1]
    )
    if ends and not 0 <= min(ends) <= max(ends) < length:
        raise InputError(f"an arc lies outside its {length} words")
    if graph.categories and len(graph.categories) != length:
        raise InputError(f"{length} words have {len(graph.categories)} categories")


def with_arcs(graphs: list[Graph], role: str) -> list[Graph]:
    if not any(graph.arcs for graph in graphs):
        raise InputError(f"the {role} corpus has no arcs" if graphs else f"the {role} corpus is empty")
    return graphs


def size_of(graphs: Sequence[Graph]) -> dict[str, int]:
    return {"sentences": len(graphs), "words": sum(len(graph.words) for graph in graphs)}
