"""Where a point lies in a polyhedron that is known only by optimising over its integer points.

A linear programme seeks a valid inequality c·x >= b that the point violates, and the oracle
supplies its rows: the feasible points, other than the point itself, and the rays. If there is no
such inequality, the prices of the last rows combine them into the point.

The programme is small. The variables that are at a bound share one coordinate: the sum of their
distances from those bounds, which is never negative and is 0 at the point.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import compress
from math import ceil, lcm
from typing import NamedTuple

from facetcli.optimize.row_generation import Oracle, optimum
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Point, Rational, Row, cleared, evaluate, primitive, unit_vector

_SCALE, _BIAS = 2**32, 4  # floats become integers, a little larger so that noise finds no ray
_KERNEL_BOUND = 2**53  # on the entries of the rows that the simplex in floats gets
_SHORT_BITS = (1, 2, 4, 8, 16)  # the sizes of coefficients that are tried for a vertex's proof


class Term(NamedTuple):
    weight: Fraction
    kind: str  # `point` or `ray`
    point: Point


class Location(NamedTuple):
    kind: str  # `vertex`, `inside` or `outside`
    # A valid one. A vertex alone meets it with equality, and a point outside violates it.
    inequality: Inequality | None = None
    terms: Sequence[Term] = ()  # inside: they add up to it, and the points' weights to 1


class _Decided(Exception):
    def __init__(self, location: Location) -> None:
        self.location = location


def located(problem: Problem, point: Sequence[Rational], report: Callable[[str], None]) -> Location:
    """For a point that keeps the bounds."""
    oracle = _OtherPoints(problem, point)
    costs = [*oracle.projected(point), -1]
    try:
        prices = optimum(costs, oracle, report).prices
    except _Decided as decided:
        return decided.location
    terms = []
    for row, price in prices:
        if price:
            scale, kind, source = oracle.sources[row]
            terms.append(Term(scale * price, kind, source))
    return Location("inside", terms=sorted(terms, key=lambda term: (term.kind, term.point)))


class _OtherPoints(Oracle):
    """The unknowns are (c, b), within a box. It ends the search as soon as some c proves the point
    to be a vertex or outside, so the programme's value is 0 if the search comes to its end."""

    reach = 2

    def __init__(self, problem: Problem, point: Sequence[Rational]) -> None:
        self._problem, self._point, self._oracle = problem, tuple(point), problem.points
        self._inward: dict[int, int] = {}  # for a variable at a bound: 1 if that is a lower one
        sign, places = 1 if problem.sense == ">=" else -1, list(range(problem.width))
        for bound in problem.bounds():
            place = next(compress(places, bound))
            if bound[place] * point[place] == bound[-1]:
                self._inward[place] = 1 if sign * bound[place] > 0 else -1
        self._free = [place for place in places if place not in self._inward]
        self._offset = sum(way * point[place] for place, way in self._inward.items())
        self._size = len(self._free) + 2
        self._is_boxed = False
        self.work = 100 * problem.width
        self.sources: dict[Row, tuple[int, str, Point]] = {}  # of each row, after its scale

    def projected(self, point: Sequence[Rational], is_ray: bool = False) -> list[Rational]:
        distance = sum(way * point[place] for place, way in self._inward.items())
        return [*(point[place] for place in self._free), distance - (0 if is_ray else self._offset)]

    def suggested(self, z: list[float]) -> list[Row]:
        if not self._is_boxed:
            self._is_boxed = True
            return [
                (*unit_vector(self._size, j, s), -1) for j in range(self._size) for s in (1, -1)
            ]
        *c, b = (round(value * _SCALE) for value in z)
        row = self.violated([*(entry + _BIAS for entry in c), b - _BIAS], _SCALE)
        return [row] if row and max(map(abs, row)) < _KERNEL_BOUND else []

    def violated(self, z: Sequence[int], one: int) -> Row | None:
        *c, b = z
        kind, best = self._least(c)
        if kind == "ray":
            return self._row(kind, primitive(best))
        value = evaluate(c, self.projected(best))
        if value > evaluate(c, self.projected(self._point)):
            raise _Decided(Location("outside", self._inequality(c, best)))
        if value >= b:
            return None
        return self._row(kind, self._rival(c, b) if best == self._point else best)

    def _rival(self, c: Sequence[int], b: int) -> Point:
        """Another point with c·x < b, where the point itself is optimal and has that."""
        if self._exposes(c):
            shorter = next((short for short in _roundings(c) if self._exposes(short)), c)
            raise _Decided(Location("vertex", self._inequality(shorter, self._point)))
        # The optimal face is more than the point, so a slight turn of c favours another part of it.
        weight = 4
        while True:
            for turn in _turns(len(c)):
                kind, other = self._least([weight * a + t for a, t in zip(c, turn, strict=True)])
                if kind == "ray":
                    other = tuple(x + d for x, d in zip(self._point, other, strict=True))  # type: ignore[misc]
                if other != self._point and evaluate(c, self.projected(other)) < b:
                    return other
            weight *= weight

    def _exposes(self, c: Sequence[int]) -> bool:
        """Whether the point, which is feasible, is the only one at which c is least."""
        face = self._oracle.face(self._inequality(c, self._point).row)
        return face.witness is None and face.dimension == 0

    def _least(self, c: Sequence[int]) -> tuple[str, Point]:
        row = self._inequality(c, None).row
        if ray := self._oracle.falling_direction(row):
            return "ray", ray
        return "point", self._oracle.worst_point(row)

    def _inequality(self, c: Sequence[int], through: Sequence[Rational] | None) -> Inequality:
        coefficients = [0] * self._problem.width
        for place, way in self._inward.items():
            coefficients[place] = way * c[-1]
        for place, value in zip(self._free, c, strict=False):
            coefficients[place] = value
        rhs = evaluate(coefficients, through) if through else 0
        return self._problem.inequality([*coefficients, rhs], ">=")

    def _row(self, kind: str, point: Point) -> Row:
        is_ray = kind == "ray"
        values = [*self.projected(point, is_ray), 0 if is_ray else -1, 0]
        row = tuple(cleared(values))
        self.sources[row] = (lcm(*(value.denominator for value in values)), kind, point)
        return row


def _turns(size: int) -> Iterator[Row]:
    """Directions of which every other is a sum with positive weights."""
    yield from (unit_vector(size, place) for place in range(size))
    yield (-1,) * size


def _roundings(c: Sequence[int]) -> Iterator[list[int]]:
    top = max(map(abs, c)) or 1
    return ([ceil(Fraction(value << bits, top)) for value in c] for bits in _SHORT_BITS)
