"""The progress bar of a long run: how much of the input has been read, and how many words parsed."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any

from graphparse.io.reading import Input

DELAY = 2.0  # seconds of work before it shows


@contextmanager
def metered(input: Input, wanted: bool) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with the count of words so far. Only a terminal gets the bar."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield lambda words: None
        return
    from tqdm import tqdm

    sizes = [path.stat().st_size for path in input.origins if isinstance(path, Path) and path.is_file()]
    starts = list(accumulate(sizes, initial=0))
    total = starts[-1] if len(sizes) == len(input.origins) else None
    layout = "{l_bar}{bar}| {elapsed}<{remaining}" if total else "{desc}, {elapsed}"
    usual = warnings.showwarning

    def show(words: int) -> None:
        origin, offset = input.position
        bar.set_description_str(f"{words:,} words", refresh=False)
        bar.update(max(0, starts[origin] + offset - bar.n) if total else 1)

    def warn_above(*warning: Any, **more: Any) -> None:
        bar.clear()
        usual(*warning, **more)

    bar = tqdm(total=total, bar_format=layout, delay=DELAY, miniters=0, leave=False)
    with bar, warnings.catch_warnings():
        warnings.showwarning = warn_above
        yield show
