import re
import zlib
from random import Random

import numpy as np
import pytest

from graphparse.learning.folds import MIN_SENTENCES, folds
from graphparse.learning.spelling import SPELLING
from graphparse.learning.words import NOTHING, WINDOW, Words, ranges

SENTENCES = [["The", "cat", "sat"], [], ["Hi"], list("abcdefgh")]
# Each node's sentence, with the root first.
OWNERS = [number for number, sentence in enumerate(SENTENCES) for _ in range(len(sentence) + 1)]


@pytest.mark.parametrize(
    ("form", "parts"),
    [
        ("McDonald's", "mcdonald's m mcd s 's d's ld's XxXxx'x mcdon"),
        ("1,000", "1,000 1 1,0 0 00 000 ,000 9,99 1,000"),
        ("É", "é é é é é é é X é"),
    ],
)
def test_the_spelling_columns_keep_the_meaning_that_stored_models_need(form, parts):
    words = Words.of([[form]])
    found = [int(words[column][1]) % 2**32 for column in SPELLING]
    assert found == [zlib.crc32(part.encode()) for part in [form, *parts.split()]]


def test_any_characters_are_spelt_as_string_slices_and_zlib_would():
    random, alphabet = Random(0), "aaAA11..\n\0 éÉİΣß²中😀\ud83d\ude00"
    forms = ["".join(random.choices(alphabet, k=random.randrange(30))) for _ in range(500)]
    words = Words.of([forms[:200], [], forms[200:]])
    for form, row in zip(forms, words.table[words.nodes].view(np.uint32), strict=True):
        word = form.lower()
        kinds = ["X" if c.isupper() else "x" if c.isalpha() else "9" if c.isdigit() else c for c in form]
        shape = re.sub(r"(.)\1+", r"\1\1", "".join(kinds[:24]))
        parts = form, word, word[:1], word[:3], word[-1:], word[-2:], word[-3:], word[-4:], shape, word[:5]
        assert row[:10].tolist() == [zlib.crc32(part.encode(errors="surrogatepass")) for part in parts]


def test_neighbours_stop_at_the_edge_of_the_sentence():
    words = Words.of(SENTENCES)
    for node, owner in enumerate(OWNERS):
        near = range(node - WINDOW, node + WINDOW + 1)
        expected = [n if 0 <= n < len(OWNERS) and OWNERS[n] == owner else NOTHING for n in near]
        assert words.around[node].tolist() == expected
        assert words.root[node] == OWNERS.index(owner)
    assert (words.around[NOTHING] == NOTHING).all()


@pytest.mark.parametrize("chosen", [[3, 0], [1], [2, 2, 1, 0]])
def test_taking_sentences_equals_building_them_afresh(chosen):
    words = Words.of(SENTENCES)
    taken, fresh = words.take(np.array(chosen)), Words.of([SENTENCES[number] for number in chosen])
    for name, array in vars(fresh).items():
        assert np.array_equal(getattr(taken, name), array), name
    forms = [word for sentence in SENTENCES for word in sentence]
    picked = [forms[index] for index in words.word_indices(np.array(chosen))]
    assert taken.split(picked) == [SENTENCES[number] for number in chosen]


def test_ranges_may_be_empty_or_overlap():
    assert ranges(np.array([4, 9, 0, 1]), np.array([6, 9, 2, 2])).tolist() == [4, 5, 0, 1, 1]


@pytest.mark.parametrize(("sentences", "count"), [(MIN_SENTENCES, 5), (MIN_SENTENCES + 1, 10), (1003, 2)])
def test_each_sentence_is_predicted_once_by_a_fold_that_has_not_seen_it(sentences, count):
    made = list(folds(sentences, count))
    assert len(made) == count
    assert sorted(np.concatenate([held_out for _, held_out in made])) == list(range(sentences))
    for rest, held_out in made:
        assert len(held_out) and sorted([*rest, *held_out]) == list(range(sentences))
