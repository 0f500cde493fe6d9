"""The formats `json` and `jsonl`."""

import json
from collections.abc import Iterator

from facetcli.engines.kernel_rows import rows_as_text
from facetcli.problems.base import Inequality
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.report import Report
from facetcli.results.words import naming_keys
from facetcli.version import JSON_FORMAT_VERSION


def jsonl(report: Report) -> Iterator[str]:
    for facets in report.lists:
        yield from _lines(facets, report.form, "", "\n")


def json_document(report: Report) -> Iterator[str]:
    yield f'{{"format_version": {JSON_FORMAT_VERSION}, "facets": ['
    partial: list[str] = []
    empty, first = [], True
    equations: list[dict[str, object]] = []
    for facets in report.lists:
        if not facets.complete and facets.problem.name not in partial:
            partial.append(facets.problem.name)
        if facets.problem.is_empty:
            empty.append(facets.problem.name)
        equations += (Record(Inequality(facets.problem, row)).as_dict() for row in facets.equations)
        for text in _lines(facets, report.form, ",\n", ""):
            yield text[1:] if first else text
            first = False
    yield "]" if first else "\n]"
    more = {"partial": partial, "empty": empty, "equations": equations}
    for key, value in (report.summary() | {key: own for key, own in more.items() if own}).items():
        yield f",\n{json.dumps(key)}: "
        yield from _in_pieces(value)
    yield "}\n"


def _in_pieces(value: object) -> Iterator[str]:
    """As `json.dumps`, but an iterator becomes a list without being held whole."""
    if isinstance(value, Iterator):
        yield "["
        for number, entry in enumerate(value):
            yield ", " if number else ""
            yield from _in_pieces(entry)
        yield "]"
    elif isinstance(value, dict) and any(isinstance(v, Iterator) for v in value.values()):
        yield "{"
        for number, (key, entry) in enumerate(value.items()):
            yield f"{', ' if number else ''}{json.dumps(key)}: "
            yield from _in_pieces(entry)
        yield "}"
    else:
        yield json.dumps(value)


def _lines(facets: FacetList, form: str, before: str, after: str) -> Iterator[str]:
    problem = facets.problem
    if facets.is_bare and form == "normal":
        prefix = f'{before}{json.dumps(naming_keys(problem))[:-1]}, "row": ['
        yield from rows_as_text(
            facets.rows, prefix, ", ", f'], "sense": "{problem.sense}"}}{after}'
        )
        return
    for record in facets.written():
        found = record.as_dict()
        if form != "normal":
            row, sense = record.inequality.form(form)
            found["form"] = {"name": form, "row": list(map(str, row)), "sense": sense}
        yield before + json.dumps(found) + after
