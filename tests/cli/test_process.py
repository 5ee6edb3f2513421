"""What only a whole process shows: pipes, signals, imports and a read-only install."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from subprocess import PIPE

import click
import numba
import pytest

import graphparse
import treeconv
from graphparse.cli.compiling import announce_compiling
from graphparse.cli.interrupts import interruptible
from tests.toy import ccg_bank

DEADLINE = 300  # seconds: enough to compile on a busy machine


@contextmanager
def running(*arguments, start_method=None):
    """A command that takes signals, even if the tests run in the background, and that cannot hang them."""
    start = (
        "import signal, sys; signal.signal(2, signal.default_int_handler); from graphparse.cli import main"
    )
    if os.name == "posix":
        start += "; signal.signal(signal.SIGHUP, signal.SIG_DFL)"
    start += f"; import multiprocessing; multiprocessing.set_start_method({start_method!r}, force=True)"
    command = [sys.executable, "-c", f"{start}; sys.exit(main())", *map(str, arguments)]
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    pipes = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, "bufsize": 0}
    with subprocess.Popen(command, **pipes, env=environment, start_new_session=True) as child:
        (watchdog := threading.Timer(DEADLINE, child.kill)).start()
        try:
            yield child
        finally:
            watchdog.cancel()
            child.kill()


def complaints(child):
    lines = child.stderr.read().decode().splitlines()
    return [line for line in lines if line and not line.startswith(("compiling", "training", "epoch"))]


def ask(child, sentence):
    child.stdin.write(f"{sentence}\n".encode())
    return json.loads(child.stdout.readline())["words"]


@pytest.mark.parametrize(
    ("ending", "status"),
    [("end of input", 0), pytest.param("Ctrl-C", 130, marks=pytest.mark.posix), ("closed pipe", 1)],
)
def test_a_pipe_is_answered_while_it_is_open_and_every_ending_is_quiet(toy_model, ending, status):
    with running("parse", "--model", toy_model, "--from", "lines", "--jobs", 1 + status % 2) as child:
        for sentence in ("cats see dogs", "", "Zoë 猫"):
            assert ask(child, sentence) == sentence.split()
        if ending == "end of input":
            child.stdin.close()
        elif ending == "Ctrl-C":
            child.send_signal(signal.SIGINT)
        else:
            child.stdout.close()
            child.stdin.write(b"nobody listens\n")
        assert (child.wait(), complaints(child)) == (status, [])


@pytest.mark.posix
@pytest.mark.parametrize(
    ("start_method", "ending", "status"),
    [("fork", "SIGINT", 130), ("fork", "SIGKILL", -9), ("spawn", "SIGINT", 130)],
)
def test_killed_workers_are_replaced_and_none_outlives_the_command(toy_model, start_method, ending, status):
    psutil = pytest.importorskip("psutil")

    def workers():
        return [each for each in psutil.Process(child.pid).children() if "tracker" not in each.cmdline()[-1]]

    call = ("parse", "--model", toy_model, "--from", "lines", "--jobs", 2)
    with running(*call, start_method=start_method) as child:
        assert ask(child, "cats see") == ["cats", "see"]
        first, _ = before = workers()
        assert ("--multiprocessing-fork" in first.cmdline()) == (start_method == "spawn")
        if status < 0:
            for worker in before:
                worker.kill()
        assert ask(child, "dogs hunt") == ["dogs", "hunt"]
        # A terminal sends Ctrl-C to the workers too.
        (os.killpg if ending == "SIGINT" else os.kill)(child.pid, signal.Signals[ending])
        # The workers share standard error, so it ends only when they all have.
        expected = ["warning: a worker was killed, and another has taken over its work"] * (status < 0)
        assert (child.wait(), complaints(child)) == (status, expected)


def test_extract_answers_a_table_row_by_row():
    with running("extract", "--to", "csv") as child:
        child.stdin.write(b"id,text,stars\n7,The farmer sold the horse.,4\n")
        header, row = (child.stdout.readline().decode().strip().split(",") for _ in range(2))
        assert (
            dict(zip(header, row, strict=True)).items()
            >= {"document": "7", "lemma": "sell", "stars": "4"}.items()
        )


def test_a_failure_while_the_pipe_is_open_is_one_line(toy_model):
    with running("parse", "--model", toy_model, "--from", "tagged") as child:
        child.stdin.write(b"cats|NN see|VB dogs\n")
        assert (child.wait(), len(complaints(child))) == (1, 1)


@pytest.mark.posix
@pytest.mark.parametrize(("name", "jobs"), [("SIGINT", 1), ("SIGTERM", 1), ("SIGHUP", 1), ("SIGHUP", 2)])
def test_a_signal_leaves_the_old_output_and_no_other_file(toy_model, tmp_path, name, jobs):
    number = signal.Signals[name]
    (output := tmp_path / "out.jsonl").write_text("old")
    with running("parse", "--model", toy_model, "--from", "lines", "-o", output, "--jobs", jobs) as child:
        child.stdin.write(b"cats see dogs\n")
        while child.poll() is None and not any(b"cats" in read(path) for path in tmp_path.iterdir()):
            time.sleep(0.02)
        os.killpg(child.pid, number)
        assert (child.wait(), complaints(child)) == (128 + number, [])
    assert list(tmp_path.iterdir()) == [output] and output.read_text() == "old"


def read(path):
    try:
        return path.read_bytes()
    except FileNotFoundError:  # the check that the folder is writable comes and goes
        return b""


@pytest.mark.posix
def test_a_second_hang_up_does_not_stop_the_cleaning_up(request):
    request.addfinalizer(partial(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_DFL)))
    cleaned = False
    with pytest.raises(click.exceptions.Exit), interruptible():
        try:
            signal.raise_signal(signal.SIGHUP)
        finally:
            signal.raise_signal(signal.SIGHUP)
            cleaned = True
    assert cleaned


@pytest.mark.posix
def test_ctrl_c_in_training_writes_no_model(tmp_path):
    graphparse.write(ccg_bank(4), corpus := tmp_path / "train.jsonl")
    with running("train", corpus, "-o", tmp_path / "model", "--epochs", 10**6) as child:
        assert any(line.startswith(b"epoch") for line in child.stderr)
        child.send_signal(signal.SIGINT)
        assert (complaints(child), child.wait()) == ([], 130)
    assert list(tmp_path.iterdir()) == [corpus]


def test_a_signal_that_a_finaliser_swallows_or_a_library_renames_still_stops_the_command():
    class Finaliser:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    def swallow():
        Finaliser()
        for _ in range(1000):
            time.sleep(0.01)

    def rename():
        try:
            signal.raise_signal(signal.SIGTERM)
        except KeyboardInterrupt:
            raise ImportError("a library failed to load") from None

    for work in (swallow, rename):
        with pytest.raises(click.exceptions.Exit) as stop, interruptible():
            work()
        assert stop.value.exit_code == 143 and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_help_and_version_import_neither_numpy_nor_numba():
    script = """if True:
        import sys
        from graphparse.cli import COMMANDS, main
        for call in (["--help"], ["--version"], *([command, "--help"] for command in COMMANDS)):
            assert main(call) == 0
        sys.exit(" ".join({"numpy", "numba"} & set(sys.modules)) or None)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert f"graphparse, version {graphparse.__version__}" in done.stdout and "--factors" in done.stdout


