"""With the real lambeq, through to its diagrams."""

import pytest

import graphparse
from graphparse.errors import SettingsError
from tests import derivations
from tests.derivations import FRAGMENTS, LIST, ORDER, REDUCED, RELATIVE, SHIFTED, SIMPLE, WRITTEN

lambeq = pytest.importorskip("lambeq")

from lambeq.backend.grammar import Cup, Id, Ty, Word  # noqa: E402

from graphparse.lambeq import GraphparseParser, to_tree  # noqa: E402

N, S = Ty("n"), Ty("s")
OWLS_ATE_MICE = Word("Owls", N) @ Word("ate", N.r @ S @ N.l) @ Word("mice", N)


@pytest.fixture(scope="module")
def model():
    return graphparse.train([SIMPLE, RELATIVE, LIST, ORDER] * 4, system="chart")


@pytest.fixture
def parser(model):
    return GraphparseParser(model, verbose="suppress")


def words(diagram):
    return [box.name for box in diagram.boxes if isinstance(box, Word)]


@pytest.mark.parametrize("graph", [SIMPLE, RELATIVE, REDUCED, LIST, ORDER, SHIFTED])
def test_a_tree_is_what_lambeq_makes_of_the_same_derivation_in_ccgbank(graph, tmp_path):
    graphparse.write(graph, tmp_path / "one.auto")
    line = (tmp_path / "one.auto").read_text(encoding="utf-8").splitlines()[1]
    expected = lambeq.CCGBankParser(tmp_path).sentence2tree(line)
    assert to_tree(graph) == expected
    assert to_tree(graph).to_diagram() == expected.to_diagram()


def test_any_derivation_gives_a_diagram_with_all_its_words():
    for graph in [*WRITTEN, *derivations.random_graphs(400)]:
        tree = to_tree(graph)
        for collapse in (True, False):
            kept = words(tree.to_diagram(collapse_noun_phrases=collapse))
            assert kept == [word for word in graph.words if word in kept]
            dropped = {
                pair[1] for pair in zip(graph.words, graph.categories, strict=True) if pair[0] not in kept
            }
            assert dropped <= {",", ".", "LQU", "RQU"}
    assert to_tree(FRAGMENTS).to_diagram().cod == S


def test_it_stands_in_for_bobcat(parser):
    assert isinstance(parser, lambeq.CCGParser)
    diagram = parser.sentence2diagram("Owls ate mice.")
    assert diagram.normal_form() == (OWLS_ATE_MICE >> Cup(N, N.r) @ Id(S) @ Cup(N.l, N)).normal_form()
    assert parser.sentence2diagram(SIMPLE.words, tokenised=True, planar=True) == diagram
    assert parser.sentence2tree("Owls ate mice.").metadata["original"].arcs == SIMPLE.arcs
    circuit = lambeq.IQPAnsatz({N: 1, S: 1}, n_layers=1)(lambeq.RemoveCupsRewriter()(diagram))
    assert {symbol.name.partition("_")[0] for symbol in circuit.free_symbols} == {"Owls", "ate", "mice"}


def test_root_categories_bind(model):
    phrases = GraphparseParser(model, root_cats=("NP", "N"), verbose="suppress", device="cpu")
    sentences = ["mice that Owls eat", "Owls ate mice ."]
    phrase, sentence = phrases.sentences2diagrams(sentences, suppress_exceptions=True)
    assert phrase.cod == N
    assert sentence is None or sentence.cod == N
    clauses = GraphparseParser(model, root_cats=["S"], verbose="suppress")
    assert clauses.sentence2diagram(sentences[1]).cod == S
    with pytest.raises(SettingsError, match="list of categories"):
        GraphparseParser(model, root_cats="NP")
    with pytest.raises(ValueError, match="S/"):
        GraphparseParser(model, root_cats=["(S/"])


def test_failures_raise_or_keep_their_places(model):
    parser = GraphparseParser(model, ["S"], verbose="suppress")  # no word is a clause by itself
    sentences = [[], SIMPLE.words, ["Owls"], ["Owls", ""], SIMPLE.words]
    diagrams = parser.sentences2diagrams(sentences, tokenised=True, suppress_exceptions=True)
    assert [diagram and diagram.cod for diagram in diagrams] == [None, S, None, None, S]
    with pytest.raises(lambeq.BobcatParseError, match="no derivation of 'Owls'"):
        parser.sentence2diagram("Owls")
    with pytest.raises(ValueError, match="empty"):
        parser.sentence2diagram(" ")
    assert words(GraphparseParser(model, ["S"], join_fragments=True).sentence2diagram("Owls")) == ["Owls"]


@pytest.mark.parametrize(
    ("sentences", "tokenised"), [("Owls ate", False), (["Owls"], True), ([["Owls"]], False)]
)
def test_input_of_the_wrong_shape_is_refused(parser, sentences, tokenised):
    with pytest.raises(ValueError, match="must be a list of"):
        parser.sentences2trees(sentences, tokenised=tokenised, suppress_exceptions=True)


def test_verbosity(parser, capsys):
    parser.sentences2trees(["Owls ate mice."])
    assert not capsys.readouterr().err
    for level in ("text", "progress"):
        parser.sentences2trees(["Owls ate mice."], verbose=level)
        assert "Parsing sentences" in capsys.readouterr().err
    with pytest.raises(ValueError, match="verbose"):
        parser.sentences2trees([], verbose="loud")


def test_a_call_that_was_written_for_bobcat_works():
    with pytest.warns(UserWarning, match="no use for batch_size"):
        parser = GraphparseParser(model_name_or_path="bobcat", batch_size=4, verbose="suppress")
    assert parser.sentence2diagram("Owls ate mice.").cod == S
