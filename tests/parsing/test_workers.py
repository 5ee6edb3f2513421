import multiprocessing
import os
import signal
import subprocess
import sys
import time
from functools import partial
from unittest import mock

import pytest

from graphparse.errors import GraphparseError, GraphparseWarning, InputError, warn
from graphparse.parsing import workers
from graphparse.parsing.workers import WINDOW, Workers, ordered_map

pytestmark = [
    pytest.mark.posix,
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]


@pytest.fixture(autouse=True)
def forking(monkeypatch):
    monkeypatch.setattr(workers, "_start_method", lambda: "fork")
    yield
    assert not [child for child in multiprocessing.active_children() if "Dask" not in child.name]


def shout(ending, letters):
    """Early tasks are slow, so that results come out of order."""
    time.sleep(0.02 * letters.startswith("a") + 3600 * letters.startswith("z"))
    if "?" in letters:
        raise InputError("bad", "in.txt", 3)
    return letters.upper() + ending


def die(lives, letters):
    """Kills its process on the task "x", as long as there are files in `lives`."""
    if letters == "x" and (life := next(lives.iterdir(), None)):
        life.unlink()
        os.kill(os.getpid(), signal.SIGKILL)
    return letters


def complain(_, letters):
    warn(shout("", letters))


def on_processes(work, shared, tasks, jobs):
    with Workers(shared, jobs) as pool:
        yield from pool.map(work, tasks)


def on_threads(work, shared, tasks, jobs):
    return ordered_map(partial(work, shared), tasks, jobs)


each_map = pytest.mark.parametrize("mapped", [on_threads, on_processes])


@each_map
@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_results_come_in_order(mapped, jobs):
    tasks = ["abc", "", "de", "f" * 1_000_000, "a", *"ghijklmnopqrstuvw"]
    assert list(mapped(shout, "!", tasks, jobs)) == [f"{task.upper()}!" for task in tasks]


@each_map
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("failing", ["task", "source"])
def test_what_came_before_a_failure_is_handed_on_first(mapped, jobs, failing):
    def tasks():
        yield from ("a", "b")
        if failing == "source":
            raise InputError("bad", "in.txt", 3)
        yield from ("?", "c")

    seen = []
    with pytest.raises(InputError) as caught:
        for result in mapped(shout, "", tasks(), jobs):
            seen.append(result)
    assert (seen, str(caught.value)) == (["A", "B"], "in.txt:3: bad")


@each_map
def test_a_quiet_source_has_had_every_answer_and_a_busy_one_is_not_read_far_ahead(mapped):
    answers = []

    def tasks():
        for count in range(40):
            assert len(answers) >= count - 2 * WINDOW
            yield "a" if count == 0 else "b"
        yield ""
        assert answers == ["A", *"B" * 39, ""]

    for result in mapped(shout, "", tasks(), 2):
        answers.append(result)


def test_the_warnings_of_processes_come_in_order():
    with pytest.warns(GraphparseWarning) as caught:
        list(on_processes(complain, "", "abc", 2))
    assert [str(each.message) for each in caught if each.category is GraphparseWarning] == ["A", "B", "C"]


def test_a_failure_does_not_wait_for_the_other_processes():
    with pytest.raises(InputError):
        list(on_processes(shout, "", ["a?", "z"], 2))


def test_a_killed_worker_loses_nothing(tmp_path):
    for name in "12":
        (tmp_path / name).touch()
    with pytest.warns(GraphparseWarning, match="a worker was killed"):
        assert list(on_processes(die, tmp_path, "abxcd", 2)) == list("abxcd")
    assert not list(tmp_path.iterdir())


def test_a_worker_that_is_killed_between_tasks_loses_nothing():
    def tasks():
        yield from ("ab", "")
        for process in pool._processes:
            process.kill()
            process.join()
        yield from ("c", "d")

    with pytest.warns(GraphparseWarning), Workers("", 2) as pool:
        assert list(pool.map(shout, tasks())) == ["AB", "", "C", "D"]


def test_a_task_that_kills_every_worker_ends_the_run(tmp_path):
    for name in "1234":
        (tmp_path / name).touch()
    with pytest.warns(GraphparseWarning), pytest.raises(GraphparseError, match="3 workers in turn"):
        list(on_processes(die, tmp_path, "axb", 2))


INTERRUPTED_IMPORT = """\
import multiprocessing, operator, os, signal
from graphparse.parsing.workers import Workers

signal.signal(signal.SIGINT, signal.default_int_handler)
if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    with Workers(1, 2) as pool:
        print(*pool.map(operator.add, [1, 2, 3]), len(signal.pthread_sigmask(signal.SIG_BLOCK, ())))
else:
    os.kill(os.getpid(), signal.SIGINT)
"""


def test_ctrl_c_does_not_reach_a_worker_that_is_still_importing(tmp_path):
    (script := tmp_path / "script.py").write_text(INTERRUPTED_IMPORT)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("2 3 4 0\n", "")


def test_ctrl_c_between_two_starts_leaves_no_worker(monkeypatch):
    pool = Workers("", 2)
    monkeypatch.setattr(pool, "_idle", mock.Mock(**{"put.side_effect": KeyboardInterrupt}))
    with pytest.raises(KeyboardInterrupt), pool:
        pass
    assert [process.is_alive() for process in pool._processes] == [False]
