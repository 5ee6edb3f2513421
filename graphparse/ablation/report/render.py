"""Tables as plain text, as LaTeX, and as one self-contained HTML page."""

import base64
import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from importlib.resources import files
from itertools import chain, islice
from string import Template

from graphparse.ablation.report.plots import PLOTS
from graphparse.ablation.report.tables import Row, Table, axes_of, dev_rows, factors_name, place_of
from graphparse.display import aligned

_LATEX_ESCAPES = str.maketrans({"%": r"\%", "<": "$<$", "_": r"\_", "&": r"\&"})
_WIDE = 8  # with more columns, a table is scaled to the width of the text


def text(table: Table) -> str:
    lines = iter(aligned([table.header, *chain(*table.blocks)], table.names))
    header = next(lines)
    return header + "\n" + "\n\n".join("\n".join(islice(lines, len(block))) for block in table.blocks)


def latex(tables: Mapping[str, Table]) -> str:
    lines = chain.from_iterable(_latex_table(name, table) for name, table in tables.items())
    return "\n".join(["% Needs the packages booktabs and graphicx.", *lines, ""])


def _latex_table(name: str, table: Table) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        escaped = (re.sub(r"^([-+])(?=\d)", r"$\1$", cell.translate(_LATEX_ESCAPES)) for cell in cells)
        return " & ".join(escaped) + r" \\"

    title, wide = re.sub(r"^Table \d: ", "", table.title), len(table.header) > _WIDE
    caption = f"{title[0].upper()}{title[1:]}. {table.note}".translate(_LATEX_ESCAPES)
    yield "\n" + r"\begin{table*}\centering\small" + r"\resizebox{\textwidth}{!}{%" * wide
    yield rf"\begin{{tabular}}{{{('l' * table.names).ljust(len(table.header), 'r')}}}"
    yield from (r"\toprule", line(table.header))
    for block in table.blocks:
        yield from (r"\midrule", *map(line, block))
    yield from (r"\bottomrule", r"\end{tabular}" + "}" * wide)
    yield from (rf"\caption{{{caption}}}\label{{tab:ablation-{name}}}", r"\end{table*}")


def page(results: Row, tables: Mapping[str, Table], pictures: Mapping[str, bytes]) -> str:
    settings, best = results["settings"], max(dev_rows(results), key=lambda row: row["UF"])
    axes = axes_of(results["rows"])
    place = ", ".join(f"{axis} “{value}”" for axis, value in zip(axes, place_of(best, axes), strict=True))
    return Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8")).substitute(
        version=escape(results["version"]),
        settings=escape(_in_words(settings)),
        samples=f"{results['bootstrap']['samples']:,}",
        best=f"UF {best['UF']:.2f}, from {factors_name(best)} with {place}",
        sections="\n".join(_section(name, table, pictures) for name, table in tables.items()),
    )


def _in_words(settings: Row) -> str:
    def shown(value: object) -> str:
        if isinstance(value, list):
            return " and ".join(map(shown, value))
        return ("yes" if value else "no") if isinstance(value, bool) else str(value)

    own = settings["features"] and ("your own" if "\n" in settings["features"] else settings["features"])
    values = settings | {
        "epochs": settings["epochs"] or "chosen by corpus size",
        "features": own or "the defaults",
    }
    names = ("order", "supertags", "pruning", "features", "grandchildren", "epochs", "seed", "seeds")
    return "; ".join(f"{name}: {shown(values[name])}" for name in names)


def _section(name: str, table: Table, pictures: Mapping[str, bytes]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        kinds = [' class="name"'] * table.names + [""] * (len(cells) - table.names)
        shown = (f"<{tag}{kind}>{escape(cell)}</{tag}>" for kind, cell in zip(kinds, cells, strict=True))
        return f"<tr>{''.join(shown)}</tr>\n"

    bodies = "".join(f"<tbody>{''.join(line(row, 'td') for row in block)}</tbody>" for block in table.blocks)
    figures = "".join(
        f'<figure><img alt="{escape(plot.caption)}" src="data:image/svg+xml;base64,'
        f'{base64.b64encode(pictures[f"{file}.svg"]).decode()}">'
        f"<figcaption>{escape(plot.caption)}</figcaption></figure>"
        for file, plot in PLOTS.items()
        if plot.table == name and pictures
    )
    return (
        f'<section id="{name}"><h2>{escape(table.title)}</h2><p>{escape(table.note)}</p>\n'
        f'<div class="table"><table><thead>{line(table.header, "th")}</thead>{bodies}</table></div>'
        f"{figures}</section>"
    )
