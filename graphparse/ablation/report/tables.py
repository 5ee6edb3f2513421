"""The report's tables as cells of text, for any renderer."""

from collections.abc import Callable, Sequence
from itertools import groupby, product
from operator import itemgetter
from typing import Any, NamedTuple

from graphparse.ablation.plan import FULL
from graphparse.ablation.report import paper

Row = dict[str, Any]
ITERATIONS = (1, 5, 10, 20, 50, 100, 200)
AXES = ("supertags", "order", "syntax")
TREE_PARSERS = {"graph": "Graph-based tree parser (UAS)", "transition": "Transition-based tree parser (UAS)"}


class Table(NamedTuple):
    title: str
    note: str
    header: list[str]
    blocks: list[list[list[str]]]  # rows, in groups with a rule between
    names: int  # how many columns hold names, and not figures


def all_tables(results: Row) -> dict[str, Table]:
    """Those that have rows, by a name that serves as an anchor."""
    tables = {
        "stages": _stages(results),
        "dev": dev_table(results),
        "test": _test_table(results),
        "features": feature_table(results),
        "comparisons": _comparisons(results),
        "certified": _certified(results),
        "weights": _weights(results),
        "corpora": _corpora(results),
    }
    return {name: table for name, table in tables.items() if table.blocks}


def dev_rows(results: Row) -> list[Row]:
    return results["rows"] + results["extra_rows"]


def factors_name(row: Row) -> str:
    return row["factors"].upper().replace(",", "+") + " (joint)" * (row["training"] == "joint")


def axes_of(rows: Sequence[Row]) -> list[str]:
    """Syntax, and the other axes of the grid along which the rows differ."""
    return [axis for axis in AXES if axis == "syntax" or len({row[axis] for row in rows}) > 1]


def place_of(row: Row, axes: Sequence[str]) -> list[str]:
    return [("yes" if row[axis] else "no") if axis == "supertags" else str(row[axis]) for axis in axes]


def dev_table(results: Row) -> Table:
    def published(key: str) -> Callable[[Row], str]:
        column = paper.MEASURES.index(key)
        return lambda row: _number(
            paper.TABLE_2[row["syntax"], row["factors"]][column] if row["training"] == "separate" else None
        )

    rows = dev_rows(results)
    return _by_system(
        "Table 2: parsing accuracy on dev",
        "Tags are predicted. The factors are trained separately, except in a row marked joint. The "
        "difference in UF and its paired-bootstrap p-value are against PC+AC+TA in the same block. The "
        "paper's figures are for CCGbank, at order 2 with no supertags: compare only their pattern.",
        rows,
        _score_columns(rows) | {f"Paper {key}": published(key) for key in ("UF", "UEM")},
    )


def _test_table(results: Row) -> Table:
    rows = results["test_rows"]
    note = "The full models of Table 2, with the same weights."
    return _by_system("Table 3: parsing accuracy on test", note, rows, _score_columns(rows))


def feature_table(results: Row) -> Table:
    rows = results["feature_rows"]
    full = [row for row in results["rows"] if row["factors"] == FULL][:1]
    columns = _score_columns(rows)
    cells = [[row["left_out"] or "nothing", *(cell(row) for cell in columns.values())] for row in full + rows]
    note = "The first PC+AC+TA model of Table 2, trained again without each group of the factors' templates."
    return Table("Groups of features", note, ["Left out", *columns], [cells] if rows else [], 1)


def _score_columns(rows: Sequence[Row]) -> dict[str, Callable[[Row], str]]:
    def unless_full(cell: Callable[[Row], str]) -> Callable[[Row], str]:
        full = FULL, "separate", None
        return lambda row: "-" if (row["factors"], row["training"], row["left_out"]) == full else cell(row)

    return {
        **{key: _figure(key) for key in ("UP", "UR", "UF")},
        **({"SD over seeds": _figure("UF_sd")} if any(row["seeds"] > 1 for row in rows) else {}),
        "95% interval": lambda row: "{:.2f} to {:.2f}".format(*row["intervals"]["UF"]),
        "Difference": unless_full(lambda row: f"{row['differences']['UF']['difference']:+.2f}"),
        "p": unless_full(lambda row: _p_value(row["p_value"])),
        **{key: _figure(key) for key in ("UEM", "LF") if any(key in row for row in rows)},
    }


