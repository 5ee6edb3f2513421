import pickle
import random
from dataclasses import asdict, replace

import pytest

import graphparse
from graphparse.graph import Arc, Graph
from graphparse.meaning import Predicate
from graphparse.meaning.facts import FACT_KEYS, facts
from tests.meaning.sketches import KINDS, cases, sketch
from tests.meaning.test_predicates import build

MAIN = ("subject", "lemma", "object")
UNSHOWN = {
    *MAIN,
    "verb",
    "subject_head",
    "object_head",
    "complement_head",
    "probability",
    "passive",
    "tense",
    "stance",
    "speaker",
}
UNSHOWN |= {key for key in FACT_KEYS if key.endswith(("_start", "_end"))}


def shown(graph):
    """Each fact as subject|lemma|object, then whatever else it holds."""
    return [
        " ".join(
            [
                "|".join(fact[key] or "" for key in MAIN),
                *(
                    key if v is True else f"{key}=<{v}>"
                    for key, v in fact.items()
                    if v and key not in UNSHOWN
                ),
            ]
        )
        for fact in facts(graph)
    ]


def check(case):
    text, kinds, arcs, *expected = case
    assert shown(sketch(text, kinds, arcs)) == expected


@cases("""
    She didnʼt leave.
    np md adv b
    did>She:1 did>leave:2 nʼt>did:2 leave>She:1
    She|leave| negated

    She didnt leave.
    np md adv b
    did>She:1 did>leave:2 leave>She:1
    She|leave| negated

    Ann not only came but also stayed.
    name adv adv iv and adv iv
    came>Ann:1 stayed>Ann:1 not>came:2 only>came:2 also>stayed:2
    Ann|come|
    Ann|stay| modifiers=<also>

    Neither Ann nor Bo came.
    pre name and name iv
    came>Ann+Bo:1
    Ann|come| negated
    Bo|come| negated

    No bank lent money.
    det n tv n
    lent>bank:1 lent>money:2
    No bank|lend|money negated

    No fewer than ten banks failed.
    det nn nn nn n iv
    failed>banks:1
    No fewer than ten banks|fail|

    Nobody who came saw it.
    np who iv tv np
    who>Nobody:1 who>came:2 came>Nobody:1 saw>Nobody:1 saw>it:2
    Nobody|come|
    Nobody who came|see|it negated

    Ann ate nothing but rice.
    name tv np of n
    ate>Ann:1 ate>nothing:2 but>nothing:1 but>rice:2
    Ann|eat|nothing but rice

    Ann no longer sells tea.
    name very adv tv n
    no>longer:3 longer>sells:2 sells>Ann:1 sells>tea:2
    Ann|sell|tea negated

    Ann sold tea but not rice.
    name tv n and pre n
    sold>Ann:1 sold>tea+rice:2
    Ann|sell|tea
    Ann|sell|rice negated

    Ann sold tea, not rice.
    name tv n adv n
    sold>Ann:1 sold>tea+rice:2 not>sold:2
    Ann|sell|tea
    Ann|sell|rice negated

    Ann sold not only tea but also rice.
    name tv pre pre n and pre n
    sold>Ann:1 sold>tea+rice:2
    Ann|sell|tea
    Ann|sell|rice

    It is not tea but rice.
    np tv adv n and n
    is>It:1 not>is:2 is>tea+rice:2
    It|be|tea negated
    It|be|rice

    Ann lives in Oslo but not in Rome.
    name iv prep name and very prep name
    lives>Ann:1 in>lives:2 in>Oslo:3 not>in#2:3 in#2>lives:2 in#2>Rome:3
    Ann|live| prepositions=<in Oslo>
    Ann|live| negated prepositions=<in Rome>

    We ask if Ann left or not.
    np ask whether name iv and adv
    ask>We:1 ask>if:2 if>left:1 left>Ann:1 not>left:2
    We|ask| complement=<if Ann left or not>
    Ann|leave| under=<ask> question

    It is not old or broken.
    np is adv adj and pss
    is>It:1 not>is:2 is>old+broken:2 old>It:1 broken>It:1
    It|be| negated complement=<old>
    |break|It negated

    Ann chose not to go.
    name want adv to b
    chose>Ann:1 chose>to:2 not>chose:2 to>go:2 go>Ann:1
    Ann|choose| complement=<to go>
    Ann|go| negated under=<choose>

    Ann will not stay but go.
    name md adv b and b
    will>Ann:1 not>will:2 will>stay+go:2 stay>Ann:1 go>Ann:1
    Ann|stay| negated modal=<will>
    Ann|go| modal=<will>
""")
def test_negation(case):
    check(case)


