"""Tables, and their places between the marker comments of a page."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

import graphparse

VECTORS = {"avx512_vnni": "AVX-512 VNNI", "avx512bw": "AVX-512", "avx2": "AVX2"}  # the best first
PACKAGES = ("numba", "numpy", "spacy", "en_core_web_sm")


@dataclass(frozen=True)
class Findings:
    """Markdown by the name of its marker, and pictures by the name of their file."""

    blocks: dict[str, str]
    images: dict[str, str] = field(default_factory=dict)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def cells(values: Iterable[float | None]) -> list[str]:
    return ["" if value is None else f"{value:.2f}" for value in values]


def rate(words_a_second: float) -> str:
    """Three digits are more than repeats agree on."""
    return f"{float(f'{words_a_second:.3g}'):,.0f}"


def machine(*further: str) -> str:
    """The hardware, and the versions of PACKAGES and of any further ones."""
    processor = platform.processor()
    with suppress(OSError, IndexError):
        details = Path("/proc/cpuinfo").read_text()
        processor = re.findall(r"model name\s*: (.+)", details)[0]
        processor += next((f" with {name}" for flag, name in VECTORS.items() if flag in details), "")
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{processor} ({platform.machine()}), {os.cpu_count()} cores, {memory:.0f} GiB.\n"
        f"{platform.system()}, Python {platform.python_version()}, graphparse {graphparse.__version__}, "
        f"{', '.join(f'{name} {version(name)}' for name in PACKAGES + further)}."
    )


def fill(page: str, blocks: dict[str, str]) -> str:
    for name, block in blocks.items():
        opening, closing = f"<!-- {name} -->", f"<!-- end of {name} -->"
        before, opened, rest = page.partition(opening)
        _, closed, after = rest.partition(closing)
        if not (opened and closed):
            raise ValueError(f"the page lacks {opening} or {closing}")
        page = f"{before}{opening}\n\n{block}\n\n{closing}{after}"
    return page


def publish(findings: Findings, page: Path) -> None:
    page.write_text(fill(page.read_text(encoding="utf-8"), findings.blocks), encoding="utf-8")
    for name, image in findings.images.items():
        (page.parent / "images").mkdir(exist_ok=True)
        (page.parent / "images" / name).write_text(image, encoding="utf-8")