def _stages(results: Row) -> Table:
    def first(rows: Sequence[Row], key: str, **wanted: Any) -> float | None:
        return next((row[key] for row in rows if wanted.items() <= row.items()), None)

    sets = [rows for rows in (results["rows"], results["test_rows"]) if rows]
    lines = {
        "Part-of-speech tagger": [rows[0].get("tag_accuracy") for rows in sets],
        "Supertagger": [first(rows, "supertag_accuracy", supertags=True) for rows in sets],
    }
    for (syntax, name), supertags in product(TREE_PARSERS.items(), (True, False)):
        title = name + ", with no supertags" * (not supertags and "supertags" in axes_of(sets[0]))
        if any(line := [first(rows, "UAS", syntax=syntax, supertags=supertags) for rows in sets]):
            lines[title] = line
    cells = [[name, *map(_number, line)] for name, line in lines.items() if set(line) != {None}]
    return Table(
        "Table 1: accuracy of the taggers and tree parsers",
        "Every word counts, punctuation too. Trees are scored against the corpus's own, or where it has "
        "none, against its converted graphs.",
        ["Stage", *(rows[0]["set"].title() for rows in sets)],
        [cells] if cells else [],
        1,
    )


def _comparisons(results: Row) -> Table:
    axes = axes_of(results["rows"])

    def name(system: Row) -> str:
        marks = {
            "supertags": "no " * (not system["supertags"]) + "supertags",
            "order": f"order {system['order']}",
        }
        return ", ".join([factors_name(system), system["syntax"], *(marks[axis] for axis in axes[:-1])])

    def cells(row: Row) -> list[str]:
        names = [name(row[side]) for side in ("system", "against")]
        tests = [row["differences"][key] for key in ("UF", "UEM")]
        figures = [(f"{test['difference']:+.2f}", _p_value(test["p_value"])) for test in tests]
        return [row["set"], *names, *figures[0], *figures[1]]

    return Table(
        "What joining PC with AC adds, and what each axis adds",
        "Paired-bootstrap tests, two-sided and not corrected for their number.",
        ["Set", "System", "Against", "UF difference", "p", "UEM difference", "p"],
        [list(map(cells, block)) for _, block in groupby(results["comparisons"], itemgetter("set", "topic"))],
        3,
    )


def _certified(results: Row) -> Table:
    def within(count: int) -> Callable[[Row], str]:
        return lambda row: _number(row["certified_by_iteration"][count - 1])

    return _by_system(
        "Certified sentences and the recall of pruning, on dev",
        "The per cent of sentences proved optimal within so many iterations. A certificate covers only the "
        "arcs and tree edges that pruning leaves, so the arcs' recall and number stand beside it.",
        [row for row in dev_rows(results) if len(row["weights"]) > 1],
        {str(count): within(count) for count in ITERATIONS}
        | {"Pruning recall": _figure("pruning_recall"), "Arcs a word": _figure("candidates_per_word")},
    )


def _weights(results: Row) -> Table:
    def weight(factor: str) -> Callable[[Row], str]:
        return lambda row: _number(row["weights"].get(factor))

    return _by_system(
        "Factor weights",
        "Tuned for UF on held-out training data, which also picks the epoch. Dev and test choose nothing.",
        [
            row
            for row in results["seed_rows"]
            if row["set"] == "dev" and not row["left_out"] and len(row["weights"]) > 1
        ],
        ({"Seed": lambda row: str(row["seed"])} if results["settings"]["seeds"] > 1 else {})
        | {factor.upper(): weight(factor) for factor in FULL.split(",")}
        | {"Held-out UF": _figure("held_out_UF"), "With equal weights": _figure("held_out_UF_if_equal")},
    )


def _corpora(results: Row) -> Table:
    cells = [
        [
            role.replace("_", " "),
            f"{of['sentences']:,}",
            f"{of['words']:,}",
            _number(of["kept_by_conversion"]),
        ]
        for role, of in results["corpora"].items()
    ]
    return Table(
        "Corpora, and the arcs that conversion keeps",
        "The per cent of gold arcs that survive conversion to a projective tree. TA alone can find no "
        "greater share. The paper reports 92.74 for CCGbank.",
        ["Set", "Sentences", "Words", "Arcs kept"],
        [cells],
        1,
    )


def _by_system(title: str, note: str, rows: Sequence[Row], columns: dict[str, Callable[[Row], str]]) -> Table:
    def block_of(row: Row) -> object:
        return row["training"], row["set"] == "dev" and place_of(row, axes)

    axes = axes_of(rows)
    blocks = [
        [
            [*place_of(row, axes), factors_name(row), *(cell(row) for cell in columns.values())]
            for row in block
        ]
        for _, block in groupby(rows, block_of)
    ]
    return Table(title, note, [*map(str.title, axes), "Factors", *columns], blocks, len(axes) + 1)


def _figure(key: str) -> Callable[[Row], str]:
    return lambda row: _number(row.get(key))


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.2f}"


def _p_value(value: float) -> str:
    return "<0.001" if value < 0.001 else f"{value:.3f}"
