"""The primal simplex method in rational arithmetic: it proves a basis optimal, or mends it.

Its steps decide between facets that tie, so another method would report other facets. But where
the costs differ widely in size they stall at degenerate vertices, and refinement takes over.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from facetcli import kernel
from facetcli.problems.cone import Cone, Sparse, dense
from facetcli.problems.rows import Rational, cleared, primitive

_CAP = 1000  # on a price in a round of refinement, in units of the largest that is wrong
_SPARE_ROUNDS = 20  # beyond one for each coordinate


class ExactSimplex:
    """Minimises costs · z over the cone with z[height] = level. A basis is dimension - 1 rows.

    A vertex is kept as an integer point of its ray.
    """

    def __init__(self, cone: Cone, height: int, level: int, costs: Sequence[Rational]) -> None:
        self._cone, self._height, self._level = cone, height, level
        self._costs = cleared(costs)

    def is_optimal(self, basis: list[int]) -> bool:
        return all(price >= 0 for price in self._prices(basis, self._costs))

    def steps(self, basis: list[int] | None) -> Iterator[list[int] | None]:
        """None for each step, and then the optimal ray. It starts from a feasible basis or from
        none. Bland's rule prevents cycling."""
        basis = self._first_basis() if basis is None else list(basis)
        point, prices = self._vertex(basis), self._prices(basis, self._costs)
        while falling := [row for row, price in zip(basis, prices, strict=True) if price < 0]:
            yield None
            leaving = basis.index(min(falling))
            edge = _solution(self._rows(basis[:leaving] + basis[leaving + 1 :]), len(point))
            if _value(self._cone.rows[basis[leaving]], edge) < 0:
                edge = [-value for value in edge]
            stop = self._first_stop(point, edge)
            assert stop is not None, "the programme is bounded"
            point, entering = stop
            # The entering row and the basis are dependent. That moves the leaving row's price on.
            *shares, own, _ = _solution(self._columns([*basis, entering]), len(point) + 1)
            moved = prices[leaving] / shares[leaving]
            prices = [price - moved * share for price, share in zip(prices, shares, strict=True)]
            basis[leaving], prices[leaving] = entering, -moved * own
        yield point

    def refined(self, propose: Callable[[list[float]], kernel.Proposal]) -> list[int] | None:
        """The optimal ray by iterative refinement, if the float method `propose` gets there.

        The costs are kept as an exact combination of rows. A vertex is optimal once no row's price
        is negative, and those with a price are tight. Each round magnifies the largest price that
        is still wrong, caps the far larger ones so that floats can see it, and solves again. So a
        round settles one scale of the costs, however far apart the scales are. Compare Gleixner,
        Steffy and Wolter 2016.
        """
        rows, costs = self._cone.rows, list[Rational](self._costs)
        prices: defaultdict[int, Rational] = defaultdict(int)
        for _ in range(_SPARE_ROUNDS + len(costs)):
            costs[self._height] = 0
            top = max(max(costs), -min(costs)) or 1
            proposal = propose([float(cost / top) for cost in costs])
            if not (ray := proposal.ray):
                return None
            for row, price in zip(proposal.basis, self._prices(proposal.basis, costs), strict=True):
                prices[row] += Fraction(int(price.p), int(price.q))
            wrong = [
                max(p, -p) for row, p in prices.items() if p < 0 or (p and _value(rows[row], ray))
            ]
            if not wrong:
                return ray
            cap, costs = _CAP * max(wrong), [0] * len(costs)
            for row, price in prices.items():
                part = min(price, cap)
                prices[row] -= part
                for column, factor in rows[row] if part else ():
                    costs[column] += factor * part
        return None

    def _rows(self, basis: list[int]) -> list[Sparse]:
        return [*(self._cone.rows[i] for i in basis), ((self._height, 1),)]

    def _columns(self, basis: list[int]) -> list[Sparse]:
        columns: list[list[tuple[int, int]]] = [[] for _ in self._costs]
        for k, row in enumerate(self._rows(basis)):
            for column, factor in row:
                columns[column].append((k, factor))
        return list(map(tuple, columns))

    def _prices(self, basis: list[int], costs: Sequence[Rational]) -> list[fmpq]:
        matrix = fmpz_mat([dense(column, len(costs)) for column in self._columns(basis)])
        return solved(matrix, [fmpq(cost.numerator, cost.denominator) for cost in costs])[:-1]

    def _vertex(self, basis: list[int]) -> list[int]:
        ray = _solution(self._rows(basis)[:-1], self._cone.dimension)
        return ray if ray[self._height] * self._level > 0 else [-value for value in ray]

    def _first_stop(self, point: list[int], direction: list[int]) -> tuple[list[int], int] | None:
        """Where the point is stopped, and the first row that stops it there."""
        room, fall, first = 1, 0, None  # it can move room / fall
        for i, row in enumerate(self._cone.rows):
            if (along := _value(row, direction)) < 0:
                if (slack := _value(row, point)) * fall < room * -along:
                    room, fall, first = slack, -along, i
                if not slack:
                    break
        if first is None:
            return None
        moved = [fall * p + room * d for p, d in zip(point, direction, strict=True)]
        return list(primitive(moved)), first

    def _first_basis(self) -> list[int]:
        """Move from the inner point to a vertex, one tight row at a time."""
        point, size = list(self._cone.inner), self._cone.dimension
        basis: list[int] = []
        while len(basis) + 1 < size:
            free, _ = fmpz_mat([dense(row, size) for row in self._rows(basis)]).nullspace()
            direction = [int(free[c, 0]) for c in range(size)]
            back = [-value for value in direction]
            stop = self._first_stop(point, direction) or self._first_stop(point, back)
            assert stop is not None, "the cone is pointed"
            point = stop[0]
            basis.append(stop[1])
        return basis


def _solution(equations: list[Sparse], size: int) -> list[int]:
    """Of homogeneous equations that fix it but for a factor."""
    return [dict(entry).get(0, 0) for entry in kernel.null_space(size, equations)]


def _value(row: Sparse, point: Sequence[int]) -> int:
    total = 0
    for column, factor in row:  # twice as quick as `sum`
        total += factor * point[column]
    return total


def solved(matrix: Any, values: Sequence[int | fmpq]) -> list[fmpq]:
    return list(fmpq_mat(matrix).solve(fmpq_mat(len(values), 1, list(values))).entries())


def ray_through(point: list[fmpq]) -> list[int]:
    return cleared(Fraction(int(value.p), int(value.q)) for value in point)
