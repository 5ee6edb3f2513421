"""`graphparse.decode` against the definitions in the manual, summed over every graph and tree."""

from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest
from scipy.sparse import coo_array, csr_array

import treeconv
from graphparse import InputError, SettingsError, decode
from graphparse.decoding import dual
from graphparse.decoding.problem import make_problem, zero_parts
from tests.brute_force import projective_trees, sibling_parts

NAMES = [names for size in (1, 2, 3) for names in combinations(("pc", "ac", "ta"), size)]
LABELS = ["X", "X~R", "None"]


class AtMost:
    def __init__(self, most, axis=1):
        self.most, self.axis = most, axis

    def score(self, adjacency):
        return 0.0 if adjacency.sum(self.axis).max() <= self.most else -np.inf

    def best(self, scores):
        return ((-scores).argsort(self.axis).argsort(self.axis) < self.most) & (scores > 0)


class BySize:
    """A soft factor: a score for each number of arcs."""

    def __init__(self, worth):
        self.worth = worth

    def score(self, adjacency):
        return self.worth[adjacency.sum()]

    def best(self, scores):
        order = np.argsort(-scores, axis=None)
        count = np.argmax(np.append(0, scores.flat[order].cumsum()) + self.worth[: scores.size + 1])
        return np.isin(np.arange(scores.size), order[:count]).reshape(scores.shape)


def random_scores(random, words, names, pruned=0.0, arcs=6):
    nodes = words + 1
    scores = np.full((nodes, nodes), -np.inf)
    pairs = [pair for pair in permutations(range(nodes), 2) if pair[1]]
    for at in random.permutation(len(pairs))[:arcs]:
        scores[pairs[at]] = 2 * random.normal() + 0.5
    given = {name: random.normal(size=(nodes,) * 3) / 2 for name in names if name != "ta"}
    if "ta" in names:
        given["tree"], given["siblings"] = (random.normal(size=(nodes, nodes, last)) for last in (3, nodes))
        given["tree"][random.random((nodes, nodes)) < pruned] = -np.inf
    for array in given.values():
        array[random.random(array.shape) < pruned / 4] = -np.inf
    return scores, given


def graph_score(graph, scores, given, extra):
    total = scores[graph].sum() + sum(factor.score(graph) for factor in extra)
    for name, rows in (("pc", graph), ("ac", graph.T)):
        for owner, row in enumerate(rows if name in given else ()):
            total += sum(given[name][owner, x, y] for x, y in pairwise([owner, *np.flatnonzero(row), owner]))
    return total


def tree_scores(scores, given):
    """Each labelled tree's score, and the arcs that it needs, as bits."""
    nodes = len(scores)
    for heads in projective_trees(nodes - 1) if "tree" in given else [(-1,)]:
        parts = list(sibling_parts(heads))
        options = [
            [
                (
                    given["tree"][h, d, label] + given["siblings"][h, s, d],
                    (arc and 1 << arc[0] * nodes + arc[1]) or 0,
                )
                for label, arc in enumerate([(h, d), (d, h), None])
                if arc is None or scores[arc] > -np.inf
            ]
            for h, s, d in parts
        ]
        for labelled in product(*options) if heads.count(0) <= 1 else ():
            yield sum(score for score, _ in labelled), sum(bit for _, bit in labelled)


def optimum(scores, given, names, extra):
    values, needs = np.array([*tree_scores(scores, given)], object).T
    values, needs, best = values.astype(float), needs.astype(np.int64), -np.inf
    arcs = np.flatnonzero(scores > -np.inf).tolist()
    for chosen in (some for size in range(len(arcs) + 1) for some in combinations(arcs, size)):
        graph, bits = np.zeros(scores.shape, bool), sum(1 << arc for arc in chosen)
        graph.flat[list(chosen)] = True
        fits = needs == bits if names == ("ta",) else needs & ~bits == 0
        best = max(best, graph_score(graph, scores, given, extra) + values[fits].max(initial=-np.inf))
    return best


def score_of(result, scores, given, extra):
    total = graph_score(result.adjacency, scores, given, extra)
    if result.tree:
        assert (treeconv.to_graph(result.tree) <= result.adjacency).all()
        for h, s, d in sibling_parts(result.tree.heads.tolist()):
            total += given["tree"][h, d, LABELS.index(result.tree.labels[d])] + given["siblings"][h, s, d]
    return total


