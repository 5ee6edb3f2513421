"""Linear models of format 1, the earliest of which lack some of the fields."""

from typing import Any

from graphparse.factorization.linear.features import Features, Template, read_features
from graphparse.settings import FACTORS


def from_format_1(model: dict[str, Any]) -> dict[str, Any]:
    """Fill in each missing field with what the model did without it."""
    labeller, trees = model["labeller"], model["trees"]
    labeller = labeller | {"inventory": {"long_range": []} | labeller["inventory"]}
    if trees and trees["graph_based"]:
        trees = trees | {"graph_based": {"factors": _factors(trees["graph_based"]["factors"])}}
    changed = {"factors": _factors(model["factors"]), "labeller": labeller, "trees": trees}
    return {"grammar": None} | model | changed


def _factors(factors: dict[str, Any]) -> dict[str, Any]:
    features = factors.get("features") or _features_file(factors)
    changed = {"features": features, "scorer": factors["scorer"] | {"grandchildren": None}}
    return {"loose_cost": 0.0, "tag_filter": None} | factors | changed


def _features_file(factors: dict[str, Any]) -> str:
    """The weights' templates, each in the group that it has among the defaults, or else in its part's."""
    models = factors["scorer"] | {"pruner": factors["pruner"] and factors["pruner"]["model"]}
    parts = {"windows" if kind in FACTORS else kind: each for kind, each in models.items() if each}
    groups = {(part, text): group for part, group, text in read_features(None).templates}
    templates = [
        Template(part, groups.get((part, text), part), text)
        for part, model in parts.items()
        for text in model["templates"]
    ]
    return Features(tuple(templates)).text()
