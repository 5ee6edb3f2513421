"""The manual's examples run and its links lead somewhere.

A page's `pycon` blocks are doctests that share their names, and its `sh` blocks are bash scripts. They run
in order, in one empty folder. Those of the generated reference run in test_docstrings.py instead.
"""

import doctest
import os
import re
import subprocess
import sysconfig
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
OPTIONAL = {"dask", "distributed", "lambeq", "matplotlib", "nltk", "pandas", "spacy", "torch", "transformers"}
LOOKALIKES = {"", "bash", "console", "py", "python", "python3", "shell"}  # examples that nothing would run

FENCE = re.compile(r"^( *)(`{3,})(\w*)[^\n]*\n(.*?)^ *\2 *$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"""\]\(<?([^\s)>]+)|^\[[^\]^]+\]: +(\S+)|\b(?:href|src)="([^"]+)""", re.MULTILINE)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


class Block(NamedTuple):
    language: str
    code: str
    line: int  # of the opening fence


def blocks(page):
    text = page.read_text(encoding="utf-8").partition("<!-- reference -->")[0]
    return [
        Block(match[3], re.sub(f"(?m)^{match[1]}", "", match[4]), text.count("\n", 0, match.start()) + 1)
        for match in FENCE.finditer(text)
    ]


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def run_python(page, block, names):
    test = doctest.DocTestParser().get_doctest(block.code, {}, page.name, str(page), block.line)
    if not test.examples:
        return [f"{page.name}:{block.line}: a pycon block with no >>> line"]
    test.globs, failures = names, []  # the constructor would have copied them
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    runner.run(test, out=failures.append, clear_globs=False)
    return failures


def run_shell(page, block):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", block.code],
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=900,
    )
    if done.returncode == 0:
        return []
    return [f"{page.name}:{block.line}: status {done.returncode} from\n{block.code}{done.stderr}"]


def failed_examples(page):
    """Run a page's examples in the working folder."""
    names, failures = {"__name__": "__main__"}, []
    for block in blocks(page):
        if block.language == "pycon":
            failures += run_python(page, block, names)
        elif block.language == "sh":
            failures += run_shell(page, block)
        elif block.language in LOOKALIKES:
            failures.append(f"{page.name}:{block.line}: fence this as pycon or sh, or as text not to run it")
    return failures


def anchors(page):
    """The anchors that GitHub gives to a page's headings, and those written out."""
    text, seen = prose(page), Counter()
    found = set(re.findall(r'<a (?:id|name)="([^"]+)"', text))
    for heading in re.findall(r"(?m)^#{1,6} +(.*?) *$", text):
        slug = re.sub(r"[^\w -]", "", re.sub(r"\]\([^)]*\)", "", heading).lower()).replace(" ", "-")
        found.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
        seen[slug] += 1
    return found


def broken_links(page, root):
    broken = []
    for match in LINK.finditer(re.sub(r"(`+).+?\1", "", prose(page))):
        link = match[match.lastindex]
        parts = urlsplit(link)
        if parts.scheme or parts.netloc:
            continue
        target = (page.parent / unquote(parts.path) if parts.path else page).resolve()
        exists = target.is_relative_to(root) and target.exists()
        anchor = unquote(parts.fragment)
        if not exists or (anchor and target.suffix == ".md" and anchor not in anchors(target)):
            broken.append(link)
    return broken


@pytest.mark.posix
@each_page
def test_examples_run(page, tmp_path, monkeypatch):
    code = "".join(block.code for block in blocks(page))
    imports = " ".join(re.findall(r"(?m)^>>> (?:from|import) (.+)", code))
    for module in sorted(OPTIONAL.intersection(re.findall(r"\w+", imports))):
        pytest.importorskip(module)
    monkeypatch.chdir(tmp_path)
    if failures := failed_examples(page):
        pytest.fail("\n".join(failures), pytrace=False)


@each_page
def test_links_resolve(page):
    assert broken_links(page, ROOT) == []


def test_the_references_are_current():
    pytest.importorskip("griffe")
    from tools.references import pages

    stale = [page.name for page, text in pages().items() if page.read_text(encoding="utf-8") != text]
    assert not stale, "run `make docs`"


@pytest.mark.posix
@pytest.mark.parametrize(
    ("language", "code", "fails"),
    [
        ("pycon", ">>> open(name).read()\n'7'", False),
        ("pycon", ">>> open(name).read()\n'8'", True),
        ("pycon", "print(name)", True),
        ("python", "print(name)", True),
        ("sh", "grep 7 number", False),
        ("sh", "grep 8 number | cat\ntrue", True),
        ("text", "false", False),
    ],
)
def test_a_wrong_example_is_caught(language, code, fails, tmp_path, monkeypatch):
    page = tmp_path / "page.md"
    earlier = "```sh\nprintf 7 > number\n```\n- A list\n  ```pycon\n  >>> name = 'number'\n  ```\n"
    page.write_text(f"{earlier}```{language}\n{code}\n```\n")
    monkeypatch.chdir(tmp_path)
    assert len(failed_examples(page)) == fails


def test_a_wrong_link_is_caught(tmp_path):
    (tmp_path / "b.md").write_text("# The `--to` flag\n## Twice\n## Twice\n```text\n# comment\n```\n")
    right = ["b.md", "b.md#the---to-flag", "b.md#twice-1", "#top", "https://example.org/c.md"]
    wrong = ["c.md", "b.md#twice-2", "b.md#comment", "#twice", ".."]
    links = " ".join(f"[`a`]({link})" for link in right + wrong)
    page = tmp_path / "a.md"
    page.write_text(f'# Top\n{links} `[code](d.md)` <img src="e.svg">\n\n[name]: f.md\n')
    assert broken_links(page, tmp_path.resolve()) == [*wrong, "e.svg", "f.md"]
