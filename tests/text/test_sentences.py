import random
import tracemalloc
from itertools import islice, repeat

import pytest

from graphparse.text import split_sentences
from graphparse.text.sentences import MAX_CHARACTERS, MAX_WORDS

# A bar marks each boundary.
CASES = [
    "It rained.| Did it?| Yes!| 20 fell.",
    "Dr. J. K. Hale met Mr. A. Roe at Acme Inc. in St. Paul.| So did I.| Tom left.",
    "She left the U.S.| He joined the U.S. Army at 5 p.m. on Monday.",
    'He said, “Go home.”| “Why?” she asked.| "Why?" Tom asked.| (Nobody knew.)| It ended.',
    'She said "in the U.S."| Prices rose.',
    "it rained.| we met mr. hale in the u.s. on monday.| was it fun?| yes.",
    "See fig. 3 and No.\n5.| He said no.| We left.",
    "It cost 3.50 at example.org.| Well... maybe . . . or not...| Fine.",
    "A line that\nwraps at Mr.\nHale and\r\ngoes on.|\nA heading|\n \nA line|\r\n\r\nMr.|\r\rMore",
    "1. Open it.|\n2. Shut it.| They use Yahoo! for mail.",
    "今天下雨。|明天呢？|好。",
]


@pytest.mark.parametrize("marked", CASES)
def test_boundaries(marked):
    text, expected = marked.replace("|", ""), [sentence.strip() for sentence in marked.split("|")]
    for chunks in (text, text.splitlines(keepends=True), list(text)):
        assert [sentence.text for sentence in split_sentences(chunks)] == expected


def check_covers(text, sentences):
    assert "".join(word for s in sentences for word in s.words) == "".join(text.split())
    for s in sentences:
        assert s.words and text[s.offset : s.offset + len(s.text)] == s.text
        assert [s.text[start:end] for start, end in s.spans] == s.words


def test_nothing_is_lost_and_chunking_changes_nothing():
    generator = random.Random(0)
    parts = [*'..?!"”)。…,    \n\n\r\f', "\r\n", "Mr", "U.S", "The", "it", "No", "1", "A"]
    for _ in range(3000):
        text = "".join(generator.choices(parts, k=generator.randrange(25)))
        whole = list(split_sentences(text))
        check_covers(text, whole)
        assert list(split_sentences(text.splitlines(keepends=True))) == whole, repr(text)
        assert list(split_sentences(iter(text))) == whole, repr(text)


@pytest.mark.parametrize(
    "line", ["It rained.\n", "did it?\r\n", 'He said "no."\n', "No.\n", "In the U.S.\n\n"]
)
def test_a_clear_end_is_answered_before_the_next_line_is_read(line):
    lines = iter([line, "unread"])
    assert next(split_sentences(lines)).text == line.strip()
    assert list(lines) == ["unread"]


@pytest.mark.parametrize("unit", ["word ", "x", ".", ". ", "Mr. ", ".a", " ", "\n", "? \t", ')"'])
def test_text_with_no_sentence_end_is_cut(unit):
    text = "So " + unit * (100_000 // len(unit)) + " end"
    sentences = list(split_sentences(text))
    check_covers(text, sentences)
    assert all(len(s.words) <= MAX_WORDS and len(s.text) <= MAX_CHARACTERS for s in sentences)


def test_endless_text_takes_bounded_memory():
    tracemalloc.start()
    count = sum(1 for _ in islice(split_sentences(repeat("uninterruptedly " * 60 + "\n")), 200))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 200 and peak < 1_000_000
