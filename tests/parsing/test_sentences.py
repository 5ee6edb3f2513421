import random

import pytest

from graphparse.errors import InputError
from graphparse.graph import Graph
from graphparse.parsing.pieces import cut
from graphparse.parsing.sentences import as_graph
from graphparse.settings import MAX_WORDS


@pytest.mark.parametrize(
    ("length", "marks", "sizes"),
    [
        (0, {}, []),
        (MAX_WORDS, {100: "."}, [MAX_WORDS]),
        (MAX_WORDS + 1, {}, [MAX_WORDS, 1]),
        (300, {150: ",", 200: ","}, [201, 99]),
        (300, {150: ";", 200: ","}, [151, 149]),
        (300, {3: "."}, [MAX_WORDS, 50]),
    ],
)
def test_a_cut_follows_the_strongest_late_punctuation(length, marks, sizes):
    assert [len(piece.words) for piece in cut(Graph([marks.get(at, "w") for at in range(length)]))] == sizes


@pytest.mark.parametrize("seed", range(5))
def test_pieces_hold_every_word_tag_and_required_arc_and_the_heads_within_them(seed):
    chance, length = random.Random(seed), 1000
    words, tree = [str(at) for at in range(length)], [chance.randrange(-1, length) for _ in range(length)]
    require = {(start + chance.randint(1, 40), start) for start in chance.sample(range(900), 20)}
    pieces = cut(Graph(words, words, tree=tree, require=list(require)))
    assert [word for piece in pieces for word in piece.words] == words
    assert {
        (int(piece.words[p]), int(piece.words[a])) for piece in pieces for p, a in piece.require
    } == require
    for piece in pieces:
        places = {int(word): place for place, word in enumerate(piece.words)}
        assert len(places) <= MAX_WORDS and piece.tags == piece.words
        assert piece.tree == [places.get(tree[word], -1) for word in places]


@pytest.mark.parametrize("words", [["It rained.", "We left."], ["17", "The mill closed last year."]])
def test_sentences_that_are_passed_for_words_are_refused(words):
    assert as_graph(Graph(words)).words == words
    with pytest.raises(InputError, match=r"look like sentences.*Graph\(words\)"):
        as_graph(words)


@pytest.mark.parametrize("words", [["We", "saw", "New York City"], ["New York"]])
def test_a_name_may_have_spaces(words):
    assert as_graph(words).words == words
