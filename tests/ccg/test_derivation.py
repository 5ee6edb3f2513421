import pytest

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError


def test_spans_and_heads_of_two_fragments():
    derivation = Derivation((Node("N/N"), Node("N"), Node("N", 2, 1), Node("NP", 1), Node(".")))
    assert derivation.spans() == [(0, 1), (1, 2), (0, 2), (0, 2), (2, 3)]
    assert derivation.tree() == [1, -1, -1]
    assert derivation.categories() == ["N/N", "N", "."]
    assert derivation.fragments() == 2


def test_a_rule_without_its_children_is_refused():
    with pytest.raises(InputError, match="2 children"):
        Derivation((Node("N"), Node("N", 2))).spans()
