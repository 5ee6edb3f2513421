"""The templates of the factors and the pruner, as a file that a user may edit.

`features.txt` has the defaults, and `learning.templates` explains a template's notation.
"""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from graphparse.errors import InputError
from graphparse.factorization.linear.events import FIELDS
from graphparse.files.source import Source
from graphparse.learning.templates import ATOM, MAX_ATOMS, table
from graphparse.learning.words import COLUMNS, WINDOW
from graphparse.settings import TrainSettings

DEFAULTS = Path(__file__).with_name("features.txt")
GUESSES = ("object", "governor", "via_object", "via_governor")  # the learned pruner's
# For each part: the fields that hold a word, and those that hold a value.
PARTS = {
    "arcs": (("p", "a", *GUESSES[:2], "meet"), (*FIELDS[2:], *GUESSES[2:], "path", "path_tags")),
    "windows": (("h", "x", "y", "z"), ("sides", "gap", "z_side")),
    "edges": (("h", "d"), ("distance",)),
    "siblings": (("h", "s", "d"), ("first", "gap")),
    "grandchildren": (("g", "h", "d"), ("sides", "reach")),
    "pruner": (FIELDS[:2], FIELDS[2:]),
}
# `category` is filled in after decoding, so a factor would meet it in training and never again.
READABLE = tuple(column for column in COLUMNS if column != "category")
PREAMBLE = """\
# A heading is [part] or [part: group]. Commas or line breaks part the templates under it.
# A template conjoins atoms: a value, such as `side`, or a word's column, such as `a-1.tag`.
# Those with a path are used only with --syntax, and those with `z` only with --order 3.
"""
_HEADING = re.compile(r"\[\s*(\w+)\s*(?::\s*([\w-]+)\s*)?\]")


class Template(NamedTuple):
    part: str
    group: str
    text: str

    def names(self) -> set[str]:
        """The fields and the columns that it reads."""
        return set(re.findall(r"[a-z]\w*", self.text))


@dataclass(frozen=True)
class Features:
    templates: tuple[Template, ...]

    def of(self, part: str) -> tuple[str, ...]:
        return tuple(template.text for template in self.templates if template.part == part)

    def groups(self) -> list[str]:
        """Those of the factors. The pruner's are not among them, since it cannot do without."""
        return list(dict.fromkeys(each.group for each in self.templates if each.part != "pruner"))

    def without(self, group: str) -> "Features":
        return self._keep(lambda template: template.part == "pruner" or template.group != group)

    def available(self, settings: TrainSettings) -> "Features":
        """Less what needs a stage that the settings switch off. A tag stands in for a supertag."""
        kept = self
        if settings.pruning != "learned":
            kept = kept._keep(lambda each: each.part != "pruner" and each.names().isdisjoint(GUESSES))
        if not settings.grandchildren:
            kept = kept._keep(lambda each: each.part != "grandchildren")
        if not settings.supertags:
            kept = kept._keep(lambda each: each.names().isdisjoint(("runner_up", "certainty")))
            kept = _distinct(each._replace(text=_with_tags(each.text)) for each in kept.templates)
        return kept

    def used(self, settings: TrainSettings) -> "Features":
        """Those that get weights under the settings."""
        missing = {"path", "path_tags", "meet", "head"} if settings.syntax == "none" else set()
        missing |= {"z", "z_side"} if settings.order < 3 else set()
        idle = {"windows"} if settings.order == 1 or tuple(settings.factors) == ("ta",) else set()
        idle |= set() if "ta" in settings.factors else {"edges", "siblings"}
        return self.available(settings)._keep(
            lambda each: each.part not in idle and each.names().isdisjoint(missing)
        )

    def text(self) -> str:
        """What `read_features` reads, with a line for each template."""
        sections = [
            "\n".join([f"[{part}]" if group == part else f"[{part}: {group}]", *(t.text for t in templates)])
            for (part, group), templates in groupby(self.templates, lambda template: template[:2])
        ]
        return "\n\n".join([PREAMBLE.rstrip(), *sections]) + "\n"

    def _keep(self, wanted: Callable[[Template], bool]) -> "Features":
        return Features(tuple(filter(wanted, self.templates)))


def read_features(source: str | None) -> Features:
    """Read a file, or its text if that has a line break. None stands for the defaults."""
    if source is None:
        return _defaults()
    return _read(Source(io.StringIO(source) if "\n" in source else Path(source)))


def features_for(settings: TrainSettings) -> Features:
    """Read the settings' features, and refuse those that would leave a model with nothing to go by."""
    features = read_features(settings.features)
    used = features.used(settings)
    name = settings.features if "\n" not in (settings.features or "") else None
    if not used.groups():
        raise InputError("no template is left for the factors under these settings", name)
    if settings.pruning == "learned" and not used.of("pruner"):
        raise InputError("no template is left for the pruner: add some, or choose another pruning", name)
    if settings.grandchildren and not used.of("grandchildren"):
        raise InputError("grandchildren need some templates under the heading [grandchildren]", name)
    return features


@cache
def _defaults() -> Features:
    return _read(Source(DEFAULTS))


def _read(source: Source) -> Features:
    return _distinct(_templates(source))


def _templates(source: Source) -> Iterator[Template]:
    part = group = None
    for number, line in source.lines():
        content = line.partition("#")[0].strip()
        if content.startswith("["):
            heading = _HEADING.fullmatch(content)
            if not heading or heading[1] not in PARTS:
                cause = f"a heading is [part] or [part: group], and the parts are {', '.join(PARTS)}"
                raise source.error(cause, number)
            part, group = heading[1], heading[2] or heading[1]
            continue
        for text in table(content):
            if part is None or group is None:
                raise source.error("a template must come under a heading, such as [arcs]", number)
            if fault := _fault(text.split(), part):
                raise source.error(f"in the template {text[:80]!r}, {fault}", number)
            yield Template(part, group, text)


def _fault(atoms: list[str], part: str) -> str | None:
    if len(atoms) > MAX_ATOMS:
        return f"there are more than {MAX_ATOMS} atoms"
    words, values = PARTS[part]
    for atom in atoms:
        match = ATOM.fullmatch(atom)
        if not match or match[1] not in (words if match[3] else values):
            known = ", ".join((*(f"{word}.COLUMN" for word in words), *values))
            return f"{atom[:80]!r} is unknown; [{part}] has {known}"
        if match[3] and match[3] not in READABLE:
            return f"the column {match[3][:80]!r} is unknown; choose from {', '.join(READABLE)}"
        if abs(int(match[2] or 0)) > WINDOW:
            return f"{atom!r} looks more than {WINDOW} words away"
    return None


def _with_tags(text: str) -> str:
    return " ".join(dict.fromkeys(text.replace(".supertag", ".tag").split()))


def _distinct(templates: Iterator[Template]) -> Features:
    """Of the templates that conjoin the same atoms, keep the first."""
    firsts: dict[tuple[str, frozenset[str]], Template] = {}
    for template in templates:
        firsts.setdefault((template.part, frozenset(template.text.split())), template)
    return Features(tuple(firsts.values()))
