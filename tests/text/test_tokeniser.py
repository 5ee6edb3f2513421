import random

import pytest

from graphparse.text import tokenise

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
    "",
]


@pytest.mark.parametrize("marked", CASES)
def test_cuts(marked):
    assert tokenise(marked.replace("|", ""))[0] == marked.replace("|", " ").split()


def test_words_are_the_text_less_its_white_space():
    generator = random.Random(0)
    parts = [
        *"aZ1 .,'’\"-–—@:/()\n\t\x1c\x00\x85¨©§é\u0301\u200d\u2003👍。\ud800",
        "n't",
        "www.",
        "Mr",
        "http://",
    ]
    for _ in range(5000):
        text = "".join(generator.choices(parts, k=generator.randrange(12)))
        words, spans = tokenise(text)
        assert "".join(words) == "".join(text.split())
        assert all(words) and words == [text[start:end] for start, end in spans]


@pytest.mark.parametrize(
    "unit", ["a", "a.", "a@", "a+", ".", "www.", "http://(", "1,", "'", "a-", "\u0301", " "]
)
def test_long_runs_finish(unit):
    """Quadratic time would take minutes on these."""
    text = unit * (200_000 // len(unit))
    assert "".join(tokenise(text)[0]) == text.strip()
