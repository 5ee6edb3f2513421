import csv
import json
import re
import shutil
import sys
from dataclasses import replace
from operator import eq
from statistics import mean, stdev

import pytest

import graphparse
from graphparse import ablate
from graphparse.ablation.plan import hold_out
from graphparse.ablation.scored_set import ScoredSet
from graphparse.ablation.stages import measure_stages
from graphparse.cli import main
from graphparse.errors import GraphparseWarning
from graphparse.graph import Arc, Graph
from graphparse.models.selection import unparsed
from graphparse.settings import FACTORS, MAX_WORDS

pytestmark = pytest.mark.filterwarnings("ignore:.*also in the training corpus")


@pytest.fixture(scope="module")
def corpora(bank):
    overlong = Graph(["owls", "see", "nets"] * (MAX_WORDS // 3 + 2), arcs=[Arc(253, 252), Arc(253, 254)])
    dev = [*bank(15, 1), Graph([]), overlong, *bank(15, 2)]
    dev = [
        replace(graph, tree=[(-1 if word == 1 else 1) for word in range(len(graph.words))]) for graph in dev
    ]
    return {"train": bank(60, 0), "dev": dev, "test": bank(10, 3)}


@pytest.fixture(scope="module")
def folder(corpora, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ablation")
    for role, graphs in corpora.items():
        graphparse.write(graphs, folder / f"{role}.jsonl")
    train, dev, test = (str(folder / f"{role}.jsonl") for role in corpora)
    assert main(["ablate", train, dev, "--test", test, "-o", str(folder), "--epochs=1", "--jobs=1"]) == 0
    return folder


@pytest.fixture(scope="module")
def results(folder):
    return json.loads((folder / "results.json").read_text())


@pytest.fixture
def without_plots(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.warns(GraphparseWarning, match=r'no plots.*pip install "\.\[plot\]"'):
        yield


def weighted_parser(folder, row):
    parser = graphparse.load(folder / row["model"])
    factors = replace(parser._system.factors, weights=tuple(row["weights"].get(name, 1) for name in FACTORS))
    return replace(parser, _system=replace(parser._system, factors=factors))


def test_there_is_a_row_for_everything(results):
    assert len({(row["syntax"], row["factors"]) for row in results["rows"]}) == len(results["rows"]) == 21
    assert [(row["syntax"], row["training"]) for row in results["extra_rows"]] == [("none", "joint")]
    assert [row["syntax"] for row in results["test_rows"]] == ["none", "graph", "transition", "none"]
    assert len({row["UF"] for row in results["rows"]}) > 3


def test_each_row_is_what_a_parser_with_its_weights_gives_from_words_alone(corpora, folder, results):
    for row in results["rows"] + results["extra_rows"] + results["test_rows"]:
        gold = corpora[row["set"]]
        parser = weighted_parser(folder, row)
        found = list(parser.parse_many([graph.words for graph in gold], factors=row["factors"]))
        assert graphparse.evaluate(gold, found).as_dict().items() <= row.items()
        assert row["UR"] <= row["pruning_recall"]
        assert row["certified_by_iteration"][-1] == row["certified"]


def test_weights_are_tuned_on_held_out_training_data_and_saved(corpora, folder, results):
    held_out = hold_out(corpora["train"]).dev
    for row in results["rows"]:
        found = weighted_parser(folder, row).parse_many(held_out, factors=row["factors"])
        assert graphparse.evaluate(held_out, found).uf == row["held_out_UF"] >= row["held_out_UF_if_equal"]
        if len(row["weights"]) == 3:
            assert graphparse.load(folder / row["model"])._system.factors.weights == (
                *row["weights"].values(),
            )


def test_intervals_and_tests_are_those_of_evaluate(folder, results, capsys):
    row, full = results["rows"][9], results["rows"][13]
    files = [str(folder / name) for name in ("dev.jsonl", row["output"], full["output"])]
    assert main(["evaluate", *files[:2], "--against", files[2], "--json"]) == 0
    expected = json.loads(capsys.readouterr().out)
    assert (row["intervals"], row["differences"]) == (expected["intervals"], expected["differences"])
    assert row["p_value"] == expected["differences"]["UF"]["p_value"] < 1


def test_the_stages_agree_with_a_count_by_sentence(corpora, folder, results):
    row = results["test_rows"][1]
    model, gold = graphparse.load(folder / row["model"])._system, corpora["test"]
    kept = supertags = 0
    for graph in gold:
        words = model.table([Graph(graph.words)])
        candidates = model.factors.pruner.prune(words)
        kept += len(
            {arc[:2] for arc in graph.arcs} & {*zip(*(ends - 1 for ends in candidates[:2]), strict=True)}
        )
        found = [model.supertagger.supertags[best] for best in words["supertag"][words.nodes]]
        supertags += sum(map(eq, found, graph.categories))
    assert row["pruning_recall"] == pytest.approx(100 * kept / sum(len(graph.arcs) for graph in gold))
    assert row["supertag_accuracy"] == pytest.approx(
        100 * supertags / sum(len(graph.words) for graph in gold)
    )


def test_attachment_is_scored_against_the_corpus_trees(corpora, folder, results):
    model, gold = graphparse.load(folder / results["rows"][-1]["model"])._system, unparsed(corpora["test"])
    for graph in gold:
        graph.tree = (model.trees.heads(model.table([Graph(graph.words)]))[1:] - 1).tolist()
    gold[-1].tree[0] = 2 if gold[-1].tree[0] != 2 else 1
    words = sum(len(graph.words) for graph in gold)
    assert measure_stages(ScoredSet(model, gold))["UAS"] == pytest.approx(100 * (words - 1) / words)


def test_every_report_has_every_row(folder, results):
    with (folder / "results.csv").open() as stream:
        lines = list(csv.DictReader(stream))
    rows = results["rows"] + results["extra_rows"] + results["test_rows"]
    page, latex = ((folder / name).read_text() for name in ("index.html", "results.tex"))
    for row, line in zip(rows, lines, strict=True):
        assert (line["factors"], float(line["UF"])) == (row["factors"], row["UF"])
        cells = [f"{row[key]:.2f}" for key in ("UP", "UR", "UF")]
        assert "</td><td>".join(cells) in page and " & ".join(cells) in latex
    assert not re.search(r'(src|href)="(?!data:)', page)
    assert not re.search(r"\d%|[^$]<", latex)


def test_the_page_holds_the_plots(folder):
    pytest.importorskip("matplotlib")
    assert (folder / "index.html").read_text().count("data:image/svg+xml") == 2
    assert (folder / "certified.pdf").read_bytes().startswith(b"%PDF")


def test_a_second_run_does_only_what_is_missing(corpora, folder, results, tmp_path, without_plots):
    copy = shutil.copytree(folder, tmp_path / "copy")
    lost = {copy / results["rows"][3]["output"], copy / results["extra_rows"][0]["model"]}
    for path in lost:
        path.unlink()
    before = {path: path.stat().st_mtime_ns for path in copy.glob("runs/**/*.*")}
    train, dev, test = (folder / f"{role}.jsonl" for role in corpora)
    again = ablate(str(train), graphparse.read(dev), copy, test=[test], syntax="none", epochs=1, jobs=2)
    after = {path: path.stat().st_mtime_ns for path in copy.glob("runs/**/*.*")}
    assert {path for path in after if after[path] != before.get(path) and path.name != "stages.json"} == lost
    assert all(path.read_bytes() == (folder / path.relative_to(copy)).read_bytes() for path in lost)
    assert json.loads((copy / "results.json").read_text())["rows"] == again.rows == results["rows"][:7]
    assert not list(copy.glob("*.svg")) and "<img" not in (copy / "index.html").read_text()


@pytest.mark.filterwarnings("ignore:there are too few sentences")
@pytest.mark.parametrize("count", [1, 12])
def test_a_tiny_bank_with_no_tags_or_labels(bank, count, tmp_path, without_plots):
    graphs = [Graph(g.words, arcs=[Arc(*arc[:2]) for arc in g.arcs], tops=[1]) for g in bank(count, 0)]
    full = ablate(graphs, graphs, tmp_path, syntax="graph,transition", epochs=5, order=3).rows[-1]
    assert full["UF"] > 70 and full["UAS"] > 70 and full["supertag_accuracy"] is None
    assert "LF" not in full and "tag_accuracy" not in full


FEATURES = """
[arcs: words]
p.word a.word side, p.supertag a.tag distance
[arcs: paths]
path
[arcs: useless]
side
[windows]
h.tag x.tag y.tag sides
[pruner]
p.tag a.tag distance
"""


@pytest.fixture(scope="module")
def grid(bank, tmp_path_factory):
    """Two seeds over supertags and order, and each group left out."""
    folder = tmp_path_factory.mktemp("grid")
    graphparse.write(bank(40, 0), folder / "train.jsonl")
    graphparse.write(bank(30, 1), folder / "dev.jsonl")
    (folder / "features.txt").write_text(FEATURES)
    options = "--syntax none --supertags --no-supertags --order 2,1 --seeds 2 --seed 3 --leave-out --no-joint"
    paths = [
        f"{folder}/train.jsonl",
        f"{folder}/dev.jsonl",
        f"-o{folder}",
        f"--features={folder}/features.txt",
    ]
    assert main(["ablate", *paths, "--epochs=1", "--jobs=1", *options.split()]) == 0
    return folder, json.loads((folder / "results.json").read_text())


def test_the_grid_has_each_point_and_a_model_with_its_settings(grid):
    folder, results = grid
    points = [(row["supertags"], row["order"]) for row in results["rows"]]
    assert points == [(supertags, order) for supertags in (True, False) for order in (2, 1) for _ in range(7)]
    assert not results["extra_rows"]
    for row in results["seed_rows"]:
        parser = graphparse.load(folder / row["model"])
        assert (bool(parser._system.supertagger), parser._system.order) == (row["supertags"], row["order"])
        assert parser._card["settings"]["seed"] == row["seed"]
    assert {row["topic"] for row in results["comparisons"]} == {"factors", "order", "supertags"}
    page = (folder / "index.html").read_text()
    assert all(f">{heading}</th>" in page for heading in ("Supertags", "Order", "SD over seeds", "Left out"))


def test_a_row_is_the_mean_of_its_seeds_and_has_their_spread(grid):
    folder, results = grid
    rows = results["rows"] + results["feature_rows"]
    for row in rows:
        point = {key: row[key] for key in ("supertags", "order", "factors", "left_out")}
        repeats = [each for each in results["seed_rows"] if point.items() <= each.items()]
        assert [each["seed"] for each in repeats] == [3, 4]
        found = [graphparse.evaluate(folder / "dev.jsonl", folder / each["output"]).uf for each in repeats]
        assert (row["UF"], row["UF_sd"]) == pytest.approx((mean(found), stdev(found)))
        assert row["intervals"]["UF"][0] < row["UF"] < row["intervals"]["UF"][1]
    assert any(row["UF_sd"] > 0 for row in rows)


def test_each_group_in_use_is_left_out_in_turn(grid):
    folder, results = grid
    rows = {row["left_out"]: row for row in results["feature_rows"]}
    assert list(rows) == ["words", "useless", "windows"]
    scorers = {
        name: graphparse.load(folder / row["model"])._system.factors.scorer for name, row in rows.items()
    }
    assert scorers["words"].arcs.templates == ("side",) and scorers["words"].pc
    assert "side" not in scorers["useless"].arcs.templates and scorers["windows"].pc is None
    expected = rows["words"]["UF"] - results["rows"][6]["UF"]
    assert rows["words"]["differences"]["UF"]["difference"] == pytest.approx(expected, abs=0.05)


def test_pandas_takes_the_rows(grid):
    frame = pytest.importorskip("pandas").DataFrame(grid[1]["rows"])
    assert frame.pivot(index="factors", columns=["supertags", "order"], values="UF").shape == (7, 4)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"syntaxes": []}, "unknown option"),
        ({"order": []}, "at least one"),
        ({"supertags": "no"}, "True or False"),
    ],
)
def test_a_wrong_call_writes_nothing(bank, tmp_path, settings, message):
    with pytest.raises(graphparse.SettingsError, match=message):
        ablate(bank(20, 0), bank(5, 1), tmp_path, **settings)
    assert not list(tmp_path.iterdir())
