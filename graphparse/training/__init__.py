"""Training any system: checking the corpora, distilling a teacher, and writing the model's card."""

import os
from collections.abc import Iterable
from typing import Unpack

from graphparse.errors import SettingsError
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser, system_of
from graphparse.parsing.sentences import Sentence, admitted
from graphparse.progress import Progress
from graphparse.settings import TrainKeywords, TrainSettings, from_keywords, lists_keywords
from graphparse.training.corpora import make_corpus
from graphparse.training.distillation import DOUBT, check_teacher, distil, unseen
from graphparse.training.running import train_on


@lists_keywords(TrainSettings)
def train(
    graphs: Iterable[Graph],
    dev: Iterable[Graph] | None = None,
    *,
    tagged: Iterable[Graph] = (),
    unlabelled: Iterable[Sentence] | None = None,
    teacher: Parser | None = None,
    progress: bool = False,
    exclude: Iterable[Sentence] | None = None,
    **settings: Unpack[TrainKeywords],
) -> Parser:
    """Train a parser on a graph bank.

    Args:
        graphs: The graph bank to learn from.
        dev: Picks the best epoch and calibrates probabilities. By default the last 5% of `graphs` are
            held out for this, or with under 500 sentences, `graphs` itself serves.
        tagged: More sentences for the part-of-speech tagger alone.
        unlabelled: Sentences for `teacher` to label and the new parser to learn from.
        teacher: A better and slower parser. It must give the corpus's kind of labels, and derivations
            if a grammar-based system is to learn from it.
        progress: Report on standard error.
        exclude: Sentences to leave out of `unlabelled`, such as a test set.
            Those of `graphs` and `dev` always are.
        **settings: The fields of `TrainSettings`.

    Returns:
        The trained parser, which `save` writes to a file.

    Raises:
        InputError: A corpus is empty, has no arcs or is malformed, or the teacher's labels do not fit it.
        SettingsError: A setting is unknown or out of range, or does not go with another.

    Example:
        >>> gold = graphparse.Graph(["Prices", "rose"], ["NNS", "VBD"], arcs=[graphparse.Arc(1, 0, "subj")])
        >>> parser = graphparse.train([gold] * 20, epochs=3)
        >>> parser.parse("Prices rose").arcs == gold.arcs
        True
    """
    chosen, report = from_keywords(TrainSettings, settings), Progress(progress)
    if (unlabelled is None) != (teacher is None):
        raise SettingsError("a teacher and unlabelled sentences go together")
    if exclude is not None and teacher is None:
        raise SettingsError("exclude applies to a teacher's unlabelled sentences, and there are none")
    if isinstance(exclude, str | os.PathLike) or isinstance(unlabelled, str | os.PathLike):
        raise TypeError("unlabelled and exclude take sentences, not a path: pass graphparse.read(path)")
    if teacher is not None and not isinstance(teacher, Parser):
        raise TypeError(f"the teacher is a Parser, not {type(teacher).__name__}: pass graphparse.load(path)")
    corpus = make_corpus(graphs, dev, tagged)
    if teacher is None or unlabelled is None:
        return Parser(*train_on(corpus, chosen, report))
    check_teacher(teacher, corpus, chosen)
    report.say("labelling with the teacher")
    fresh = unseen(unlabelled, [*corpus.train, *corpus.dev, *admitted(() if exclude is None else exclude)])
    doubts = chosen.chosen_scorer != "linear" and getattr(system_of(teacher), "scores_categories", False)
    labelled = teacher.parse_many(fresh, multitags=DOUBT if doubts else None)
    return distil(corpus, report.bar(labelled, "sentences"), teacher, chosen, report)
