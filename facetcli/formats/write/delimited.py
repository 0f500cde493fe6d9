"""The format `csv`, in the shape of the published tables."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

from facetcli.engines.kernel_rows import rows_as_text
from facetcli.formats.names import csv_heading
from facetcli.formats.write.text import printable
from facetcli.problems.base import Problem
from facetcli.problems.family import is_numbered
from facetcli.results.columns import ID, Column, column_for
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.report import Report
from facetcli.results.words import flat

_TILT = "tilt"  # the step whose input the published tables give in a column


def csv_text(report: Report) -> Iterator[str]:
    variables, has_own = variables_in(report.problems), any(p.is_own for p in report.problems)
    columns = [column for column in report.columns if column is not ID]
    before = [ID.key, "problem", "class", "tilt_from", *(c.key for c in columns)]
    after = ["sense", "rhs"] if has_own or report.form == "superadditive" else ["rhs"]
    headings = {name: csv_heading(name, before + after) for name in variables}
    header = [*before, *headings.values(), *after]
    yield csv_line(map(printable, header))
    numbers = count(1)
    for facets in report.lists:
        own = facets.problem.variables
        rows_fill_the_line = report.form == "normal" and own == variables and not has_own
        if rows_fill_the_line and facets.is_bare:
            yield from _bare_lines(facets, columns, numbers)
        elif rows_fill_the_line and facets.has_only_labels:
            yield from _labelled_lines(facets, columns, numbers)
        else:
            names = [headings[name] for name in own]
            for record in facets.written():
                cells = {ID.key: next(numbers)} | _cells(record, report.form, names)
                yield csv_line(flat(cells.get(key, "")) for key in header)


def variables_in(problems: Sequence[Problem]) -> list[str]:
    """Each once. A user's own keep their order."""
    names = list(dict.fromkeys(name for problem in problems for name in problem.variables))
    if all(map(is_numbered, names)) and not any(problem.is_own for problem in problems):
        names.sort(key=lambda name: (name[0], int(name[1:])))
    return names


def _cells(record: Record, form: str, names: list[str]) -> dict[str, object]:
    """By the headings of their columns."""
    problem, (row, sense) = record.problem, record.inequality.form(form)
    cells: dict[str, object] = {
        key: inert(value) if column_for(key).is_users_text else value
        for key, value in record.fields().items()
    }
    cells |= {"problem": inert(problem.name), "class": record.label or "", "sense": sense}
    cells["tilt_from"] = _tilted_from(record)
    return cells | dict(zip([*names, "rhs"], row, strict=True))


def _bare_lines(facets: FacetList, columns: list[Column], numbers: Iterator[int]) -> Iterator[str]:
    prefix = _first_cells(["", facets.problem.name, "", "", *("" for _ in columns)])
    for block in rows_as_text(facets.rows, prefix, ",", "\n"):
        yield "".join([f"{next(numbers)}{line}" for line in block.splitlines(keepends=True)])


def _labelled_lines(
    facets: FacetList, columns: list[Column], numbers: Iterator[int]
) -> Iterator[str]:
    problem, name = facets.problem, facets.problem.name
    assert facets.labels
    lines = chain.from_iterable(map(str.splitlines, rows_as_text(facets.rows, "", ",", "\n")))
    rows = zip(lines, facets.labels.routes(), strict=True)
    for place, (row, route) in enumerate(rows):
        tilt_from = _tilted_from(facets[place]) if route.op == _TILT else ""
        values = problem.features(facets.rows[place]) if columns else {}
        about = [flat(values.get(column.key, "")) for column in columns]
        yield f"{_first_cells([next(numbers), name, route.label, tilt_from, *about])}{row}\n"


def _first_cells(cells: list[object]) -> str:
    return csv_line(cells).removesuffix("\n") + ","


def _tilted_from(record: Record) -> str:
    if record.derivation is None or record.derivation.op != _TILT:
        return ""
    (source,) = record.derivation.inputs
    return f"{source.problem}: {flat(source.row)}"


def inert(text: str) -> str:
    """A user's text as a cell that no spreadsheet takes for a formula.

    >>> inert("=1+1"), inert("C13")
    ("'=1+1", 'C13')
    """
    shown = printable(text)
    return "'" + shown if shown.lstrip().startswith(("=", "+", "-", "@", "'")) else shown


def csv_line(cells: Iterable[object]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerow(cells)
    return buffer.getvalue()
