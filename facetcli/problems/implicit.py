"""A polyhedron that is known by its rays, and by a search among its points."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from facetcli.problems.rows import Point, Row


class ImplicitHull(NamedTuple):
    """The hull of some points, which are too many to write down.

    `violator(row, count)` looks among the points whose variables after the first `count` are 0.
    It gives one that violates the >= row most, or None if there is none. It is only asked about
    rows that none of the rays within those variables violates.
    """

    width: int
    violator: Callable[[Row, int], Point | None]
    rays: Sequence[Point] = ()  # they generate the directions in which it is unbounded
    # It is told the numbers of points and of facets so far, and may give up with a LimitError.
    require_in_reach: Callable[[int, int], None] = lambda _points, _facets: None
    # From a point on fewer than `count` variables, a feasible one that is likely to be a vertex.
    lifted: Callable[[Point, int], Point | None] = lambda _point, _count: None
