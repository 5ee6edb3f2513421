"""One self-contained HTML page for any number of sentences."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from importlib.resources import files
from string import Template

from graphparse.viewer import svg
from graphparse.viewer.drawings import drawings
from graphparse.viewer.figure import ERRORS, Figure, Style

_DRAWN_AT_ONCE = 50


def page(figures: Iterable[Figure], title: str, style: Style, *, compared: bool) -> Iterator[str]:
    """The page in pieces, so that only one sentence is in memory at a time."""
    script = _asset("page.js")
    opening, closing = map(Template, _asset("page.html").split("$sentences"))
    yield opening.substitute(
        title=svg.escape(title),
        style=_asset("page.css"),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        mode="compared" if compared else "alone",
        legend=svg.element(svg.legend()) if compared else "",
    )
    longest = 0
    for number, figure in enumerate(figures, 1):
        longest = max(longest, len(figure.graph.words))
        yield _section(figure, number, style, compared)
    yield closing.substitute(highlighting=svg.highlighting(longest), script=script)


def _section(figure: Figure, number: int, style: Style, compared: bool) -> str:
    graph = figure.graph
    counts = Counter({status: figure.count(status) for status in ERRORS})
    data = {"words": len(graph.words), "errors": counts.total(), **counts}
    badges = [(status, f"{count} {status}") for status, count in counts.items() if count]
    if compared and not badges:
        badges.append(("good", "all arcs right"))
    if graph.decoding:
        badges.append(("quiet verdict", "certified" if graph.decoding.exact else "not certified"))
    text = " ".join(graph.words if graph.text is None else graph.text.split())
    picture = "".join(map(svg.element, drawings(figure, style)))
    if number > _DRAWN_AT_ONCE:
        # A browser that runs scripts keeps this as mere text, which the script draws when its page is shown.
        picture = f"<noscript>{picture}</noscript>"
    return "".join(
        [
            f'<section id="s{number}"',
            *(f' data-{key}="{value}"' for key, value in data.items()),
            f'><h2><a href="#s{number}">{svg.escape(graph.id or str(number))}</a>',
            *(f' <span class="badge {kind}">{words}</span>' for kind, words in badges),
            f'</h2><p dir="auto">{svg.escape(text)}</p>',
            f'<div class="picture">{picture}</div></section>\n',
        ]
    )


def _asset(name: str) -> str:
    return files("graphparse.viewer").joinpath(name).read_text(encoding="utf-8")
