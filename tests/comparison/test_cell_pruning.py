from itertools import product

import numpy as np
import pytest

from graphparse.comparison.cell_pruning import boundary_tags, chances_of_zero, derivation_tags
from graphparse.errors import InputError
from graphparse.learning.classifier import probabilities
from graphparse.learning.templates import Events


def test_algorithm_1_gives_the_example_of_the_paper():
    # value of the products : Wert der Produkte
    alignment, constituents = [(0, 0), (1, 1), (2, 1), (3, 2)], [(0, 2), (1, 2), (0, 0), (1, 1), (2, 2)]
    assert boundary_tags(4, alignment, constituents) == ([1, 1, 0, 0], [0, 0, 1, 1])


@pytest.mark.parametrize(
    ("alignment", "constituent", "expected"),
    [
        ([(0, 2), (1, 0), (2, 1)], (0, 1), ([0, 1, 0], [0, 0, 1])),  # the source span is tagged
        ([(0, 0), (1, 2), (2, 1)], (0, 1), ([0, 0, 0], [0, 0, 0])),  # the middle word is aligned outside
        ([(0, 0), (2, 1)], (0, 1), ([1, 0, 0], [0, 0, 1])),  # an unaligned word does no harm
        ([(1, 0), (1, 1)], (0, 1), ([0, 0, 0], [0, 0, 0])),  # one word to many
    ],
)
def test_only_consistent_spans_of_several_words_count(alignment, constituent, expected):
    assert boundary_tags(3, alignment, [constituent]) == expected


@pytest.mark.parametrize(("link", "constituent"), [((3, 0), (0, 0)), ((0, -1), (0, 0)), ((0, 0), (2, 1))])
def test_links_and_constituents_out_of_range_are_refused(link, constituent):
    with pytest.raises(InputError):
        boundary_tags(3, [link], [constituent])


def test_a_derivation_gives_its_own_tags(toy):
    # [[[the [old cat]] sleeps] .]
    assert derivation_tags(toy[1].derivation) == ([1, 1, 0, 0, 0], [0, 0, 1, 1, 1])


def test_marginals_sum_over_every_sequence_of_tags(parsers, toy):
    model = parsers["chart"]._system
    words, labeller = model.normal_form.front_end.tagger.read(toy[:3]), model.labellers.ends
    found = chances_of_zero(labeller, words)
    for nodes in words.split(words.nodes.tolist()):
        expected = np.zeros(len(nodes))
        for tags in product((0, 1), repeat=len(nodes)):
            events = Events.of(words, w=nodes, previous=(0, *tags)[:-1], earlier=(0, 0, *tags)[:-2])
            chance = probabilities(labeller, events)[range(len(tags)), tags].prod()
            expected += chance * (np.array(tags) == 0)
        assert np.allclose(found[nodes], expected, atol=1e-5)


def test_the_cutoff_moves_from_closing_every_cell_to_closing_none(parsers, toy):
    model = parsers["chart"]._system
    words = model.normal_form.front_end.tagger.read(toy)
    closed, likeliest, opened = (
        np.array(model.labellers.cells(words, c))[:, words.nodes] for c in (0, 0.5, 1)
    )
    gold = np.hstack([derivation_tags(graph.derivation) for graph in toy])
    assert not closed.any() and opened.all() and (likeliest == gold).mean() > 0.9
