"""What is written for other CCG tools, read as those tools read it."""

import io
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from graphparse.ccg.constituents import joined
from graphparse.ccg.derivation import Derivation, Node
from graphparse.display import visible
from graphparse.errors import GraphparseWarning, InputError
from graphparse.formats.ccg.analyses import analyses
from graphparse.graph import Arc, Graph
from graphparse.io.folders import corpus_files
from graphparse.io.reading import read
from graphparse.io.registry import FORMATS
from graphparse.io.writing import write
from tests import derivations
from tests.derivations import AWKWARD, AWKWARD_WORDS, FRAGMENTS, LIST, ORDER, RELATIVE, SIMPLE, WRITTEN, build

pytestmark = pytest.mark.filterwarnings("ignore::graphparse.errors.GraphparseWarning")

NEED_DERIVATIONS = [name for name, row in FORMATS.items() if row.needs_derivation]
OTHER = Derivation((Node("NP"), Node(r"S[q]\NP"), Node("S[q]", 2), Node("NP"), Node("."), Node("NP", 2)))

_LAST = ("NP[conj]", "and CC conj", "us PRP NP")
COORDINATED = [
    build(("S[dcl]", "We PRP NP", (r"S[dcl]\NP", r"fed VBD (S[dcl]\NP)/NP", ("NP", "them PRP NP", rest))))
    for rest in (_LAST, ("NP[conj]", ", , ,", _LAST), ("NP[conj]", ", , ,", ("NP", "you PRP NP", _LAST)))
]


def with_nbest(graph, *others):
    ranked = enumerate([graph.derivation, *others], 1)
    records = [{"score": -rank / 2, "derivation": list(map(list, each.nodes))} for rank, each in ranked]
    return replace(graph, extra={"nbest": records})


