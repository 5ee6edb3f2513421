import random

import pytest

from graphparse.text import normalise_words, tokenise
from graphparse.text.typesetting import mend

# A bar marks a cut where the text has no space.
CASES = [
    "I ca|n't|, wo|n’t and should|n't|'ve|; they|'re Ann|’s|, the boys|' and I can|not|.",
    "O'Neill|'s rock'n'roll of the '80s is|N'T d'Artagnan|’s|.",
    "“|Well|,|” she said|, ‘|no|’ (|twice|) [|sic|]|.",
    "``|Fine|''|, he said|.|\"",
    "A well-known U.S.-led anti-U.N. left- and right-wing HIV/AIDS R&D plan|.",
    "Mr. J. R. Hale Jr. of Acme Inc.|, e.g.|, came at 5:30 p.m. on Jan. 3|,|2004|.",
    "mr. hale left the u.s.",
    "Lt.-Gen. Roe has a Ph.D. and No. 5|, but said no|.",
    "They chose plan B|.",
    "It cost $|1,200.50|, €|3 or -4.5|% in 1990–91|, or .5|%|.",
    "Wait|...|what|—|now|--|really|…|?!",
    "It ended|.|Then came C++ and C# at 20°C :)",
    "See (|https://example.org/a_(b)?q=1&r=2#top|)|, www.example.org/x|.",
    "Write to J.Roe@example.org|, see p. 4 or 2|, you can|not|.",
    "Ask a.b+c@mail.example.org|, @someone or #topic|.",
    r"Acme -LRB- up 1\/2 -RRB-|, -lsb- and\/or -RCB-",
    "Hi|👩‍👩‍👧|👍🏽|🇫🇷|🇩🇪|❤️|!",
    "cafe\u0301|, हिन्दी|, Привет|, 你好|，|世界|。",
    "a|\x00|b\u00a0co\u00adop",
    "She did|nʼt|, did|n´t|, did|n`t|, did|n\x92t|, did|'nt|, did|nt and DID|NT|.",
    "I|m sure they|re gon|na say that|s IM|, as is their wont|, but I wo|nt and I ca|nt|.",
    "'Cause we|'re runnin' late|, ’til ’08 we play rock 'n' roll an' get 'em|. 'T|is so|.",
    "He said '|we are runnin' late|' of the '|cabin|' and the '|cause|' and '|round trips|'|.",
    "The *|type|*|, **|a b|**|, _|this one|_ and __|that one|__ but snake_case|, _x and __init__|.",
    "It binds STAT3|.|[|1|]|[|2|] in disease|¹²,³ or mice|.|⁴⁻⁶ on 3 km² as shown|.|12,13",
    "„|Halt|“|, ‚|no|‘|, « Hello ! » and “ spaced ”|.",
    "We sold it|.|I paid for io.TextIOWrapper and queue.Queue|(|)|.",
    "We walked to Purch. & Recv. before noon|.",
    "",
]


@pytest.mark.parametrize("marked", CASES)
def test_cuts(marked):
    assert tokenise(marked.replace("|", ""))[0] == marked.replace("|", " ").split()


@pytest.mark.parametrize(
    ("written", "word"),
    [
        ("com-\npany", "company"),
        ("com- \r\n    pany", "company"),
        ("com\u00ad\npany", "company"),
        ("COM‐\nPANY", "COMPANY"),
        ("high-\ner", "higher"),
        ("well-\nknown", "well-known"),
        ("Paris-\nbased", "Paris-based"),
        ("anti-\nAmerican", "anti-American"),
        ("IL-\n6", "IL-6"),
        ("state-of-\nthe-art", "state-of-the-art"),
    ],
)
def test_a_word_broken_at_a_line_end_is_whole(written, word):
    assert tokenise(f"A {written} won") == (
        ["A", word, "won"],
        [(0, 1), (2, 2 + len(written)), (3 + len(written), 6 + len(written))],
    )
    assert mend(f"A  {written}\twon") == f"A {word} won"


def test_other_hyphens_at_a_line_end_join_nothing():
    assert tokenise("left-\nand right -\nno--\nway")[0] == ["left-", "and", "right", "-", "no", "--", "way"]


@pytest.mark.parametrize("invisible", ["\u00ad", "\u200b", "\u200c", "\u200e", "\u2060", "\ufeff"])
def test_an_invisible_character_changes_no_cut(invisible):
    text = "Mr. Li didn't pay $3.50 for the well-known (U.S.) firm's R&D."
    for place in range(len(text) + 1):
        marked = text[:place] + invisible + text[place:]
        words, spans = tokenise(marked)
        assert normalise_words(words) == tokenise(text)[0]
        assert words == [marked[start:end] for start, end in spans]


def test_words_are_the_text_less_its_white_space():
    generator = random.Random(0)
    parts = [
        *"aZ1 .,'’\"-–—@:/()_`²\t\x1c\x00\x85¨©§é\u0301\u200d\u2003👍。\ud800",
        "n't",
        "www.",
        "Mr",
        "cause",
        "goin",
        "dont",
        "http://",
    ]
    for _ in range(5000):
        text = "".join(generator.choices(parts, k=generator.randrange(12)))
        words, spans = tokenise(text)
        assert "".join(words) == "".join(text.split())
        assert all(words) and words == [text[start:end] for start, end in spans]


@pytest.mark.parametrize(
    "unit",
    ["a", "a.", "a@", "a+", ".", "www.", "http://(", "1,", "'", "a-", "\u0301", " ", "_a ", "'n ", "abc.1,"],
)
def test_long_runs_finish(unit):
    """Quadratic time would take minutes on these."""
    text = unit * (200_000 // len(unit))
    assert "".join(tokenise(text)[0]) == text.replace(" ", "")
