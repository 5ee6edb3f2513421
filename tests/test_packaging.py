"""What a user installs is whole, and works away from the checkout with the core dependencies alone."""

import json
import os
import re
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest

import graphparse

ROOT = Path(__file__).resolve().parents[1]
IMPORT_THE_CORE = """
import importlib, pathlib, sys, graphparse
home = pathlib.Path(graphparse.__file__).parents[1]
assert home.is_relative_to(sys.prefix), home
for path in [*home.glob("graphparse/**/*.py"), *home.glob("treeconv/*.py")]:
    parts = path.relative_to(home).with_suffix("").parts
    try:
        if parts[1] != "__main__":
            importlib.import_module(".".join(parts).removesuffix(".__init__"))
    except (ImportError, graphparse.GraphparseError):
        extras = {"cluster", "lambeq", "spacy_component", "neural", "transformer", "network", "training"}
        assert extras & set(parts) and parts[1] != "training", parts
for name in graphparse.models.bundled.BUNDLED:
    graphparse.load(name)
"""


def run(*command, folder):
    """Run a command as a user would, with none of the settings that the test run gives Python or numba."""
    environment = {name: value for name, value in os.environ.items() if not re.match("NUMBA_|PYTHON", name)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The sdist, and the wheel that is built from it."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    return next(folder.glob("*.tar.gz")), next(folder.glob("*.whl"))


@pytest.mark.packaging
def test_the_archives_hold_every_file_of_the_packages(built):
    sdist, wheel = built
    wanted = {
        path.relative_to(ROOT).as_posix()
        for package in ("graphparse", "treeconv")
        for path in (ROOT / package).rglob("[!.]*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {f"graphparse/models/{name}.model" for name in ("default", "fast", "linear")} <= wanted
    assert {"graphparse/py.typed", "treeconv/py.typed"} <= wanted
    assert {".html", ".css", ".js"} <= {Path(name).suffix for name in wanted}
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == wanted
    with tarfile.open(sdist) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert wanted | {"LICENSE", "CITATION.cff"} <= names
    assert not [name for name in names if name.startswith(".venv") or "__pycache__" in name]


def installed(requirement, folder):
    """The Python of a new environment that has only this."""
    venv.create(folder / "clean", symlinks=True)
    python = folder / "clean/bin/python"
    run(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", requirement, folder=folder
    )
    return python


@pytest.mark.packaging
def test_a_clean_install_parses_and_draws(built, tmp_path):
    python = installed(built[1], tmp_path)
    command = python.with_name("graphparse")
    assert graphparse.__version__ in run(python, "-m", "graphparse", "--version", folder=tmp_path)
    run(command, "parse", "--text", "Acme bought the firm.", "-o", "out.jsonl", folder=tmp_path)
    graph = json.loads((tmp_path / "out.jsonl").read_text())
    assert {(1, 0), (1, 3)} <= {(arc["predicate"], arc["argument"]) for arc in graph["arcs"]}
    run(command, "show", "out.jsonl", "-o", "out.html", folder=tmp_path)
    assert "bought" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.packaging
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_the_last_commit_installs_and_needs_no_extra(tmp_path):
    """It also shows that no module or model was left uncommitted."""
    run(installed(f"git+{ROOT.as_uri()}", tmp_path), "-c", IMPORT_THE_CORE, folder=tmp_path)


def test_the_citation_is_of_this_version():
    assert f"\nversion: {graphparse.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
