"""The compact network's matrix products, against the most that the processor's instructions can do."""

from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core import cgutils

from eval.benchmark.setting import Setting, size
from eval.benchmark.timing import medians, seconds
from eval.report import Findings, table
from graphparse.factorization.compact import products
from graphparse.factorization.compact.lanes import LANES, broadcast, intrinsic
from graphparse.factorization.compact.model import BATCH_WORDS, Model
from graphparse.factorization.compact.products import Layer, Rounded, aligned, multiply
from graphparse.factorization.compact.recurrence import GROUP
from graphparse.graph import Graph
from graphparse.parsing.parser import system_of

SUMS = products.ROWS * products.COLUMNS // LANES  # as many vectors as a tile keeps in registers
SPINS = 5_000_000


def against_peak(setting: Setting) -> Findings:
    model, sentences = cast(Model, system_of(setting.parser)), setting.fresh(setting.scale.peers)
    graphs, words, heads = [Graph(each) for each in sentences], size(sentences), model._heads
    # Each layer, with the rows that it gets in one call.
    layers = [(each.from_below, GROUP * words // len(sentences)) for each in model._directions]
    layers += [(each.from_state, GROUP) for each in model._directions]
    layers += [(layer, BATCH_WORDS) for layer in (heads.projection, heads.form, heads.categories)]
    each_word = sum(layer.weights.size for layer, _ in layers)
    _spin(1)

    def network() -> None:
        for _, encoding in model.encode(graphs):
            encoding.categories()

    rates = medians(
        {
            "the instructions alone, on registers": SPINS
            * SUMS
            * LANES
            * products.DEPTH
            * products.STEPS
            / seconds(_spin, SPINS),
            "the network's products alone": each_word / sum(_seconds_a_row(*each, words) for each in layers),
            "the whole network, with its gates and embeddings": each_word * words / seconds(network),
        }
        for _ in range(setting.repeats)
    )
    peak = next(iter(rates.values()))
    rows = [(name, f"{rate / 1e9:.0f}", f"{rate / peak:.0%}") for name, rate in rates.items()]
    note = f"A word takes {each_word:,} multiply-adds, here in {np.dtype(products.WEIGHT)}."
    return Findings(
        {"products": f"{table(('', 'billion multiply-adds a second', 'of the peak'), rows)}\n\n{note}"}
    )


def _seconds_a_row(layer: Layer, rows: int, total: int) -> float:
    inputs = Rounded(
        np.ones((rows, products.DEPTH * layer.weights.shape[1]), products.INPUT), np.ones(rows, np.float32)
    )
    outputs, calls = aligned((rows, len(layer.starts)), np.float32), 1 + total // rows
    _repeat(layer, inputs, outputs, 1)
    return seconds(_repeat, layer, inputs, outputs, calls) / (calls * rows)


@njit
def _repeat(layer: Layer, inputs: Rounded, outputs: np.ndarray, calls: int) -> None:
    for _ in range(calls):
        multiply(layer, inputs, len(outputs), outputs)


@intrinsic
def _multiply_registers(_: Any, rounds: Any) -> Any:
    """Each sum is also an operand, so the compiler can lift nothing out of the loop."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word = ir.IntType(32)
        seed = builder.trunc(arguments[0], word)
        starts = [broadcast(builder, builder.add(seed, word(at)), LANES) for at in range(SUMS)]
        sums = [cgutils.alloca_once_value(builder, start) for start in starts]
        with cgutils.for_range(builder, arguments[0]):
            for total in sums:
                value = builder.load(total)
                run = [(value, weights) for weights in starts[: products.STEPS]]
                builder.store(products.add_run(builder, value, run), total)
        for total in sums:
            seed = builder.add(seed, builder.call(_sum_of(builder), [builder.load(total)]))
        return seed

    return types.int32(types.int64), generate


def _sum_of(builder: Any) -> Any:
    kind = ir.FunctionType(ir.IntType(32), [ir.VectorType(ir.IntType(32), LANES)])
    return cgutils.get_or_insert_function(builder.module, kind, f"llvm.vector.reduce.add.v{LANES}i32")


@njit
def _spin(rounds: int) -> Any:
    return _multiply_registers(rounds)