def test_compiling_is_announced_once_and_only_when_it_happens(capsys):
    double = numba.njit(lambda number: 2 * number)
    for expected in (1, 0):
        with announce_compiling():
            assert (double(1), double(1.5)) == (2, 3)
        assert capsys.readouterr().err.count("compiling") == expected


@pytest.mark.posix
def test_an_install_with_no_writable_cache_folder_loads_and_compiles(toy_model, tmp_path):
    """Files block the folders, since permissions don't bind root. One small kernel stands for them all."""
    for package in (graphparse, treeconv):
        source, skip = Path(package.__file__).parent, shutil.ignore_patterns("__pycache__", "*.model")
        shutil.copytree(source, tmp_path / source.name, ignore=skip)
    for marker in list(tmp_path.rglob("__init__.py")):
        (marker.parent / "__pycache__").touch()
    (home := tmp_path / "home").touch()
    script = f"""if True:
        import graphparse, numpy
        from graphparse.factorization.linear.pruning import ranks
        graphparse.load({str(toy_model)!r})
        print(graphparse.__file__, *ranks(numpy.zeros(3, int), numpy.float32([1, 3, 2]), 1)[0])
    """
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_CACHE", "XDG_"))}
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment | {"HOME": str(home)},
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == (f"{tmp_path / 'graphparse' / '__init__.py'} 2 0 1\n", "")
    assert not list(tmp_path.rglob("*.kernel"))
