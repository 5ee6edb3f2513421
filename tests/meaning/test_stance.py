"""Stance and speaker, on graphs that are written by hand."""

from graphparse.graph import Arc
from graphparse.meaning.facts import facts
from graphparse.settings import MAX_WORDS
from tests.meaning.sketches import cases, sketch


def check(case):
    """Each row is its subject, its lemma and its stance, and then any speaker."""
    text, kinds, arcs, *expected = case
    keys = ("subject_head", "lemma", "stance", "speaker")
    assert [
        " ".join(filter(None, map(row.get, keys))) for row in facts(sketch(text, kinds, arcs))
    ] == expected


@cases("""
    Ann managed to go.
    name want to b
    managed>Ann:1 managed>to:2 to>go:2 go>Ann:1
    Ann manage asserted
    Ann go asserted

    Ann never managed to go.
    name never want to b
    never>managed:2 managed>Ann:1 managed>to:2 to>go:2 go>Ann:1
    Ann manage denied
    Ann go denied

    Ann never failed to go.
    name never want to b
    never>failed:2 failed>Ann:1 failed>to:2 to>go:2 go>Ann:1
    Ann fail denied
    Ann go asserted

    Ann hoped to go.
    name want to b
    hoped>Ann:1 hoped>to:2 to>go:2 go>Ann:1
    Ann hope asserted
    Ann go open

    Ann never knew Bo left.
    name never sv name iv
    never>knew:2 knew>Ann:1 knew>left:2 left>Bo:1
    Ann know denied
    Bo leave asserted

    Ann may manage to go.
    name md VB=(S[b]\\NP)/(S[to]\\NP) to b
    may>Ann:1 may>manage:2 manage>Ann:1 manage>to:2 to>go:2 go>Ann:1
    Ann manage open
    Ann go open

    Ann is unable to go.
    name is able to b
    is>Ann:1 is>unable:2 unable>Ann:1 unable>to:2 to>go:2 go>Ann:1
    Ann be asserted
    Ann go denied
""")
def test_a_signature_says_what_becomes_of_a_complement(case):
    check(case)


@cases(r"""
    Ann and Cy said Bo failed to go.
    name and name sv name want to b
    said>Ann+Cy:1 said>failed:2 failed>Bo:1 failed>to:2 to>go:2 go>Bo:1
    Ann say asserted
    Cy say asserted
    Bo fail reported Ann and Cy
    Bo go open Ann and Cy

    Ann said Bo claimed Cy left.
    name sv name sv name iv
    said>Ann:1 said>claimed:2 claimed>Bo:1 claimed>left:2 left>Cy:1
    Ann say asserted
    Bo claim reported Ann
    Cy leave reported Bo

    Ann denied Bo left.
    name sv name iv
    denied>Ann:1 denied>left:2 left>Bo:1
    Ann deny asserted
    Bo leave open Ann

    Nobody said Bo left.
    np sv name iv
    said>Nobody:1 said>left:2 left>Bo:1
    Nobody say denied
    Bo leave open

    Ann said men who sang left.
    name sv n who iv iv
    said>Ann:1 said>left:2 left>men:1 who>men:1 who>sang:2 sang>men:1
    Ann say asserted
    men sing reported Ann
    men leave reported Ann

    Ann said Bo, who sang, left.
    name sv name who iv iv
    said>Ann:1 said>left:2 left>Bo:1 who>Bo:1 who>sang:2 sang>Bo:1
    Ann say asserted
    Bo sing asserted
    Bo leave reported Ann

    Bo left according to Ann.
    name iv prepp pp name
    left>Bo:1 according>left:2 according>to:3 to>Ann:1
    Bo leave reported Ann

    Bo allegedly left.
    name never iv
    left>Bo:1 allegedly>left:2
    Bo leave reported
""")
def test_a_report_has_its_speaker(case):
    check(case)


@cases(r"""
    Sell the horse.
    tb det n
    Sell>horse:2
    sell open

    If Ann left, Bo stayed.
    if name iv name iv
    If>left:2 If>stayed:1 left>Ann:1 stayed>Bo:1
    Ann leave open
    Bo stay open

    Because Ann left, Bo may stay.
    if name iv name md b
    Because>left:2 Because>may:1 left>Ann:1 may>Bo:1 may>stay:2 stay>Bo:1
    Ann leave asserted
    Bo stay open

    Ann or Bo left.
    name and name iv
    left>Ann+Bo:1
    Ann leave open
    Bo leave open

    Ann stayed or left.
    name iv and iv
    stayed>Ann:1 left>Ann:1
    Ann stay open
    Ann leave open

    Ann left instead of singing.
    name iv prepp by ng
    left>Ann:1 instead>left:2 instead>of:3 of>singing:1
    Ann leave asserted
    Ann sing denied

    Ann left to sing.
    name iv to b
    left>Ann:1 to>sing:2
    Ann leave asserted
    Ann sing open

    Ann could not go.
    name md adv b
    could>Ann:1 not>could:2 could>go:2 go>Ann:1
    Ann go denied

    Ann nearly fell.
    name never iv
    fell>Ann:1 nearly>fell:2
    Ann fall denied

    We met men, none of whom sang.
    np tv n n of who iv
    met>We:1 met>men:2 whom>men:1 whom>sang:2 sang>men:1 of>none:1
    We meet asserted
    none sing denied
""")
def test_orders_conditions_alternatives_and_purposes_are_not_asserted(case):
    check(case)


