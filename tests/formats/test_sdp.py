import pytest

from graphparse.errors import InputError
from graphparse.formats import read
from graphparse.graph import Arc


@pytest.mark.parametrize("year", [2014, 2015])
def test_columns_belong_to_predicates_in_order(year, samples):
    graph = next(read(samples / f"{year}.sdp"))
    assert (graph.id, graph.tops) == ("20201001", [2])
    assert graph.arcs == [Arc(1, 2, "ARG1"), Arc(2, 0, "ARG1")]


def test_the_2014_form_drops_header_and_frames(samples, dumps):
    assert dumps([next(read(samples / "2015.sdp"))], "sdp2014") == (samples / "2014.sdp").read_text("utf-8")


def test_categories_travel_as_frames(samples, loads, dumps):
    graph = next(read(samples / "small.auto"))
    assert loads(dumps([graph], "sdp"))[0].categories == graph.categories


def test_a_missing_column_is_refused(loads):
    with pytest.raises(InputError, match="need 7 columns"):
        loads("#1\n1\ta\ta\tNN\t+\t+\n")
