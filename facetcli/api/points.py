"""The verdict on a given point."""

from facetcli.api.inputs import ProblemLike, one_problem
from facetcli.api.separating import PointLike
from facetcli.engines.options import Run
from facetcli.formats.read.points import given_point
from facetcli.results.point_verdict import PointVerdict, judge_point


def verify_point(
    problem: ProblemLike, point: PointLike, *, rationalize: bool = False, run: Run | None = None
) -> PointVerdict:
    """Vertex, inside or outside, with evidence. The result is true only for a vertex.

    It needs no list. The point is read as `separate` reads it.

    >>> bool(verify_point("C7,6", "x3=2"))
    True
    >>> [(str(weight), point) for weight, _, point in verify_point("K4", [2, 1, 0, 0]).combination]
    [('1/2', (0, 2, 0, 0)), ('1/2', (4, 0, 0, 0))]
    >>> found = verify_point("C4,3", "x1=2")
    >>> found.kind, found.row
    ('outside', (1, 2, 3, 3))
    """
    chosen, notes = one_problem(problem), list[str]()
    values = given_point(point, chosen).of(chosen, rationalize, notes)
    return judge_point(chosen, values, run or Run(), notes)