@cases(r"""
    Ann won't go.
    name md adv b
    wo>Ann:1 n't>wo:2 wo>go:2 go>Ann:1
    Ann|go| negated modal=<will>

    She'd go, and he'd gone.
    np md b and np has pt
    'd>She:1 'd>go:2 go>She:1 'd#2>he:1 'd#2>gone:2 gone>he:1
    She|go| modal=<would>
    he|go|

    Ann ought to go.
    name MD=(S[dcl]\NP)/(S[to]\NP) to b
    ought>Ann:1 ought>to:2 to>go:2 go>Ann:1
    Ann|go| modal=<ought>

    Ann is unable to go.
    name is able to b
    is>Ann:1 is>unable:2 unable>Ann:1 unable>to:2 to>go:2 go>Ann:1
    Ann|be| complement=<unable to go>
    Ann|go| under=<be unable>

    It is hard to sell land.
    np VBZ=((S[dcl]\NP[expl])/(S[to]\NP))/(S[adj]\NP) adj to tb n
    is>It:1 is>hard:3 is>to:2 to>sell:2 sell>land:2
    It|be| complement=<hard; to sell land>
    |sell|land under=<be hard>

    We know who left.
    np ask WP=S[qem]/(S[dcl]\NP) iv
    know>We:1 know>who:2 who>left:1 left>who:1
    We|know| complement=<who left>
    who|leave| under=<know>

    Ann set out to go.
    name want rp to b
    set>Ann:1 out>set:2 set>to:2 to>go:2 go>Ann:1
    Ann|set out| complement=<to go>
    Ann|go| under=<set out>

    If Ann said Bo left, we go.
    if name sv name iv np iv
    If>said:2 If>go:1 said>Ann:1 said>left:2 left>Bo:1 go>we:1
    Ann|say| condition complement=<Bo left>
    Bo|leave| under=<say> condition
    we|go| prepositions=<if Ann said Bo left>

    Had Ann gone, we knew.
    inv name pt np iv
    Had>Ann:2 Had>gone:1 gone>Ann:1 knew>we:1
    Ann|go| condition
    we|know|

    Did men who sang go
    q n who iv b
    Did>men:2 Did>go:1 go>men:1 who>men:1 who>sang:2 sang>men:1
    men|sing|
    men who sang|go| question

    Ann asked whether Bo left.
    name ask whether name iv
    asked>Ann:1 asked>whether:2 whether>left:1 left>Bo:1
    Ann|ask| complement=<whether Bo left>
    Bo|leave| under=<ask> question

    Ann asked, "Bo left?"
    name sv name iv
    asked>Ann:1 asked>left:2 left>Bo:1
    Ann|ask| complement=<Bo left>
    Bo|leave| under=<ask> question
""")
def test_modals_governors_questions_and_conditions(case):
    check(case)


@cases(r"""
    "We won," said Ann.
    np iv said name
    won>We:1 said>won:1 said>Ann:2
    We|win| under=<say>
    Ann|say| complement=<We won>

    "We won," said Ann.
    np iv tv name
    won>We:1 said>Ann:2
    We|win| under=<say>
    Ann|say| complement=<We won>

    Prices rose, the bank said.
    n iv det n iv
    rose>Prices:1 said>bank:1
    Prices|rise| under=<say>
    the bank|say| complement=<Prices rose>

    Prices rose, Ann said.
    n iv name VBD=(S\S)\NP
    rose>Prices:1 said>rose:1 said>Ann:2
    Prices|rise| under=<say>
    Ann|say| complement=<Prices rose>

    Prices rose and Ann agreed.
    n iv and name iv
    rose>Prices:1 agreed>Ann:1
    Prices|rise|
    Ann|agree|
""")
def test_a_quotation_is_a_complement(case):
    check(case)


