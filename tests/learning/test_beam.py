"""The beam, on a system whose actions have random scores that depend on the whole history."""

import random
from itertools import product

import numpy as np
import pytest

from graphparse.learning import beam as beams
from graphparse.learning.beam import ACTION, AGENDA, BASE, GOLD, PARENT, SIZE, START

ACTIONS, LENGTH = range(3), 5


def gain(seed, history):
    return random.Random(f"{seed} {history}").randrange(2**16) / 2**10  # sums are exact in float32


def score(seed, history):
    return sum(gain(seed, history[:end]) for end in range(1, len(history) + 1))


def history_of(beam, item):
    return (
        () if item == START else (*history_of(beam, beam.links[item, PARENT]), int(beam.links[item, ACTION]))
    )


def search(seed, width, outputs=1, golds=(), margin=0.0):
    beam = beams.make_beam(width, LENGTH, 1, outputs, margin if golds else None)
    beams.begin(beam)
    while True:
        base, size = beam.heaps[AGENDA, [BASE, SIZE]].tolist()
        for item, action in product(range(base, base + size), ACTIONS):
            history = (*history_of(beam, item), action)
            gold = bool(beam.links[item, GOLD]) and any(each[: len(history)] == history for each in golds)
            beams.offer(beam, item, action, gain(seed, history), gold, len(history) == LENGTH)
        if not beams.advance(beam):
            return beam


def by_sorting(seed, width):
    """Yield all that is offered at each step, best first."""
    offered = [()]
    for _ in range(LENGTH):
        offered = [(*history, action) for history in offered[:width] for action in ACTIONS]
        offered.sort(key=lambda history: -score(seed, history))
        yield offered


@pytest.mark.parametrize("width", [1, 2, 7, 81])
def test_the_outputs_are_those_of_sorting_at_each_step(width):
    for seed in range(5):
        beam = search(seed, width, outputs=6)
        found = [(total, history_of(beam, path[-1])) for total, path in beams.outputs(beam)]
        expected = list(by_sorting(seed, width))[-1][:6]
        assert found == [(score(seed, history), history) for history in expected]


@pytest.mark.parametrize("count", [1, 20])
def test_the_update_comes_when_the_last_gold_item_falls_off(count):
    lengths = set()
    for seed in range(40):
        golds = random.Random(seed).sample(list(product(ACTIONS, repeat=LENGTH)), count)
        for length, offered in enumerate(by_sorting(seed, 4), 1):
            right = [history for history in offered if history in {gold[:length] for gold in golds}]
            if offered.index(right[0]) >= 4:
                break
        prefixes = [{history[:end] for end in range(length + 1)} for history in (right[0], offered[0])]
        expected = dict.fromkeys(prefixes[0] - prefixes[1], 1) | dict.fromkeys(prefixes[1] - prefixes[0], -1)
        beam = search(seed, 4, golds=golds)
        items, changes = beams.violation(beam)
        assert {
            history_of(beam, item): change for item, change in zip(items, changes, strict=True)
        } == expected
        lengths.add(length)
    assert len(lengths) > 2


def test_the_gold_output_must_win_by_the_margin():
    first, second = list(by_sorting(0, 81))[-1][:2]
    lead = score(0, first) - score(0, second)
    assert len(beams.violation(search(0, 81, golds=[first], margin=lead / 2))[0]) == 0
    assert np.any(beams.violation(search(0, 81, golds=[first], margin=lead * 2))[1] < 0)
