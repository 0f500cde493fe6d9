"""The vertices of several problems. Each list is computed when it is read."""

from collections.abc import Iterator, Sequence
from itertools import compress

from facetcli.engines.kernel_rows import PickedRows
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.engines.vertices import count_vertices, extreme_rays, list_vertices
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Point
from facetcli.results.enumeration import Counts
from facetcli.results.lists import each_list
from facetcli.results.report import Result, VertexReport
from facetcli.results.vertex_list import VertexList, tight_rows


class VertexLists(Result):
    """Yields a `VertexList` for each problem. It keeps none, so reading it again computes again."""

    def __init__(
        self, problems: list[Problem], run: Run, on: Inequality | None, incidence: bool
    ) -> None:
        self.problems = problems
        self.notes = [remark for problem in problems for remark in problem.remarks]
        self._run, self._on, self._incidence = run, on, incidence

    def __iter__(self) -> Iterator[VertexList]:
        return map(self._list, self.problems)

    def counts(self) -> "VertexCounts":
        return VertexCounts(self.problems, self.notes, lambda: map(self._count, self.problems))

    def report(self, for_people: bool) -> VertexReport:
        return VertexReport(iter(self), self.problems, self._incidence)

    def _list(self, problem: Problem) -> VertexList:
        with Session(self._run) as session:
            vertices, rays = list_vertices(problem, session), extreme_rays(problem)
        if self._on:
            vertices, rays = _on(self._on, vertices, "vertex"), list(_on(self._on, rays, "ray"))
        facets = None
        if self._incidence:
            (listed,) = each_list([problem], self._run, None)
            facets = listed.rows
        return VertexList(problem, vertices, rays, self._on, facets)

    def _count(self, problem: Problem) -> int:
        if self._on:
            return len(self._list(problem))
        with Session(self._run) as session:
            return count_vertices(problem, session)


class VertexCounts(Counts):
    """Yields each problem with the number of its vertices."""

    csv_header = ("problem", "vertices")

    def objects(self) -> Iterator[dict[str, object]]:
        return ({"problem": problem.name, "vertices": count} for problem, count in self)


def _on(facet: Inequality, points: Sequence[Point], kind: str) -> Sequence[Point]:
    tight = tight_rows([facet.row], points, kind)
    return PickedRows(points, list(compress(range(len(points)), tight)))