@cases(r"""
    Ann called the deal off.
    name tv det n adv
    called>Ann:1 called>deal:2 off>called:2
    Ann|call off|the deal

    Ann walked back.
    name iv rp
    walked>Ann:1 back>walked:2
    Ann|walk| modifiers=<back>

    Men pulled out of Gaza.
    n pv rp pp name
    pulled>Men:1 out>pulled:2 pulled>of:2 of>Gaza:1
    Men|pull| prepositions=<out of Gaza>

    Ann won because of luck.
    name iv prepp pp n
    won>Ann:1 because>won:2 because>of:3 of>luck:1
    Ann|win| prepositions=<because of luck>

    Ann won in spite of Bo.
    name iv prep n of name
    won>Ann:1 in>won:2 in>spite:3 of>spite:1 of>Bo:2
    Ann|win| prepositions=<in spite of Bo>

    Ann left early this week.
    name iv adv this n
    left>Ann:1 early>left:2 this>left:2 this>week:3
    Ann|leave| modifiers=<early; this week>

    It is good for colds.
    np is adjp pp n
    is>It:1 is>good:2 good>It:1 good>for:2 for>colds:1
    It|be| complement=<good for colds> prepositions=<for colds>

    It was built by Ann by Friday.
    np was pss prep name prep name
    was>It:1 was>built:2 built>It:1 by>built:2 by>Ann:3 by#2>built:2 by#2>Friday:3
    Ann|build|It prepositions=<by Friday>

    It was cut by 5% by 2030.
    np was pss prep nn n prep CD=N
    was>It:1 was>cut:2 cut>It:1 by>cut:2 by>%:3 by#2>cut:2 by#2>2030:3
    |cut|It prepositions=<by 5%; by 2030>

    We gave Ann tea.
    np dv name n
    gave>We:1 gave>Ann:3 gave>tea:2
    We|give|tea indirect_object=<Ann>

    We elected Ann chair.
    np dv name n
    elected>We:1 elected>Ann:3 elected>chair:2
    We|elect|Ann complement=<chair>

    Ann had it built.
    name VBD=((S[dcl]\NP)/(S[pss]\NP))/NP np pss
    had>Ann:1 had>it:3 had>built:2 built>it:1
    Ann|have|it complement=<built>
    |build|it under=<have>
""")
def test_particles_prepositions_and_other_modifiers(case):
    check(case)


@cases(r"""
    We sold the car Ann sat in.
    np tv det n name pv pp
    sold>We:1 sold>car:2 sat>Ann:1 sat>in:2 in>car:1
    We|sell|the car Ann sat in
    Ann|sit| prepositions=<in the car>

    We like the way the birds sang.
    np tv det n det n iv
    like>We:1 like>way:2 sang>birds:1
    We|like|the way the birds sang
    the birds|sing|

    We met people close to Ann.
    np tv n adjp pp name
    met>We:1 met>people:2 close>people:1 close>to:2 to>Ann:1
    We|meet|people close to Ann

    We missed a chance to buy land.
    np tv det n to tb n
    missed>We:1 missed>chance:2 to>buy:2 buy>land:2
    We|miss|a chance to buy land
    We|buy|land under=<chance>

    Did we sell it to buy land?
    q np tb np to tb n
    Did>we:2 Did>sell:1 sell>we:1 sell>it:2 to>buy:2 buy>land:2
    we|sell|it question modifiers=<to buy land>
    we|buy|land

    Ann left, smiling.
    name iv ng
    left>Ann:1 smiling>Ann:1
    Ann|leave| modifiers=<smiling>
    Ann|smile|

    Smiling, Ann left.
    ng name iv
    left>Ann:1 Smiling>Ann:1
    Ann|smile|
    Ann|leave| modifiers=<Smiling>

    Men smiling left.
    n ng iv
    left>Men:1 smiling>Men:1
    Men|smile|
    Men smiling|leave|
""")
def test_a_clause_with_no_arc_to_it_belongs_to_a_noun_or_a_verb(case):
    check(case)


