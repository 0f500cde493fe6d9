"""The format `latex`: booktabs tables that run over pages."""

import re
import unicodedata
from collections.abc import Iterator
from operator import add

from facetcli.formats.write.text import printable
from facetcli.problems.base import Problem
from facetcli.problems.family import is_numbered
from facetcli.problems.rows import Rational
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.report import Report
from facetcli.results.words import naming, signed_terms

OPENING = r"""% This file compiles as it is. It can also be \input into a document that loads
% booktabs and longtable, and each longtable below can be pasted on its own.
\expandafter\ifx\csname @nodocument\endcsname\relax\def\facetcliend{}\else
\documentclass{article}
\usepackage[paperwidth=WIDTHcm,paperheight=29.7cm,margin=2cm]{geometry}
\usepackage{booktabs,longtable}
\def\facetcliend{\end{document}}
\begin{document}
\fi
"""
_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u0327": "c",
}
_RELATIONS = {">=": r"\ge", "<=": r"\le", "=": "="}
_WORDS_CM, _WIDEST_CM = 7, 500
_MOST_COLUMNS = 256  # that TeX lets a caption span
_LONGEST_NAME = 400  # characters of a problem in a caption; a comment always holds it whole
_SUM_LETTERS = 52  # in a line of a wrapped row, which then fits on A4 beside its label


def escaped(text: str) -> str:
    r"""Text that prints as itself. A character that pdflatex may lack is named by its number.

    >>> print(escaped("50% é_ \\x 中"))
    50\% \'{e}\_ \textbackslash{}x {[}U+4E2D{]}
    """

    def one(c: str) -> str:
        if c.isascii():
            return _ESCAPES.get(c, c)
        base, *marks = list(unicodedata.normalize("NFD", c))
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"{{[}}U+{ord(c):04X}{{]}}"

    return "".join(map(one, printable(text))).replace("--", "-{}-")


def latex(report: Report) -> Iterator[str]:
    lists = list(report.lists)
    widths = list(map(_centimetres, lists))
    yield OPENING.replace("WIDTH", str(max([21, *filter(None, widths)])))
    for facets, width in zip(lists, widths, strict=True):
        yield from (_table if width else _table_of_sums)(facets, report.form)
    yield from (f"% {printable(comment)}\n" for comment in report.comments)
    yield "\\facetcliend\n"


def _centimetres(facets: FacetList) -> int | None:
    """The page that a column for each variable needs; None if TeX has none so wide."""
    digits = max(
        (len(str(entry)) for row in facets.rows for entry in (max(row), min(row))), default=1
    )
    digits = max([digits, 3, *map(len, _elements(facets))])
    if facets.problem.is_own:
        entries = (str(entry) for row in facets.equations for entry in row)
        digits = max(
            [digits, *map(len, entries), *map(len, map(escaped, facets.problem.variables))]
        )
    width = int((facets.problem.width + 2) * (0.45 + 0.18 * digits)) + _WORDS_CM + 5
    return width if width <= _WIDEST_CM and facets.problem.width + 3 <= _MOST_COLUMNS else None


def _table(facets: FacetList, form: str) -> Iterator[str]:
    problem = facets.problem
    names = [f"${subscripted(name)}$" for name in problem.variables] + ["", "rhs"]
    columns = "r" * problem.width + "cr"
    if not facets.is_bare:
        names.append("class")
        columns += f"p{{{_WORDS_CM}cm}}"
    yield from _head(facets, columns, names)
    end = " \\\\\n" if form == "normal" else " \\\\[3pt]\n"  # fractions need more room
    for record in facets.written():
        row, sense = record.inequality.form(form)
        numbers = [*map(typeset, row[:-1]), f"${_RELATIONS[sense]}$", typeset(row[-1])]
        yield " & ".join(numbers) + _remarks(record, facets) + end
    yield "\\end{longtable}\n"


def _table_of_sums(facets: FacetList, form: str) -> Iterator[str]:
    """Each row is a sum over as many lines as it takes, so that pages may break within it."""
    yield from _head(facets, "l" if facets.is_bare else "lp{4cm}", [])
    for record in facets.written():
        *lines, last = _lines_of_sum(record, form)
        yield from (f"${line} {{}}$ \\\\[3pt]\n" for line in lines)
        yield f"${last}${_remarks(record, facets)} \\\\[10pt]\n"
    yield "\\end{longtable}\n"


def _head(facets: FacetList, columns: str, names: list[str]) -> Iterator[str]:
    header = "\\toprule\n" + (" & ".join(names) + " \\\\\n\\midrule\n" if names else "")
    first = header
    if names and (elements := _elements(facets)):
        first = header.replace("\n", "\n" + " & ".join(elements) + " \\\\\n", 1)
    for line in (*naming(facets.problem), *facets.comments()):
        yield f"% {printable(line)}\n"
    yield f"\\begin{{longtable}}{{{columns}}}\n"
    yield f"\\caption{{{caption(facets.problem, facets.title)}}} \\\\\n{first}\\endfirsthead\n"
    yield f"{header}\\endhead\n\\bottomrule\n\\endfoot\n"


def caption(problem: Problem, title: str) -> str:
    """An own problem's text gets its signs, and spaces at which to break."""
    if not problem.is_own:
        return escaped(title)
    if len(problem.name) > _LONGEST_NAME:
        title = f"A problem in {problem.width} variables{title.removeprefix(problem.name)}"
    parts = re.split(r"\s*([<>]?=|[-+])\s*", title)
    signs = (f" ${_RELATIONS.get(sign, sign)}$ " for sign in parts[1::2])
    return "".join(map(add, map(escaped, parts[::2]), [*signs, ""])).strip()


def _elements(facets: FacetList) -> list[str]:
    return [f"({element.replace('x', ',')})" for element in facets.problem.graphs.elements]


def _remarks(record: Record, facets: FacetList) -> str:
    """The last cell, if the table has one for them."""
    return "" if facets.is_bare else f" & {escaped('; '.join(record.remarks()))}"


def _lines_of_sum(record: Record, form: str) -> list[str]:
    """Each line but the last ends in the sign that leads on to the next."""
    row, sense = record.inequality.form(form)
    names = list(map(subscripted, record.problem.variables))
    terms = signed_terms(zip(names, row, strict=False), space="") or [f"0{names[0]}"]
    terms[-1] += f" {_RELATIONS[sense]} {row[-1]}"
    lines, room = [terms[0]], _SUM_LETTERS - len(terms[0])
    for term in terms[1:]:
        letters = len(term) - 3  # the marks of the subscript are not printed
        if letters > room:
            joint, term = term.split(" ", 1)
            lines[-1] += f" {joint}"
            lines.append(rf"\quad {term}")
            room = _SUM_LETTERS - letters
        else:
            lines[-1] += f" {term}"
            room -= letters
    return [re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", line) for line in lines]


def subscripted(variable: str) -> str:
    if is_numbered(variable) and variable.isascii():
        return f"{variable[0]}_{{{variable[1:]}}}"
    font = "mathit" if re.fullmatch(r"\w+", variable, re.ASCII) else "textit"
    return rf"\{font}{{{escaped(variable)}}}"


def typeset(value: Rational) -> str:
    if value.denominator == 1:
        return f"${value}$" if value < 0 else str(value)
    sign = "-" if value < 0 else ""
    return rf"${sign}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}$"
