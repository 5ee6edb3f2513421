"""Templates and their scores, against the hashing scheme written out in Python's own integers."""

import hashlib
import re

import numpy as np
import pytest

from graphparse.errors import ModelError
from graphparse.learning.classifier import classify
from graphparse.learning.model import BLOCK, NARROW, Linear
from graphparse.learning.templates import Events, table
from graphparse.learning.words import NOTHING, Words

TEMPLATES = ("gap", "p.word a.word", "a.word p.word gap", "p-1.suffix2 a+3.shape p.tag gap a-2.form p+1.tag")


@pytest.fixture
def events():
    words = Words.of([["Old", "dogs", "bark", "!"], ["Cats", "don't"]])
    words["tag"] = [3, 1, 2, 0, 1, 2]
    return Events.of(words, p=[0, 3, 7, NOTHING, 1], a=[3, 2, 6, 4, 2], gap=[3, -1, -1, 0, 1])


def value_of(atom, events, row):
    field, offset, column = re.fullmatch(r"(\w+)([+-]\d)?\.?(\w*)", atom).groups()
    node, words = int(events.values[row, events.fields.index(field)]), events.words
    if not column:
        return node
    other = node + int(offset or 0)
    inside = node != NOTHING and 0 <= other < len(words.root) and words.root[other] == words.root[node]
    return int(words[column][other]) if inside else NOTHING


def feature_of(template, events, row, size):
    def odd(name):
        return int.from_bytes(hashlib.blake2b(name.encode(), digest_size=8).digest(), "little") | 1

    key = 1
    for atom in template.split():
        mixed = (value_of(atom, events, row) % 2**32 + 1) * odd(f"atom {atom}") % 2**64
        key += mixed ^ mixed >> 32
    return (key * odd(f"template {template}") % 2**64 >> 32) * size >> 32


def random_model(width, templates=TEMPLATES):
    return Linear(templates, width, np.random.default_rng(0).integers(-127, 128, 997, np.int8), 0.25)


@pytest.mark.parametrize("width", [1, NARROW, NARROW + 1, 40])
def test_a_score_is_the_sum_of_the_weights_that_the_scheme_names(events, width):
    model = random_model(width)
    features = [[feature_of(t, events, row, 997 - width) for t in TEMPLATES] for row in range(5)]
    shares = np.array([[model.weights[f : f + width] / 4 for f in row] for row in features])
    assert np.array_equal(model.contributions(events), shares)
    assert np.array_equal(model.score(events), shares.sum(axis=1))


def test_scores_survive_new_fields_and_a_new_order_of_fields_and_templates(events):
    p, a, gap = events.values.T
    moved = Events.of(events.words, new=p + a, gap=gap, a=a, p=p)
    assert np.array_equal(random_model(3, TEMPLATES[::-1]).score(moved), random_model(3).score(events))


def test_blocks_and_single_events_hash_alike_even_where_a_field_names_no_word(events):
    """`score` hashes in blocks and `classify` one event at a time. A value that is no node reads as none."""
    random, model = np.random.default_rng(1), random_model(40)
    p, a, gap = random.integers(-3, 12, (3, 2 * BLOCK + 5)) * random.choice(
        [1, 1, 1, 10**8], (3, 2 * BLOCK + 5)
    )
    wild = Events.of(events.words, p=p, a=a, gap=gap)
    p, a = (np.where((nodes >= 0) & (nodes < len(events.words.root)), nodes, NOTHING) for nodes in (p, a))
    expected = model.contributions(Events.of(events.words, p=p, a=a, gap=gap)).sum(axis=1)
    assert np.array_equal(model.score(wild), expected)
    assert np.array_equal(classify(model, wild).best, expected.argmax(axis=1))


def test_features_spread_evenly_over_the_weights():
    """Neighbouring values of two atoms are where a weak hash would collide."""
    x, y = np.divmod(np.arange(10_000), 100)
    model = Linear(("x y",), 1, np.arange(10_001, dtype=np.float32))
    used = len(np.unique(model.score(Events.of(Words.of([]), x=x, y=y))))
    assert used == pytest.approx(10_000 * (1 - 1 / np.e), rel=0.03)


def test_a_table_has_commas_lines_and_comments():
    assert table(" a.tag   side, b  # one, two\n\n# three\nc,\n") == ("a.tag side", "b", "c")


@pytest.mark.parametrize(
    ("template", "error", "message"),
    [
        ("q.word", ModelError, "unknown atom 'q.word'; upgrade"),
        ("p.lemma", ModelError, "unknown atom 'p.lemma'; upgrade"),
        ("p+4.word", ValueError, "more than 3 words away"),
        ("gap " * 7, ValueError, "more than 6 atoms"),
    ],
)
def test_a_template_that_cannot_run_is_refused(events, template, error, message):
    with pytest.raises(error, match=message):
        random_model(1, (template,)).score(events)


@pytest.mark.parametrize(
    "change",
    [
        {"width": 0},
        {"width": 9},
        {"weights": np.zeros(9)},
        {"weights": np.zeros((9, 2), np.int8)},
        {"scale": float("nan")},
        {"hashing": "other"},
    ],
)
def test_weights_that_a_kernel_could_overrun_or_misread_are_refused(change):
    with pytest.raises(ValueError, match=r"weights|hashing"):
        Linear(**{"templates": TEMPLATES, "width": 2, "weights": np.zeros(9, np.int8)} | change)