def test_a_top_is_no_relative_clause():
    graph = sketch("Nothing Ann said", "np name tv", "said>Ann:1 said>Nothing:2")
    assert shown(graph) == ["Ann|say|Nothing"]
    graph.tops = [2]
    assert shown(graph) == ["Ann|say|Nothing negated"]


@cases(r"""
    Li [12] fed mice.[3, 4]
    name CD=NP\NP tv n adv adv
    12>Li:1 fed>Li:1 fed>mice:2 3>fed:2 4>fed:2
    Li|feed|mice

    Li [12] fed mice.
    name CD=N tv n
    fed>12:1 fed>mice:2
    Li|feed|mice

    Li relied on [12].
    name pv pp CD=N
    relied>Li:1 relied>on:2 on>12:1
    Li|rely| prepositions=<on 12>
""")
def test_a_citation_mark_is_no_part_of_a_fact(case):
    check(case)


@cases("""
    Ann, the chair, left.
    name det n iv
    left>Ann+chair:1
    Ann|leave| subject_apposition=<the chair>

    Ann, the chair, and Bo left.
    name det n and name iv
    left>Ann+chair+Bo:1
    Ann|leave| subject_apposition=<the chair>
    Bo|leave|

    Both Ann, Bo and Cy left.
    pre name name and name iv
    left>Ann+Bo+Cy:1
    Ann|leave|
    Bo|leave|
    Cy|leave|

    We sell tea, rice, salt.
    np tv n n n
    sell>We:1 sell>tea+rice+salt:2
    We|sell|tea
    We|sell|rice
    We|sell|salt

    We met Ann and Bo, her son.
    np tv name and name det n
    met>We:1 met>Ann+Bo+son:2
    We|meet|Ann
    We|meet|Bo object_apposition=<her son>
""")
def test_appositions_are_no_conjuncts(case):
    check(case)


@cases(r"""
    Ann came and left.
    name iv and iv
    came>Ann:1
    Ann|come|
    Ann|leave|

    Ann tried to go.
    name want to b
    tried>Ann:1 tried>to:2 to>go:2
    Ann|try| complement=<to go>
    Ann|go| under=<try>

    Ann appealed to Bo to buy land.
    name VBD=((S[dcl]\NP)/(S[to]\NP))/PP pp name to tb n
    appealed>Ann:1 appealed>to:3 to>Bo:1 appealed>to#2:2 to#2>buy:2 buy>land:2
    Ann|appeal| complement=<to buy land> prepositions=<to Bo>
    |buy|land under=<appeal>

    It helps to go.
    np want to b
    helps>It:1 helps>to:2 to>go:2
    It|help| complement=<to go>

    Men that Ann saw left.
    n whom name tv iv
    that>Men:1 that>saw:2 saw>Ann:1 left>Men:1
    Ann|see|Men
    Men that Ann saw|leave|

    Men we saw left.
    n np tv iv
    saw>Men+we:1 left>Men:1
    we|see|Men
    Men we saw|leave|

    Ann has gone.
    name has pss
    has>Ann:1 has>gone:2 gone>Ann:1
    Ann|go|

    It is fixed.
    np is VBN=S[adj]\NP
    is>It:1 is>fixed:2 fixed>It:1
    |fix|It

    It is good for colds.
    np is adj pp n
    is>It:1 is>good:2 good>It:1 for>colds:1
    It|be| complement=<good for colds> prepositions=<for colds>

    What we think won matters.
    what np VBP=((S[dcl]\NP)/NP)/(S[dcl]\NP) iv iv
    What>think:1 think>we:1 think>What:2 think>won:3 won>What:1 matters>What:1
    we|think| complement=<won>
    What|win| under=<think>
    What we think won|matter|
""")
def test_arcs_that_disagree_with_their_categories_are_mended(case):
    check(case)


