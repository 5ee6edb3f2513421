import threading

import pytest

from graphparse.errors import InputError
from graphparse.models.batching import QUIET, batches
from graphparse.parsing.sentences import admitted
from graphparse.parsing.streaming import live


def texts(batch):
    return [graph.text for graph in batch]


def test_a_batch_ends_when_it_is_full_or_the_source_goes_quiet():
    found = map(texts, batches(admitted(["a b c", "d", "e", QUIET, "", "", "", "", "", "f"]), 5))
    assert list(found) == [["a b c", "d"], ["e"], [], [""] * 5, ["f"]]


@pytest.mark.parametrize("reading", [iter, live])
def test_what_came_before_a_failure_is_handed_on_first(reading):
    def source():
        yield from ("a", "b")
        raise InputError("bad", "in.txt", 3)

    seen = []
    with pytest.raises(InputError, match=r"^in\.txt:3: bad$"):
        for batch in batches(admitted(reading(source())), 100):
            seen += texts(batch)
    assert seen == ["a", "b"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_source_that_waits_for_each_answer_gets_it(trained, jobs):
    answered, sentences = threading.Semaphore(0), ["cats see dogs", "", "owls hunt fish"]

    def conversation():
        for sentence in sentences:
            yield sentence
            assert answered.acquire(timeout=300)

    answers = []
    for graph in trained().parse_many(live(conversation()), jobs):
        answers.append(graph.text)
        answered.release()
    assert answers == sentences
