import os
import subprocess
import sys

import numpy as np
import pytest
from numba.core import codegen

from graphparse.factorization.compact.products import (
    HEAVIEST,
    INPUT,
    LARGEST,
    MOST_INPUTS,
    ZERO,
    Layer,
    Rounded,
)


def drawn(rows, inputs, outputs):
    """Weights that are whole numbers already, so that the exact product is known."""
    random = np.random.default_rng(rows)
    given = random.integers(-LARGEST, LARGEST + 1, (rows, inputs))
    weight = random.integers(-(HEAVIEST // 8), HEAVIEST // 8 + 1, (outputs, inputs))
    weight[:, :16] = 0
    weight[:, 0] = HEAVIEST
    scales, bias = (2.0 ** random.integers(-3, 3, count).astype(np.float32) for count in (rows, outputs))
    found = Layer.of(weight, bias)(Rounded((given + ZERO).astype(INPUT), scales))
    return found, given * scales[:, None] @ weight.T + bias


@pytest.mark.parametrize(
    ("rows", "inputs", "outputs"), [(1, 16, 3), (7, 96, 119), (262, 256, 64), (0, 32, 70)]
)
def test_a_layer_equals_the_exact_product(rows, inputs, outputs):
    found, expected = drawn(rows, inputs, outputs)
    assert np.array_equal(found[:, :outputs], expected)
    assert not found[:, outputs:].any()


def worst_case(inputs=64):
    """Inputs that drive each output's 16-bit sums as far as they go, with the exact product."""
    weight = np.random.default_rng(0).normal(size=(64, inputs)) + np.linspace(-3, 3, 64)[:, None]
    layer = Layer.of(weight)
    whole = np.rint(weight.astype(np.float32) / layer.terms[0, :, None])
    given = LARGEST * np.vstack([np.sign(whole), -np.sign(whole)])
    found = layer(Rounded((given + ZERO).astype(INPUT), np.ones(len(given), np.float32)))
    return found, (given @ whole.T).astype(np.float32) * layer.terms[0]


def test_no_inputs_overflow_the_short_sums():
    assert np.array_equal(*worst_case())


@pytest.mark.parametrize(
    ("needs", "features", "adder"),
    [
        ("", "", "_add_shorts"),
        ("avx2", "+avx2", "_add_bytes"),
        ("avx512bw", "+avx2,+avx512f,+avx512bw", "_add_bytes"),
    ],
)
def test_lesser_processors_give_the_same(needs, features, adder):
    if needs and f"+{needs}" not in codegen.get_host_cpu_features().split(","):
        pytest.skip(f"this processor has no {needs}")
    script = (
        f"from {__name__} import *; from graphparse.factorization.compact.products import add_run; "
        "print(np.array_equal(*drawn(7, 96, 128)), np.array_equal(*worst_case()), add_run.__name__)"
    )
    lesser = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    environment = os.environ | lesser | {"PYTHONPATH": os.pathsep.join(sys.path)}
    found = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert found == f"True True {adder}\n"


def test_the_largest_inputs_do_not_overflow():
    inputs = MOST_INPUTS // 16 * 16
    given = Rounded(np.full((1, inputs), ZERO + LARGEST, INPUT), np.ones(1, np.float32))
    found = Layer.of(np.array([[1.0], [-1.0]]).repeat(inputs, 1))(given)
    assert found[0, :2] == pytest.approx(np.array([1, -1]) * inputs * LARGEST, rel=0.04)
    with pytest.raises(ValueError, match="overflow"):
        Layer.of(np.ones((1, inputs + 16)))
