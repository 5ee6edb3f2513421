import pytest

from graphparse.ccg.category import bare, parse
from graphparse.ccg.combinators import Kind, combine, explain, raise_type


@pytest.mark.parametrize(
    ("rule", "kind"),
    [
        (r"(S[dcl]\NP)/NP NP[nb] S[dcl]\NP", Kind.APPLICATION),
        (r"S[ng]\NP (S\NP)\(S\NP) S[ng]\NP", Kind.APPLICATION),
        (r"S/(S\NP) (S[dcl]\NP)/NP S[dcl]/NP", Kind.COMPOSITION),
        (r"(S[dcl]\NP)/NP (S\NP)\(S\NP) (S[dcl]\NP)/NP", Kind.COMPOSITION),
        (r"(S[dcl]\NP)/(S[b]\NP) ((S[b]\NP)/PP)/NP ((S[dcl]\NP)/PP)/NP", Kind.COMPOSITION),
        (r"(S[b]\NP)/NP ((S\NP)\(S\NP))/NP (S[b]\NP)/NP", Kind.SUBSTITUTION),
        ("S[dcl] . S[dcl]", Kind.ABSORPTION),
        (", NP[conj] NP[conj]", Kind.ABSORPTION),
        (", NP NP", Kind.ABSORPTION),
        (", NP NP[conj]", Kind.CONJUNCTION),
        (r"conj S[b]\NP S[b]\NP[conj]", Kind.CONJUNCTION),
        (r"S[b]\NP S[b]\NP[conj] S[b]\NP", Kind.COORDINATION),
    ],
)
def test_rules(rule, kind):
    left, right, result = map(parse, rule.split())
    assert (kind, result) in [(found.kind, found.result) for found in combine(left, right)]
    explained = explain(left, right, result)
    assert (explained.kind, bare(explained.result)) == (kind, bare(result))


@pytest.mark.parametrize("pair", ["NP NP", "S[em]/S[dcl] S[q]", r"S\NP NP", "NP N[conj]", r"NP[conj] S\NP"])
def test_what_does_not_combine(pair):
    assert combine(*map(parse, pair.split())) == []


def test_type_raising():
    assert raise_type(parse("NP"), parse(r"S\NP"), "\\") is parse(r"(S\NP)\((S\NP)/NP)")
