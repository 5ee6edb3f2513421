import random
import re

import pytest

from graphparse.ccg.category import Functor, parse
from graphparse.errors import InputError
from graphparse.io.reading import read
from graphparse.io.writing import write

PROLOG = r""":- op(601, xfx, (/)).
:- op(601, xfx, (\)).
:- multifile ccg/2, id/2.

ccg(1,
 ba(s:dcl,
  ba(np,
   fa(np,
    t(np/n, 'The', [lemma:'the', pos:'DT']),
    t(n, 'owl', [lemma:'owl', pos:'NN'])),
   conj(np\np,
    t(conj, 'and', [lemma:'and', pos:'CC']),
    lx(np, n,
     t(n, 'O\'Hare', [lemma:'o''hare', pos:'NNP'])))),
  rp(s:dcl\np,
   ba(s:dcl\np,
    t(s:dcl\np, 'left', [lemma:'leave', pos:'VBD']),
    t((s:dcl\np)\(s:dcl\np), 'early', [lemma:'early', pos:'RB'])),
   t(., '.', [lemma:'.', pos:'.'])))).
"""
PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE xdrs-output SYSTEM "xdrs.dtd">\n'


def xml_category(category):
    if isinstance(category, Functor):
        tag = "forward" if category.slash == "/" else "backward"
        return f"<{tag}>{xml_category(category.result)}{xml_category(category.argument)}</{tag}>"
    feature = f' feature="{category.feature}"' if category.feature else ""
    return f"<atomic{feature}>{category.name}</atomic>"


def lex(category, word, lemma, tag):
    tags = f'<tag type="lemma">{lemma}</tag><tag type="pos">{tag}</tag>'
    return f"<lex><token>{word}</token>{tags}<cat>{xml_category(parse(category))}</cat></lex>\n"


def rule(name, category, *children):
    tag = "binaryrule" if len(children) == 2 else "unaryrule"
    own = f"<cat>{xml_category(parse(category))}</cat><sem><var>v</var></sem>"
    return f'<{tag} type="{name}">{own}\n{"".join(children)}</{tag}>\n'


def document(*derivations):
    body = "".join(f'<der id="{number}">{text}</der>\n' for number, text in enumerate(derivations, 1))
    return f"{PROLOGUE}<xdrs-output>\n{body}</xdrs-output>\n"


VERB, ADVERB = r"S[dcl]\NP", r"(S[dcl]\NP)\(S[dcl]\NP)"
OWL = rule("fa", "NP", lex("NP/N[nom]", "The", "the", "DT"), lex("N[nom]", "owl", "owl", "NN"))
HARE = rule("tc", "NP", lex("N[nam]", "O&apos;Hare", "o'hare", "NNP"))
SUBJECT = rule("ba", "NP", OWL, rule("conj", r"NP\NP", lex("CONJ", "and", "and", "CC"), HARE))
LEFT_EARLY = rule("ba", VERB, lex(VERB, "left", "leave", "VBD"), lex(ADVERB, "early", "early", "RB"))
XML = document(rule("ba", "S[dcl]", SUBJECT, rule("ba", VERB, LEFT_EARLY, lex(ADVERB, ".", ".", "."))))
SAMPLES = {"gmb": XML, "pmb": PROLOG}


@pytest.fixture
def load(tmp_path):
    def load(text, format, encoding="utf-8", name="owls.txt", **options):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode(encoding))
        return list(read(path, format, **options))

    return load


@pytest.mark.parametrize("format", SAMPLES)
def test_conventions_become_those_of_ccgbank(load, format):
    (graph,) = load(SAMPLES[format], format)
    assert graph.id == "owls.1"
    assert graph.words == ["The", "owl", "and", "O'Hare", "left", "early", "."]
    assert graph.tags == ["DT", "NN", "CC", "NNP", "VBD", "RB", "."]
    assert graph.categories == ["NP[nb]/N", "N", "conj", "N", VERB, r"(S\NP)\(S\NP)", "."]
    rules = [node.category for node in graph.derivation.nodes if node.children]
    assert rules == ["NP", "NP", "NP[conj]", "NP", VERB, VERB, "S[dcl]"]
    assert graph.derivation.tree() == [1, 4, 3, 1, -1, 4, 4]
    assert [arc[:3] for arc in graph.arcs] == [(0, 1, "1"), (4, 1, "1"), (4, 3, "1"), (5, 4, "2")]
    assert graph.extra["tokens"][3] == {"lemma": "o'hare"}


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_editors_save_them(load, format, encoding):
    saved = ("\n" + SAMPLES[format].rstrip()).replace("\n", "\r\n")
    assert load(saved, format, encoding) == load(SAMPLES[format], format)


@pytest.mark.parametrize("name", ["p07/d0042/en.parse.tags", "p07_d0042.ccg"])
def test_documents_are_named_by_part_and_number(load, name):
    assert load(PROLOG, "pmb", name=name)[0].id == "pmb_p07d0042.1"


@pytest.mark.parametrize("text", [PROLOG, PROLOG.rstrip(), PROLOG.replace("\n", " ")], ids=range(3))
def test_concatenated_prolog_files(load, text):
    graphs = load(text * 3, "pmb")
    assert [graph.id for graph in graphs] == ["owls.1", "owls.2", "owls.3"]
    assert graphs[2].derivation == load(PROLOG, "pmb")[0].derivation


