import os
import subprocess
import sys

import numpy as np
import pytest

from graphparse.factorization.compact.products import INPUT, LARGEST, MOST_INPUTS, ZERO, Layer, Rounded


def drawn(rows, inputs, outputs):
    """Weights that are whole numbers already, so that the exact product is known."""
    random = np.random.default_rng(rows)
    weight, given = (random.integers(-LARGEST, LARGEST + 1, (count, inputs)) for count in (outputs, rows))
    weight[:, 0] = LARGEST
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


def test_it_does_so_on_a_processor_with_no_special_instructions():
    script = f"from {__name__} import *; print(np.array_equal(*drawn(7, 96, 128)), INPUT.__name__)"
    plain = os.environ | {
        "NUMBA_CPU_NAME": "generic",
        "PYTHONPATH": os.pathsep.join(sys.path),
    }
    assert subprocess.check_output([sys.executable, "-c", script], env=plain, text=True) == "True int16\n"


def test_the_largest_inputs_do_not_overflow():
    inputs = MOST_INPUTS // 16 * 16
    given = Rounded(np.full((1, inputs), ZERO + LARGEST, INPUT), np.ones(1, np.float32))
    found = Layer.of(np.array([[1.0], [-1.0]]).repeat(inputs, 1))(given)
    assert found[0, :2] == pytest.approx(np.array([1, -1]) * inputs * LARGEST)
    with pytest.raises(ValueError, match="overflow"):
        Layer.of(np.ones((1, inputs + 16)))
