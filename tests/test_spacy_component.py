import pickle
import subprocess
import sys

import pytest

import graphparse
from graphparse.graph import Arc, Graph

spacy = pytest.importorskip("spacy")

TEXT = " Prices rose.\n\nAcme  bought\tthe firm. "
SENTENCES = [["Prices", "rose", "."], ["Acme", "bought", "the", "firm", "."]]


def pipeline(*before, **config):
    nlp = spacy.blank("en")
    for name in before:
        nlp.add_pipe(name)
    nlp.add_pipe("graphparse", config=config)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return pipeline()


def arguments(token):
    return [(other.text, label) for other, label in token._.arguments]


@pytest.mark.parametrize("before", [(), ("sentencizer",)])
def test_graphs_lie_on_the_documents_own_tokens(before):
    doc = pipeline(*before)(TEXT)
    assert [token.text for token in doc] == [token.text for token in spacy.blank("en")(TEXT)]
    for graph, expected in zip(doc._.graphs, graphparse.load().parse_many(SENTENCES), strict=True):
        assert (graph.words, graph.arcs, graph.decoding) == (expected.words, expected.arcs, expected.decoding)
        assert [TEXT[graph.offset + start : graph.offset + end] for start, end in graph.spans] == graph.words
    tokens = {token.text: token for token in doc}
    assert tokens["bought"]._.arguments == [(tokens["Acme"], "1"), (tokens["firm"], "2")]
    assert tokens["Prices"]._.predicates == [(tokens["rose"], "1")]
    assert tokens["rose"]._.category == r"S[dcl]\NP"
    assert (tokens["\t"]._.arguments, tokens["\t"]._.category) == ([], None)
    assert doc[tokens["\n\n"].i :]._.graph.words == SENTENCES[1]


def test_the_documents_own_boundaries_win_and_replace_an_earlier_run(nlp):
    doc = nlp("Prices rose. Shares fell.")
    for token in doc[1:]:
        token.is_sent_start = False
    assert [len(graph.words) for graph in nlp(doc)._.graphs] == [6]


def test_one_mark_leaves_the_other_boundaries_to_be_found(nlp):
    doc = nlp.make_doc("Results Prices rose. Shares fell. Acme won.")
    doc[1].is_sent_start, doc[7].is_sent_start = True, False
    assert [graph.text for graph in nlp(doc)._.graphs] == [
        "Results",
        "Prices rose.",
        "Shares fell. Acme won.",
    ]


def test_a_graph_survives_a_merge_over_its_first_word(nlp):
    doc = nlp(TEXT)
    graphs = doc._.graphs
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
        retokenizer.merge(doc[4:6])
    assert doc._.graphs == graphs and len(graphs) == 2
    assert doc[3]._.predicates[0].token.text == "bought"
    assert arguments(doc[1]) == [(" Prices", "1")]


def test_documents_without_words(nlp):
    assert [len(doc._.graphs) for doc in nlp.pipe(["", " \n ", "Hi"])] == [0, 0, 1]


def test_graphs_survive_storing_joining_and_merging(nlp):
    doc = nlp(TEXT)
    stored = spacy.tokens.DocBin(docs=[doc], store_user_data=True).to_bytes()
    (again,) = spacy.tokens.DocBin().from_bytes(stored).get_docs(nlp.vocab)
    assert again._.graphs == doc._.graphs
    joined = spacy.tokens.Doc.from_docs([nlp("Shares fell."), nlp("Acme bought the firm.")])
    with joined.retokenize() as retokenizer:
        retokenizer.merge(joined[5:7])
    assert arguments(joined[4]) == [("Acme", "1"), ("the firm", "2")]


def test_a_span_takes_only_its_own_graphs_along():
    nlp = pipeline("sentencizer")
    doc = nlp("Cats chase mice. Owls watch bats. Bees build hive. Shares fell.")  # three of one length
    parts = [sentence.as_doc(copy_user_data=True) for sentence in doc.sents]
    for chosen in ([1], [0, 2], [3, 1, 0], [2, 2], [0, 1, 2, 3]):
        joined = spacy.tokens.Doc.from_docs([parts[number] for number in chosen])
        expected = nlp(joined.text)
        assert joined._.graphs == expected._.graphs and len(joined._.graphs) == len(chosen)
        assert list(map(arguments, joined)) == list(map(arguments, expected))
    half = doc[4:6].as_doc(copy_user_data=True)
    assert (half._.graphs, half[:]._.graph, arguments(half[1])) == ([], None, [])


def test_graphs_that_were_stored_with_no_digest_open(nlp):
    doc, stored = nlp(TEXT), nlp.make_doc(TEXT)
    for (kind, _, start, end), record in doc.user_data.items():
        stored.user_data[kind, "graphparse", start, end] = record
    assert stored._.graphs == doc._.graphs != []


def test_two_processes_give_the_same_graphs(nlp):
    texts = [TEXT, "", "Shares fell."] * 3
    expected = [nlp(text)._.graphs for text in texts]
    assert [doc._.graphs for doc in nlp.pipe(texts, n_process=2, batch_size=2)] == expected


def test_a_saved_pipeline_carries_its_own_model(tmp_path):
    corpus = [Graph(["Prices", "rose"], ["NNS", "VBD"], arcs=[Arc(0, 1, "odd")])] * 20
    graphparse.train(corpus).save(tmp_path / "my.model")
    nlp = pipeline(model=str(tmp_path / "my.model"))
    nlp.to_disk(tmp_path / "pipeline")
    (tmp_path / "my.model").unlink()
    for copy in (pickle.loads(pickle.dumps(nlp)), pipeline().from_bytes(nlp.to_bytes())):
        assert arguments(copy("Prices rose")[0]) == [("rose", "odd")]
    script = "import spacy, sys; print(spacy.load(sys.argv[1])('Prices rose')[0]._.arguments[0].label)"
    run = subprocess.run(
        [sys.executable, "-c", script, tmp_path / "pipeline"], capture_output=True, text=True
    )
    assert run.stdout == "odd\n", run.stderr
