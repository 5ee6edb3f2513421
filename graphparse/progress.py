"""Telling the user how a long job is going, on standard error."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(frozen=True)
class Progress:
    """Lines are always shown, unless it is off; bars only on a terminal."""

    on: bool = False

    def say(self, line: str) -> None:
        if self.on:
            print(line, file=sys.stderr, flush=True)

    def bar(self, items: Iterable[Item], title: str, total: int | None = None) -> Iterable[Item]:
        if not self.on:
            return items
        from tqdm import tqdm

        return tqdm(items, title, total, leave=False, disable=None)
