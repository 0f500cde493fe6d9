"""The facets and vertices of an implicit hull, by a double description that grows."""

from collections.abc import Callable
from typing import NamedTuple

from facetcli import kernel
from facetcli.errors import InternalError
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.rows import Point, Row, cleared, evaluate

_FACETS_BETWEEN_POLLS = 32


class Hull(NamedTuple):
    """One without any point has no vertex and no facet, and its equations contradict."""

    equations: list[Row]  # a basis of them
    facets: list[Row]  # as >= rows in coprime integers, each with any sum of equations added
    vertices: list[Point]  # none if it holds a line


def grown_hull(
    polyhedron: ImplicitHull, report: Callable[[str], None] = lambda _: None, force: bool = False
) -> Hull:
    """Add points that the hull so far cuts off, until there are none.

    The hull is finished on the first variable, then on the first two, and so on. Each of those
    is a face of the whole, which keeps the hulls between them from swelling.

    >>> points = [(0, 0), (1, 0), (2, 0), (0, 1)]
    >>> def violator(row, count):
    ...     best = min((p for p in points if not any(p[count:])), key=lambda p: evaluate(row, p))
    ...     return best if evaluate(row, best) < row[-1] else None
    >>> hull = grown_hull(ImplicitHull(2, violator))
    >>> hull.facets, hull.vertices
    ([(-1, -2, -2), (0, 1, 0), (1, 0, 0)], [(0, 0), (0, 1), (2, 0)])
    """
    growth = _Growth(polyhedron, report, force)
    for _ in range(polyhedron.width):
        growth.add_variable()
    return growth.hull()


class _Growth:
    """The cone of the rows that hold on the points and rays so far."""

    def __init__(
        self, polyhedron: ImplicitHull, report: Callable[[str], None], force: bool
    ) -> None:
        self._polyhedron, self._report, self._force = polyhedron, report, force
        self._count = 0  # of the variables so far
        self._cone = kernel.GrowingCone(polyhedron.width + 1)
        self._generators: list[tuple[Point, bool]] = []  # those that enlarged the hull

    def add_variable(self) -> None:
        self._count += 1
        for ray in self._polyhedron.rays:
            if ray[self._count - 1] and not any(ray[self._count :]):
                self._add(ray, is_point=False)
        # In the order in which they came, these keep the hull of a nearly whole cube small.
        for point in [point for point, is_point in self._generators if is_point]:
            if lifted := self._polyhedron.lifted(point, self._count):
                self._add(lifted, is_point=True)
        while any(map(self._adds_violator, self._sides_of_equations())):
            pass
        valid = 0  # so many of the cone's first rays
        while valid < len(self._cone):
            if not self._adds_violator(tuple(self._cone.ray(valid))):
                valid += 1
                if valid % _FACETS_BETWEEN_POLLS == 0:
                    self._poll()

    def hull(self) -> Hull:
        generators = zip(self._generators, self._cone.stand_alone(), strict=True)
        vertices = sorted(point for (point, is_point), alone in generators if is_point and alone)
        rows = (tuple(self._cone.ray(number)) for number in range(len(self._cone)))
        # One row may say that 0 >= -1, but only of a single point or of an unbounded hull.
        is_polytope = len(vertices) > 1 and not self._polyhedron.rays
        facets = [row for row in rows if is_polytope or self._touches(row)]
        return Hull(list(map(tuple, self._cone.lines())), sorted(facets), vertices)

    def _touches(self, row: Row) -> bool:
        points = (point for point, is_point in self._generators if is_point)
        return any(evaluate(row, point) == row[-1] for point in points)

    def _sides_of_equations(self) -> list[Row]:
        return [tuple(sign * a for a in line) for line in self._cone.lines() for sign in (1, -1)]

    def _adds_violator(self, row: Row) -> bool:
        point = self._polyhedron.violator(row, self._count)
        if point is None:
            return False
        if evaluate(row, point) >= row[-1]:
            raise InternalError("a point that was to enlarge a hull does not violate its row")
        self._add(point, is_point=True)
        return True

    def _add(self, generator: Point, is_point: bool) -> None:
        self._poll()
        if self._cone.cut(cleared((*generator, -int(is_point))), self._poll):
            self._generators.append((generator, is_point))

    def _poll(self) -> None:
        if not self._force:
            self._polyhedron.require_in_reach(len(self._generators), len(self._cone))
        variables = f"{self._count} of {self._polyhedron.width} variables"
        self._report(f"a hull of {len(self._generators):,} points in {variables}")
