"""Rows as HTML, for a notebook."""

from collections.abc import Iterable
from html import escape

from facetcli.problems.base import Problem
from facetcli.problems.rows import Row


def element(tag: str, content: object) -> str:
    return f"<{tag}>{escape(str(content))}</{tag}>"


def html_table(problem: Problem, rows: Iterable[tuple[Row, object]], caption: str) -> str:
    """Each row comes with what is said of it, or None."""

    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(element(tag, cell) for cell in cells) + "</tr>"

    lines = [line("th", elements)] if (elements := problem.graphs.elements) else []
    lines.append(line("th", [*problem.variables, "", "rhs", "label"]))
    lines += (line("td", [*row[:-1], problem.sense, row[-1], said or ""]) for row, said in rows)
    return f"<table>{element('caption', caption)}{''.join(lines)}</table>"
