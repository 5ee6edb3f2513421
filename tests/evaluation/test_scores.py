import dataclasses
import gzip
import io
import random
import subprocess
import sys

import pytest

from graphparse.errors import GraphparseWarning, SettingsError
from graphparse.evaluation import evaluate
from graphparse.graph import Arc, Decoding, Graph
from graphparse.io.reading import read

WORDS = ["cats", "try", "to", "nap"]
GOLD = Graph(
    WORDS,
    tags=["NNS", "VBP", "TO", "VB"],
    categories=["N", "(S\\NP)/VP", "_", "S\\NP"],
    arcs=[Arc(1, 0, "1"), Arc(1, 2, "2"), Arc(2, 3, "2"), Arc(3, 0, "1", long_range=True)],
)
# One arc is right, one has the wrong slot and one the wrong category; two are not in the gold graph.
SYSTEM = Graph(
    WORDS,
    tags=["NNS", "VBP", "TO", "NN"],
    categories=["N", "(S\\NP)/VP", "_", "N"],
    arcs=[Arc(1, 0, "1"), Arc(1, 2, "1"), Arc(3, 0, "1"), Arc(3, 2, "1"), Arc(0, 1, "1")],
    decoding=Decoding(True, 1, 0.0, 0.0),
)


def test_scores_worked_by_hand():
    assert evaluate(iter([GOLD, GOLD]), iter([SYSTEM, GOLD])).as_dict() == pytest.approx(
        {"sentences": 2, "UP": 700 / 9, "UR": 700 / 8, "UF": 1400 / 17, "UEM": 50}
        | {"LP": 500 / 9, "LR": 500 / 8, "LF": 1000 / 17, "LEM": 50}
        | {"tag_accuracy": 700 / 8, "category_accuracy": 500 / 6, "certified": 50}
    )


def test_a_pair_counts_once_and_a_top_is_an_arc():
    gold = Graph(WORDS, arcs=[Arc(1, 0, "a"), Arc(1, 0, "b")], tops=[1])
    scores = evaluate([gold], [Graph(WORDS, arcs=[Arc(1, 0, "a"), Arc(1, 0, "a")], tops=[1, 3])])
    assert (scores.up, scores.ur, scores.lp, scores.lr) == pytest.approx((200 / 3, 100, 200 / 3, 200 / 3))


def test_scores_with_no_ground_are_absent():
    bare = Graph(WORDS, arcs=[Arc(1, 0)])
    assert set(evaluate([GOLD], [bare]).as_dict()) == {"sentences", "UP", "UR", "UF", "UEM"}
    assert evaluate([bare], [GOLD]).lf is None
    assert evaluate([GOLD], [Graph(WORDS)]).lf == 0
    assert evaluate([], []).sentences == 0
    with pytest.warns(GraphparseWarning, match="no categories"):
        assert evaluate([GOLD], [dataclasses.replace(GOLD, categories=None)]).lf is None


def test_words_and_tags_are_compared_in_their_shared_forms():
    gold, system = Graph(["-LRB-", "''"], ["-LRB-", "''"]), Graph(["(", "”"], ["LRB", "LQU"])
    assert evaluate([gold], [system]).tag_accuracy == 100


def test_breakdowns_worked_by_hand():
    tables = evaluate([GOLD], [SYSTEM], breakdowns="all").breakdowns
    rows = {
        (name, row["class"]): (row["gold"], row["system"], row["UR"], row["LP"], row["LR"])
        for name, table in tables.items()
        for row in table
    }
    assert rows["label", "(S\\NP)/VP 1"] == (1, 2, 100, 50, 100)
    assert rows["label", "(S\\NP)/VP 2"] == (1, 0, 100, None, 0)
    assert rows["arc-length", "3-5"] == (1, 1, 100, 0, 0)
    assert rows["sentence-length", "1-10"] == (4, 5, 75, 20, 25)
    assert rows["long-range", "long-range"] == (1, 0, 100, None, 0)
    assert rows["predicates", "several"] == (2, 4, 100, 25, 50)
    with pytest.raises(SettingsError, match="arc-length"):
        evaluate([GOLD], [SYSTEM], breakdowns="colour")


