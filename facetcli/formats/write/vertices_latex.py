"""Lists of vertices and rays in the format `latex`."""

from collections.abc import Iterator

from facetcli.formats.write.latex import OPENING, caption, subscripted, typeset
from facetcli.formats.write.vertices import (
    KINDS,
    column_widths,
    entries,
    facet_numbers,
    legend,
    nonzeros,
)
from facetcli.results.report import VertexReport
from facetcli.results.vertex_list import VertexList

_A4_CM, _MARGINS_CM, _FACETS_CM, _POINT_CM = 21, 6, 5, 9
_MOST_COLUMNS = 30  # with more variables, a point is written by its nonzeros


def latex(report: VertexReport) -> Iterator[str]:
    lists = list(report.lists)
    yield OPENING.replace("WIDTH", str(max([_A4_CM, *map(_centimetres, lists)])))
    for found in lists:
        yield from _table(found)
    yield "\\facetcliend\n"


def _centimetres(found: VertexList) -> int:
    if found.problem.width > _MOST_COLUMNS:
        return _A4_CM
    letters = map(max, column_widths(found), map(len, found.problem.variables))
    columns = sum(0.45 + 0.18 * count for count in letters)
    return int(columns) + 1 + _MARGINS_CM + _FACETS_CM * (found.facets is not None)


def _table(found: VertexList) -> Iterator[str]:
    names = list(map(subscripted, found.problem.variables))
    is_sparse = len(names) > _MOST_COLUMNS
    headings = ["", "nonzeros"] if is_sparse else ["", *(f"${name}$" for name in names)]
    columns = f"lp{{{_POINT_CM}cm}}" if is_sparse else "l" + "r" * len(names)
    if found.facets is not None:
        headings.append("facets")
        columns += f"p{{{_FACETS_CM}cm}}"
    header = f"\\toprule\n{' & '.join(headings)} \\\\\n\\midrule\n"
    title = caption(found.problem, "; ".join([found.title, *legend(found)]).replace("`", ""))
    yield f"\\begin{{longtable}}{{{columns}}}\n\\caption{{{title}}} \\\\\n"
    yield f"{header}\\endfirsthead\n{header}\\endhead\n\\bottomrule\n\\endfoot\n"
    for kind in KINDS:
        rows = _by_nonzeros(found, kind, names) if is_sparse else entries(found, kind, typeset)
        for cells, facets in rows:
            numbers = [] if facets is None else [", ".join(facets)]
            yield " & ".join([kind, *cells, *numbers]) + " \\\\\n"
    yield "\\end{longtable}\n"


def _by_nonzeros(
    found: VertexList, kind: str, names: list[str]
) -> Iterator[tuple[list[str], list[str] | None]]:
    for point, facets in zip(found.of_kind(kind), facet_numbers(found, kind), strict=False):
        said = ", ".join([f"${name} = {value}$" for name, value in nonzeros(names, point)])
        yield [said or "0"], facets