@cases(r"""
    The rumour that Bo left spread.
    det NN=N/S[em] that name iv iv
    The>rumour:1 rumour>that:1 that>left:1 left>Bo:1 spread>rumour:1
    Bo leave open
    rumour spread asserted

    The fact that Bo left mattered.
    det NN=N/S[em] that name iv iv
    The>fact:1 fact>that:1 that>left:1 left>Bo:1 mattered>fact:1
    Bo leave asserted
    fact matter asserted

    Her claim that Bo left spread.
    PRP$=NP/N NN=N/S[em] that name iv iv
    Her>claim:1 claim>that:1 that>left:1 left>Bo:1 spread>claim:1
    Bo leave reported Her
    claim spread asserted
""")
def test_a_noun_has_a_signature_too(case):
    check(case)


@cases(r"""
    Ann accused Bo of lying.
    name VBD=((S[dcl]\NP)/PP)/NP name by ng
    accused>Ann:1 accused>Bo:3 accused>of:2 of>lying:1 lying>Ann:1
    Ann accuse asserted
    Bo lie reported Ann

    Ann promised Bo to go.
    name VBD=((S[dcl]\NP)/(S[to]\NP))/NP name to b
    promised>Ann:1 promised>Bo:3 promised>to:2 to>go:2 go>Bo:1
    Ann promise asserted
    Ann go open

    Ann left talks about selling land.
    name tv n IN=(NP\NP)/(S[ng]\NP) VBG=(S[ng]\NP)/NP n
    left>Ann:1 left>talks:2 about>talks:1 about>selling:2 selling>talks:1 selling>land:2
    Ann leave asserted
    sell open

    Ann had the right to go.
    name tv det NN=N/(S[to]\NP) to b
    had>Ann:1 had>right:2 the>right:1 right>to:1 to>go:2
    Ann have asserted
    Ann go open

    Ann was the first woman to go.
    name tv det nn n to b
    was>Ann:1 was>woman:2 to>go:2
    Ann be asserted
    woman go asserted

    Ann left last night to go.
    name iv JJ=((S\NP)\(S\NP))/((S\NP)\(S\NP)) NN=(S\NP)\(S\NP) to b
    left>Ann:1 last>night:3 night>left:2 to>go:2
    Ann leave asserted
    Ann go open

    Ann hired Bo to dig.
    name tv name to b
    hired>Ann:1 hired>Bo:2 to>dig:2
    Ann hire asserted
    Bo dig open

    Bo was hired to dig.
    name was pss to b
    was>Bo:1 was>hired:2 hired>Bo:1 to>dig:2
    hire asserted
    Bo dig open

    Ann's bid to go failed.
    name POS=(NP[nb]/N)\NP n to b iv
    's>bid:1 's>Ann:2 to>go:2 failed>bid:1
    Ann go open
    bid fail asserted
""")
def test_a_non_finite_verb_has_its_doer(case):
    check(case)


def test_the_later_pieces_of_an_overlong_sentence_assert_nothing():
    graph = sketch("Ann left ; " * 100, "name iv " * 100, "")
    graph.arcs = [Arc(verb, verb - 1, "1") for verb in range(1, 300, 3)]
    stances = [row["stance"] for row in facts(graph)]
    assert stances[0] == "asserted" and set(stances[MAX_WORDS // 3 :]) == {"open"}


@cases(r"""
    Ann sold tea rather than rice.
    name tv n RB=conj/conj and n
    sold>Ann:1 sold>tea+rice:2
    Ann sell asserted
    Ann sell denied

    Provided that Ann paid, Bo left.
    VBN=(S[pss]\NP)/S[em] that name iv name iv
    Provided>that:2 that>paid:1 paid>Ann:1 left>Bo:1
    Ann pay open
    Bo leave open

    Ann, Bo said, left.
    name name iv iv
    said>Bo:1 left>Ann:1
    Bo say asserted
    Ann leave reported Bo
""")
def test_stance_survives_a_parse_that_misses_the_link(case):
    check(case)
