import gzip

import pytest

from graphparse.text.lemmas import lemmas

VERBS = """
    is:be ’re:be has:have goes:go tries:try dies:die fixes:fix uses:use passes:pass focuses:focus aches:ache
    hoped:hope hopped:hop visited:visit invited:invite agreed:agree needed:need need:need tried:try added:add
    travelled:travel spelled:spell called:call created:create treated:treat opened:open stored:store
    bring:bring bringing:bring changing:change becoming:become lying:lie relying:rely runnin’:run
    overtook:overtake misunderstood:misunderstand present:present co-wrote:co-write Bought:buy
"""
NOUNS = "mice:mouse cities:city boxes:box cases:case women:woman buses:bus series:series movies:movie"


@pytest.mark.parametrize(("table", "tag"), [(VERBS, "VERB"), (NOUNS, "NNS")])
def test_inflections_come_off(table, tag):
    words, expected = zip(*(pair.split(":") for pair in table.split()), strict=True)
    assert lemmas(words, [tag] * len(words)) == list(expected)


def test_the_tag_decides_where_the_word_cannot():
    words = ["found", "found", "'d", "'d", "Rogers", "I", "Building"]
    tags = ["VB", "VBD", "MD", "VBD", "NNP", "PRP", "NN"]
    assert lemmas(words, tags) == ["found", "find", "would", "have", "Rogers", "I", "building"]
    assert lemmas(["Mice"], None) == ["mice"]


def test_the_verbs_of_a_treebank(corpora):
    with gzip.open(corpora / "ud/gum/dev.conllu.gz", "rt", encoding="utf-8") as lines:
        rows = [row for row in (line.split("\t") for line in lines) if row[3:4] == ["VERB"]]
    found = lemmas([row[1] for row in rows], [row[4] for row in rows])
    assert sum(lemma.lower() == row[2].lower() for lemma, row in zip(found, rows, strict=True)) > 0.98 * len(
        rows
    )
