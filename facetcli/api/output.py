"""Results as text and files."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from facetcli.api.inputs import Path, ProblemLike, one_problem
from facetcli.errors import InputError
from facetcli.formats.write.atomic import packing, replacing
from facetcli.formats.write.formats import FOR_PEOPLE, format_for, pieces_of
from facetcli.formats.write.text import Screen
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.report import Report, Result, Sheet, VertexReport
from facetcli.results.vertex_list import VertexList

_Part = Record | FacetList | VertexList
Results = Result | _Part | Iterable[Record] | Iterable[FacetList] | Iterable[VertexList]


class Rendering(NamedTuple):
    """Text that is computed as its pieces are read, which can be done once."""

    pieces: Iterable[str]
    comments: Sequence[str] = ()  # the summary for people, which only some formats hold

    def save(self, path: Path) -> None:
        """Replace a file atomically. It is compressed if its name ends in `.gz`."""
        with replacing(path) as stream, packing(stream, path) as file:
            file.writelines(piece.encode() for piece in self.pieces)


def render(
    results: Results, format: str = "plain", *, form: str = "normal", screen: Screen | None = None
) -> Rendering:
    """The text of `to_text` in pieces, for a list that is too long to hold as one string.

    >>> from facetcli import enumerate_facets
    >>> "".join(render(enumerate_facets("K3", labels=False)).pieces).splitlines()
    ['# K3', '1 0 1 1']
    """
    report = _report(results, format in FOR_PEOPLE)
    if not isinstance(report, Report):
        return Rendering(pieces_of(report, format, screen or Screen()))
    pieces = pieces_of(replace(report, form=form), format, screen or Screen())
    return Rendering(pieces, report.comments)


def to_text(results: Results, format: str = "plain", *, form: str = "normal") -> str:
    """Any result, or a list of records or of lists, in one of the output formats.

    >>> from facetcli import verify
    >>> print(to_text(verify("C4,3", "1 2 3 3")), end="")
    # C4,3
    1 2 3 3  # mic; facet
    """
    return "".join(render(results, format, form=form).pieces)


def write(results: Results, path: Path, format: str | None = None, *, form: str = "normal") -> None:
    """Replace a file atomically. The format follows from the extension unless it is given.

    >>> from facetcli import enumerate_facets
    >>> from tempfile import NamedTemporaryFile
    >>> with NamedTemporaryFile(suffix=".jsonl") as file:
    ...     write(enumerate_facets("K3", labels=False), file.name)
    ...     print(open(file.name).read(), end="")
    {"problem": "K3", "row": [1, 0, 1, 1], "sense": ">="}
    """
    render(results, format or format_for(path), form=form).save(path)


def cone(problem: ProblemLike, format: str = "relations", *, reduced: bool = False) -> str:
    """The subadditive cone as `relations`, or as input for `cdd`, `lrs`, `normaliz` or `porta`.

    With `reduced`, its equations are eliminated, as they are for the engines.

    >>> cone("C3,2").splitlines()[1:3]
    ['pi2 = rhs', '2 pi1 = rhs']
    """
    from facetcli.formats.write.cones import cone_text

    return "".join(cone_text(one_problem(problem), format, reduced))


def _report(results: Results, for_people: bool) -> Report | VertexReport | Sheet:
    if isinstance(results, Result):
        return results.report(for_people)
    given: list[_Part] = [results] if isinstance(results, _Part) else list(results)
    parts = [part for part in given if not isinstance(part, VertexList)]
    if lists := [part for part in given if isinstance(part, VertexList)]:
        incidence = {found.facets is not None for found in lists}
        if parts or len(incidence) > 1:
            raise InputError("lists of vertices go alone, and all with incidence or all without")
        return VertexReport(lists, [found.problem for found in lists], incidence.pop())
    if all(isinstance(part, FacetList) for part in parts):
        return Report.of_lists([part for part in parts if isinstance(part, FacetList)])
    nested = ([part] if isinstance(part, Record) else part for part in parts)
    return Report.of(record for records in nested for record in records)
