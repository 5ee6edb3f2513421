import pytest

from graphparse.errors import GraphparseWarning, InputError
from graphparse.graph import Arc, Graph
from graphparse.io.reading import read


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


def test_made_up_ids_have_the_shape_that_the_toolkit_wants(loads, dumps):
    for format in ("sdp", "sdp2014"):
        assert [graph.id for graph in loads(dumps(loads("a|DT\nb|DT\n"), format))] == ["20000001", "20000002"]


def test_another_id_is_kept_with_a_warning(dumps, recwarn):
    assert "#20231004\n" in dumps([Graph(["a"], id="20231004")], "sdp") and not recwarn
    with pytest.warns(GraphparseWarning, match="the SDP toolkit reads only"):
        assert "#wsj_0231.4\n" in dumps([Graph(["a"], id="wsj_0231.4")], "sdp")


def test_a_table_of_tokens_is_known_by_its_id(loads):
    assert loads("#20000001\n1\tGeese\tgoose\tNNS\n")[0].tags == ["NNS"]
