"""Derivations as a LaTeX document. Each proof is one ``ccg`` environment, to be copied into a paper."""

import re
import textwrap
import unicodedata

from graphparse.display import columns, visible
from graphparse.graph import Graph
from graphparse.viewer.proof import Line, Metrics, Panel, heading, panels

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
\usepackage{iftex}

% \ccgchar{U+00E9}{character}: pdfLaTeX shows the number of a character that it has no glyph for.
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand{\ccgchar}[2]{\ifcsname u8:\detokenize{#2}\endcsname#2\else[#1]\fi}
\else
  \newcommand{\ccgchar}[2]{#2}
\fi
% \begin{ccg}{columns}: a proof, which shrinks if it is wider than the page.
\newsavebox{\ccgbox}
\newenvironment{ccg}[1]
  {\begin{lrbox}{\ccgbox}\small\setlength{\tabcolsep}{3pt}\begin{tabular}[t]{*{#1}{c}}}
  {\end{tabular}\end{lrbox}%
   \ifdim\wd\ccgbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\ccgbox}}\else\usebox{\ccgbox}\fi}
% \ccgline{rule}, \ccgcat{category} and \ccgfeature{feature} set the look.
\newcommand{\ccgline}[1]{\leaders\hrule height 2.7pt depth -2.3pt\hskip 4pt plus 1fill\mbox{\scriptsize#1}}
\newcommand{\ccgcat}[1]{\textit{#1}}
\newcommand{\ccgfeature}[1]{\raisebox{-0.4ex}{\scriptsize#1}}

\setlength{\parindent}{0pt}
\setlength{\parskip}{2ex}
\begin{document}
\raggedright
"""
FRAME = _PREAMBLE, "\\mbox{}\n\\end{document}\n"

_PAGE_COLUMNS = 120
_LONGEST_TEXT = 200  # characters in a word or a category: TeX cannot measure a box over 5.7 m wide
_ESCAPES = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    '"': r"\textquotedbl{}",
}
# Braces keep these from joining their neighbours in a ligature, or being read as options of \\.
_ESCAPES |= {character: f"{{{character}}}" for character in "<>[]*-,`'"}
_IN_CATEGORY = re.compile(r"\[(?!conj\])([^\]]*)\]|(\\)|(.)")


def render(graph: Graph, number: int) -> str:
    title = " ".join(map(_escape, heading(graph, number).split()))
    title = textwrap.fill(title, _PAGE_COLUMNS, break_long_words=False, break_on_hyphens=False)
    proofs = map(_proof, panels(graph, Metrics(columns, columns, 2), _PAGE_COLUMNS))
    return "\n" + "\n\n".join([title + r"\par\nopagebreak", *proofs]) + "\n"


def _proof(panel: Panel) -> str:
    rows = [" & ".join(map(_escape, panel.words)) + r" \\[-1ex]"]
    for row in panel.rows:
        rows.append(_row(row, [rf"\ccgline{{{_rule(line.rule)}}}" for line in row]) + r" \\[-0.5ex]")
        rows.append(_row(row, [rf"\ccgcat{{{_category(line.category)}}}" for line in row]) + r" \\[-0.5ex]")
    label = [rf"{panel.label}\\*"] if panel.label else []
    return "\n".join([*label, rf"\begin{{ccg}}{{{len(panel.words)}}}", *rows, r"\end{ccg}"])


def _row(lines: list[Line], texts: list[str]) -> str:
    cells: list[str] = []
    column = 0
    for line, text in zip(lines, texts, strict=True):
        span = line.last - line.first + 1
        cells += [""] * (line.first - column)
        cells.append(rf"\multicolumn{{{span}}}{{c}}{{{text}}}" if span > 1 else text)
        column = line.last + 1
    return " & ".join(cells)


def _rule(symbol: str) -> str:
    def mathematics(match: re.Match[str]) -> str:
        arrow, letter, degree, crossed = match.groups()
        name = rf"\mathbf{{{letter}}}" if letter else ""
        scripts = (f"^{degree}" if degree else "") + (r"_\times" if crossed else "")
        return f"${{{arrow}}}{name}{scripts}$"

    return re.sub(r"([<>])([BST]?)(\d?)(x?)", mathematics, symbol).replace("&", r"\&")


def _category(text: str) -> str:
    def piece(match: re.Match[str]) -> str:
        feature, backslash, other = match.groups()
        if feature is not None:
            return rf"\ccgfeature{{{_escape(feature)}}}"
        return r"$\backslash$" if backslash else _escape(other)

    return _IN_CATEGORY.sub(piece, _shortened(text))


def _escape(text: str) -> str:
    return "".join(
        _ESCAPES.get(character, character)
        if character.isascii()
        else rf"\ccgchar{{U+{ord(character):04X}}}{{{character}}}"
        for character in unicodedata.normalize("NFC", _shortened(visible(text)))
    )


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}..."
