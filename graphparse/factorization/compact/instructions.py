"""The ways in which processors add up products of small integers. All give the same, exact sums.

A step is a pair of vectors with 32 bits to a lane: one row's inputs, the same in every lane, and the weights
of one output in each lane. A method's `add` emits the code that adds a run of steps to a vector of sums.
"""

import ctypes
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

from llvmlite import binding, ir
from numba.core import cgutils, codegen, config

from graphparse.factorization.compact.lanes import LANES, shuffle

Run = list[tuple[Any, Any]]

_AT_HWCAP, _HWCAP_ASIMDDP = 16, 1 << 20  # how Linux tells of Arm's dot products


class Method(NamedTuple):
    """An instruction, and the tile of outputs whose sums fit in its registers."""

    name: str
    add: Callable[[Any, Any, Run], Any]
    rows: int
    columns: int
    steps: int  # in a run
    depth: int = 4  # inputs to a lane
    is_signed: bool = False  # whether it takes inputs with a sign


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}"), arguments)


def _split(builder: Any, vector: Any, lanes: int) -> list[Any]:
    """Cut a vector into registers of so many lanes."""
    return [shuffle(builder, vector, [*range(first, first + lanes)]) for first in range(0, LANES, lanes)]


def _join(builder: Any, registers: list[Any]) -> Any:
    if len(registers) == 1:
        return registers[0]
    half = len(registers) // 2
    low, high = _join(builder, registers[:half]), _join(builder, registers[half:])
    count = 2 * low.type.count
    return builder.shuffle_vector(low, high, ir.VectorType(ir.IntType(32), count)([*range(count)]))


def _as_bytes(builder: Any, run: Run, lanes: int) -> list[Run]:
    """The run for each register of so many lanes."""
    octets = ir.VectorType(ir.IntType(8), 4 * lanes)

    def registers(vector: Any) -> list[Any]:
        return [builder.bitcast(register, octets) for register in _split(builder, vector, lanes)]

    steps = [zip(registers(inputs), registers(weights), strict=True) for inputs, weights in run]
    return [list(own) for own in zip(*steps, strict=True)]


def _add_with_vnni(builder: Any, sums: Any, run: Run) -> Any:
    for inputs, weights in run:
        sums = _call(builder, "x86.avx512.vpdpbusd.512", sums.type, sums, inputs, weights)
    return sums


def _add_pairs(lanes: int, multiply: str, widen: str, builder: Any, sums: Any, run: Run) -> Any:
    """`pmaddubsw` gives pairs in 16 bits, which are widened only once a run."""
    shorts, words = ir.VectorType(ir.IntType(16), 2 * lanes), ir.VectorType(ir.IntType(32), lanes)
    registers = []
    for steps in _as_bytes(builder, run, lanes):
        pairs = reduce(builder.add, [_call(builder, multiply, shorts, *step) for step in steps])
        registers.append(_call(builder, widen, words, pairs, shorts([1] * shorts.count)))
    return builder.add(sums, _join(builder, registers))


def _add_with_avx512(builder: Any, sums: Any, run: Run) -> Any:
    return _add_pairs(16, "x86.avx512.pmaddubs.w.512", "x86.avx512.pmaddw.d.512", builder, sums, run)


def _add_with_avx2(builder: Any, sums: Any, run: Run) -> Any:
    return _add_pairs(8, "x86.avx2.pmadd.ub.sw", "x86.avx2.pmadd.wd", builder, sums, run)


def _add_with_sdot(builder: Any, sums: Any, run: Run) -> Any:
    # Without this attribute, LLVM aborts where it does not know the processor. llvmlite's `add` refuses it.
    set.add(builder.function.attributes, '"target-features"="+neon,+dotprod"')
    registers = []
    for total, steps in zip(_split(builder, sums, 4), _as_bytes(builder, run, 4), strict=True):
        for inputs, weights in steps:
            total = _call(builder, "aarch64.neon.sdot.v4i32.v16i8", total.type, total, weights, inputs)
        registers.append(total)
    return _join(builder, registers)


def _add_shorts(builder: Any, sums: Any, run: Run) -> Any:
    """Portable code, which LLVM turns into `pmaddwd` or its like."""
    narrow, wide = (ir.VectorType(ir.IntType(bits), 2 * LANES) for bits in (16, 32))
    for step in run:
        products = builder.mul(*(builder.sext(builder.bitcast(each, narrow), wide) for each in step))
        halves = (shuffle(builder, products, [*range(odd, 2 * LANES, 2)]) for odd in (0, 1))
        sums = builder.add(sums, builder.add(*halves))
    return sums


VNNI = Method("AVX-512 VNNI", _add_with_vnni, rows=4, columns=64, steps=1)
AVX512 = Method("AVX-512", _add_with_avx512, rows=4, columns=32, steps=4)
AVX2 = Method("AVX2", _add_with_avx2, rows=1, columns=64, steps=4)  # reads its weights from memory
DOT_PRODUCT = Method("Arm dot products", _add_with_sdot, rows=3, columns=16, steps=4, is_signed=True)
PORTABLE = Method("portable", _add_shorts, rows=4, columns=16, steps=1, depth=2)


def best_method() -> Method:
    """The quickest that the processor has. On x86, `NUMBA_CPU_FEATURES` may name a lesser processor."""
    architecture = binding.get_process_triple().partition("-")[0]
    if architecture in ("aarch64", "arm64") and _has_dot_products():
        return DOT_PRODUCT
    if architecture == "x86_64":
        named = getattr(config, "CPU_FEATURES", None)
        features = (codegen.get_host_cpu_features() if named is None else named).split(",")
        for feature, method in (("+avx512vnni", VNNI), ("+avx512bw", AVX512), ("+avx2", AVX2)):
            if feature in features:
                return method
    return PORTABLE


def _has_dot_products() -> bool:
    """LLVM lists few of an Arm processor's features, so the system is asked. Every Arm Mac has them."""
    if sys.platform == "linux":
        return bool(ctypes.CDLL(None).getauxval(ctypes.c_ulong(_AT_HWCAP)) & _HWCAP_ASIMDDP)
    return sys.platform == "darwin"
