"""The vertices and the extreme rays of a problem."""

from collections.abc import Iterator, Sequence

from facetcli import kernel, limits
from facetcli.engines.hull import grown_hull
from facetcli.engines.session import Session
from facetcli.errors import LimitError
from facetcli.problems.base import Problem
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.rows import Point
from facetcli.problems.vertices import PointList

_FORCED_FACTOR = 4  # not even --force goes further past a family's limit than this


def list_vertices(problem: Problem, session: Session) -> Sequence[Point]:
    """In ascending order.

    >>> from facetcli.engines.options import Run
    >>> from facetcli.problems.families.knapsack import Knapsack
    >>> list(list_vertices(Knapsack(4), Session(Run())))
    [(0, 0, 0, 1), (0, 2, 0, 0), (1, 0, 1, 0), (4, 0, 0, 0)]
    """
    return _vertices(problem, session, will_list=True)


def count_vertices(problem: Problem, session: Session) -> int:
    """It spares the sorting, but not the kernel's table of 40 to 50 bytes a vertex.

    >>> from facetcli.engines.options import Run
    >>> from facetcli.problems.families.knapsack import Knapsack
    >>> count_vertices(Knapsack(30), Session(Run()))
    342
    """
    return _vertices(problem, session, will_list=False).total


def extreme_rays(problem: Problem) -> Sequence[Point]:
    """In coprime integers, in ascending order.

    >>> from facetcli.problems.families.cover import Cover
    >>> extreme_rays(Cover(2))
    [(0, 1), (1, 0)]
    """
    require_vertices_in_reach(problem, force=True)
    return problem.extreme_rays()


def require_vertices_in_reach(problem: Problem, force: bool) -> None:
    order, limit = problem.vertex_order, problem.family.vertices
    what = f"for its vertices, the {problem.family.measure} of {problem}"
    if order > _FORCED_FACTOR * limit and force:
        raise limits.passed(_FORCED_FACTOR * limit, what, "that holds even with --force")
    if not force:
        limits.require_within(
            order, limit, what, f"{problem.family.instead}--force lifts the limit"
        )


def _vertices(problem: Problem, session: Session, will_list: bool) -> PointList:
    run = session.run
    require_vertices_in_reach(problem, run.force)

    def poll(state: str = "seeking vertices", coming: int = 0) -> None:
        run.report(f"{problem}: {state}")
        try:
            session.memory.check(f"in seeking the vertices of {problem}", coming)
        except LimitError as error:  # its advice on asking for less does not apply here
            raise LimitError(str(error).partition(", or ask")[0]) from None

    source = problem.vertex_source(poll)
    if isinstance(source, ImplicitHull):
        return _StoredPoints(grown_hull(source, poll, run.force).vertices)
    if isinstance(source, PointList):
        if will_list:
            most = limits.FORCED_VERTICES if run.force else limits.VERTICES
            advice = "--count counts them" + ("" if run.force else ", and --force lifts the limit")
            limits.require_within(
                source.total, most, f"the number of vertices of {problem}", advice
            )
        return source
    vertices = kernel.Vertices(source, will_list)

    def poll_kernel() -> None:
        candidates, tested, coming = vertices.status()
        poll(f"{len(vertices):,} vertices, {candidates - tested:,} candidates to test", coming)

    poll_kernel()
    vertices.find(run.threads, poll_kernel)
    return _KernelPoints(vertices)


class _StoredPoints(PointList):
    def __init__(self, points: Sequence[Point]) -> None:
        self._points, self.total = points, len(points)

    def point(self, index: int) -> Point:
        return self._points[index]


class _KernelPoints(PointList):
    """The kernel holds only their nonzeros."""

    def __init__(self, vertices: kernel.Vertices) -> None:
        self._vertices, self.total = vertices, len(vertices)

    def point(self, index: int) -> Point:
        return tuple(self._vertices.point(index))

    def __iter__(self) -> Iterator[Point]:
        return map(tuple, map(self._vertices.point, range(self.total)))
