import pytest

from graphparse.ccg.category import BACKWARD, bare, functor, is_punctuation, parse
from graphparse.ccg.combinators import combine
from graphparse.ccg.constituents import constituents, joined, strict
from graphparse.ccg.rules import ABSORPTIONS, CHANGING_ABSORPTIONS, Rule, identify
from tests.derivations import FRAGMENTS, LIST, QUOTED, SIMPLE, WRITTEN, random_graphs


# The schemata of Steedman (2000), and CCGbank's other rules.
@pytest.mark.parametrize(
    ("step", "symbol"),
    [
        ("X/Y Y X", ">"),
        (r"Y X\Y X", "<"),
        ("X/Y Y/Z X/Z", ">B"),
        (r"Y\Z X\Y X\Z", "<B"),
        (r"X/Y Y\Z X\Z", ">Bx"),
        (r"Y/Z X\Y X/Z", "<Bx"),
        ("X/Y (Y/Z)/W (X/Z)/W", ">B2"),
        (r"X/Y (Y/Z)\W (X/Z)\W", ">B2"),
        (r"X/Y (Y\Z)/W (X\Z)/W", ">B2x"),
        (r"(Y\Z)\W X\Y (X\Z)\W", "<B2"),
        (r"((Y/Z)/W)/V X\Y ((X/Z)/W)/V", "<B3x"),
        ("(X/Y)/Z Y/Z X/Z", ">S"),
        (r"Y\Z (X\Y)\Z X\Z", "<S"),
        (r"(X/Y)\Z Y\Z X\Z", ">Sx"),
        (r"Y/Z (X\Y)/Z X/Z", "<Sx"),
        (r"NP S/(S\NP)", ">T"),
        (r"PP (S\NP)\((S\NP)/PP)", "<T"),
        (r"PP S/(S\NP)", "tc"),
        ("NP S/(S/NP)", "tc"),
        ("N NP", "tc"),
        ("S[dcl] . S[dcl]", "rp"),
        (", NP[conj] NP[conj]", "lp"),
        ("NP , S/S", "rtc"),
        (r", S[ng]\NP (S\NP)\(S\NP)", "ltc"),
        ("conj NP NP[conj]", "conj"),
        (r"conj NP NP\NP", "conj"),
        (", NP NP[conj]", "conj"),
        ("NP NP[conj] NP", "&"),
        ("NP/N N S/S", "> tc"),
        ("NP PP NP", "?"),
    ],
)
def test_each_rule_has_its_name(step, symbol):
    *children, result = map(parse, step.split())
    assert identify(result, *children).symbol == symbol


def steps(graph):
    nodes = strict(graph.derivation).bottom_up()
    return [(node.use.symbol, node.category.text) for node in nodes if len(node.children) == 2]


def test_a_strict_coordination_is_an_application():
    assert steps(LIST) == [("conj", r"NP\NP"), ("&", "NP")] * 2


def test_marks_of_punctuation_are_absorbed_one_by_one():
    assert steps(QUOTED) == [
        ("rtc", "S/S"),
        ("<", "S[dcl]"),
        ("rp", "S[dcl]"),
        ("rp", "S[dcl]"),
        (">", "S[dcl]"),
    ]


def test_every_strict_step_is_exactly_its_rule():
    for graph in [*WRITTEN, *random_graphs(1500)]:
        nodes = list(strict(graph.derivation).bottom_up())
        assert [node.start for node in nodes if not node.children] == list(range(len(graph.words)))
        for node in nodes:
            rule, side, degree, before_change = node.use
            assert rule is not Rule.UNKNOWN
            assert before_change is None
            assert not node.category.conj
            if len(node.children) < 2:
                continue
            result, (left, right) = bare(node.category), (bare(child.category) for child in node.children)
            if rule is Rule.CONJUNCTION:
                assert result is functor(right, BACKWARD, right)
            elif rule in ABSORPTIONS + CHANGING_ABSORPTIONS:
                mark = node.children[1 - side]
                assert is_punctuation(mark.category)
                assert not mark.children
                assert (result is (left, right)[side]) == (rule in ABSORPTIONS)
            else:
                assert (side, result, degree) in [found[1:] for found in combine(left, right)]


def test_joining_keeps_the_fragments_and_adds_only_combinators():
    assert joined(SIMPLE.derivation) is SIMPLE.derivation
    assert joined(FRAGMENTS.derivation).nodes[-1].category == "S[dcl]"
    for graph in [FRAGMENTS, *random_graphs(500)]:
        whole = joined(graph.derivation)
        (root,) = constituents(whole)
        remaining = iter(whole.nodes)
        assert all(node in remaining for node in graph.derivation.nodes)
        longest = [(fragment.start, fragment.end) for fragment in constituents(graph.derivation)]
        for node in root.top_down():
            if len(node.children) == 2 and not any(a <= node.start and node.end <= b for a, b in longest):
                made = combine(*(child.category for child in node.children))
                assert bare(node.category) in [bare(each.result) for each in made]
