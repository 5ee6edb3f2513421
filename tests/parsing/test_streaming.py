import threading

import pytest

from graphparse.errors import InputError
from graphparse.models.batching import QUIET, batches
from graphparse.parsing.streaming import live
from graphparse.parsing.workers import ordered_map


def test_a_batch_ends_when_it_is_full_or_the_source_goes_quiet():
    found = batches(["abcd", "ef", "g", QUIET, *"hijklm"], 5, len)
    assert list(found) == [["abcd", "ef"], ["g"], [], [*"hijkl"], ["m"]]


@pytest.mark.parametrize("reading", [iter, live])
def test_what_came_before_a_failure_is_handed_on_first(reading):
    def source():
        yield from ("a", "b")
        raise InputError("bad", "in.txt", 3)

    seen = []
    with pytest.raises(InputError, match=r"^in\.txt:3: bad$"):
        for batch in batches(reading(source()), 100, len):
            seen += batch
    assert seen == ["a", "b"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_source_that_waits_for_each_answer_gets_it(jobs):
    answered, questions = threading.Semaphore(0), ["cats see dogs", "", "owls hunt fish"]

    def conversation():
        for question in questions:
            yield question
            assert answered.acquire(timeout=300)

    answers = []
    for batch in ordered_map(list, batches(live(conversation()), 100, len), jobs):
        for answer in batch:
            answers.append(answer)
            answered.release()
    assert answers == questions
