import io
import random
import re
from html import unescape

import pytest

import graphparse


def read(text, format):
    return list(graphparse.read(io.StringIO(text, newline=""), format))


def in_document(graph, document):
    """The document's own characters for each word."""
    spans = graph.extra.get("source_spans") or [(graph.offset + s, graph.offset + e) for s, e in graph.spans]
    assert spans[0][0] == graph.offset
    return [document[start:end] for start, end in spans]


MARKDOWN = {
    "# Tolls\nThey rose\n\nFares\n---\nThey fell": ["Tolls", "They rose", "Fares", "They fell"],
    "Plans:\n- buy boats\n  * sell oars\n1. hire 1 crew\n\n- [x] paint it": [
        *("Plans:", "buy boats", "sell oars", "hire 1 crew", "paint it")
    ],
    "| a | a |\n|---|:-:|\n| x \\| y | one<br>two |": ["a", "a", "x | y", "one\ntwo"],
    "> We sailed\n> at dawn.\n>\n> > It rained.": ["We sailed\nat dawn.", "It rained."],
    "Run it.\n\n```sh\nrm x\n```\n\n    indented code\n\n$$\nx = 1\n$$\n": ["Run it."],
    "See [the *old* map](http://a.example/b.c 'Map.'). It is **torn**![a. b](x.png).": [
        *("See the old map.", "It is torn.")
    ],
    "See [the map][m] and [m].\n\n[m]: http://a.example": ["See the map and m."],
    "Oars &amp; sails cost \\*5\\*.<!-- no -->": ["Oars & sails cost *5*."],
    "It ~~sank~~ <b>floats</b>.[^1] Good.\n\n[^1]: Says the crew.": [
        "It floats.",
        "Good.",
        "Says the crew.",
    ],
    "---\ntitle: Boats\n---\nWe sailed.": ["We sailed."],
    "---\n# Log\n\nWe sailed.\n\n---\nIt rained.": ["Log", "We sailed.", "It rained."],
    "It holds 10<sup>3</sup> men.[^a]\n\n[^a]: We counted.\n\n    Li agreed.": [
        *("It holds 10^3 men.", "We counted.", "Li agreed.")
    ],
    "Add a <style> tag.\n\nA <script> ends with `</script>`. Use <em> too.": [
        *("Add a <style> tag.", "A <script> ends with </script>.", "Use <em> too.")
    ],
    "We paid $$5 and Li $$6.": ["We paid $$5 and Li $$6."],
    "We <span hidden>never </span>sailed.": ["We sailed."],
    "---\n\nWe sailed.\n\n---\n": ["We sailed."],
    "<div>\n<p>One &amp; all</p>\n<p>Two</p>\n</div>\n\nThree": ["One & all", "Two", "Three"],
    "-\tWe sailed\n\tfar.  \n\tIt rained.": ["We sailed\nfar.", "It rained."],
}
HTML = {
    "<title>No</title><h1>Tolls</h1>They rose<ul><li>a<li>b</ul><table><tr><td>c<td>d</table>": [
        *("Tolls", "They rose", "a", "b", "c", "d")
    ],
    "<p>We\n\n   <b>sail</b>ed <i> far</i>.</p>": ["We sailed far."],
    "<P>Oars &amp; sails &#8212; AT&T &unknown; 1 < 2": ["Oars & sails — AT&T &unknown; 1 < 2"],
    "<script>if (a<b) x('</p>')</script><style>p{}</style><pre><code>x = 1</code></pre><!-- No. -->Yes.": [
        "Yes."
    ],
    "<div hidden><p>No</div><p style='DISPLAY: none'>No<p>Yes.<svg><path/><text>No</text></svg>": ["Yes."],
    "<ol><li hidden><div>No<li>Yes.</ol></div><p>Too.": ["Yes.", "Too."],
    "<table><tr hidden><td>No<tr><td>Yes.</table>": ["Yes."],
    "<table>We<tr></span> sailed.<td>Yes.</table>": ["We sailed.", "Yes."],
    "<pre>We  sailed.</pre>": ["We  sailed."],
    "<?xml version='1.0'?><!DOCTYPE html><script src='a'/><p>Yes.<script>No.</script>": ["Yes."],
    "<p>Yes.<p>A <title> is here.": ["Yes.", "A <title> is here."],
    "One<br>line<br><br>Two": ["One\nline", "Two"],
    "It rose.<sup><a href=#1>1</a></sup> It holds 10<sup>3</sup> men on the 2<sup>nd</sup>.": [
        *("It rose.", "It holds 10^3 men on the 2nd.")
    ],
    "<![if !mso]><a href='a>b'>We</a> sailed.<![endif]><![odd>": ["We sailed."],
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("format", "document", "expected"),
    [("markdown", *case) for case in MARKDOWN.items()] + [("html", *case) for case in HTML.items()],
)
def test_blocks_are_apart_markup_is_gone_and_words_lead_back(format, document, expected, line_end):
    document = document.replace("\n", line_end)
    graphs = read(document, format)
    assert [graph.text for graph in graphs] == expected
    for graph in graphs:
        for word, original in zip(graph.words, in_document(graph, document), strict=True):
            assert word == "^" or word == unescape(re.sub(r"</b>|<sup>|\\", "", original))


