import numpy as np
import pytest

from graphparse.factorization.compact.products import LARGEST, UNIT, Layer


@pytest.mark.parametrize(
    ("rows", "inputs", "outputs"), [(1, 16, 3), (7, 96, 119), (262, 256, 64), (0, 32, 70)]
)
def test_a_layer_equals_the_float_product_to_within_rounding(rows, inputs, outputs):
    random = np.random.default_rng(rows)
    weight, bias = random.normal(size=(outputs, inputs)), random.normal(size=outputs)
    given = random.integers(-UNIT, UNIT, (rows, inputs)).astype(np.int16)
    found = Layer.of(weight, bias)(given)
    assert found[:, :outputs] == pytest.approx(given / UNIT @ weight.T + bias, abs=0.2)
    assert not found[:, outputs:].any()


def test_a_row_has_the_same_bits_in_any_company():
    random = np.random.default_rng(0)
    layer, given = (
        Layer.of(random.normal(size=(70, 64))),
        random.integers(-9999, 9999, (11, 64)).astype(np.int16),
    )
    assert np.array_equal(layer(given), np.vstack([layer(given[row : row + 1]) for row in range(11)]))


@pytest.mark.parametrize("inputs", [16, 256, 1024])
def test_the_largest_inputs_do_not_overflow(inputs):
    found = Layer.of(np.array([[1.0], [-1.0]]).repeat(inputs, 1))(np.full((1, inputs), LARGEST, np.int16))
    assert found[0, :2] == pytest.approx(np.array([1, -1]) * inputs * LARGEST / UNIT)
