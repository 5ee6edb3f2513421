"""Write the references for the API and the commands from the code: `python -m tools.references`.

They are plain Markdown, so that they read as well in the repository as on the site. The API is read from its
source, which needs none of the extras.
"""

import inspect
import re
import textwrap
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import click
import griffe

from graphparse.cli import COMMANDS
from tools.public import KEYWORDS, MODULES

ROOT = Path(__file__).parents[1]
WIDTH = 80  # of a signature that stays on one line
_BLOCK = re.compile(r"(?s)(?<=<!-- reference -->\n).*(?=<!-- end of reference -->)")
_SECTION = re.compile(r"(?m)^(Args|Attributes|Returns|Yields|Raises|Examples?):\n((?: {4}.*\n|\n)+)")
_BARE_EXAMPLE = re.compile(r"(?m)^>>> (?:.+\n)+")
_ENTRY = re.compile(r"(?m)^([\w*][\w*., ]*): ")
_HEADINGS = {"Args": "Arguments", "Attributes": "Fields"}


def pages() -> dict[Path, str]:
    """The text that each page should have."""
    references = {ROOT / "docs" / "api.md": api(), ROOT / "docs" / "commands.md": commands()}
    return {page: _filled(page, "\n\n".join(parts)) for page, parts in references.items()}


def _filled(page: Path, reference: str) -> str:
    return _BLOCK.sub(lambda _: f"\n{reference}\n\n", page.read_text(encoding="utf-8"))


def api() -> Iterator[str]:
    packages = {name: griffe.load(name, search_paths=[ROOT]) for name in ("graphparse", "treeconv")}
    for module, names in MODULES.items():
        package, _, rest = module.partition(".")
        holder = packages[package][rest] if rest else packages[package]
        yield f"## {module}"
        for name in sorted(names, key=lambda name: (holder[name].is_class, name)):
            yield from _described(holder[name], name, "###")


def _described(item: Any, name: str, level: str) -> Iterator[str]:
    yield f"{level} {name}"
    if item.is_function:
        yield _signature(name, item.parameters, item.returns)
    elif item.is_class and "__init__" in item.members and "dataclass" not in item.labels:
        yield _signature(name, item.parameters, None)
    yield _markdown(item.docstring.value if item.docstring else "", item.members if item.is_class else {})
    if item.is_class and name not in KEYWORDS:
        for member in item.members.values():
            if not member.name.startswith("_") and (member.is_function or "property" in member.labels):
                yield from _described(member, f"{name}.{member.name}", level + "#")


def _signature(name: str, parameters: Any, result: Any) -> str:
    parts: list[str] = []
    for each in (each for each in parameters if each.name != "self"):
        stars = {"variadic positional": "*", "variadic keyword": "**"}.get(each.kind.value, "")
        if each.kind.value == "keyword-only" and not any(part.startswith("*") for part in parts):
            parts.append("*")
        default = "" if stars or each.default is None else f" = {each.default}"
        parts.append(f"{stars}{each.name}: {each.annotation}{default}")
    ending = "" if result is None else f" -> {result}"
    text = f"{name}({', '.join(parts)}){ending}"
    if len(text) > WIDTH:
        text = "\n".join([f"{name}(", *(f"    {part}," for part in parts), f"){ending}"])
    return f"```py3\n{text}\n```"


def _markdown(docstring: str, fields: Any) -> str:
    """From Google's style. The types and defaults of a class's fields come from their declarations."""

    def entry(match: re.Match[str]) -> str:
        names = match[1].split(", ")
        field = fields.get(names[0]) if len(names) == 1 else None
        return f"- {', '.join(f'`{name}`' for name in names)}{_declaration(field)}: "

    def section(match: re.Match[str]) -> str:
        title, body = _HEADINGS.get(match[1], match[1]), textwrap.dedent(match[2]).strip()
        if title.startswith("Example"):
            return f"```pycon\n{body}\n```\n\n"
        if title in ("Returns", "Yields"):
            return f"**{title}:** {body}\n\n"
        return f"**{title}:**\n\n{_ENTRY.sub(entry, body)}\n\n"

    text = _BARE_EXAMPLE.sub(lambda match: f"Example:\n{textwrap.indent(match[0], '    ')}", docstring + "\n")
    text = _SECTION.sub(section, text).strip()
    return re.sub(rf"`({'|'.join(KEYWORDS)})`", lambda name: f"[{name[0]}](#{name[1].lower()})", text)


def _declaration(field: Any) -> str:
    if field is None or field.annotation is None:
        return ""
    is_shown = field.value is not None and not str(field.value).startswith("field(")
    return f" (`{field.annotation}`" + (f", by default `{field.value}`)" if is_shown else ")")


def commands() -> Iterator[str]:
    for name in COMMANDS:
        command = import_module(f"graphparse.cli.{name}").command
        context = click.Context(command, info_name=name)
        yield f"## {name}"
        yield f"```text\ngraphparse {name} {' '.join(command.collect_usage_pieces(context))}\n```"
        yield _as_text(inspect.cleandoc(command.help).replace("\b\n", ""))
        options = [each for each in command.params if isinstance(each, click.Option) and not each.hidden]
        if options:
            yield "\n".join(["| Option | What it does |", "|---|---|", *map(_row, options)])


def _row(option: click.Option) -> str:
    flags = ", ".join(f"`{flag}`" for flag in (*option.opts, *option.secondary_opts))
    notes = [option.help or ""]
    if isinstance(option.type, click.Choice) and not option.metavar:  # else the help lists them
        notes.append(f"It is one of {', '.join(f'`{choice}`' for choice in option.type.choices)}.")
    if isinstance(option.default, str | int | float) and option.default is not False:
        notes.append("It is on by default." if option.is_flag else f"The default is `{option.default}`.")
    if option.required:
        notes.append("It is required.")
    if not option.is_flag:
        flags += f" {option.metavar or ('N' if option.type.name.startswith('integer') else 'VALUE')}"
    cells = (cell.replace("|", "&#124;") for cell in (flags, _as_text(" ".join(notes))))
    return f"| {' | '.join(cells)} |"


def _as_text(help: str) -> str:
    """Help is plain text, but for what stands between backticks. Flags become code too."""
    parts = re.split(r"(`.*?`|(?<![\w-])--[a-z][\w-]*)", help)
    parts[::2] = (re.sub(r"([\\*_\[\]])", r"\\\1", part).replace("<", "&lt;") for part in parts[::2])
    parts[1::2] = (f"`{part.strip('`')}`" for part in parts[1::2])
    return "".join(parts)


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
