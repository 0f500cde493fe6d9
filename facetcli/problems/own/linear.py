"""Exact linear algebra and linear programmes on a model's relaxation."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from facetcli import kernel, limits
from facetcli.errors import InternalError
from facetcli.problems.rows import Point, Rational, Row, primitive, tilted

_TOO_MANY_RAYS = ("the number of the relaxation's rays", "upper bounds on the variables would help")


class Recession(NamedTuple):
    """The directions in which a polyhedron is unbounded, in coprime integers."""

    rays: list[Point]
    lines: list[Point]

    @property
    def directions(self) -> list[Point]:
        """Every direction is a sum of these with positive weights."""
        return [*self.rays, *self.lines, *(tuple(-a for a in line) for line in self.lines)]


class Solution(NamedTuple):
    value: Fraction
    point: tuple[Fraction, ...]


def recession(rows: Sequence[Row], width: int) -> Recession:
    """That of these >= rows. The bounds should come last: they are taken first."""
    cone = kernel.GrowingCone(width)
    for row in reversed(rows):
        limits.require_within(len(cone), limits.RECESSION_RAYS, *_TOO_MANY_RAYS)
        cone.cut(row[:-1], lambda: None)
    rays = [tuple(cone.ray(number)) for number in range(len(cone))]
    return Recession(sorted(rays), list(map(tuple, cone.lines())))


def least(rows: Sequence[Row], costs: Sequence[Rational]) -> Solution | None:
    """The minimum over these >= rows, which must not be minus infinity. None if they contradict."""
    import cdd

    stated = [[-row[-1], *row[:-1]] for row in rows] or [[0] * (len(costs) + 1)]
    matrix = cdd.Matrix(stated, number_type="fraction")
    matrix.obj_type, matrix.obj_func = cdd.LPObjType.MIN, (0, *costs)
    programme = cdd.LinProg(matrix)
    programme.solve()
    if programme.status in (cdd.LPStatusType.INCONSISTENT, cdd.LPStatusType.STRUC_INCONSISTENT):
        return None
    if programme.status != cdd.LPStatusType.OPTIMAL:
        raise InternalError("a linear programme that was to be bounded is not")
    return Solution(Fraction(programme.obj_value), tuple(map(Fraction, programme.primal_solution)))


def echelon(equations: Iterable[Row]) -> dict[int, Row]:
    """The one basis of them in which each row alone holds its last variable, by that position."""
    basis: dict[int, Row] = {}
    for equation in equations:
        row = reduced(equation, basis)
        if places := [place for place, a in enumerate(row[:-1]) if a]:
            row = row if row[places[-1]] > 0 else tuple(-a for a in row)
            basis = {place: reduced(other, {places[-1]: row}) for place, other in basis.items()}
            basis[places[-1]] = row
    return dict(sorted(basis.items()))


def reduced(row: Sequence[int], basis: dict[int, Row]) -> Row:
    """A row without the last variables of an `echelon` basis, in coprime integers."""
    for place, equation in basis.items():
        if row[place]:
            row = tilted(row, equation, place)
    return primitive(row)
