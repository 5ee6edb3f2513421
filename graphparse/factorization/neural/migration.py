"""Networks of model format 1, which labelled a graph after they had decoded it."""

from typing import Any

import numpy as np

from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.shape import IMPOSSIBLE, Shape, frame_sizes

FRAME_WIDTH = 16
FRAMES = 0.05  # their weight: a network that never learnt arcs and labels together is to keep its arcs
# What a network did where it stored no such field.
UNSTATED: dict[str, Any] = {"grammar": None, "floor": -7.0, "best": 4, "framing": IMPOSSIBLE, "usual": []}


def from_format_1(model: dict[str, Any]) -> dict[str, Any]:
    """Give the stored fields frames that have learnt nothing, and so trust each choice's own odds."""
    inventory = {"long_range": []} | model["inventory"]
    slot_rows = int(Inventory(**inventory).slot_table.first[-1])
    shape = model["shape"] | {"frame_width": FRAME_WIDTH, "slot_rows": slot_rows, "grandchildren": False}
    sizes = {f"tables.{name}": size for name, size in frame_sizes(Shape(**shape)).items()}
    sizes["ends.0.weight"] = 5 * FRAME_WIDTH, model["weights"]["root"].shape[-1]
    sizes["ends.0.bias"] = (5 * FRAME_WIDTH,)
    weights = model["weights"] | {
        f"frames.{name}": np.zeros(size, np.float16) for name, size in sizes.items()
    }
    balance = model.get("balance", {}) | {"frames": FRAMES, "tree": 1.0, "joint_odds": 1.0}
    calibration = model.get("calibration")
    if calibration:  # the newest kind of evidence comes last, before the bias
        calibration = {"weights": np.insert(calibration["weights"], -1, 0)}
    changed = {"inventory": inventory, "shape": shape, "weights": weights, "balance": balance}
    return UNSTATED | model | changed | {"calibration": calibration}
