"""The primal simplex method in rational arithmetic: it proves a basis optimal, or mends it.

Its steps decide between facets that tie, so another method would report other facets.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from facetcli.problems.cone import Cone, dense
from facetcli.problems.rows import Rational, cleared


class ExactSimplex:
    """Minimises costs · z over the cone with z[height] = level. A basis is dimension - 1 rows."""

    def __init__(self, cone: Cone, height: int, level: int, costs: Sequence[Rational]) -> None:
        self._cone, self._height, self._level = cone, height, level
        self._costs = cleared(costs)

    def is_optimal(self, basis: list[int]) -> bool:
        return all(price >= 0 for price in self._prices(basis))

    def solve(self, basis: list[int] | None) -> list[int]:
        """The optimal ray, from a feasible basis or from none. Bland's rule prevents cycling."""
        basis = self._first_basis() if basis is None else list(basis)
        while True:
            size = len(basis)
            point = self._solved(basis, [0] * size + [self._level])
            falling = [k for k, price in enumerate(self._prices(basis)) if price < 0]
            if not falling:
                return ray_through(point)
            leaving = min(falling, key=basis.__getitem__)
            edge = self._solved(basis, [int(k == leaving) for k in range(size + 1)])
            stop = self._first_stop(point, edge)
            assert stop is not None, "the programme is bounded"
            basis[leaving] = stop[1]

    def _matrix(self, basis: list[int]) -> Any:
        rows = [self._cone.rows[i] for i in basis] + [((self._height, 1),)]
        return fmpz_mat([dense(row, self._cone.dimension) for row in rows])

    def _solved(self, basis: list[int], values: list[int]) -> list[Any]:
        return solved(self._matrix(basis), values)

    def _prices(self, basis: list[int]) -> list[Any]:
        return solved(self._matrix(basis).transpose(), self._costs)[:-1]

    def _first_stop(self, point: list[Any], direction: list[Any]) -> tuple[Any, int] | None:
        """How far the point can move, and the first row that stops it there."""
        stops = []
        for i, row in enumerate(self._cone.rows):
            along = sum((direction[c] * factor for c, factor in row), fmpq(0))
            if along < 0:
                stops.append((sum((point[c] * factor for c, factor in row), fmpq(0)) / -along, i))
        return min(stops, default=None)

    def _first_basis(self) -> list[int]:
        """Move from the inner point to a vertex, one tight row at a time."""
        inner = self._cone.inner
        point = [fmpq(value * self._level, inner[self._height]) for value in inner]
        basis: list[int] = []
        while len(basis) + 1 < len(point):
            kernel, _ = self._matrix(basis).nullspace()
            direction = [fmpq(kernel[c, 0]) for c in range(len(point))]
            if (stop := self._first_stop(point, direction)) is None:
                direction = [-value for value in direction]
                stop = self._first_stop(point, direction)
            assert stop is not None, "the cone is pointed"
            point = [p + stop[0] * d for p, d in zip(point, direction, strict=True)]
            basis.append(stop[1])
        return basis


def solved(matrix: Any, values: Sequence[int]) -> list[fmpq]:
    return list(fmpq_mat(matrix).solve(fmpq_mat(len(values), 1, list(values))).entries())


def ray_through(point: list[fmpq]) -> list[int]:
    return cleared(Fraction(int(value.p), int(value.q)) for value in point)