@pytest.mark.parametrize("own", ["none", "hard", "soft", "two"])
@pytest.mark.parametrize("names", NAMES, ids="+".join)
def test_a_certified_graph_is_the_best_and_the_bound_always_holds(names, own):
    random, certified, trials = np.random.default_rng([len(own), ord(own[0]), NAMES.index(names)]), 0, 12
    for trial in range(trials):
        scores, given = random_scores(
            random, [4, 3, 4, 2, 4, 1, 3, 0][trial % 8], names, 0.3 * (trial % 3 > 0)
        )
        extra = {
            "none": [],
            "hard": [AtMost(1)],
            "soft": [BySize(random.normal(size=26))],
            "two": [AtMost(1), AtMost(1, axis=0)],
        }[own]
        best = optimum(scores, given, names, extra)
        try:
            result = decode(scores, **given, factors=names, extra_factors=extra, max_iterations=60)
        except InputError:
            assert best == -np.inf
            certified += 1
            continue
        assert result.score - 1e-7 <= best <= result.bound + 1e-7
        if result.score > -np.inf:
            assert result.score == pytest.approx(score_of(result, scores, given, extra))
        if result.exact:
            certified += 1
            assert result.score == result.bound == pytest.approx(best)
        elif not extra and best > -np.inf:
            assert decode(scores, **given, factors=names, exact=True).score == pytest.approx(best)
    assert certified >= trials // 2


def test_arc_scores_alone_choose_the_positive_arcs():
    scores = np.random.default_rng(0).normal(size=(300, 300))
    wanted = (scores > 0) & ~np.eye(300, dtype=bool) & (np.arange(300) > 0)
    result = decode(scores)
    assert np.array_equal(result.adjacency, wanted) and result.exact and result.tree is None
    assert result.score == result.bound == pytest.approx(scores[wanted].sum())
    assert np.array_equal(decode(scores[:9, :9], pc={}, ac={}).adjacency, wanted[:9, :9])


def test_a_tree_with_no_labels_is_eisners_with_one_word_under_the_root():
    scores = np.random.default_rng(1).normal(size=(12, 12))
    scores[0] -= 100
    result = decode(np.zeros((12, 12)), tree=scores, factors="ta")
    assert np.array_equal(result.tree.heads, treeconv.decode(scores))
    assert np.array_equal(result.adjacency, treeconv.to_graph(result.tree)) and result.adjacency.sum() == 11


def same(one, other):
    return np.array_equal(one.adjacency, other.adjacency) and one[1:5] == other[1:5]


def test_sparse_scores_give_what_dense_ones_give():
    scores, given = random_scores(np.random.default_rng(2), 6, NAMES[-1], pruned=0.2, arcs=20)
    scores[2, 1], given["pc"][given["pc"] > 0.3] = 0.0, 0.0
    kept = np.nonzero(scores > -np.inf)
    sparse = {
        name: {
            place: value
            for place, value in np.ndenumerate(array)
            if value != (-np.inf if name == "tree" else 0)
        }
        for name, array in given.items()
    }
    for kind in (coo_array, csr_array):
        assert same(decode(kind((scores[kept], kept), scores.shape), **sparse), decode(scores, **given))


def test_a_batch_gives_what_its_sentences_give_alone():
    random, lengths = np.random.default_rng(3), [2, 5, 0]
    sentences = [random_scores(random, words, NAMES[-1], arcs=12) for words in lengths]
    alone = [decode(scores, **given) for scores, given in sentences]
    listed = {name: [given[name] for _, given in sentences] for name in sentences[0][1]}
    listed["scores"] = [scores for scores, _ in sentences]
    padded = {name: np.full((3, *arrays[1].shape), np.nan) for name, arrays in listed.items()}
    for name, arrays in listed.items():
        for room, array in zip(padded[name], arrays, strict=True):
            room[tuple(map(slice, array.shape))] = array
    for batch in (decode(**listed), decode(**padded, lengths=np.array(lengths))):
        assert len(batch) == 3 and all(map(same, batch, alone))
    assert decode([]) == []


ZEROS, CUBE = np.zeros((3, 3)), np.zeros((3, 3, 3))


