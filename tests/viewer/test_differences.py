import random

from graphparse.evaluation import evaluate
from graphparse.graph import Arc, Graph
from graphparse.viewer.differences import compared_figures


def statuses(gold, system):
    return sorted((*arrow[:4],) for figure in compared_figures(gold, system) for arrow in figure.arrows)


def test_the_marks_add_up_to_the_labelled_scores():
    chance = random.Random(1)

    def graph():
        arcs = [Arc(chance.randrange(4), chance.randrange(4), chance.choice("12")) for _ in range(9)]
        return Graph(list("abcd"), None, chance.choices(["N/N", "S/N"], k=4), arcs, [chance.randrange(4)])

    for _ in range(100):
        gold, system = [graph()], [graph()]
        (figure,), scores = compared_figures(gold, system), evaluate(gold, system)
        right, wrong = figure.count("plain"), figure.count("mislabelled")
        assert 100 * right / (right + wrong + figure.count("extra")) == scores.lp
        assert 100 * right / (right + wrong + figure.count("missing")) == scores.lr


def test_an_unlabelled_system_is_judged_on_its_pairs():
    gold = Graph(list("abc"), arcs=[Arc(0, 1, "x"), Arc(0, 1, "y"), Arc(0, 2, "x")])
    system = Graph(list("abc"), arcs=[Arc(0, 1), Arc(1, 2)])
    assert statuses([gold], [system]) == [(0, 1, "", "plain"), (0, 2, "x", "missing"), (1, 2, "", "extra")]


def test_a_system_with_other_tokens_is_drawn_over_the_gold_words():
    gold = Graph(["ex-boss", "ran", "far"], arcs=[Arc(1, 0), Arc(2, 1)])
    system = Graph(["ex-", "boss", "ran", "far"], arcs=[Arc(2, 1), Arc(3, 2)], text="ex-boss ran far")
    assert statuses([gold], [system]) == [(1, 0, "", "extra"), (1, 0, "", "missing"), (2, 1, "", "plain")]


def test_tops_are_errors_only_if_the_gold_file_has_any():
    bare, topped = Graph(["Go"]), Graph(["Go"], tops=[0])
    assert statuses([bare, bare], [topped, topped]) == []
    figures = compared_figures([bare, topped], [topped, topped])
    assert [figure.count("extra") for figure in figures] == [1, 0]