@pytest.mark.parametrize(
    ("format", "document"),
    [
        ("markdown", "Then `ls -l. X` lists ``a`b``, <http://a.example/b> and `c`. It stops."),
        (
            "html",
            "Then <code>ls <i>-l.</i> X</code> lists <tt>a`b</tt>, "
            "<tt>http://a.example/b</tt> and <kbd>c</kbd>. It stops.",
        ),
    ],
)
def test_inline_code_is_one_word(format, document):
    first, second = read(document, format)
    assert first.words == ["Then", "ls -l. X", "lists", "a`b", ",", "http://a.example/b", "and", "c", "."]
    assert in_document(first, document)[2:] == first.words[2:] and second.text == "It stops."


@pytest.mark.parametrize("format", ["markdown", "html"])
def test_in_any_jumble_of_markup_each_word_is_found_at_its_own_place(format):
    marks = (
        "* ** _ ` [ ] ](u) ![ <b> </b> <p> <li> </ul> < > \\ &amp; | |---| # - 1. ~~ <!-- --> . <br>".split()  # noqa: SIM905
    )
    marks += [" ", " ", "\n", "\n", "\n\n", "\r\n", "\t", "    ", "\n> ", "\n- "]
    choice, checked = random.Random(0).choice, 0
    for _ in range(400):
        document = "".join(choice([choice(marks), choice(marks), f" w{n}x "]) for n in range(30))
        for graph in read(document, format):
            for word, original in zip(graph.words, in_document(graph, document), strict=True):
                if word.isalnum() and word.count("w") == 1 and word.endswith("x"):
                    assert word == original
                    checked += 1
    assert checked > 2000


@pytest.mark.parametrize("marker", ["- ", "> ", "> 1. "])
def test_nothing_is_lost_to_deep_nesting(marker):
    words = [word for graph in read(marker * 200 + "Deep.\n\nAfter.", "markdown") for word in graph.words]
    assert words[-4:] == ["Deep", ".", "After", "."]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("It has no <title> tag.<br />We left.", ["It has no <title> tag.", "We left."]),
        ("<p>If x<y, use <b> or <i>this</i>.</p>", ["If x<y, use <b> or this."]),
        ("We didn&amp;#39;t sail &amp;amp; won&#39;t.", ["We didn't sail &amp; won't."]),
    ],
)
def test_a_cell_loses_no_text_to_its_tags(cell, expected):
    assert [graph.text for graph in read(f'id,text\n1,"{cell}"', "csv")] == expected


def test_a_page_may_be_one_line_of_any_length():
    assert [graph.text for graph in read(f"<!--{' ' * 11_000_000}--><p>Yes.", "html")] == ["Yes."]


def test_a_page_is_recognised_with_no_extension():
    assert [graph.text for graph in read("<!doctype html>\n<p>Oars &amp; sails.", None)] == ["Oars & sails."]


def test_blank_code_is_no_word():
    (graph,) = read("<p>Split at a space (<code> </code>) here.</p>", "html")
    assert graph.words == ["Split", "at", "a", "space", "(", ")", "here", "."]


def test_only_the_property_display_hides_text():
    page = '<p style="mso-display:none">We sailed.<p style="color:red; display: none">It rained.'
    assert [graph.text for graph in read(page, "html")] == ["We sailed."]
