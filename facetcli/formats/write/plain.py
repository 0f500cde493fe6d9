"""The format `plain`: one row a line."""

from collections.abc import Iterator
from itertools import islice
from operator import attrgetter

from facetcli.engines.kernel_rows import rows_as_text
from facetcli.formats.write.text import printable
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.report import Report
from facetcli.results.words import naming


def plain(report: Report) -> Iterator[str]:
    for facets in report.lists:
        for line in (*naming(facets.problem), *facets.comments()):
            yield f"# {printable(line)}\n"
        if not facets.complete:
            yield "# a partial list\n"
        yield from _lines(facets, report.form)
    for line in report.comments:
        yield f"# {printable(line)}".rstrip() + "\n"


def _lines(facets: FacetList, form: str) -> Iterator[str]:
    if form == "normal" and facets.is_bare:
        yield from rows_as_text(facets.rows, "", " ", "\n")
    elif form == "normal" and facets.has_only_labels:
        assert facets.labels
        labels = map(attrgetter("label"), facets.labels.routes())
        for block in rows_as_text(facets.rows, "", " ", "  # %s\n"):
            yield block % tuple(islice(labels, block.count("\n")))
    else:
        for record in facets.written():
            row, said = _row(record, form), printable("; ".join(record.remarks()))
            yield f"{row}  # {said}\n" if said else f"{row}\n"
            for detail in (*record.certificate_lines(), *record.details()):
                yield from (f"#   {line}".rstrip() + "\n" for line in str(detail).split("\n"))


def _row(record: Record, form: str) -> str:
    row, sense = record.inequality.form(form)
    mark = "" if sense == record.problem.sense else f"{sense} "
    return ("%s " * (len(row) - 1) + mark + "%s") % tuple(row)