@pytest.mark.filterwarnings("ignore::graphparse.errors.GraphparseWarning")
@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("pmb", "ccg(1,\nfa(np, t(n, 'a', [])\n" + PROLOG, ":2: the derivation is cut short"),
        ("pmb", "ccg(1,\nt(n//n, 'a', [])).\n" + PROLOG, ":2: malformed category"),
        ("pmb", "ccg(1,\nt(n, ' ', [])).\n" + PROLOG, ":2: word 1 .* is only spaces"),
        (
            "gmb",
            document(rule("fa", "NP", OWL).replace("unary", "binary"), OWL),
            ":4: unexpected <binaryrule>",
        ),
    ],
    ids=range(4),
)
def test_a_broken_sentence_is_located_and_spoils_no_other(load, format, text, message):
    with pytest.raises(InputError, match=message):
        load(text, format)
    assert [graph.words[1] for graph in load(text, format, skip_invalid=True)] == ["owl"]


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("gmb", '<!DOCTYPE xdrs-output [<!ENTITY a "b">]><xdrs-output/>', "entity definitions"),
        ("gmb", XML.replace("&apos;", "&other;"), "undefined entity"),
        ("gmb", "<xdrs-output>" + "<a>" * 5001, "nested over 5,000"),
        ("gmb", "<html/>", "not a GMB file"),
        ("gmb", XML[:-20], "malformed XML"),
        ("pmb", "ccg(1," + "lx(n, n," * 5001, "nested over 5,000"),
    ],
    ids=range(6),
)
def test_refusals(load, format, text, message):
    with pytest.raises(InputError, match=message):
        load(text, format, skip_invalid=True)


def test_escaped_quotation_marks_that_modify(load):
    (graph,) = load(
        r"""ccg(1, ba(np, t(np, 'Owls', [pos:'NNS']),
        rp(np\np, t(np\np, '\"', [pos:'RQU']), t(., '.', [pos:'.'])))).""",
        "pmb",
    )
    assert graph.words == ["Owls", '"', "."]
    assert [node.category for node in graph.derivation.nodes] == ["NP", "RQU", ".", "RQU", "NP"]


def test_the_dtd_is_not_opened(load, tmp_path, monkeypatch):
    (tmp_path / "xdrs.dtd").write_text("<not a DTD")
    monkeypatch.chdir(tmp_path)
    assert len(load(XML, "gmb")) == 1


def test_a_sentence_that_the_gmb_did_not_parse_keeps_its_words(load):
    words = '<lexlist><lex><token>Owls</token><tag type="pos">NNS</tag></lex></lexlist>'
    (graph,) = load(document(words), "gmb")
    assert (graph.words, graph.tags, graph.arcs, graph.derivation) == (["Owls"], ["NNS"], [], None)


def test_deep_derivations(load, tmp_path):
    opening, closing = rule("fa", "N", lex("N/N", "old", "old", "JJ"), "@").split("@")
    (graph,) = load(document(opening * 1500 + lex("N", "owl", "owl", "NN") + closing * 1500), "gmb")
    assert [arc.argument for arc in graph.arcs] == [1500] * 1500
    write([graph], tmp_path / "deep", "pmb")
    assert list(read(tmp_path / "deep", "pmb")) == [graph]


def test_prolog_reads_back_equal(load, tmp_path):
    generator = random.Random(0)
    graphs = load(PROLOG * 50, "pmb")
    for graph in graphs:
        graph.words[1] = "".join(generator.choices([*"'\\(),.%[]é", "ccg(", ":- a", "\\n"], k=4))
        graph.extra["tokens"][1] |= {"from": -1, "Odd key": graph.words[1], "roles": ["Agent", 2], "n": "3"}
    write(graphs, tmp_path / "written", "pmb")
    assert list(read(tmp_path / "written", "pmb")) == graphs


def test_prolog_names_the_rules_as_the_pmb_does(load, tmp_path):
    write(load(PROLOG, "pmb"), tmp_path / "written", "pmb")
    rules = re.compile(r"^ +(\w+)\(", re.MULTILINE)
    assert rules.findall((tmp_path / "written").read_text()) == rules.findall(PROLOG)


@pytest.mark.parametrize("format", SAMPLES)
def test_mutations_give_a_result_or_an_input_error(load, format):
    generator = random.Random(0)
    pieces = re.findall(r"<[^<>]*>|\w+|.|\n", SAMPLES[format])
    outcomes = set()
    for _ in range(600):
        mutant = pieces.copy()
        for _ in range(generator.randint(1, 2)):
            start = generator.randrange(len(mutant))
            inserted = generator.choices([*pieces, "\0", "²", "&"], k=generator.randint(0, 1))
            mutant[start : start + generator.choice([0, 1, 1, 3])] = inserted
        try:
            graphs = load("".join(mutant), format)
        except InputError:
            outcomes.add("error")
        else:
            outcomes.add("result")
            assert all(len(graph.words) == len(graph.derivation.categories()) for graph in graphs)
    assert outcomes == {"error", "result"}


def test_native_documents_agree_with_their_auto_files(corpora):
    reference = {graph.id: graph for graph in read(corpora / "gmb" / "dev.auto")}
    paths = sorted((corpora / "gmb" / "native").glob("*/*/*.xml.gz"))
    graphs = [graph for path in paths for graph in read(path, "gmb") if graph.id in reference]
    assert len(graphs) > 70
    for graph in graphs:
        other = reference[graph.id]
        assert (graph.words, graph.tags, graph.derivation) == (other.words, other.tags, other.derivation)


def test_the_pmb_reads_back_equal(corpora, tmp_path):
    graphs = [graph for path in sorted((corpora / "pmb" / "en").iterdir()) for graph in read(path, "pmb")]
    assert len(graphs) > 900
    write(graphs, tmp_path / "written", "pmb")
    assert list(read(tmp_path / "written", "pmb")) == graphs
