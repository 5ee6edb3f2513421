import itertools

import numpy as np
import pytest

from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.labelling import choose
from graphparse.factorization.neural.odds import BEST, MOST, REMOTE, PairOdds


def test_labelling_equals_brute_force():
    inventory = Inventory(("N", "N/N", r"(S\NP)/NP"), (("1",), ("2",), ("1", "2")))
    random, predicate = np.random.default_rng(0), np.array([0, 0, 1])
    for _ in range(20):
        categories, labels = np.log(random.dirichlet(np.ones(3), (2, 3))).astype(np.float32)
        best = max(
            (categories[range(3), c].sum() + labels[range(3), chosen].sum(), c, chosen)
            for c, chosen in itertools.product(itertools.product(range(3), repeat=3), repeat=2)
            if all((1, 2, 2)[label] <= c[p] for label, p in zip(chosen, predicate, strict=True))
        )
        found = choose(inventory, categories + 3, labels - 2, predicate)
        assert (tuple(found.categories), tuple(found.labels)) == best[1:]


@pytest.mark.parametrize("floor", [-100.0, -12.0])
def test_pruning_equals_sorting_and_keeps_every_likely_arc(floor):
    random, starts = np.random.default_rng(0), np.array([0, 3, 103, 110], np.int32)
    squares = [random.integers(-18, -9, (size, size)).astype(np.float32) for size in np.diff(starts)]
    squares[1][:, 5] += 9
    squares[1][40:60, 10:70] = 1
    squares[1][:40, 5] = -0.5
    squares[1][:40, 6] = -6
    expected = []
    for root, square in zip(starts, squares, strict=False):
        square[:, 0] = -1000
        ranks = [(-square).argsort(axis, kind="stable").argsort(axis) for axis in (0, 1)]
        kept = (square > 0) | (square > floor) & (np.minimum(*ranks) < BEST) & (
            (np.maximum(*ranks) < MOST) | (square >= REMOTE)
        )
        expected += [(root + p, root + a, square[p, a]) for p, a in np.argwhere(kept)]
    found = PairOdds.empty(starts)._replace(values=np.concatenate(squares, axis=None)).prune(floor)
    assert list(zip(*found[:3], strict=True)) == expected
    assert np.bincount(found.argument)[3 + 5] > MOST >= np.bincount(found.argument)[3 + 6]
    assert np.bincount(found.predicate)[3 + 40] >= 60
