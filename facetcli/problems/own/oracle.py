"""Optimising over a model's points, and what follows from that alone."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from math import lcm

from facetcli.problems.own.linear import Recession, recession
from facetcli.problems.own.model import Model
from facetcli.problems.points import Face
from facetcli.problems.rows import Point, Rational, Row, cleared, evaluate, primitive, unit_vector


class Oracle(ABC):
    """All its rows read >=. A continuous variable's entry in a point may be a fraction."""

    nodes = 0  # that its searches have gone through, if it branches

    def __init__(self, model: Model) -> None:
        self.model = model

    @abstractmethod
    def least(self, costs: Sequence[int]) -> Point | None:
        """A feasible point of least cost, or None if no point is feasible.

        The costs fall along no direction of the recession cone.
        """

    def violator(self, row: Row) -> Point | None:
        """A point that violates a row most, if any does. No direction may violate it."""
        best = self.least(row[:-1])
        return best if best is not None and evaluate(row, best) < row[-1] else None

    @cached_property
    def recession(self) -> Recession:
        """That of the relaxation is that of the hull too (Meyer 1974)."""
        return recession(self.model.relaxation, self.model.width)

    @cached_property
    def some_point(self) -> Point | None:
        return self.least([0] * self.model.width)

    @cached_property
    def equations(self) -> list[Row]:
        """A basis of those that hold at every point, if there is a point."""
        start = self.some_point
        return [] if start is None else self._spanned([0] * self.model.width, start)[1]

    def descent(self, costs: Sequence[int]) -> Point | None:
        """A direction along which the costs fall, and which leads from each point to another."""
        falling = (way for way in self.recession.directions if evaluate(way, costs) < 0)
        way = next(falling, None)
        return way and self._step(way)

    def face(self, row: Row, certificate: bool = False) -> Face:
        """Where a row meets the points. With `certificate`, a face comes with its points."""
        costs, rhs = row[:-1], row[-1]
        if (start := self.some_point) is None:
            return Face()
        if way := self.descent(costs):
            steps = max(0, (evaluate(costs, start) - rhs) // -evaluate(costs, way) + 1)
            return Face(tuple(x + steps * d for x, d in zip(start, way, strict=True)))
        best = self.least(costs)
        assert best is not None
        if (value := evaluate(costs, best)) != rhs:
            return Face(best) if value < rhs else Face()
        points, _ = self._spanned(costs, best)
        return Face(None, len(points) - 1, (), tuple(points) if certificate else ())

    def _step(self, way: Point) -> Point:
        """A multiple of an integer direction that keeps the congruences."""
        congruences = (c.whole() for c in self.model.constraints if c.modulus)
        times = lcm(*(int(c.modulus) for c in congruences))
        return tuple(times * entry for entry in way)

    def _spanned(self, costs: Sequence[int], start: Point) -> tuple[list[Point], list[Row]]:
        """Affinely independent points that span the optimal face, and the face's equations.

        Each normal of the points so far is either constant on the face, or shows another point.
        """
        width = self.model.width
        normals = [unit_vector(width, place) for place in range(width)]
        points, equations = [start], []
        while normals:
            normal = normals.pop()
            others = (self._lower(costs, start, [s * a for a in normal]) for s in (1, -1))
            other = next((point for point in others if point is not None), None)
            if other is None:
                equations.append(primitive(cleared([*normal, evaluate(normal, start)])))
                continue
            points.append(other)
            step = cleared(x - y for x, y in zip(other, start, strict=True))
            along = evaluate(normal, step)
            normals = [_combined(along, own, -evaluate(own, step), normal) for own in normals]
        return points, equations

    def _lower(self, costs: Sequence[int], start: Point, turn: Sequence[int]) -> Point | None:
        """An optimal point at which `turn` is less than at the optimal start, if there is one."""
        weight = 1
        while True:
            turned = [weight * cost + t for cost, t in zip(costs, turn, strict=True)]
            if way := self.descent(turned):
                other = tuple(x + d for x, d in zip(start, way, strict=True))
            else:
                other = self.violator(tuple(cleared([*turned, evaluate(turned, start)]))) or start
            step = [x - y for x, y in zip(other, start, strict=True)]
            if evaluate(turned, step) == 0:
                return None
            if (rise := evaluate(costs, step)) == 0:
                return other
            weight = 2 * (-evaluate(turn, step) // rise + 1)


def _combined(a: Rational, first: Row, b: Rational, second: Row) -> Row:
    return primitive([int(a * x + b * y) for x, y in zip(first, second, strict=True)])
