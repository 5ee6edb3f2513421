import random
import textwrap
import tracemalloc
from itertools import islice, repeat

import pytest

from graphparse.errors import SettingsError
from graphparse.text import normalise_words, split_sentences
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
    "We sold the boat.|The buyer paid.|Ann left!|I stayed in 2020.|It was (so).|Then it ended.",
    "Mr.Smith has example.org/a.Html, queue.Queue, io.TextIO and the subprocess.Popen class.| So.",
    "It binds STAT3.[1]| It is small (p < 0.05).[2][3–5]| Li et al.[6] agree. [7, 8]| No",
    "It is true.[citation needed]| No",
    "It was shown.¹²,³| It was shown.12,13| See vol.2 Part 1 and python.3 now.",
    "« Hello ! » he said.| „Halt!“ he said.| »Why?« she asked.| « Go. »| »So« it ends.",
    'He said " go home. "| She left.| " Why ? " he asked.| ( It rained. )| So.',
    "We walked to Acct. & Admin. before noon.| The Purch. office shut.| I met Bob.| he was nice.",
    "I liked it. :)| You will too! :-D| P.S. It is cheap ? ? ?| Yes.",
    "Acme Buys Bolt|\nAcme bought Bolt on Monday for a large sum.|\nThe World Health\nOrganization said no.",
    "Changes:|\n- Acme fixed it|\n- The team left\n  for Paris|\n2) Save|\n\nIt fell by 5\n- no, by 6.",
    "今天下雨。|明天呢？|好。",
]


@pytest.mark.parametrize("marked", CASES)
def test_boundaries(marked):
    text, expected = marked.replace("|", ""), [sentence.strip() for sentence in marked.split("|")]
    for chunks in (text, text.splitlines(keepends=True), list(text)):
        assert [sentence.text for sentence in split_sentences(chunks)] == expected


def test_invisible_characters_hide_no_boundary():
    text = "\ufeffIt re\u00adopened.\u200b It rained\n\u200b\nSee example.\u200bcom.\u2060"
    sentences = list(split_sentences(text))
    assert [s.text for s in sentences] == ["It re\u00adopened.", "It rained", "See example.\u200bcom."]
    assert [text.index(s.text) for s in sentences] == [s.offset for s in sentences]


def test_users_add_abbreviations():
    text = "Ask (Hptm. Roth) or Dipl.-Ing. Weiss at the KASERN. It is near."
    assert len(list(split_sentences(text))) == 4
    assert [s.words for s in split_sentences(text, ["Hptm.", "Dipl.-Ing.", "kasern"])] == [
        ["Ask", "(", "Hptm.", "Roth", ")", "or", "Dipl.-Ing.", "Weiss", "at", "the", "KASERN."],
        ["It", "is", "near", "."],
    ]


@pytest.mark.parametrize("abbreviations", ["Hptm.", ["two words"], ["."], [3], ["x" * 31]])
def test_what_is_no_abbreviation_is_refused(abbreviations):
    with pytest.raises(SettingsError, match="abbreviation"):
        list(split_sentences("Hello.", abbreviations))


def check_covers(text, sentences):
    pieces = [s.text[start:end] for s in sentences for start, end in s.spans]
    assert "".join("".join(pieces).split()) == "".join(text.split())
    for s in sentences:
        assert s.words and text[s.offset : s.offset + len(s.text)] == s.text
        assert all(
            word == s.text[start:end] or "\n" in s.text[start:end] or "\r" in s.text[start:end]
            for word, (start, end) in zip(s.words, s.spans, strict=True)
        )


def test_nothing_is_lost_and_chunking_changes_nothing():
    generator = random.Random(0)
    parts = [*'..?!"”)。…,    \n\n\r\f', "\r\n", "Mr", "U.S", "The", "it", "No", "1", "A"]
    parts += ["[1]", "¹", "»", "“", "and", "- ", ":", ":)", "Big Deal", "It was a long, long line"]
    for _ in range(6000):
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


@pytest.mark.parametrize(
    "unit", ["word ", "x", ".", ". ", "Mr. ", ".a", " ", "\n", "? \t", ')"', "A\n", "- a\n-", '. " ']
)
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


@pytest.mark.parametrize(
    "lines",
    [
        ["Bank cuts rates", "Storm closes port", "Voters back new bridge"],
        ["Farmers in the north sell a record crop of barley", "Prices at the pump fall by 3%"],
        ["Ann fed the cat", "The dog was out."],
        ["Mill sold", "Acme said on Monday that it had sold the mill to Borden."],
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_lines_with_no_stops_are_sentences(lines, line_end):
    text = line_end.join(lines)
    assert [sentence.text for sentence in split_sentences(text)] == lines
    assert [sentence.text for sentence in split_sentences(iter(text))] == lines


@pytest.mark.parametrize("width", range(16, 90, 3))
def test_wrapped_prose_stays_joined_though_its_lines_start_with_names(width):
    sentences = [
        "On Monday the farmer sold Ann Lee the horse that Bo Berg had raised near Lake Mead.",
        "Ann told President Vega and Governor Hill that Acme Holdings owed Borden nothing.",
    ]
    text = textwrap.fill(" ".join(sentences), width)
    assert [" ".join(each.text.split()) for each in split_sentences(text)] == sentences


def test_colour_codes_are_no_words():
    first, second = split_sentences("\x1b[1;32mThe mill\x1b[0m shut.\x1b[0m It was old.\n\n\x1b[0m")
    assert (first.words, second.words) == (["The", "mill", "shut", "."], ["It", "was", "old", "."])


@pytest.mark.parametrize("apostrophe", ["â€™", "â\x80\x99", "\\'"])
def test_a_garbled_apostrophe_is_read_as_it_was_meant(apostrophe):
    (sentence,) = split_sentences(f"It didn{apostrophe}t â€“ ever.")
    assert [sentence.text[start:end] for start, end in sentence.spans] == sentence.words
    assert normalise_words(sentence.words) == ["It", "did", "n't", "-", "ever", "."]


@pytest.mark.parametrize("unit", ["a,", "(", "a!"])
def test_a_long_run_with_no_space_is_few_words_and_loses_nothing(unit):
    words = [word for sentence in split_sentences(unit * 50_000) for word in sentence.words]
    assert len(words) < 10 and "".join(words) == unit * 50_000


@pytest.mark.parametrize("word", ["(TNF)-alpha", "'s-Hertogenbosch"])
def test_a_name_keeps_its_brackets_and_its_apostrophe(word):
    assert next(split_sentences(f"We saw {word} there.")).words[2] == word
