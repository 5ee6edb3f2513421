import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from graphparse.graph import Arc, Graph
from graphparse.viewer.dot import render


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_shows_the_users_text_and_every_arc():
    words = ['"', "\\", r"\N", "&amp;", "<b>", "a;}", "é"]
    arcs = [Arc(0, 1, 'x"y'), Arc(0, 1, r"S\NP", long_range=True)]
    source = render(Graph(words, arcs=arcs, tops=[0], id='"\\'), 1)
    drawn = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    texts = [element.text for element in ElementTree.fromstring(drawn.stdout).findall(".//{*}text")]
    assert sorted(texts) == sorted([*words, 'x"y', r"S\NP"])


def test_arcs_run_from_predicate_to_argument():
    assert '  1 -> 0 [label="1"];' in render(Graph(["It", "ran"], arcs=[Arc(1, 0, "1")]), 1).splitlines()
