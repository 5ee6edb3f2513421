from itertools import islice

import pytest
from click.testing import CliRunner

from eval.questions.__main__ import main
from eval.questions.grammar import Grammar, generate
from eval.questions.inflection import conjugate, decline
from eval.questions.phrases import Underivable, change, join, leaf
from eval.questions.pmb import Converter
from graphparse.ccg.category import bare, parse
from graphparse.ccg.combinators import combine
from graphparse.formats import read
from graphparse.text import tokenise
from graphparse.training.corpora import fingerprint


@pytest.fixture(scope="module")
def grammar():
    return Grammar.load()


@pytest.fixture(scope="module")
def sentences(grammar):
    return list(islice(generate(grammar, 0), 1500))


def arcs(graph):
    return {f"{graph.words[arc.predicate]}>{graph.words[arc.argument]}:{arc.label}" for arc in graph.arcs}


@pytest.mark.parametrize(
    ("entry", "forms"),
    [
        ("carry", "carries carried carried carrying"),
        ("stay", "stays stayed stayed staying"),
        ("agree", "agrees agreed agreed agreeing"),
        ("stop+", "stops stopped stopped stopping"),
        ("teach/taught", "teaches taught taught teaching"),
        ("have/had", "has had had having"),
        ("swim+/swam/swum", "swims swam swum swimming"),
    ],
)
def test_conjugation(entry, forms):
    assert [conjugate(entry)[form] for form in ("3s", "past", "pt", "ng")] == forms.split()


def test_plurals():
    assert [decline(entry)[1] for entry in ("box", "key", "city", "man/men")] == [
        "boxes",
        "keys",
        "cities",
        "men",
    ]


def test_steps_without_a_rule_are_refused():
    with pytest.raises(Underivable):
        join(leaf("can", "MD", r"(S[dcl]\NP)/(S[b]\NP)"), leaf("singing", "VBG", r"S[ng]\NP"))
    with pytest.raises(Underivable):
        change(leaf("cup", "NN", "N"), r"S/(S\NP)")


def test_an_undefined_symbol_is_named():
    with pytest.raises(ValueError, match="nuon"):
        Grammar("1 sentence -> nuon", "noun NN N: cup")


def test_negation_modifies_the_auxiliary():
    negated = join(leaf("do", "VBP", r"(S[dcl]\NP)/(S[b]\NP)"), leaf("n't", "RB", r"(S\NP)\(S\NP)"))
    assert negated.category.text == r"(S[dcl]\NP)/(S[b]\NP)"


def test_the_seed_decides_the_sentences(grammar, sentences):
    assert list(islice(generate(grammar, 0), 30)) == sentences[:30]
    assert list(islice(generate(grammar, 1), 30)) != sentences[:30]


def test_finished_derivations_follow_the_combinators(sentences):
    def rule(node, children):
        category = parse(node.category)
        if node.children == 2:
            assert bare(category) in {bare(found.result) for found in combine(*children)}
        return category

    for graph in sentences:
        [root] = graph.derivation.fold(lambda node, _: parse(node.category), rule)
        roots = {"yes-no": "S[q]", "order": r"S[b]\NP"}
        roots |= {f"{kind}-question": "S[wq]" for kind in ("subject", "object", "adverb")}
        assert root.text == roots.get(graph.id.partition(".")[0], "S[dcl]"), graph.words


def test_every_verb_finds_its_objects_and_every_word_has_an_arc(sentences):
    for graph in sentences:
        linked = {index for arc in graph.arcs for index in arc[:2]}
        for index, (tag, text) in enumerate(zip(graph.tags, graph.categories, strict=True)):
            if tag.startswith("VB") or text == "PP/NP":
                slots = {int(arc.label) for arc in graph.arcs if arc.predicate == index}
                assert slots >= set(range(1 + (text != "PP/NP"), parse(text).arity + 1)), graph.words
            if graph.arcs and not tag.startswith("VB") and text not in (".", ",", "conj"):
                assert index in linked, graph.words


def test_words_are_cut_as_the_tokeniser_cuts_them(sentences):
    for graph in sentences:
        text = " ".join(graph.words).replace(" n't", "n't").replace(" '", "'")
        assert tokenise(text)[0] == graph.words


def convert(tmp_path, grammar, term):
    (tmp_path / "sentence.pl").write_text(f"ccg(1, {term}).\n")
    converter = Converter([], grammar.categories())
    return converter.convert(read(tmp_path / "sentence.pl", "pmb")), converter.dropped


def token(category, word, tag):
    return f"t({category}, '{word}', [pos:'{tag}'])"


STOP = token(".", ".", ".")


def test_relational_nouns_compounds_particles_and_tags_are_mapped(tmp_path, grammar):
    verb = token(r"((s:b\np)/np)/pr", "Wipe", "NNP")
    verb = rf"fa((s:b\np)/np, {verb}, {token('pr', 'down', 'RP')})"
    pot = f"lx(np, n, {token('n', 'jam~jars', 'NNS')})"
    noun = f"fa(n, {token('n/pp', 'lids', 'NNS')}, fa(pp, {token('pp/np', 'of', 'IN')}, {pot}))"
    term = rf"fa(s:b\np, {verb}, rp(np, fa(np, {token('np/n', 'the', 'DT')}, {noun}), {STOP}))"
    [graph], _ = convert(tmp_path, grammar, term)
    assert graph.tags == ["VB", "RP", "DT", "NNS", "IN", "NN", "NNS", "."]
    assert graph.categories[:5] == [r"(S[b]\NP)/NP", r"(S\NP)\(S\NP)", "NP[nb]/N", "N", r"(NP\NP)/NP"]
    assert arcs(graph) == {"Wipe>lids:2", "down>Wipe:2", "the>lids:1", "of>lids:1", "of>jars:2", "jam>jars:1"}


def test_statements_are_never_taken(tmp_path, grammar):
    verb = token(r"s:dcl\np", "hums", "VBZ")
    term = f"rp(s:dcl, ba(s:dcl, {token('np', 'She', 'PRP')}, {verb}), {STOP})"
    assert convert(tmp_path, grammar, term) == ([], {})


def test_a_wrong_inversion_is_dropped_and_counted(tmp_path, grammar):
    auxiliary, verb = token(r"(s:q/(s:b\np))/np", "Was", "VBD"), token(r"s:b\np", "seen", "VBN")
    clause = rf"fa(s:q, fa(s:q/(s:b\np), {auxiliary}, {token('np', 'she', 'PRP')}), {verb})"
    graphs, dropped = convert(tmp_path, grammar, f"rp(s:q, {clause}, {token('.', '?', '.')})")
    assert (graphs, dropped.total()) == ([], 1)


def test_a_folder_without_corpora_gets_a_message(tmp_path):
    result = CliRunner().invoke(main, ["--data", str(tmp_path), "-o", str(tmp_path / "out.jsonl")])
    assert result.exit_code == 1
    assert "dev.auto" in result.output


def test_the_command_writes_both_sources_and_nothing_held_out(corpora, tmp_path):
    output = tmp_path / "out.jsonl"
    result = CliRunner().invoke(main, ["--data", str(corpora), "-o", str(output), "--count", "400"])
    assert result.exit_code == 0, result.output
    graphs = list(read(output))
    assert len(graphs) == 400
    assert 200 < sum(graph.id.startswith("pmb") for graph in graphs) < 300
    assert not any("~" in word for graph in graphs for word in graph.words)
    assert not set(map(fingerprint, graphs)) & set(map(fingerprint, read(corpora / "ewt/dev.conllu.gz")))
