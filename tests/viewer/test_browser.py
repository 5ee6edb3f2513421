"""The pictures as Chromium really lays them out."""

import itertools
import random
import shutil
from dataclasses import replace

import pytest

from graphparse import viewer
from graphparse.graph import Arc, Decoding, Graph
from tests import derivations

AWKWARD = [
    "<script>alert(1)</script>",
    "&",
    '"',
    "</noscript><img src=x>",
    "&amp;",
    "]]>",
    "$title",
    "東京",
    "😀",
]
CHAIN = Graph(["big", "dogs", "bark", "loudly"], arcs=[Arc(0, 1, "1"), Arc(2, 1, "1"), Arc(3, 2, "2")])


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a picture, and fails the test if it complains or asks for any other file."""
    page, trouble = browser.new_page(), []
    for event in ("pageerror", "dialog", "console"):
        page.on(event, lambda problem: trouble.append(problem))
    page.on("request", lambda request: request.is_navigation_request() or trouble.append(request))

    def show(pieces, name="page.html"):
        (tmp_path / name).write_text("".join(pieces), encoding="utf-8")
        page.goto((tmp_path / name).as_uri())
        return page

    yield show
    page.close()
    assert not trouble


def test_users_text_stays_text(show):
    graph = Graph(AWKWARD, AWKWARD, AWKWARD, [Arc(0, 1, word) for word in AWKWARD], id=AWKWARD[3])
    page = show(viewer.to_html([graph] * 51, title=AWKWARD[0]))
    assert page.title() == AWKWARD[0]
    page.click("#next")
    assert page.locator(".word text:first-of-type").all_text_contents() == AWKWARD
    assert page.locator(".arc text").all_text_contents() == AWKWARD
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    page = show(replace(graph, words=[*AWKWARD[:-1], "\x00\ud800"]).to_svg(), "one.svg")
    assert page.locator(".word text:first-of-type").all_text_contents() == [*AWKWARD[:-1], r"\x00\ud800"]


GEOMETRY = """() => [...document.querySelectorAll("main svg")].map((svg) => {
  const box = (element) => element.getBoundingClientRect().toJSON();
  const arcs = [...svg.querySelectorAll(".arc")];
  const texts = [...svg.querySelectorAll(".word text")];
  return {
    frame: box(svg),
    labels: arcs.map((arc) => box(arc.querySelector("text"))),
    lines: arcs.map((arc) => box(arc.querySelector("path"))),
    feet: arcs.map((arc) => {
      const path = arc.querySelector("path");
      const ends = [0, path.getTotalLength()].map((length) => path.getPointAtLength(length));
      return ends.filter((end) => end.y > -10).map((end) => end.matrixTransform(path.getScreenCTM()).x);
    }),
    words: texts.map((text) => ({...box(text), row: text.getAttribute("y")})),
  };
})"""


def overlap(first, second):
    across = min(first["right"], second["right"]) - max(first["left"], second["left"])
    return across > 0 and first["top"] <= second["bottom"] and second["top"] <= first["bottom"]


def test_nothing_collides(show):
    chance = random.Random(2)
    vocabulary = ["I", ",", "WWWWWWW", "internationalisation", "東京都庁", "Щедрость", "😀😀"]
    graphs = []
    for size in range(1, 16):
        labels = chance.choices(["1", "2", "obl:in_front_of", "主語"], k=2 * size)
        arcs = [Arc(chance.randrange(size), chance.randrange(size), label) for label in labels]
        categories = chance.choices(["N", r"((S\NP)\(S\NP))/NP"], k=size)
        graphs.append(
            Graph(chance.choices(vocabulary, k=size), None, categories, arcs, list(range(size // 2, size)))
        )
    pictures = show(viewer.to_html(graphs)).evaluate(GEOMETRY)
    assert len(pictures) == len(graphs)
    for picture in pictures:
        frame, labels, lines, words = (picture[key] for key in ("frame", "labels", "lines", "words"))
        for box in labels + words:
            assert frame["left"] <= box["left"] <= box["right"] <= frame["right"]
            assert frame["top"] <= box["top"] <= box["bottom"] <= frame["bottom"]
        assert not any(overlap(*pair) for pair in itertools.combinations(labels, 2))
        assert not any(a["row"] == b["row"] and overlap(a, b) for a, b in itertools.combinations(words, 2))
        strokes = [
            [line | {"bottom": line["top"]}, *(line | {"left": x - 0.5, "right": x + 0.5} for x in feet)]
            for line, feet in zip(lines, picture["feet"], strict=True)
        ]
        for one, other in itertools.permutations(range(len(lines)), 2):
            assert not any(overlap(labels[one], stroke) for stroke in strokes[other])
            assert not overlap(strokes[one][0], strokes[other][0])
            assert not any(overlap(*pair) for pair in itertools.product(strokes[one][1:], strokes[other][1:]))


def test_nothing_collides_in_a_proof(show):
    page = show(viewer.to_html([*derivations.WRITTEN, derivations.AWKWARD, derivations.chain(30)]))
    boxes = "(all) => all.map((g) => [...g.children].map((part) => part.getBoundingClientRect().toJSON()))"
    proofs = page.locator(".proof").evaluate_all(boxes)
    assert len(proofs) > len(derivations.WRITTEN)
    for parts in proofs:
        assert not any(overlap(*pair) for pair in itertools.combinations(parts, 2))


def test_a_sentence_of_25_words_needs_no_scrolling_at_1280_pixels(show):
    graph = replace(derivations.chain(24), words=["government"] * 25)
    page = show(viewer.to_html([graph]))
    assert page.viewport_size["width"] == 1280
    assert page.locator(".picture").evaluate("(frame) => frame.scrollWidth <= frame.clientWidth")


def test_a_page_with_certificates_says_what_they_mean(show):
    explanation = "text=It does not mean that the parse is right"
    assert not show(viewer.to_html([CHAIN])).is_visible(explanation)
    assert show(viewer.to_html([replace(CHAIN, decoding=Decoding(True, 1, 0.0, 0.0))])).is_visible(
        explanation
    )


def styles(page, selector, name):
    return page.locator(selector).evaluate_all(f"(all) => all.map((one) => getComputedStyle(one).{name})")


@pytest.mark.parametrize("medium", ["page", "svg", "notebook"])
def test_pointing_or_tabbing_highlights_predicates_and_arguments(show, medium):
    if medium == "svg":
        page = show(CHAIN.to_svg(), "one.svg")
    else:
        page = show(viewer.to_html([CHAIN]) if medium == "page" else CHAIN._repr_html_())
    assert styles(page, ".arc", "opacity") == ["1", "1", "1"]
    page.locator(".w2").hover()
    assert styles(page, ".arc", "opacity") == ["0.18", "1", "1"]
    unrelated, argument, _, predicate = styles(page, ".word rect", "fill")
    assert unrelated == "rgba(0, 0, 0, 0)"
    assert len({unrelated, argument, predicate}) == 3
    page.mouse.move(900, 700)
    page.locator(".w0").focus()
    page.keyboard.press("Tab")
    assert styles(page, ".arc", "opacity") == ["1", "1", "0.18"]


def test_a_long_sentence_scrolls_in_its_own_frame(show):
    page = show(viewer.to_html([Graph(["word"] * 300, arcs=[Arc(0, 299, "1")])]))
    page.locator(".w299").focus()
    assert page.evaluate("document.querySelector('.picture').scrollLeft") > 5000
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.check("#fit")
    assert page.locator("main svg").bounding_box()["width"] < page.viewport_size["width"]


def test_errors_in_two_thousand_sentences_can_be_found(show):
    gold = [replace(CHAIN, id=f"n{number}") for number in range(2000)]
    system = list(gold)
    system[700] = replace(CHAIN, arcs=CHAIN.arcs[:2])
    system[1900] = replace(CHAIN, arcs=[Arc(0, 1, "2"), Arc(2, 1, "1"), Arc(3, 0, "2")])
    page = show(viewer.to_html(system, gold))

    def shown():
        return page.locator("h2 a").all_text_contents()

    assert len(shown()) == 50
    page.select_option("#sort", "-errors")
    assert shown()[:3] == ["n1900", "n700", "n0"]
    assert len(set(styles(page, "#s1901 .arc > path:first-of-type", "strokeDasharray"))) == 4
    assert len(set(styles(page, "#s1901 .arc > path:first-of-type", "stroke"))) == 4
    page.select_option("#filter", "extra")
    assert shown() == ["n1900"]
    assert page.text_content("#count") == "1 of 2,000 sentences"
    page.select_option("#filter", "correct")
    page.fill("#search", "N190")
    assert shown() == ["n190", *(f"n{number}" for number in range(1901, 1910))]
