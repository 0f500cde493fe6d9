"""The primal simplex method in rational arithmetic: it proves a basis optimal, or mends it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from facetcli.problems.cone import Sparse, dense
from facetcli.problems.rows import Rational, Row, cleared

Vector = list[fmpq]
Stop = tuple[fmpq, int]  # how far a point can move, and the first row that stops it there


class ExactSimplex:
    """Minimises over the z with rows · z >= 0 and z[height] = level, of which `feasible` is a
    positive multiple. Each objective breaks the ties of those before it.

    A basis is the numbers of as many rows as fix a vertex.
    """

    def __init__(
        self,
        rows: list[Sparse],
        feasible: Row,
        height: int,
        level: int,
        objectives: Sequence[Sequence[Rational]],
    ) -> None:
        self._rows, self._feasible, self._height, self._level = rows, feasible, height, level
        self._costs = fmpq_mat(list(map(cleared, objectives))).transpose()

    def is_optimal(self, basis: list[int]) -> bool:
        return not self._falling(basis)

    def solve(self, basis: list[int] | None) -> list[int]:
        """The optimal ray, from a feasible basis or from none. Bland's rule prevents cycling."""
        basis = self._first_basis() if basis is None else list(basis)
        while falling := self._falling(basis):
            leaving = min(falling, key=basis.__getitem__)
            edge = self._solved(basis, leaving, 1)
            stop = self._first_stop(self._vertex(basis), edge)
            assert stop is not None, "the programme is bounded"
            basis[leaving] = stop[1]
        return ray_through(self._vertex(basis))

    def _matrix(self, basis: list[int]) -> Any:
        rows = [self._rows[i] for i in basis] + [((self._height, 1),)]
        return fmpz_mat([dense(row, len(self._feasible)) for row in rows])

    def _solved(self, basis: list[int], place: int, value: int) -> Vector:
        """The z that gives one row of the matrix this value, and the others 0."""
        values = fmpq_mat(len(basis) + 1, 1)
        values[place, 0] = value
        return list(fmpq_mat(self._matrix(basis)).solve(values).entries())

    def _vertex(self, basis: list[int]) -> Vector:
        return self._solved(basis, len(basis), self._level)

    def _falling(self, basis: list[int]) -> list[int]:
        """The places in the basis of the rows that it pays to leave."""
        prices = fmpq_mat(self._matrix(basis).transpose()).solve(self._costs).tolist()
        return [k for k, price in enumerate(prices[:-1]) if price < [0] * len(price)]

    def _first_stop(self, point: Vector, direction: Vector) -> Stop | None:
        stops = []
        for i, row in enumerate(self._rows):
            along = sum((direction[c] * factor for c, factor in row), fmpq(0))
            if along < 0:
                stops.append((sum((point[c] * factor for c, factor in row), fmpq(0)) / -along, i))
        return min(stops, default=None)

    def _first_basis(self) -> list[int]:
        """Move from the feasible point to a vertex, one tight row at a time."""
        feasible = self._feasible
        point = [fmpq(value * self._level, feasible[self._height]) for value in feasible]
        basis: list[int] = []
        while len(basis) + 1 < len(point):
            kernel, _ = self._matrix(basis).nullspace()
            direction = [fmpq(kernel[c, 0]) for c in range(len(point))]
            if (stop := self._first_stop(point, direction)) is None:
                direction = [-value for value in direction]
                stop = self._first_stop(point, direction)
            assert stop is not None, "the cone is pointed"
            point = moved(point, direction, stop[0])
            basis.append(stop[1])
        return basis


def moved(point: Vector, direction: Vector, step: fmpq) -> Vector:
    return [p + step * d for p, d in zip(point, direction, strict=True)]


def ray_through(point: Vector) -> list[int]:
    return cleared(Fraction(int(value.p), int(value.q)) for value in point)
