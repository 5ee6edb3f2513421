import re
from collections import Counter

import pytest

from graphparse.display import columns
from graphparse.viewer.proof import MAX_ROWS, Metrics, panels
from tests.derivations import AWKWARD, FRAGMENTS, RELATIVE, SIMPLE, WRITTEN, chain, random_graphs

RELATIVE_PROOF = r"""Sentence 1: mice that Owls eat

  mice         that            Owls         eat
  ----  -------------------  --------  --------------
   N    (NP\NP)/(S[dcl]/NP)     N      (S[dcl]\NP)/NP
  --tc                       ------tc
   NP                           NP
                             ------>T
                             S/(S\NP)
                             ---------------------->B
                                    S[dcl]/NP
        -------------------------------------------->
                            NP\NP
  --------------------------------------------------<
                          NP

"""


@pytest.fixture(autouse=True)
def terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")


def test_a_proof_as_text(dumps):
    assert dumps([RELATIVE], "proof") == RELATIVE_PROOF


def test_the_table_ends_with_the_proof(dumps):
    assert dumps([RELATIVE], "table").endswith(RELATIVE_PROOF.partition("\n")[2])


def test_proofs_fit_the_terminal_and_cannot_act_on_it(dumps):
    lines = dumps([*WRITTEN, AWKWARD, chain(40)], "proof").splitlines()
    assert max(columns(line) for line in lines if not line.startswith("Sentence")) <= 60
    assert "\x1b" not in "".join(lines)


@pytest.mark.parametrize("width", [1, 40, 1000])
def test_the_panels_hold_each_step_and_word_once(width):
    for graph in [SIMPLE, FRAGMENTS, chain(50), *random_graphs(200, longest=20)]:
        found = panels(graph, Metrics(len, len, 1), width)
        words, steps = {}, Counter()
        for panel in found:
            assert len(panel.rows) <= MAX_ROWS
            steps.update(line.category for row in panel.rows for line in row)
            for word, line in zip(panel.words, panel.rows[0], strict=True):
                phrase = re.match(r"\(\d+\)", word)
                words.setdefault(panel.label, []).extend(words.pop(phrase[0]) if phrase else [word])
                steps[line.category] -= bool(phrase)
            for first, last, rule, category in (line for row in panel.rows for line in row):
                assert panel.edges[last][1] - panel.edges[first][0] >= max(len(category), len(rule) + 1)
        assert words == {"": graph.words}
        assert steps == Counter(node.category for node in graph.derivation.nodes)
