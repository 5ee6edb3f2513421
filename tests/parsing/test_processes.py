import multiprocessing
import os
import signal
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from graphparse.errors import GraphparseError, GraphparseWarning, InputError
from graphparse.parsing import processes
from graphparse.parsing.processes import Workers
from graphparse.parsing.streaming import QUIET

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]


@pytest.fixture(autouse=True)
def forking(monkeypatch):
    monkeypatch.setattr(processes, "_start_method", lambda: "fork")
    yield
    assert not [child for child in multiprocessing.active_children() if "Dask" not in child.name]


def numbered(letters, reserve):
    """Early tasks are slow, so that results come out of order."""
    time.sleep(0.02 * letters.startswith("a"))
    before = reserve(len(letters))
    if "!" in letters:
        raise InputError("bad", "in.txt", 3)
    return list(enumerate(letters, before()))


@dataclass
class Dying:
    """Kills its process at one stage of the task "x", as long as there are files in `lives`."""

    lives: Path
    stage: str

    def __call__(self, letters, reserve):
        def die(stage):
            if letters == "x" and stage == self.stage and (life := next(self.lives.iterdir(), None)):
                life.unlink()
                os.kill(os.getpid(), signal.SIGKILL)

        die("reading")
        before = reserve(len(letters))
        die("parsing")
        result = list(enumerate(letters, before()))
        die("rendering")
        return result


def run(work, tasks, jobs):
    with Workers(work, jobs) as workers:
        return [item for result in workers.map(tasks) for item in result]


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_results_come_in_order_and_each_task_knows_its_place(jobs):
    tasks = ["abc", "", "de", "f" * 100_000, "a", *"ghijklmnopqrstuvw"]
    assert run(numbered, tasks, jobs) == list(enumerate("".join(tasks)))


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("failing", ["task", "source"])
def test_what_came_before_a_failure_is_handed_on_first(jobs, failing):
    def tasks():
        yield from ("a", "b")
        if failing == "source":
            raise InputError("bad", "in.txt", 3)
        yield from ("!", "c")

    seen = []
    with pytest.raises(InputError) as caught, Workers(numbered, jobs) as workers:
        for result in workers.map(tasks()):
            seen += result
    assert (seen, str(caught.value)) == ([(0, "a"), (1, "b")], "in.txt:3: bad")


def test_a_quiet_source_has_had_every_answer_and_a_busy_one_is_not_read_far_ahead():
    answers = []

    def tasks():
        for count in range(40):
            assert len(answers) >= count - 2 * processes.WINDOW
            yield "a" if count == 0 else "b"
        yield QUIET
        assert len(answers) == 40

    with Workers(numbered, 2) as workers:
        for result in workers.map(tasks()):
            answers.append(result)


@pytest.mark.parametrize("stage", ["reading", "parsing", "rendering"])
def test_a_killed_worker_loses_nothing(tmp_path, stage):
    for name in "12":
        (tmp_path / name).touch()
    with pytest.warns(GraphparseWarning, match="a worker was killed"):
        assert run(Dying(tmp_path, stage), ["ab", "x", "cd", "e"], 2) == list(enumerate("abxcde"))
    assert not list(tmp_path.iterdir())


def test_a_worker_that_is_killed_between_tasks_loses_nothing():
    def tasks():
        yield from ("ab", QUIET)
        for worker in workers._workers:
            worker.process.kill()
            worker.process.join()
        yield from ("c", "d")

    with pytest.warns(GraphparseWarning), Workers(numbered, 2) as workers:
        assert [item for result in workers.map(tasks()) for item in result] == list(enumerate("abcd"))


def test_a_task_that_kills_every_worker_ends_the_run(tmp_path):
    for name in "1234":
        (tmp_path / name).touch()
    with pytest.warns(GraphparseWarning), pytest.raises(GraphparseError, match="3 workers in turn"):
        run(Dying(tmp_path, "parsing"), ["a", "x", "b"], 2)
