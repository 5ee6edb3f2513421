"""The results as CSV, with one unrounded figure a cell."""

import csv
import io
from collections.abc import Sequence

from graphparse.ablation.report.tables import Row, dev_rows

NAMES = ("syntax", "factors", "training", "set", "supertags", "order")


def scores(results: Row) -> str:
    return _csv([_flatten(row) for row in dev_rows(results) + results["test_rows"] + results["feature_rows"]])


def curves(results: Row) -> str:
    return _csv(
        [
            {**{name: row[name] for name in NAMES}, "iteration": iteration, "certified": share}
            for row in dev_rows(results) + results["test_rows"]
            if len(row["weights"]) > 1
            for iteration, share in enumerate(row["certified_by_iteration"], 1)
        ]
    )


def _flatten(row: Row) -> Row:
    flat = {key: value for key, value in row.items() if not isinstance(value, dict | list)}
    for key, test in row["differences"].items():
        flat[f"{key}_low"], flat[f"{key}_high"] = row["intervals"][key]
        flat[f"{key}_difference"], flat[f"{key}_p_value"] = test["difference"], test["p_value"]
    return flat | {f"weight_{factor}": weight for factor, weight in row["weights"].items()}


def _csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list({key: None for row in rows for key in row}), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