@pytest.mark.parametrize(
    ("subject", "kinds", "phrase"),
    [
        ("The (old) mill", "det nn n", "The (old) mill"),
        ('The "old mill"', "det nn n", 'The "old mill"'),
        ("“Old” mill", "nn n", "“Old” mill"),
        ("The ‘old mill,’", "det nn n", "The ‘old mill,’"),
        ("(The mill)", "det n", "The mill"),
        ("The ( old mill", "det nn n", "old mill"),
        ("The old\n    pa-\nper mi\u00adll", "det nn nn n", "The old paper mill"),
        ('The 12" mill', "det nn n", 'The 12" mill'),
    ],
)
def test_a_phrase_is_on_one_line_and_its_marks_balance(subject, kinds, phrase):
    graph = sketch(f"{subject} shut", f"{kinds} iv", "")
    graph.arcs.append(Arc(len(graph.words) - 1, graph.categories.index("N"), "1"))
    assert facts(graph)[0]["subject"] == phrase


def test_a_bracket_sets_off_an_apposition_and_stays_in_a_larger_phrase():
    graph = sketch(
        "Staff of Acme (AC) left", "n of name name iv", "of>Staff:1 of>Acme:2 (>Acme:1 (>AC:2 left>Staff:1"
    )
    graph.categories[3] = KINDS["of"][1]
    assert shown(graph) == ["Staff of Acme (AC)|leave|"]
    graph.arcs[-1] = Arc(6, 2, "1")
    assert shown(graph) == ["Acme|leave| modifiers=<Staff of> subject_apposition=<AC>"]


def test_a_ud_graph_gives_the_same_facts():
    graph = build(
        "If|IN Ann|NNP ,|, the|DT chair|NN ,|, may|MD not|RB call|VB it|PRP off|RP "
        ",|, we|PRP try|VBP to|TO go|VB",
        "8>0:mark 8>1:nsubj 1>4:appos 4>3:det 8>6:aux 8>7:advmod 8>9:obj 8>10:compound:prt 13>8:advcl:if "
        "13>12:nsubj 13>15:xcomp 15>14:mark 15>12:nsubj:xsubj",
    )
    assert shown(graph) == [
        "Ann|call off|it negated modal=<may> condition subject_apposition=<the chair>",
        "we|try| complement=<to go> prepositions=<if Ann , the chair , may not call it off>",
        "we|go| under=<try>",
    ]


def test_the_probability_is_that_of_the_subject_and_the_object():
    graph = sketch("Ann sold tea and left", "name tv n and iv", "sold>Ann:1 sold>tea:2")
    assert [fact["probability"] for fact in facts(graph)] == [None, None]
    graph.arcs = [
        arc._replace(probability=chance) for arc, chance in zip(graph.arcs, (0.9, 0.8), strict=True)
    ]
    assert [fact["probability"] for fact in facts(graph)] == [0.72, 0.5]


def test_a_predicate_is_an_ordinary_dataclass():
    graph = sketch("The bank sold tea but not rice", "det n tv n and pre n", "sold>bank:1 sold>tea+rice:2")
    for found in graph.predicates():
        rebuilt = Predicate(**{name: getattr(found, name) for name in asdict(found)})
        assert found == rebuilt == replace(found) == pickle.loads(pickle.dumps(found))


