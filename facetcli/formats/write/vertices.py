"""Lists of vertices and rays, in each of their formats but `latex`. No list is held as text."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, compress, islice, repeat

from facetcli.errors import InputError
from facetcli.formats.names import csv_heading
from facetcli.formats.write.delimited import csv_line, inert, variables_in
from facetcli.formats.write.polyhedron import WORD_OF_CDD
from facetcli.formats.write.text import Screen, printable
from facetcli.problems.rows import Point, Rational
from facetcli.results.report import VertexReport
from facetcli.results.vertex_list import VertexList, as_json
from facetcli.results.words import as_sum, naming, naming_keys
from facetcli.version import JSON_FORMAT_VERSION

KINDS = ("vertex", "ray")
_PIECE = 1 << 16  # characters, about

Cells = list[str]


def vertex_text(report: VertexReport, format: str, screen: Screen) -> Iterator[str]:
    writers = {
        "table": _table(report, screen),
        "plain": _plain(report),
        "csv": _csv(report),
        "json": _json(report),
        "jsonl": (record + "\n" for record in _records(report)),
        "ext": _ext(report),
    }
    if format not in writers:
        raise InputError(f"vertices come as {', '.join(writers)} or latex, not {format}")
    if format == "ext" and len(report.problems) != 1:
        raise InputError("the format ext holds one polyhedron; name one problem")
    return _in_pieces(writers[format])


def entries(
    found: VertexList, kind: str, text: Callable[[Rational], str] = str, widths: Sequence[int] = ()
) -> Iterator[tuple[Cells, Cells | None]]:
    """The coordinates of each vertex or ray, and the numbers of its facets if they are wanted."""
    places = list(range(found.problem.width))
    widths = widths or [0] * len(places)
    zeros = [text(0).rjust(width) for width in widths]
    for point, facets in zip(found.of_kind(kind), facet_numbers(found, kind), strict=False):
        cells = zeros.copy()
        for place in compress(places, point):  # nearly all are 0
            cells[place] = text(point[place]).rjust(widths[place])
        yield cells, facets


def facet_numbers(found: VertexList, kind: str) -> Iterator[Cells | None]:
    if found.facets is None:
        return repeat(None)
    return (list(map(str, numbers)) for numbers in found.incidence(kind))


def legend(found: VertexList) -> Iterator[str]:
    if found.rays and not found:
        yield "no vertex: it holds a line, which is given as two opposite rays"
    if found.problem.is_empty:
        yield "empty: no point is feasible"
    if on := found.on:
        said = as_sum(on.problem, on.row, on.sense) if on.problem.is_own else on
        yield f"on the facet {said}"
    if found.facets is not None:
        yield "facets are numbered from 1, in the order of `facetcli enumerate`"


def column_widths(found: VertexList) -> list[int]:
    widths, places = [1] * found.problem.width, list(range(found.problem.width))
    seen: set[tuple[int, Rational]] = set()
    for point in chain(found, found.rays):
        seen.update(zip(compress(places, point), filter(None, point), strict=True))
    for place, value in seen:
        widths[place] = max(widths[place], len(str(value)))
    return widths


def nonzeros(names: Sequence[str], point: Point) -> Iterator[tuple[str, Rational]]:
    return zip(compress(names, point), filter(None, point), strict=True)


def _in_pieces(lines: Iterable[str]) -> Iterator[str]:
    """An empty line ends a piece, so that a finished list shows while the next is computed."""
    piece, size = [], 0
    for line in lines:
        piece.append(line)
        size += len(line)
        if size > _PIECE or (size and not line):
            yield "".join(piece)
            piece, size = [], 0
    yield "".join(piece)


def _remark(facets: Cells | None) -> str:
    return "" if facets is None else f"  # facets {' '.join(facets) or 'none'}"


def _plain(report: VertexReport) -> Iterator[str]:
    for found in report.lists:
        yield from (f"# {printable(line)}\n" for line in (*naming(found.problem), *legend(found)))
        for kind, mark in zip(KINDS, ("", "# ray "), strict=True):
            for cells, facets in entries(found, kind):
                yield f"{mark}{' '.join(cells)}{_remark(facets)}\n"
        yield ""


def _table(report: VertexReport, screen: Screen) -> Iterator[str]:
    for number, found in enumerate(report.lists):
        yield "\n" * bool(number) + screen.styled(printable(found.title), "bold") + "\n"
        for words in legend(found):
            for line in screen.wrapped(words, screen.comment):
                yield screen.styled(line, "dim") + "\n"
        yield from _sparse(found, screen) if screen.is_terminal else _aligned(found)
        yield ""


def _aligned(found: VertexList) -> Iterator[str]:
    names = list(map(printable, found.problem.variables))
    widths = list(map(max, column_widths(found), map(len, names)))
    last = [] if found.facets is None else ["facets"]
    heading = "  ".join(["kind  ", *map(str.rjust, names, widths), *last])
    yield f"{heading}\n{'─' * len(heading)}\n"
    for kind in KINDS:
        for cells, facets in entries(found, kind, widths=widths):
            numbers = f"  {' '.join(facets)}" if facets else ""
            yield f"{kind:6}  {'  '.join(cells)}{numbers}\n"


def _sparse(found: VertexList, screen: Screen) -> Iterator[str]:
    names = list(map(printable, found.problem.variables))

    def texts(kind: str) -> Iterator[str]:
        for point in found.of_kind(kind):
            said = " ".join([f"{name}={value}" for name, value in nonzeros(names, point)]) or "0"
            yield f"ray {said}" if kind == "ray" else said

    for kind in KINDS:
        lines = zip(texts(kind), facet_numbers(found, kind), strict=False)
        while page := list(islice(lines, 500)):  # whose facets stand in one column
            width = max(len(text) for text, _ in page)
            for text, facets in page:
                if facets is not None:
                    text = f"{text:{width}}  on {' '.join(facets) or 'none'}"
                yield from (line + "\n" for line in screen.wrapped(text, "  "))


def _csv(report: VertexReport) -> Iterator[str]:
    names = variables_in(report.problems)
    before = ["problem", "kind", *["facets"] * report.has_incidence]
    header = csv_line([*before, *(inert(csv_heading(name, before)) for name in names)])
    for found in report.lists:
        yield header
        header, own = "", found.problem.variables
        for kind in KINDS:
            start = csv_line([inert(found.problem.name), kind]).removesuffix("\n")
            is_whole = own == names
            for cells, facets in entries(found, kind):
                if not is_whole:
                    cells = list(map(dict(zip(own, cells, strict=True)).get, names, repeat("")))
                numbers = "" if facets is None else f",{' '.join(facets)}"
                yield f"{start}{numbers},{','.join(cells)}\n"


def _records(report: VertexReport) -> Iterator[str]:
    def number(value: Rational) -> str:
        return str(value) if type(value) is int else json.dumps(as_json(value))

    for found in report.lists:
        on = f', "on": {json.dumps(found.on.row)}' if found.on else ""
        for kind in KINDS:
            start = f'{json.dumps(naming_keys(found.problem))[:-1]}, "kind": "{kind}", "point": ['
            for cells, facets in entries(found, kind, number):
                numbers = "" if facets is None else f', "facets": [{", ".join(facets)}]'
                yield f"{start}{', '.join(cells)}]{numbers}{on}}}"


def _json(report: VertexReport) -> Iterator[str]:
    yield f'{{"format_version": {JSON_FORMAT_VERSION}, "points": ['
    for number, record in enumerate(_records(report)):
        yield (",\n" if number else "\n") + record
    yield "\n]}\n"


def _ext(report: VertexReport) -> Iterator[str]:
    (found,) = report.lists
    if found.rays and not found:  # rays alone would be read as a cone at the origin
        raise InputError(f"{found.problem} holds a line, so it has no vertex for the format ext")
    for line in (*naming(found.problem), *legend(found)):
        yield f"* {WORD_OF_CDD.sub('_', printable(line))}\n"
    if found.facets is not None:
        each = chain.from_iterable(facet_numbers(found, kind) for kind in KINDS)
        for row, facets in enumerate(each, 1):
            yield f"* row {row}: facets {' '.join(facets or ['none'])}\n"
    yield "V-representation\nbegin\n"
    yield f"{len(found) + len(found.rays)} {found.problem.width + 1} rational\n"
    bare = VertexList(found.problem, found, found.rays)
    for kind, first in zip(KINDS, "10", strict=True):
        yield from (f"{first} {' '.join(cells)}\n" for cells, _ in entries(bare, kind))
    yield "end\n"