def run(program, *arguments, folder):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    done = subprocess.run([program, *arguments], cwd=folder, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done


@pytest.mark.parametrize("format", [name for name, row in FORMATS.items() if row.renderer])
def test_the_registry_knows_which_formats_need_a_derivation(format, dumps):
    bare = replace(SIMPLE, derivation=None)
    if format in NEED_DERIVATIONS:
        with pytest.raises(InputError, match="derivation"):
            dumps([bare], format)
    else:
        assert "Owls" in dumps([bare], format)


@pytest.mark.parametrize("format", NEED_DERIVATIONS)
def test_a_deep_derivation_needs_neither_a_deep_stack_nor_much_room(format, dumps):
    assert 1500 < len(dumps([derivations.chain(1500)], format)) < 1500 * 1000


def test_fragments_are_joined_on_request_and_keep_their_arcs(tmp_path):
    write(FRAGMENTS, tmp_path / "out.auto", join_fragments=True)
    (found,) = read(tmp_path / "out.auto")
    assert found.derivation.fragments() == 1
    assert (found.words, found.categories, found.arcs) == (
        FRAGMENTS.words,
        FRAGMENTS.categories,
        FRAGMENTS.arcs,
    )
    assert FRAGMENTS.derivation.fragments() == 4


@pytest.mark.parametrize("format", ["auto-extended", "candc-xml", "jigg", "prolog"])
def test_a_format_for_one_tree_says_that_it_joins_fragments(format, dumps):
    with pytest.warns(GraphparseWarning, match="fragments are joined"):
        dumps([FRAGMENTS], format)


def test_extended_auto_has_the_fields_of_easyccg(dumps):
    graph = build(("S[dcl]", ("NP", "Owls NNS N"), r"flew VBD S[dcl]\NP"))
    graph.extra["tokens"] = [{"lemma": "Strix", "entity": "I-ORG", "chunk": "I-NP"}, {}]
    assert dumps([graph], "auto-extended").splitlines() == [
        "ID=1",
        r"(<T S[dcl] ba 0 2> (<T NP lex 0 1> (<L N Owls Strix NNS I-ORG I-NP N>) ) "
        r"(<L S[dcl]\NP flew fly VBD O O S[dcl]\NP>) )",
    ]


def test_each_of_the_n_best_is_written_once(dumps):
    graphs = [with_nbest(SIMPLE, OTHER), RELATIVE]
    for format in ("auto", "auto-extended"):
        assert re.findall(r"(?m)^ID=(\d)", dumps(graphs, format)) == ["1", "1", "2"]
    assert re.findall(r"(?m)^ccg\((\d)", dumps(graphs, "prolog")) == ["1", "1", "2"]
    trees = ElementTree.fromstring(dumps(graphs, "candc-xml"))
    assert [(tree.get("sentence"), tree.get("id")) for tree in trees] == [("1", "1"), ("1", "2"), ("2", "1")]
    trees = ElementTree.fromstring(dumps(graphs, "jigg")).iter("ccg")
    assert [(tree.get("id"), tree.get("score")) for tree in trees] == [
        ("s0_ccg0", "-0.5"),
        ("s0_ccg1", "-1.0"),
        ("s1_ccg0", None),
    ]


@pytest.mark.parametrize("format", ["auto-extended", "prolog", "candc-deps"])
def test_our_readers_get_back_the_words_and_arcs(format, dumps, loads):
    graphs = [graph for graph in (*WRITTEN, *COORDINATED) if graph is not FRAGMENTS]
    for graph, found in zip(graphs, loads(dumps(graphs, format)), strict=True):
        assert (found.words, found.tags, found.categories) == (graph.words, graph.tags, graph.categories)
        assert [arc[:3] for arc in found.arcs] == [arc[:3] for arc in graph.arcs]


@pytest.mark.filterwarnings("error:.*PARG")
def test_the_n_best_read_back_and_can_be_joined(tmp_path):
    write([with_nbest(SIMPLE, OTHER), RELATIVE], tmp_path / "out.auto", join_fragments=True)
    first, second = read(tmp_path / "out.auto")
    assert (first.arcs, second.arcs) == (SIMPLE.arcs, RELATIVE.arcs)
    assert [each.derivation for each in analyses(first)] == [SIMPLE.derivation, joined(OTHER)]


def test_candc_dependencies_are_marked_up_as_in_candc(dumps):
    header, first, rest = dumps([ORDER, Graph([]), RELATIVE], "candc-deps").split("\n\n", 2)
    assert all(line.startswith("# ") for line in header.splitlines())
    assert first.splitlines() == [
        r"Give_1 (((S[b]{_}\NP{Y}<1>){_}/NP{Z}<2>){_}/NP{W}<3>){_} 3 us_2 0",
        r"Give_1 (((S[b]{_}\NP{Y}<1>){_}/NP{Z}<2>){_}/NP{W}<3>){_} 2 mice_3 0",
        r"soon_4 ((S[X]{Y}\NP{Z}){Y}\(S[X]{Y}<1>\NP{Z}){Y}){_} 2 Give_1 0",
        r"<c> Give|VB|((S[b]\NP)/NP)/NP us|PRP|NP mice|NNS|N soon|RB|(S\NP)\(S\NP)",
    ]
    assert rest.startswith("\n" + r"that_2 ((NP{Y}\NP{Y}<1>){_}/(S[dcl]{Z}<2>/NP{Y*}){Z}){_} 1 mice_1 0")
    with pytest.raises(InputError, match="not labelled with CCG slots"):
        dumps([replace(SIMPLE, arcs=[Arc(1, 0, "nsubj")])], "candc-deps")


def test_candc_dependencies_without_their_markup_are_the_arcs(dumps):
    for graph in WRITTEN:
        rows = [line.split() for line in dumps([graph], "candc-deps").splitlines()[3:-2]]
        found = [(p, re.sub(r"<\d>|\{[A-Z_]\*?\}|\[X\]", "", c)[1:-1], slot, a) for p, c, slot, a, _ in rows]
        names = [f"{word}_{index + 1}" for index, word in enumerate(graph.words)]
        assert found == [(names[p], graph.categories[p], slot, names[a]) for p, a, slot, *_ in graph.arcs]


def test_candc_xml_nests_rules_over_words(dumps):
    relative, awkward = ElementTree.fromstring(dumps([RELATIVE, AWKWARD], "candc-xml"))
    assert [rule.get("type") for rule in relative.iter("rule")] == ["ba", "lex", "fa", "fc", "tr", "lex"]
    assert relative.find("rule/rule/lf").attrib == {
        **{"start": "0", "span": "1", "word": "mice", "lemma": "mouse"},
        **{"pos": "NNS", "chunk": "O", "entity": "O", "cat": "N"},
    }
    assert [leaf.get("word") for leaf in awkward.iter("lf")] == list(map(visible, AWKWARD_WORDS))


def test_jigg_spans_make_the_tree_of_candc_xml(dumps):
    graphs = [*WRITTEN, AWKWARD]
    document = ElementTree.fromstring(dumps(graphs, "jigg"))
    named = {node.get("id"): node for node in document.iter() if node.get("id")}
    assert len(named) == len(document.findall(".//*[@id]"))

    def compare(span, node):
        assert span.get("category") == re.sub(r"(?=[],])", "=true", node.get("cat"))
        assert span.get("rule") == node.get("type")
        starts = [int(leaf.get("start")) for leaf in node.iter("lf")]
        assert (int(span.get("begin")), int(span.get("end"))) == (starts[0], starts[-1] + 1)
        for name, child in zip(span.get("child", "").split(), node, strict=True):
            compare(named[name], child)
        if node.tag == "lf":
            token = named[span.get("terminal")]
            assert (token.get("surf"), token.get("base")) == (node.get("word"), node.get("lemma").lower())

    nested = ElementTree.fromstring(dumps(graphs, "candc-xml"))
    for flat, tree in zip(document.findall("document/sentences/sentence/ccg"), nested, strict=True):
        compare(named[flat.get("root")], tree[0])


def test_jigg_spells_categories_as_the_templates_of_ccg2lambda_do(dumps):
    spans = ElementTree.fromstring(dumps([RELATIVE, LIST], "jigg")).iter("span")
    assert {(span.get("category"), span.get("rule")) for span in spans} >= {
        (r"S[X=true]/(S[X=true]\NP)", "tr"),
        (r"(S[dcl=true]\NP)/NP", None),
        (r"NP\NP", "conj"),
        ("=true,", None),
    }


def test_xml_is_whole_with_no_sentences_and_jigg_keeps_an_empty_one(dumps):
    assert ElementTree.fromstring(dumps([], "candc-xml")).tag == "candc"
    assert len(ElementTree.fromstring(dumps([Graph([]), SIMPLE], "jigg")).findall(".//sentence")) == 2


def test_prolog_gives_a_modifier_the_feature_of_its_verb(dumps):
    assert r"t((s:b\np)\(s:b\np), 'soon', 'soon', 'RB', 'O', 'O')" in dumps([ORDER], "prolog")
    assert r"tr(s:dcl/(s:dcl\np)," in dumps([RELATIVE], "prolog")


def test_prolog_loads_and_every_step_unifies(dumps, tmp_path):
    graphs = [AWKWARD, *WRITTEN, *derivations.random_graphs(600)]
    # The checker must object to an adverb that is left as CCGbank has it.
    wrong = r"ccg(0, ba(s:b\np, t(s:b\np, a, a, a, a, a), t((s\np)\(s\np), a, a, a, a, a)))."
    (tmp_path / "out.pl").write_text(
        f":- encoding(utf8).\n{dumps(graphs, 'prolog')}{wrong}\n", encoding="utf-8"
    )
    words = "ccg(1, T), forall(sub_term(t(_, W, _, _, _, _), T), (atom_codes(W, C), print(C), nl))"
    checker = str(Path(__file__).with_name("check_derivations.pl"))
    done = run("swipl", "-q", "-g", "main", "-g", words, "-t", "halt", checker, "out.pl", folder=tmp_path)
    assert done.stderr == b""
    codes = [str(list(map(ord, word))).replace(" ", "") for word in AWKWARD_WORDS]
    assert done.stdout.decode().split() == ["0", *codes]


def test_nltk_reads_bracketed_trees(dumps):
    read_tree = pytest.importorskip("nltk").Tree.fromstring
    graphs = [*WRITTEN, *derivations.random_graphs(100)]
    for graph, line in zip(graphs, dumps(graphs, "brackets").splitlines(), strict=True):
        tree = read_tree(line)
        assert (tree.label(), len(tree), tree.leaves()) == ("ROOT", graph.derivation.fragments(), graph.words)
        labels = [
            tree[place].label() for place in tree.treepositions("postorder") if tree[place] not in graph.words
        ]
        expected = [node.category for node in graph.derivation.nodes]
        assert [label.replace("{", "(").replace("}", ")") for label in labels] == [*expected, "ROOT"]
    awkward, empty = map(read_tree, dumps([AWKWARD, Graph([])], "brackets").splitlines())
    assert awkward.leaves() == ["-LRB-", ":--RRB-", *(word.replace(" ", "_") for word in AWKWARD_WORDS[2:])]
    assert not empty.leaves()


def test_latex_compiles(tmp_path):
    long = replace(SIMPLE, words=["x" * 9000, *SIMPLE.words[1:]], id="a_1%")
    graphs = [*WRITTEN, AWKWARD, Graph([]), long, derivations.chain(300), build(("a%b[#]", "x X {_}/$"))]
    write(graphs, tmp_path / "out.tex")
    log = run(
        "pdflatex", "-halt-on-error", "-draftmode", "-no-shell-escape", "out.tex", folder=tmp_path
    ).stdout
    assert b"Overfull \\vbox" not in log


def test_a_perl_script_is_no_part_of_a_folders_corpus(tmp_path):
    write(SIMPLE, tmp_path / "parses.pl")
    (tmp_path / "tidy.pl").write_text("use strict;\n")
    assert corpus_files(tmp_path) == [tmp_path / "parses.pl"]


def test_a_latex_file_is_still_read_as_text():
    stream = io.BytesIO(b"Prices rose.\n")
    stream.name = "paper.tex"
    assert [graph.words for graph in read(stream)] == [["Prices", "rose", "."]]
