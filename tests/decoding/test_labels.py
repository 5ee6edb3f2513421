"""`graphparse.decode` with labels and categories, against the manual's definitions and every labelling."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest

from graphparse import InputError, SettingsError, decode
from tests.brute_force import grandchild_parts, projective_trees
from tests.decoding.test_arrays import AtMost, graph_score, random_scores, score_of, tree_scores

LABELS, CATEGORIES = 2, 2


class Neighbours:
    """Scores the categories of each two words in a row, and the root's first arc by its argument's."""

    reads_categories = True

    def __init__(self, table):
        self.table = table

    def score(self, adjacency, categories):
        return sum(self.table[pair] for pair in pairwise(categories[1:])) + adjacency[0, 1] * categories[1]

    def best(self, scores, choices):
        options = []
        for categories in product(*choices):
            gains = scores.copy()
            gains[0, 1] += categories[1]
            added = sum(own[category] for own, category in zip(choices, categories, strict=True))
            options.append(
                (self.score(gains > 0, categories) + scores[gains > 0].sum() + added, gains > 0, categories)
            )
        return max(options, key=lambda option: option[0])[1:]


def random_labelled(random, nodes, forbidden):
    shapes = {
        "labels": (nodes, nodes, LABELS),
        "categories": (nodes, CATEGORIES),
        "slots": (CATEGORIES, LABELS, 3),
        "label_pairs": (CATEGORIES, LABELS + 1, LABELS + 1),
    }
    labelled = {name: random.normal(size=shape) for name, shape in shapes.items()}
    for array in labelled.values():
        array[random.random(array.shape) < forbidden] = -np.inf
    return labelled


def frame_score(labelled, node, category, arguments, labels):
    total = sum(labelled["labels"][node, a, label] for a, label in zip(arguments, labels, strict=True))
    if node == 0:
        return total
    total += sum(labelled["label_pairs"][category, x, y] for x, y in pairwise([-1, *labels, -1]))
    for label, (none, first, further) in enumerate(labelled["slots"][category]):
        count = list(labels).count(label)
        total += first + sum([further] * (count - 1)) if count else none
    return total + labelled["categories"][node, category]


def optimum(scores, given, labelled, plain, reading):
    trees, arcs, best = list(tree_scores(scores, given)), np.flatnonzero(scores > -np.inf).tolist(), -np.inf
    for chosen in (some for size in range(len(arcs) + 1) for some in combinations(arcs, size)):
        graph, bits = np.zeros(scores.shape, bool), sum(1 << arc for arc in chosen)
        graph.flat[list(chosen)] = True
        bare = graph_score(graph, scores, given, plain) + max(v for v, needs in trees if not needs & ~bits)
        worth = [
            [
                max(
                    frame_score(labelled, node, category, np.flatnonzero(row), labels)
                    for labels in product(range(LABELS), repeat=row.sum())
                )
                for category in range(CATEGORIES)
            ]
            for node, row in enumerate(graph)
        ]
        for categories in product([0], *[range(CATEGORIES)] * (len(graph) - 1)):
            total = bare + sum(own[category] for own, category in zip(worth, categories, strict=True))
            best = max(best, total + sum(factor.score(graph, categories) for factor in reading))
    return best


@pytest.mark.parametrize("own", ["none", "reading", "both"])
@pytest.mark.parametrize("names", [("pc",), ("pc", "ac", "ta")], ids="+".join)
def test_a_certified_labelling_is_the_best_and_the_bound_always_holds(names, own):
    random, certified = np.random.default_rng([len(names), ord(own[0])]), 0
    for trial in range(12):
        scores, given = random_scores(random, [3, 2, 3, 1][trial % 4], names, arcs=5)
        labelled = random_labelled(random, len(scores), 0.12 * (trial % 3 == 0))
        plain = [AtMost(1)] if own == "both" else []
        reading = [] if own == "none" else [Neighbours(2 * random.normal(size=(CATEGORIES, CATEGORIES)))]
        best = optimum(scores, given, labelled, plain, reading)
        try:
            result = decode(scores, **given, **labelled, extra_factors=plain + reading, max_iterations=60)
        except InputError:
            assert best == -np.inf
            certified += 1
            continue
        assert result.score - 1e-7 <= best <= result.bound + 1e-7
        assert ((result.labels >= 0) == result.adjacency).all()
        total = score_of(result, scores, given, plain)
        total += sum(factor.score(result.adjacency, result.categories) for factor in reading)
        for node, row in enumerate(result.adjacency):
            total += frame_score(
                labelled, node, result.categories[node], np.flatnonzero(row), result.labels[node, row]
            )
        assert result.score == pytest.approx(total)
        if result.exact:
            certified += 1
            assert result.score == pytest.approx(best)
    assert certified >= 8


def test_the_short_forms_and_batches_mean_what_the_full_ones_do():
    random = np.random.default_rng(0)
    scores, full = random.normal(size=(5, 5)), random_labelled(random, 5, 0)
    slots, pairs = full["slots"][..., 1], full["label_pairs"][0]
    full |= {"slots": np.stack((0 * slots, slots, slots), -1), "label_pairs": np.stack([pairs] * CATEGORIES)}
    expected = decode(scores, **full)
    sparse = {name: dict(np.ndenumerate(full[name])) for name in ("labels", "categories")}
    padded = {
        "labels": [np.pad(full["labels"], ((0, 2), (0, 2), (0, 0)))],
        "categories": [np.pad(full["categories"], ((0, 2), (0, 0)))],
    }
    for result in (
        decode(scores, **sparse, slots=slots, label_pairs=pairs),
        decode([np.pad(scores, (0, 2))], **padded, slots=slots, label_pairs=pairs, lengths=[4])[0],
    ):
        assert result.score == pytest.approx(expected.score)
        assert (result.labels == expected.labels).all()
        assert (result.categories == expected.categories).all()


def test_labels_alone_give_each_arc_its_best():
    random = np.random.default_rng(1)
    scores, labels = random.normal(size=(6, 6)) - 1, random.normal(size=(6, 6, 9))
    wanted = (scores + labels.max(axis=2) > 0) & ~np.eye(6, dtype=bool) & (np.arange(6) > 0)
    assert (decode(scores, labels=labels).labels == np.where(wanted, labels.argmax(axis=2), -1)).all()
    assert decode(scores, labels=labels, factors="ac").labels is None


def test_grandchildren_choose_the_best_tree():
    random = np.random.default_rng(2)
    for nodes in (1, 2, 4, 5, 6):
        tree, grand = random.normal(size=(nodes, nodes)), random.normal(size=(nodes,) * 3)
        best = max(
            tree[heads[1:], range(1, nodes)].sum() + sum(grand[part] for part in grandchild_parts(heads))
            for heads in projective_trees(nodes - 1)
            if heads.count(0) <= 1
        )
        result = decode(np.zeros((nodes, nodes)), tree=tree, grandchildren=grand, factors="ta")
        assert result.score == pytest.approx(best)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"labels": np.zeros((3, 2, 2))}, "labels must have shape"),
        ({"labels": np.zeros((3, 3, 0))}, "labels must have shape"),
        ({"labels": np.zeros((3, 3, 2)), "slots": np.zeros((1, 3))}, "labels must have shape"),
        ({"labels": {(1, 2): 0}}, "labels must map indices"),
        ({"categories": np.full((3, 2), np.nan)}, "NaN"),
        ({"categories": {(1, 0): 0}}, "every category of word 2"),
        ({"categories": {(1, 10**12): 0}}, "past the limit"),
        ({"slots": {(0, 0): 1}}, "dense"),
        ({"slots": np.ones((1, 8, 3))}, "the limit is 7"),
        ({"labels": np.zeros((3, 3, 5000))}, "past the limit"),
    ],
)
def test_bad_labelled_scores_are_refused_with_their_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        decode(np.zeros((3, 3)), **given)


def test_a_factor_that_reads_categories_needs_some_and_must_answer_rightly():
    scores, categories = np.ones((3, 3)), np.array([[0, 0], [1, 0], [1, 0]])
    factor = Neighbours(np.array([[-9, 0], [0, 0]]))
    with pytest.raises(SettingsError, match="reads categories"):
        decode(scores, extra_factors=[factor])
    for answer, cause in (([None, 0, 7], "one of its choices"), ([None, 0, 0], "puts below another")):
        factor.best = lambda scores, _, answer=answer: (scores > 0, answer)
        with pytest.raises(SettingsError, match=cause):
            decode(scores, categories=categories, extra_factors=[factor])
