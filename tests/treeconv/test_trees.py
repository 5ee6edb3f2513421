import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

import treeconv
from tests.brute_force import projective_trees, sibling_parts


@pytest.mark.parametrize("second_order", [False, True])
@pytest.mark.parametrize("length", range(6))
def test_decoding_equals_brute_force(length, second_order):
    random = np.random.default_rng(length)
    for _ in range(10):
        scores = random.normal(size=(length + 1,) * 2)
        siblings = random.normal(size=(length + 1,) * 3) * second_order
        totals = {
            heads: sum(scores[h, d] + siblings[h, s, d] for h, s, d in sibling_parts(heads))
            for heads in projective_trees(length)
        }
        found = treeconv.decode(scores, siblings if second_order else None)
        assert tuple(found) == max(totals, key=totals.get)


def test_conversion_keeps_most_arcs_then_directions_then_short_edges():
    random = np.random.default_rng(0)

    def merit(graph, heads):
        edges = list(enumerate(heads))[1:]
        kept = sum(graph[h, d] or graph[d, h] for d, h in edges)
        return kept, sum(graph[h, d] for d, h in edges), -sum(abs(h - d) for d, h in edges)

    for _ in range(40):
        graph = random.random((6, 6)) < 0.25
        graph[:, 0] = False
        tree = treeconv.to_tree(graph)
        assert merit(graph, tree.heads) == max(merit(graph, heads) for heads in projective_trees(5))
        back = treeconv.to_graph(tree)
        assert (back <= graph).all()
        assert back.sum() == merit(graph, tree.heads)[0]


def test_a_projective_tree_survives_the_round_trip():
    for heads in projective_trees(4):
        graph = np.zeros((5, 5), bool)
        graph[heads[1:], range(1, 5)] = True
        assert (treeconv.to_graph(treeconv.to_tree(graph)) == graph).all()


@pytest.mark.parametrize(
    ("function", "array", "cause"),
    [
        (treeconv.to_tree, np.zeros((2, 3)), "square"),
        (treeconv.to_tree, np.zeros((0, 0)), "square"),
        (treeconv.to_tree, [[0, 0], [1, 0]], "virtual root"),
        (treeconv.to_tree, [[0, 0.5], [0, 0]], "booleans"),
        (treeconv.to_tree, np.zeros((2002, 2002), bool), "limit"),
        (treeconv.decode, np.full((3, 3), np.nan), "NaN"),
        (treeconv.decode, np.full((3, 3), -np.inf), "forbidden"),
        (treeconv.to_graph, treeconv.Tree([-1, 5], ["None", "X"]), "outside"),
        (treeconv.to_graph, treeconv.Tree([-1, 0], ["None", "Y"]), "label"),
    ],
)
def test_bad_arrays_are_refused(function, array, cause):
    with pytest.raises(ValueError, match=cause):
        function(array)


def test_treeconv_stands_alone():
    subprocess.run(
        [sys.executable, "-c", "import sys, treeconv; assert 'graphparse' not in sys.modules"], check=True
    )


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix])
def test_a_sparse_graph_converts_as_its_dense_array_does(kind):
    graph = (np.random.default_rng(0).random((9, 9)) < 0.2) & (np.arange(9) > 0)
    assert all(map(np.array_equal, treeconv.to_tree(kind(graph)), treeconv.to_tree(graph)))
    with pytest.raises(ValueError, match="limit"):
        treeconv.to_tree(kind((10**6, 10**6), dtype=bool))
