import pytest

from graphparse.text import normalise_tags, normalise_words

SPELLINGS = {
    '"': ["“", "”", "``", "''", "«", "’’"],
    "'": ["`", "‘", "’"],
    "n't": ["n’t", "nʼt", "n´t", "n`t", "nʹt", "n\x92t", "’nt"],
    "(": ["-LRB-", "-lrb-", "（"],
    "]": ["-RSB-"],
    "friend(s)": ["friend-LRB-s-RRB-"],
    "1/2": ["1\\/2"],
    "--": ["—"],
    "1990-91": ["1990–91"],
    "...": ["…"],
    "caf\u00e9": ["cafe\u0301"],
    "office": ["of\u00adﬁce"],
    "*": ["**", "***", "_", "__", "¹²", "†"],
    "Because": ["'Cause", "’Cuz"],
    "running": ["runnin'", "runnin’"],
    "$": ["€", "£"],
}


@pytest.mark.parametrize("plain", SPELLINGS)
def test_every_spelling_gives_the_plain_one(plain):
    for spelling in [plain, *SPELLINGS[plain]]:
        assert normalise_words(["a", spelling]) == ["a", plain]


def test_a_lost_apostrophe_returns_only_after_its_word():
    words = "nt I m did nt DO NT Windows NT 20 nt 5 m".split()  # noqa: SIM905
    assert " ".join(normalise_words(words)) == "nt I 'm did n't DO n't Windows NT 20 nt 5 m"


def test_other_words_are_kept_and_none_becomes_empty():
    words = ["B-52", "a\\b", "東京", "\u200b", "New York", "-LRB"]
    assert normalise_words(words) == words


@pytest.mark.parametrize(
    "tagged",
    [
        '"|LQU [|NNP as|AS too|SO -|IN ;|; :|IN ]|NN \'|POS "|RQU',
        '"|`` [|LRB as|RB too|RB -|: ;|; :|: ]|RRB \'|POS "|``',
        "``|`` -LSB-|-LRB- as|RB too|RB --|: ;|: :|: -RSB-|-RRB- '|POS ''|''",
        "“|`` [|-LRB- as|RB too|RB –|, ;|, :|: ]|-RRB- ’|POS ”|''",
    ],
)
def test_the_dialects_of_the_penn_tags_agree(tagged):
    words, tags = zip(*(token.split("|") for token in tagged.split()), strict=True)
    assert " ".join(normalise_tags(words, tags)) == "LQU LRB RB RB : ; : RRB POS LQU"


def test_other_tag_sets_pass_unchanged():
    words, tags = ['"', "(", ";", "-", "了", "„"], ["PUNCT", "PUNCT", "$.", "HYPH", "AS", "$("]
    assert normalise_tags(words, tags) == tags