def test_any_graph_gives_facts_of_the_stated_shape():
    chance = random.Random(0)
    words = [*"()\"'*,?-", *"not no nor but and by out of to is said if who only off it Ann longer".split()]  # noqa: SIM905
    words += ["sale", "whom", "none", "'s", ":", ";", "shall", "respectively", "than", "or", "had"]
    relations = ["nsubj", "obj", "aux", "mark", "cop", "case", "conj", "appos", "advcl", "compound:prt"]
    count = 0
    for _ in range(4000):
        size = chance.randint(1, 9)
        tags, categories = map(list, zip(*chance.choices(list(KINDS.values()), k=size), strict=True))
        labels = chance.choice([["1", "2"], ["1", "2", "3"], relations, [None]])
        graph = Graph(chance.choices(words, k=size), tags, categories)
        for _ in range(chance.randrange(12)):
            graph.arcs.append(Arc(*chance.choices(range(size), k=2), chance.choice(labels), False, 0.9))
        for fact in facts(graph, nouns=True):
            count += 1
            assert list(fact) == list(FACT_KEYS)
            assert all(
                isinstance(fact[k], kind if kind is bool else kind | None) for k, kind in FACT_KEYS.items()
            )
            assert fact["stance"] in ("asserted", "reported", "denied", "open")
            for key in ("subject", "verb", "object"):
                if fact[key]:
                    assert " ".join(graph.words)[fact[f"{key}_start"] : fact[f"{key}_end"]] == fact[key]
            assert "" not in fact.values() and 0 < fact["probability"] <= 1
            for phrase, head in (
                (fact["subject"], fact["subject_head"]),
                (fact["object"], fact["object_head"]),
            ):
                if phrase and head not in "()":
                    assert phrase.count("(") == phrase.count(")")
    assert count > 2000


def test_the_bundled_model_gives_facts():
    graph = graphparse.load().parse("The bank may not buy the firm.", probabilities=True)
    assert shown(graph) == ["The bank|buy|the firm negated modal=<may>"]
    assert 0.5 < facts(graph)[0]["probability"] <= 1


@cases("""
    Procter & Gamble bought salt & sugar.
    name name tv n n
    bought>Procter+Gamble:1 bought>salt+sugar:2
    Procter & Gamble|buy|salt
    Procter & Gamble|buy|sugar

    Moreno et al. and Bo left.
    name and name and name iv
    left>Moreno+al.+Bo:1
    Moreno et al.|leave|
    Bo|leave|
""")
def test_a_name_with_a_conjunction_in_it_is_one_name(case):
    check(case)


@cases("""
    "Great idea," said Bo.
    nn n said name
    said>Bo:2
    Bo|say| complement=<Great idea>
""")
def test_a_quotation_with_no_verb_is_what_was_said(case):
    check(case)


@cases("""
    In no case had Ann left.
    IN=(S/S)/NP det n inv name pt
    In>had:1 In>case:2 had>left:1 had>Ann:2 left>Ann:1
    Ann|leave| negated prepositions=<in no case>

    Ann spoke to nobody.
    name pv pp n
    spoke>Ann:1 spoke>to:2 to>nobody:1
    Ann|speak| negated prepositions=<to nobody>

    Ann spoke to nobody but Bo.
    name pv pp n of name
    spoke>Ann:1 spoke>to:2 to>nobody:1 but>nobody:1 but>Bo:2
    Ann|speak| prepositions=<to nobody but Bo>

    In no time Ann had left.
    IN=(S/S)/NP det n name has pt
    In>had:1 In>time:2 had>Ann:1 had>left:2 left>Ann:1
    Ann|leave| prepositions=<in no time>
""")
def test_only_some_prepositional_phrases_deny_their_verb(case):
    check(case)


