import numpy as np

from graphparse.comparison.front_end import BETA, train_front_end
from graphparse.graph import Graph
from graphparse.learning import folds
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import ParseOptions


def test_training_adds_gold_categories_that_the_held_out_supertagger_misses(toy, monkeypatch):
    monkeypatch.setattr(folds, "MIN_SENTENCES", 1)
    monkeypatch.setattr("graphparse.derivations.multitags.MAX_CANDIDATES", 2)
    front_end, (_, words, candidates) = train_front_end(
        Corpus(toy, toy), np.random.default_rng(0), Progress()
    )
    gold = [front_end.grammar.index[name] for graph in toy for name in graph.categories]
    offered = np.split(candidates.categories, candidates.starts[1:-1])
    ranks = [offered[node].tolist().index(category) for node, category in zip(words.nodes, gold, strict=True)]
    assert set(ranks) == {0, 1, 2}
    assert candidates.odds.min() >= np.log(BETA) - 1e-3
    assert np.diff(front_end.read(toy, BETA, ParseOptions())[1].starts).max() == 2


def test_beta_keeps_the_categories_near_the_best_in_order(toy):
    front_end, _ = train_front_end(Corpus(toy, toy), np.random.default_rng(0), Progress())
    graphs = [Graph(["unseen", "words"]), Graph(["sleep", "in", "hay"])]
    words, candidates = front_end.read(graphs, 0.02, ParseOptions())
    for node, chances in zip(
        words.nodes, np.exp(front_end.supertagger.scores(words)[words.nodes]), strict=True
    ):
        expected = [
            each for each in np.argsort(-chances, kind="stable") if chances[each] >= 0.02 * chances.max()
        ]
        span = slice(*candidates.starts[node : node + 2])
        assert candidates.categories[span].tolist() == expected
        assert np.allclose(np.exp(candidates.odds[span]), chances[expected] / chances.max())
