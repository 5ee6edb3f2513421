import copy
import gc
import pickle
import random

import pytest

from graphparse.ccg import category as module
from graphparse.ccg.category import arity, atom, bare, functor, is_modifier, parse, unify
from graphparse.errors import InputError


def random_category(generator, depth=4):
    if depth == 0 or generator.random() < 0.3:
        return atom(generator.choice(["S", "NP", "N", ","]), generator.choice([None, None, "dcl", "b"]))
    result, argument = (random_category(generator, depth - 1) for _ in range(2))
    return functor(result, generator.choice("/\\"), argument)


@pytest.mark.parametrize(
    ("text", "canonical", "slots"),
    [
        (r"((S[b]\NP)/NP)/", r"(S[b]\NP)/NP", 2),
        ("NP[conj]", "NP[conj]", 0),
        ("S[dcl][conj]", "S[dcl][conj]", 0),
        (r"S[dcl]\NP[conj]", r"S[dcl]\NP[conj]", 1),
        (r"(S\NP)\(S\NP)[conj]", r"(S\NP)\(S\NP)[conj]", 2),
        ("((S/NP))", "S/NP", 1),
        (r"S\NP/NP", r"(S\NP)/NP", 2),
        ("NPNP", "NPNP", 0),
        ("(" * 2000 + "N" + ")" * 2000, "N", 0),
    ],
    ids=lambda value: str(value)[:20],
)
def test_treebank_spellings(text, canonical, slots):
    assert (str(parse(text)), arity(text)) == (canonical, slots)


def test_conj_marks_the_whole_category():
    category = parse(r"S[dcl]\NP[conj]")
    assert category.conj and category.argument is parse("NP")


@pytest.mark.parametrize(
    "text",
    ["", "/", "(S", "S)", "S//NP", "S[", "S[]", "()", "S NP", "(S)(N)", "N/" * 100 + "N", "N" * 9000],
    ids=lambda text: text[:20],
)
def test_malformed_categories_are_refused_and_have_no_slots(text):
    with pytest.raises(InputError):
        parse(text)
    assert arity(text) == 0


def test_printing_pickling_and_copying_give_the_same_object():
    generator = random.Random(0)
    for _ in range(300):
        category = random_category(generator)
        assert parse(str(category)) is category
        assert pickle.loads(pickle.dumps(category)) is category
        assert copy.deepcopy(category) is category


def test_any_string_is_a_category_or_an_input_error():
    generator = random.Random(0)
    for _ in range(5000):
        text = "".join(generator.choices([*"SN()/\\[] ", "[conj]", "[b]", "conj"], k=generator.randrange(9)))
        try:
            category = parse(text)
        except InputError:
            assert arity(text) == 0
        else:
            assert parse(category.text) is category


def test_unused_categories_are_freed():
    atom("Unused")
    gc.collect()
    assert "Unused" not in module._interned


def test_unification():
    assert unify(parse("S[dcl]/NP"), parse("S/NP[nb]")) is parse("S[dcl]/NP[nb]")
    assert unify(parse("S[X]"), parse("S[q]")) is parse("S[q]")
    for other in ["S[b]/NP", r"S[dcl]\NP", "S[dcl]/N", "S[dcl]/NP[conj]"]:
        assert unify(parse("S[dcl]/NP"), parse(other)) is None
    assert bare(parse("S[dcl]/NP[conj]")) is parse("S/NP")


def test_verbs_are_not_modifiers():
    assert is_modifier(parse(r"(S[adj]\NP)/(S[adj]\NP)"))
    assert not is_modifier(parse(r"(S[b]\NP)/(S[b]\NP)"))
