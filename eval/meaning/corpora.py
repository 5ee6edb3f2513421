"""The corpora of judgements and of roles, which are JSON Lines, and the way from their words to ours."""

import gzip
import json
from pathlib import Path
from typing import Any

Record = dict[str, Any]


def records(data: Path, name: str) -> list[Record]:
    with gzip.open(data / f"{name}.jsonl.gz", "rt", encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def places(text: str, words: list[str]) -> list[range]:
    """The characters of each word in the text, or none for a word that is spelt otherwise there."""
    found, done = [], 0
    for word in words:
        start = text.find(word, done)
        found.append(range(start, start + len(word)) if start >= 0 else range(0))
        done = max(done, found[-1].stop)
    return found


def per_cent(part: int, whole: int) -> float:
    return 100 * part / max(whole, 1)
