"""A problem's integer points, as the paths of a graph. No cone takes part."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from facetcli import kernel
from facetcli.problems.rows import Point, Row, evaluate


class Face(NamedTuple):
    """Where an inequality meets the integer points."""

    witness: Point | None = None  # a feasible point that violates it
    dimension: int = -1  # of the face, if there is no witness
    unused: tuple[int, ...] = ()  # variables that are 0 on the whole face; not set for a facet
    points: tuple[Point, ...] = ()  # affinely independent, if asked for: they span the face


class IntegerPoints(NamedTuple):
    """The rows that it is asked about are in normal form."""

    graph: kernel.SumGraph | kernel.PackingGraph
    equations: int = 0  # the number of those that hold at every point
    fixed: Sequence[int] = ()  # the variables that are 0 at every point
    # An equivalent >= row, with no negative coefficient if there is one without.
    costs: Callable[[Row], Row] = tuple
    # An integer direction in the polyhedron along which these costs fall.
    descent: Callable[[Row], Point | None] = lambda costs: None

    def face(self, row: Row, certificate: bool = False) -> Face:
        costs, width = self.costs(row), len(row) - 1
        if direction := self.descent(costs):
            base = self.graph.minimise([0] * width, None, 0, False).point
            steps = max(0, (evaluate(costs, base) - costs[-1]) // -evaluate(costs, direction) + 1)
            return Face(tuple(b + steps * d for b, d in zip(base, direction, strict=True)))
        proper = any(row[:-1])
        nullity = self.equations + proper
        best = self.graph.minimise(costs[:-1], costs[-1], nullity, certificate and proper)
        if best.value < costs[-1]:
            return Face(tuple(best.point))
        if best.dimension >= width - self.equations - 1:
            return Face(None, best.dimension, (), tuple(map(tuple, best.points)))
        unused = (p for p, used in enumerate(best.used) if not used and p not in self.fixed)
        points = []
        if certificate and best.dimension >= 0:  # the kernel gives them once told the dimension
            points = self.graph.minimise(costs[:-1], costs[-1], width - best.dimension, True).points
        return Face(None, best.dimension, tuple(unused), tuple(map(tuple, points)))

    def falling_direction(self, row: Row) -> Point | None:
        """An integer direction in the polyhedron along which a row comes to fail."""
        return self.descent(self.costs(row))

    def worst_point(self, row: Row) -> Point:
        """A feasible point that leaves the least slack in a row with no falling direction."""
        return tuple(self.graph.minimise(self.costs(row)[:-1], None, 0, False).point)