@pytest.mark.parametrize(
    ("scores", "keywords", "error", "message"),
    [
        ([[0, np.nan], [0, 0]], {}, InputError, r"scores\[0, 1\] is NaN"),
        ([ZEROS, ZEROS + np.inf], {}, InputError, r"sentence 1: scores\[0, 0\] is \+inf"),
        (ZEROS, {"pc": {(1, 1, 2): np.nan}}, InputError, r"pc\[1, 1, 2\] is NaN"),
        (ZEROS - 1e308, {}, InputError, "use -inf"),
        (np.zeros((2, 3)), {}, InputError, "square"),
        (np.zeros(3), {}, InputError, "square"),
        ([[0, 1], [0]], {}, InputError, "not an array"),
        (None, {}, InputError, "real numbers"),
        (ZEROS, {"ac": ZEROS}, InputError, r"ac must have shape \(3, 3, 3\), not \(3, 3\)"),
        (ZEROS, {"pc": {(1, 3, 1): 1}}, InputError, "within the shape"),
        (ZEROS, {"pc": {(1, -1, 1): 1}}, InputError, "within the shape"),
        (ZEROS, {"tree": {}}, InputError, "every graph has"),
        (ZEROS, {"pc": CUBE - np.inf}, InputError, "every graph has"),
        (ZEROS, {"lengths": [2]}, InputError, "for a batch"),
        (CUBE, {"lengths": [2, 3, 2]}, InputError, "no room for a root and 3 words"),
        (CUBE, {"lengths": [2]}, InputError, "3 whole numbers"),
        ([ZEROS], {"pc": CUBE}, InputError, "pc must be a batch of 1"),
        (np.zeros((400, 400)), {"pc": {}}, InputError, "forbid more arcs"),
        (ZEROS, {"factors": ["pc", "tree"]}, SettingsError, "unknown factor 'tree'"),
        (ZEROS, {"factors": []}, SettingsError, "unknown factor"),
        (ZEROS, {"max_iterations": 0}, SettingsError, "max_iterations"),
        (ZEROS, {"extra_factors": ["pc"]}, SettingsError, "methods best and score"),
        (ZEROS, {"extra_factors": [AtMost(1)], "exact": True}, SettingsError, "integer program"),
    ],
)
def test_bad_input_is_named(scores, keywords, error, message):
    with pytest.raises(error, match=message):
        decode(scores, **keywords)


@pytest.mark.parametrize(
    ("method", "broken", "message"),
    [
        ("best", lambda scores: scores[1:] > 0, "boolean array of shape"),
        ("best", lambda scores: np.eye(len(scores), dtype=bool), "whose score was -inf"),
        ("best", lambda scores: scores > -np.inf, "rules out"),
        ("best", lambda scores: scores == np.inf, "puts below another"),
        ("score", lambda adjacency: np.nan, "a number or -inf"),
        ("score", lambda adjacency: None, "a number or -inf"),
    ],
)
def test_a_faulty_factor_is_named_and_gives_no_false_bound(method, broken, message):
    factor = AtMost(1)
    setattr(factor, method, broken)
    with pytest.raises(SettingsError, match=f"AtMost.{method}.*{message}"):
        decode(np.ones((4, 4)), extra_factors=[factor])


def test_factors_that_allow_no_graph_between_them_end_with_no_certificate():
    four_arcs = BySize(np.where(np.arange(10) == 4, 0, -np.inf))
    result = decode(np.ones((3, 3)), extra_factors=[four_arcs, AtMost(1)], max_iterations=10**6)
    assert (result.score, result.exact) == (-np.inf, False) and result.iterations < 1000


def test_the_inner_decoder_refuses_names_for_factors():
    problem = make_problem([0, 3], [1], [2])
    with pytest.raises(ValueError, match="numbers PC, AC and TA"):
        dual.decode(problem, zero_parts(problem), ["pc", "ac"])


def test_a_soft_factor_cannot_buy_a_banned_part():
    windows = np.zeros((3, 3, 3))
    windows[1, 1, 2] = -np.inf
    only = np.full((3, 3), -np.inf)
    only[1, 2] = 0
    found = decode(only, pc=windows, extra_factors=[BySize(np.array([0.0] + [5.0] * 9))])
    assert not found.adjacency.any() and found.score == 0
