import os
import platform
import re
import subprocess
import sys

import numba
import numpy as np
import pytest
from numba.core import codegen

from graphparse.factorization.compact.instructions import AVX2, AVX512, DOT_PRODUCT, PORTABLE
from graphparse.factorization.compact.products import (
    HEAVIEST,
    INPUT,
    LARGEST,
    METHOD,
    MOST_INPUTS,
    ZERO,
    Layer,
    Rounded,
    multiply,
)

IS_ARM = platform.machine().lower() in ("aarch64", "arm64")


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
    ("rows", "inputs", "outputs"), [(1, 16, 3), (7, 96, 119), (8, 96, 384), (262, 256, 64), (0, 32, 70)]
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


def as_processor(features):
    """The method that such a processor gets, once it has given the exact products."""
    script = (
        f"from {__name__} import *; "
        "assert np.array_equal(*drawn(7, 96, 128)) and np.array_equal(*worst_case()); print(METHOD.name)"
    )
    named = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    environment = os.environ | named | {"PYTHONPATH": os.pathsep.join(sys.path)}
    return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()


@pytest.mark.skipif(IS_ARM, reason="these are x86 processors")
@pytest.mark.parametrize(
    ("features", "method"), [("", PORTABLE), ("+avx2", AVX2), ("+avx2,+avx512f,+avx512bw", AVX512)]
)
def test_lesser_processors_give_the_same(features, method):
    if features and not set(features.split(",")) <= set(codegen.get_host_cpu_features().split(",")):
        pytest.skip(f"this processor has no {method.name}")
    assert as_processor(features) == method.name


@pytest.mark.skipif(not IS_ARM, reason="this is no Arm processor")
def test_arm_needs_no_name_and_ignores_the_features_of_x86():
    assert as_processor("+avx2") == METHOD.name


def inner_loops():
    """The instructions of each loop of `multiply` that holds no other."""
    layer, inputs = Layer.of(np.ones((64, 64))), Rounded.empty(1, 64)
    compiled = numba.njit(multiply.py_func)
    compiled(layer, inputs, 0, np.empty((1, 64), np.float32))
    assembly = compiled.inspect_asm(compiled.signatures[0])
    loops = re.findall(r"^(\.?LBB\w+):.*\n((?:\t.*\n)*?\t.*\1$)", assembly, re.MULTILINE)
    return [re.findall(r"^\t([a-z]\w*)", body, re.MULTILINE) for _, body in loops]


@pytest.mark.skipif(METHOD not in (AVX2, DOT_PRODUCT), reason="the count is for AVX2 and for Arm")
def test_the_inner_loop_takes_few_instructions_for_each_multiply_add():
    name, multiply_adds = ("sdot", 16) if IS_ARM else ("vpmaddubsw", 32)
    loop = max(inner_loops(), key=lambda loop: loop.count(name))
    assert len(loop) / (multiply_adds * loop.count(name)) <= 0.1


def test_the_largest_inputs_do_not_overflow():
    inputs = MOST_INPUTS // 16 * 16
    given = Rounded(np.full((1, inputs), ZERO + LARGEST, INPUT), np.ones(1, np.float32))
    found = Layer.of(np.array([[1.0], [-1.0]]).repeat(inputs, 1))(given)
    assert found[0, :2] == pytest.approx(np.array([1, -1]) * inputs * LARGEST, rel=0.04)
    with pytest.raises(ValueError, match="overflow"):
        Layer.of(np.ones((1, inputs + 16)))
