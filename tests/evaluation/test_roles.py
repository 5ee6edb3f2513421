import pytest

from graphparse import Arc, Graph, InputError, evaluate
from graphparse.evaluation import confidence_intervals, evaluate_roles, paired_bootstrap
from tests.trees import tree

pytestmark = pytest.mark.filterwarnings("ignore:.*no enhanced graph")

SOLD = (
    "Ann/NNP/sold/nsubj Lee/NNP/Ann/flat sold/VBD/0/root ice+/NN/cream/compound -+/HYPH/cream/punct "
    "cream/NN/sold/obj"
)
TAGS = {"sold": "VBD", "left": "VBD", "living": "VBG", "read": "VBD", "became": "VBD", "rains": "VBZ"}


def parse(text, *arcs):
    """A graph in CCG's slots with no text or spans. An arc is written "verb slot noun"."""
    words, parts = text.split(), [arc.split() for arc in arcs]
    verbs = {verb: r"(S[dcl]\NP)/NP" if slot == "2" else r"S[dcl]\NP" for verb, slot, _ in sorted(parts)}
    categories = [verbs.get(word, "N") for word in words]
    links = [Arc(words.index(verb), words.index(noun), slot) for verb, slot, noun in parts]
    return Graph(words, [TAGS.get(word, "NN") for word in words], categories, links)


def counts(gold, *system):
    """The gold, system and right subjects, then objects."""
    return tuple(evaluate_roles(gold, system).totals)


def test_schemes_may_differ_in_their_words_and_in_the_head_of_a_name():
    system = parse("Ann Lee sold ice-cream", "sold 1 Lee", "sold 2 ice-cream")
    assert counts(tree(SOLD), system) == (1, 1, 1, 1, 1, 1)
    system.categories[0], system.arcs = "N/N", [Arc(0, 1, "1"), *system.arcs]
    assert counts(system, tree(SOLD)) == (1, 1, 1, 1, 1, 1)


def test_scores_follow_from_the_counts():
    text = "Ann Lee sold ice-cream"
    system = [parse(text, "sold 1 Ann", "sold 2 Lee"), parse(text, "sold 1 Ann"), Graph([], id="failed")]
    gold = [tree(SOLD) for _ in system]
    gold[2].id = "failed"
    expected = {"role_P": 200 / 3, "role_R": 100 / 3, "role_F": 400 / 9, "subject_F": 80, "object_F": 0}
    assert evaluate_roles(gold, system).as_dict() == pytest.approx({"sentences": 3, "facts": 6} | expected)


def test_a_passive_has_the_roles_of_the_active():
    gold = tree(
        "Jam/NN/sold/nsubj:pass was/VBD/sold/aux:pass sold/VBN/0/root by/IN/Ann/case Ann/NNP/sold/obl:agent"
    )
    assert counts(gold, parse("Jam was sold by Ann", "sold 1 Ann", "sold 2 Jam")) == (1, 1, 1, 1, 1, 1)
    assert counts(gold, parse("Jam was sold by Ann", "sold 2 Ann", "sold 1 Jam")) == (1, 1, 0, 1, 1, 0)


@pytest.mark.parametrize(
    ("sketch", "arc"),
    [
        ("men/NNS/0/root living/VBG/men/acl here/RB/living/advmod", "living 1 men"),
        ("it/PRP/rains/expl rains/VBZ/0/root", "rains 1 it"),
        ("became/VBD/0/root judge/NN/became/xcomp", "became 2 judge"),
        ("read/VBN/books/amod books/NNS/0/root", "read 2 books"),
    ],
)
def test_what_a_treebank_leaves_open_is_not_counted(sketch, arc):
    gold = tree(sketch)
    assert counts(gold, parse(" ".join(gold.words), arc)) == (0,) * 6


@pytest.mark.parametrize("enhanced", [True, False])
def test_a_basic_tree_accepts_conjuncts_and_antecedents(enhanced):
    gold = tree(
        "men/NNS/0/root/sold/nsubj who/WP/sold/nsubj/men/ref sold/VBD/men/acl:relcl tea/NN/sold/obj "
        "and/CC/jam/cc jam/NN/tea/conj/sold/obj",
        enhanced=enhanced,
    )
    system = parse("men who sold tea and jam", "sold 1 men", "sold 2 tea", "sold 2 jam")
    assert counts(gold, system) == (1, 1, 1, 2, 2, 2)


def test_sentences_may_be_cut_differently():
    gold = [tree("Ann/NNP/left/nsubj left/VBD/0/root"), tree("Bo/NNP/read/nsubj read/VBD/0/root")]
    joined = parse("Ann left Bo read", "left 1 Ann", "read 1 Ann")
    assert evaluate_roles(gold, [joined]).counts.tolist() == [[1, 1, 1, 0, 0, 0], [1, 1, 0, 0, 0, 0]]
    with pytest.raises(InputError, match="has 'Bo' as word 1, but system sentence 1 has 'Cy'"):
        evaluate_roles(gold, [parse("Ann left Cy read")])


def test_a_cycle_in_a_name_is_harmless():
    gold = tree("a/NN/b/flat b/NN/a/flat/left/nsubj left/VBD/0/root")
    assert counts(gold, parse("a b left", "left 1 a")) == (1, 1, 1, 0, 0, 0)


def test_the_bootstrap_takes_role_scores():
    text, gold = "Ann Lee sold ice-cream", [tree(SOLD)] * 40
    right, half = parse(text, "sold 1 Ann", "sold 2 ice-cream"), parse(text, "sold 1 Ann", "sold 2 Ann")
    better, worse = evaluate_roles(gold, [right] * 40), evaluate_roles(gold, [right, half] * 20)
    low, high = confidence_intervals(worse)["role_F"]
    assert 65 < low < worse.role_f == 75 < high < 85
    tests = paired_bootstrap(better, worse)
    assert tests["object_F"].difference == 50
    assert tests["object_F"].p_value < 0.001 < tests["subject_F"].p_value
    with pytest.raises(InputError, match="both by their roles"):
        paired_bootstrap(better, evaluate(gold, gold))
