"""Hooks for mkdocs. The README is the site's first page, though it lies outside docs/."""

import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[1]
# The site's name for each page that lies at the root of the repository.
OUTSIDE = {"README.md": "index.md", "CHANGELOG.md": "changelog.md", "CONTRIBUTING.md": "contributing.md"}
_CODE_OR_LINK = re.compile(r"(?s)(`+).+?\1|\[((?:[^\[\]`]|`[^`]*`)*)\]\(([^\s):#]+)(#[^\s)]*)?\)")


def on_files(files: Any, config: Any) -> Any:
    for name, page in OUTSIDE.items():
        if (ROOT / name).is_file():
            files.append(File.generated(config, page, abs_src_path=str(ROOT / name)))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """Links are written for the repository. One to a file that the site lacks, such as code, becomes text."""
    folder, up = Path(page.file.abs_src_path).parent, "../" * page.file.src_uri.count("/")

    def moved(match: re.Match[str]) -> str:
        is_code, text, link, anchor = match.groups("")
        if is_code or not (target := (folder / link).resolve()).exists():
            return match[0]  # mkdocs reports a broken link
        if target.is_relative_to(ROOT / "docs"):
            return f"[{text}]({up}{target.relative_to(ROOT / 'docs').as_posix()}{anchor})"
        name = OUTSIDE.get(target.relative_to(ROOT).as_posix())
        return f"[{text}]({up}{name}{anchor})" if name else text

    return _CODE_OR_LINK.sub(moved, markdown)
