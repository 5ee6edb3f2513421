import importlib
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.core import config
from numba.extending import is_jitted

import graphparse
import treeconv
from treeconv.fingerprint import fingerprint
from treeconv.jit import kernel

SOURCES = {
    "toy_constants": """
from typing import NamedTuple
import numpy as np
STEP, UNUSED, OFFSET = 1, 5, 0
TABLE = np.array([0, 0])
class Pair(NamedTuple):
    left: int
    right: int
""",
    "toy_callee": """
from treeconv.jit import inlined
@inlined
def double(number):
    return 2 * number
""",
    "toy_caller": """
import toy_constants
from toy_callee import double
from toy_constants import STEP, TABLE, UNUSED, Pair
from treeconv.jit import kernel
@kernel
def total(pair):
    return double(pair.left) + STEP + TABLE[1] + toy_constants.OFFSET
@kernel
def item(array, index):
    return array[index]
def adder(amount):
    return kernel(lambda number: number + amount)
""",
}


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    config.reload_config()
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    (folder := tmp_path / "project").mkdir()
    for name, source in SOURCES.items():
        (folder / f"{name}.py").write_text(source)
    yield folder
    monkeypatch.undo()
    config.reload_config()
    for name in SOURCES:
        sys.modules.pop(name, None)


def imported(folder):
    for name in SOURCES:
        sys.modules.pop(name, None)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        return importlib.import_module("toy_caller")


def run(folder):
    """The kernel's result after a fresh import, and whether it had to be compiled."""
    module = imported(folder)
    return module.total(module.Pair(left=10, right=20)), bool(module.total.stats.cache_misses)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("toy_constants", "1, 5, 0", "2, 5, 0", (22, True)),
        ("toy_constants", "1, 5, 0", "1, 5, 7", (28, True)),
        ("toy_constants", "[0, 0]", "[0, 4]", (25, True)),
        ("toy_constants", "left: int\n    right", "right: int\n    left", (21, True)),
        ("toy_callee", "2 *", "3 *", (31, True)),
        ("toy_constants", "1, 5, 0", "1, 6, 0", (21, False)),
        ("toy_caller", "@kernel\ndef total", "# A remark.\n@kernel\ndef total", (21, False)),
    ],
)
def test_a_kernel_is_compiled_again_only_if_an_edit_reaches_it(project, name, old, new, expected):
    assert run(project) == (21, True)
    edit(project / f"{name}.py", old, new)
    assert run(project) == expected


@pytest.mark.parametrize("chosen", [False, True])
def test_a_filled_cache_serves_a_copy_with_new_times(project, tmp_path, monkeypatch, chosen):
    if chosen:
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
        config.reload_config()
    run(project)
    assert (project / "__pycache__").exists() != chosen
    assert run(shutil.copytree(project, tmp_path / "copy", copy_function=shutil.copyfile)) == (21, False)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:500], lambda data: data[:900] + bytes(64) + data[964:]],
    ids=["empty", "cut", "overwritten"],
)
def test_a_damaged_file_is_replaced(project, damage):
    run(project)
    for path in project.rglob("*.kernel"):
        path.write_bytes(damage(path.read_bytes()))
    assert [run(project), run(project)] == [(21, True), (21, False)]


def test_a_full_disk_costs_only_the_compiling(project, tmp_path, monkeypatch):
    def fill(path, data):
        path.touch()
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    assert [run(project), run(project)] == [(21, True), (21, True)]
    assert {path.suffix for path in tmp_path.rglob("*") if path.is_file()} == {".py"}


def test_the_home_folder_serves_where_the_package_cannot_be_written(project):
    (project / "__pycache__").touch()
    assert [run(project), run(project)] == [(21, True), (21, False)]


def test_unchecked_code_never_serves_a_run_that_checks_bounds(project, monkeypatch):
    array = np.arange(4)[:2]
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "0")
    config.reload_config()
    assert imported(project).item(array, 3) == 3
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "1")
    config.reload_config()
    with pytest.raises(IndexError):
        imported(project).item(array, 3)


def test_a_caller_with_fast_arithmetic_does_not_pass_it_on(tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))

    def absorbed(small, large):
        return (small + large) - large

    compiled = kernel(absorbed)
    numba.njit(fastmath=True)(lambda small, large: compiled(small, large))(1.0, 1e30)
    assert compiled(1.0, 1e30) == kernel(absorbed)(1.0, 1e30) == absorbed(1.0, 1e30) == 0


def test_closures_of_one_function_stay_apart(project):
    for _ in range(2):
        assert [imported(project).adder(amount)(10) for amount in (1, 2)] == [11, 12]


def test_a_new_process_runs_cached_kernels_without_the_compiler(project):
    """The second kernel needs the runtime for its array, and the secret of Python's hash."""
    with (project / "toy_caller.py").open("a") as source:
        source.write("import numpy as np\nfrom treeconv.jit import allocating\n")
        source.write("@allocating\ndef hashes(text):\n    return np.full(1, hash(text))\n")
    module = imported(project)
    module.total(module.Pair(10, 20)), module.hashes("owl")
    script = f"""if True:
        import sys
        sys.path.insert(0, {str(project)!r})
        from toy_caller import Pair, hashes, total
        print(total(Pair(10, 20)), "numba.np.linalg" in sys.modules, hashes("owl")[0] == hash("owl"))
        print(len(total.stats.cache_misses) + len(hashes.stats.cache_misses))
    """
    assert python(script) == "21 False True\n0\n"


def python(script):
    root = Path(graphparse.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    return done.stdout + done.stderr


def fingerprints():
    found = {}
    for package in (graphparse, treeconv):
        for path in sorted(Path(package.__file__).parent.rglob("*.py")):
            if "treeconv.jit import" in path.read_text("utf-8"):
                name = ".".join(path.relative_to(Path(package.__file__).parents[1]).with_suffix("").parts)
                kernels = filter(is_jitted, vars(importlib.import_module(name)).values())
                found |= {f"{name}.{kernel.__name__}": fingerprint(kernel) for kernel in kernels}
    return found


def test_every_kernel_has_the_same_fingerprint_in_another_process():
    script = f"import runpy; print(runpy.run_path({__file__!r})['fingerprints']())"
    assert len(fingerprints()) > 50 and python(script) == f"{fingerprints()}\n"