def test_scoring_does_not_import_numba():
    code = "import sys, graphparse.evaluation; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def perturb(conllu, seed):
    """Drop, relabel or move about one enhanced edge in four, leaving each sentence at least one."""
    generator, lines = random.Random(seed), []
    for line in conllu.splitlines():
        cells = line.split("\t")
        if cells[0].isdigit():
            edges = []
            for edge in cells[8].split("|"):
                head, label = edge.split(":", 1)
                moved = f"{generator.randint(1, int(cells[0]))}:{label}"
                changes = [[moved], [edge, moved]] + ([[], [f"{edge}:x"]] if head != "0" else [])
                edges += generator.choice(changes + [[edge]] * 12)
            cells[8] = "|".join(sorted(set(edges))) or "_"
        lines.append("\t".join(cells))
    return "\n".join(lines) + "\n"


def both_scorers(gold, system, folder):
    udeval = pytest.importorskip("udtools.udeval")
    paths = [folder / "gold.conllu", folder / "system.conllu"]
    for path, text in zip(paths, (gold, system), strict=True):
        path.write_text(text, encoding="utf-8")
    official = udeval.evaluate(*(udeval.load_conllu(io.StringIO(t), "", {}) for t in (gold, system)))["ELAS"]
    ours = evaluate(*map(read, paths)).totals
    return (
        (ours.gold_dependencies, ours.system_dependencies, ours.right_dependencies),
        (official.gold_total, official.system_total, official.correct),
    )


def conllu(*rows):
    return "".join("{}\t{}\t_\t_\t_\t_\t{}\t{}\t{}\t_\n".format(*row.split()) for row in rows) + "\n"


def test_labelled_counts_equal_the_official_elas(tmp_path):
    gold = 30 * conllu(
        "1 Ann 2 nsubj 2:nsubj|2:obl:by",
        "2 sang 0 root 0:root",
        "3 Bo 2 conj 3.1:nsubj",
        "3.1 sang _ _ 2:conj",
        "4 too 3 orphan 1:dep|3.1:advmod",
    )
    ours, official = both_scorers(gold, perturb(gold, 0), tmp_path)
    assert ours == official and 0 < ours[2] < ours[0]


@pytest.mark.parametrize("seed", range(2))
def test_labelled_counts_equal_the_official_elas_on_ewt(corpora, tmp_path, seed):
    gold = gzip.decompress((corpora / "ud/ewt/dev.conllu.gz").read_bytes()).decode()
    ours, official = both_scorers(gold, perturb(gold, seed), tmp_path)
    assert ours == official and 0 < ours[2] < ours[0]


@pytest.mark.filterwarnings("ignore::graphparse.errors.GraphparseWarning")
@pytest.mark.parametrize(
    ("first", "second", "ours", "official"),
    [
        ("2:nsubj|2:nsubj", "0:root", (2, 2, 2), (2, 3, 3)),
        ("2:nsubj", "0:dep", (2, 2, 2), (2, 2, 1)),
        ("_", "_", (2, 2, 2), (2, 0, 0)),
    ],
)
def test_the_documented_differences_from_elas(tmp_path, first, second, ours, official):
    gold = conllu("1 Ann 2 nsubj 2:nsubj", "2 sang 0 root 0:root")
    system = conllu(f"1 Ann 2 nsubj {first}", f"2 sang 0 root {second}")
    assert both_scorers(gold, system, tmp_path) == (ours, official)


def test_tops_count_only_against_a_corpus_that_marks_some():
    plain, topped = (Graph(["owls", "hunt"], arcs=[Arc(1, 0, "1")], tops=tops) for tops in ([], [1]))
    scores = evaluate([plain, plain], [topped, topped], breakdowns="label")
    assert (scores.uf, scores.lem, len(scores.breakdowns["label"])) == (100, 100, 1)
    for gold in ([plain, topped], [topped, plain]):
        scores = evaluate(gold, [topped, topped])
        assert (scores.up, scores.ur, scores.uem) == (75, 100, 50)
