import numpy as np

from graphparse.derivations.multitags import MAX_CANDIDATES, Multitags


def rows(found):
    return [part.tolist() for part in np.split(found.categories, found.starts[1:-1])]


def test_each_node_keeps_its_likeliest_classes_down_to_its_floor():
    random = np.random.default_rng(0)
    scores, floors = random.integers(-40, 9, (60, 90)) / 4, -random.integers(0, 9, 60)
    classes = np.where(random.random(90) < 0.2, -1, random.permutation(90)).astype(np.int32)
    found, expected, odds = Multitags.of(scores, floors, classes), [], []
    for row, floor in zip(scores, floors, strict=True):
        order = [at for at in np.argsort(-row, kind="stable") if classes[at] >= 0]
        kept = [at for at in order if row[at] >= row[order[0]] + floor][:MAX_CANDIDATES]
        expected.append(classes[kept].tolist())
        odds += (row[kept] - row[kept[0]]).tolist()
    assert (rows(found), found.odds.tolist()) == (expected, odds)
    assert min(map(len, expected)) < 3 and max(map(len, expected)) == MAX_CANDIDATES


def test_a_given_category_replaces_a_nodes_own():
    found = Multitags.of(np.array([[0, -1, -9], [-1, 0, -9], [-2, 0, -9]]), -3.0).bound(np.array([-1, 2, -1]))
    assert (rows(found), found.odds.tolist()) == ([[0, 1], [2], [1, 0]], [0, -1, 0, 0, -2])