@cases(r"""
    Ann ordered tea and Bo coffee.
    name tv n gap name n
    ordered>Ann:1 ordered>tea:2 and>ordered:1 and>Bo:3 and>coffee:2
    Ann|order|tea
    Bo|order|coffee

    Ann will go to Rome and Bo to Oslo.
    name md VB=(S[b]\NP)/PP pp name CC=((S\S)/PP)/NP name pp name
    will>Ann:1 will>go:2 go>Ann:1 go>to:2 to>Rome:1 and>will:1 and>Bo:3 and>to#2:2 to#2>Oslo:1
    Ann|go| modal=<will> prepositions=<to Rome>
    Bo|go| modal=<will> prepositions=<to Oslo>

    We sent tea to Ann and rice to Bo.
    np VBD=((S[dcl]\NP)/PP)/NP n pp name and n pp name
    sent>We:1 sent>tea+rice:3 sent>to+to#2:2 to>Ann:1 to#2>Bo:1
    We|send|tea prepositions=<to Ann>
    We|send|rice prepositions=<to Bo>

    We sent tea and rice to Ann and Bo.
    np VBD=((S[dcl]\NP)/PP)/NP n and n pp name and name
    sent>We:1 sent>tea+rice:3 sent>to:2 to>Ann+Bo:1
    We|send|tea prepositions=<to Ann; to Bo>
    We|send|rice prepositions=<to Ann; to Bo>

    We gave Ann tea and Bo rice.
    np dv name n and name n
    gave>We:1 gave>Ann+Bo:3 gave>tea+rice:2
    We|give|tea indirect_object=<Ann>
    We|give|rice indirect_object=<Bo>

    Ann and Bo sold tea and rice, respectively.
    name and name tv n and n adv
    sold>Ann+Bo:1 sold>tea+rice:2 respectively>sold:2
    Ann|sell|tea modifiers=<respectively>
    Bo|sell|rice modifiers=<respectively>

    Ann is glad and fed.
    name is adj CC=((S\NP)\(S\NP))/(S[pss]\NP) pss
    is>Ann:1 is>glad:2 glad>Ann:1 and>glad:2 and>fed:3 fed>Ann:1
    Ann|be| complement=<glad>
    |feed|Ann

    Poet and critic Ann Lee left.
    name and nn nn name iv
    left>Poet+Lee:1
    Poet and critic Ann Lee|leave|
""")
def test_arguments_pair_off_within_their_conjuncts(case):
    check(case)


@cases(r"""
    Sales fell 3% in May.
    n iv very adv prep name
    fell>Sales:1 3>%:3 in>fell:2 in>May:3
    Sales|fall| prepositions=<in May> modifiers=<3%>

    Ann left without a word.
    name iv prep det n
    left>Ann:1 without>left:2 without>word:3
    Ann|leave| prepositions=<without a word>

    Ann left just after noon.
    name iv RB=(((S\NP)\(S\NP))/NP)/(((S\NP)\(S\NP))/NP) prep n
    left>Ann:1 just>after:4 after>left:2 after>noon:3
    Ann|leave| prepositions=<after noon> modifiers=<just>

    We know why Ann left.
    np ask whether name iv
    know>We:1 know>why:2 why>left:1 left>Ann:1
    We|know| complement=<why Ann left>
    Ann|leave| under=<know> modifiers=<why>

    It was fed by Ann but not Bo.
    np was pss prep name and RB=NP/NP name
    was>It:1 was>fed:2 fed>It:1 by>fed:2 by>Ann+Bo:3
    Ann|feed|It
    Bo|feed|It negated
""")
def test_nothing_is_dropped(case):
    check(case)


@pytest.mark.parametrize(
    ("text", "kinds", "arcs", "tense", "passive"),
    [
        ("Ann left", "name iv", "left>Ann:1", "past", False),
        ("Ann has left", "name has pt", "has>Ann:1 has>left:2", "past", False),
        ("Ann is left", r"name VBZ=(S[dcl]\NP)/(S[pss]\NP) pss", "is>Ann:1 is>left:2", "present", True),
        ("Ann will leave", "name md b", "will>Ann:1 will>leave:2", "future", False),
        ("Ann may leave", "name md b", "may>Ann:1 may>leave:2", None, False),
    ],
)
def test_tense_and_voice(text, kinds, arcs, tense, passive):
    (row,) = facts(sketch(text, kinds, arcs))
    assert (row["tense"], row["passive"]) == (tense, passive)


@cases(r"""
    Ann left between May and June.
    name iv prep name and name
    left>Ann:1 between>left:2 between>May+June:3
    Ann|leave| prepositions=<between May and June>

    It was tested by heating water.
    np was pss IN=((S\NP)\(S\NP))/(S[ng]\NP) VBG=(S[ng]\NP)/NP n
    was>It:1 was>tested:2 tested>It:1 by>tested:2 by>heating:3 heating>It:1 heating>water:2
    |test|It prepositions=<by heating water>
    |heat|water
""")
def test_no_row_says_what_its_sentence_does_not(case):
    check(case)
