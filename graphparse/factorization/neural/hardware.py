"""Where a network runs, and in what precision."""

from collections.abc import Iterator
from contextlib import contextmanager

import torch


def hardware() -> tuple[torch.device, torch.dtype]:
    """A GPU if there is one, and bfloat16 for the encoder if the processor has instructions for it."""
    if torch.cuda.is_available():
        device, narrow = "cuda", torch.cuda.is_bf16_supported(including_emulation=False)
    else:
        device, narrow = "cpu", getattr(torch.cpu, "_is_avx512_bf16_supported", bool)()
    return torch.device(device), torch.bfloat16 if narrow else torch.float32


@contextmanager
def narrow_products() -> Iterator[None]:
    """Let such a processor multiply float32 matrices in bfloat16 too. This holds for the whole process."""
    before = torch.get_float32_matmul_precision()
    if hardware() == (torch.device("cpu"), torch.bfloat16):
        torch.set_float32_matmul_precision("medium")
    try:
        yield
    finally:
        torch.set_float32_matmul_precision(before)
