"""The user's own problem: the hull of the points of a row or of a small model."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

from facetcli.problems.base import ByOtherCones, Problem
from facetcli.problems.cone import Solver
from facetcli.problems.family import Family, Variable
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.own.branching import Branching
from facetcli.problems.own.congruences import Congruences
from facetcli.problems.own.growth import INSTEAD, hull_of
from facetcli.problems.own.linear import echelon, reduced
from facetcli.problems.own.model import Model
from facetcli.problems.own.one_row import OneRow
from facetcli.problems.own.oracle import Oracle
from facetcli.problems.points import Face
from facetcli.problems.rows import Point, Row, cleared, evaluate, primitive, unit_vector
from facetcli.problems.vertices import Poll


@dataclass(frozen=True)
class OwnProblem(ByOtherCones):
    model: Model
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)  # on its file

    is_own = True
    family = Family(
        title="a user's own problem",
        example="4x+5y<=34",
        listed=20,
        sampled=20,
        vertices=20,
        measure="number of variables",
        instead=INSTEAD,
        leaf_share=Fraction(0),
        theorems=("own",),
    )

    @classmethod
    def named(cls, text: str) -> Iterable[Problem]:
        """It has no letter: see `problems.own.text`."""
        return ()

    @property
    def name(self) -> str:
        return self.model.text

    @property
    def remarks(self) -> list[str]:
        return [*self.notes, *[f"{self} is empty: no point is feasible"] * self.is_empty]

    @property
    def order(self) -> int:
        return self.model.width

    @property
    def size(self) -> tuple[int, int]:
        """Above that of every master problem: a facet that comes from one is reduced."""
        return (1 << 63, self.width)

    @cached_property
    def sense(self) -> str:  # type: ignore[override]
        """That of its first row."""
        constraints = self.model.constraints
        return "<=" if constraints and constraints[0].sense == "<=" else ">="

    @cached_property
    def defining_row(self) -> Row:
        """Its first row, in integers."""
        rows = (tuple(cleared(constraint.row)) for constraint in self.model.constraints)
        return next(rows, (0,) * (self.model.width + 1))

    @cached_property
    def columns(self) -> Sequence[Variable]:
        pairs = zip(self.model.unknowns, self.defining_row, strict=False)
        return [Variable(unknown.name, weight) for unknown, weight in pairs]

    @property
    def target(self) -> int:
        return self.defining_row[-1]

    @property
    def oracle(self) -> Oracle:
        return _oracle(self.model)

    @property
    def is_empty(self) -> bool:
        return self.oracle.some_point is None

    @cached_property
    def _echelon(self) -> dict[int, Row]:
        return echelon(self.oracle.equations)

    @property
    def equations(self) -> list[Row]:
        return list(self._echelon.values())

    @property
    def dimension(self) -> int:
        return -1 if self.is_empty else super().dimension

    def normal_form(self, row: Sequence[int]) -> Row:
        """Each equation takes out its last variable."""
        return reduced(row, self._echelon)

    def flipped(self, row: Sequence[int]) -> Row:
        """From its own sense to >=, or back."""
        return tuple(row) if self.sense == ">=" else tuple(-entry for entry in row)

    def bounds(self) -> Iterator[Row]:
        """The least and the greatest value of each variable, stated or implied."""
        return map(self.flipped, self._extremes)

    @cached_property
    def _extremes(self) -> list[Row]:
        found = []
        for place in range(self.width):
            for costs in (unit_vector(self.width, place, sign) for sign in (1, -1)):
                if not self.oracle.descent(costs) and (point := self.oracle.least(costs)):
                    found.append(tuple(cleared([*costs, evaluate(costs, point)])))
        return found

    def bound_name(self, row: Row) -> str | None:
        own = self.flipped(row)
        if not any(own[:-1]) or (bound := self._bound_directions.get(primitive(own[:-1]))) is None:
            return None
        # Along the equations, scale x = direction · x - offset.
        place, sign, scale, direction = bound
        ratio = next(Fraction(a, b) for a, b in zip(direction, own, strict=False) if b)
        value = sign * (ratio * own[-1] - direction[-1]) / scale
        return f"{self.variables[place]} {'>=' if sign > 0 else '<='} {value}"

    @cached_property
    def _bound_directions(self) -> dict[Row, tuple[int, int, int, Row]]:
        """What `x >= 0` and `-x >= 0` become in normal form, for each variable x."""
        found = {}
        for place in reversed(range(self.width)):
            scale, row = 1, unit_vector(self.width + 1, place)
            if equation := self._echelon.get(place):
                scale = equation[place]
                row = tuple(scale * unit - a for unit, a in zip(row, equation, strict=True))
            for sign in (1, -1):
                direction = tuple(sign * a for a in row)
                found[primitive(direction[:-1])] = (place, sign, scale, direction)
        return found

    @property
    def points(self) -> "_Points":  # type: ignore[override]
        return _Points(self)

    @property
    def implicit_hull(self) -> ImplicitHull:
        return hull_of(self.model, _oracle)

    def vertex_source(self, poll: Poll) -> ImplicitHull:
        return self.implicit_hull

    def extreme_rays(self) -> list[Point]:
        """A line counts as two rays."""
        return [] if self.is_empty else sorted(self.oracle.recession.directions)

    def least_facets(self, solve: Solver) -> list[Row]:
        rows = (self.normal_form(self.flipped(row)) for row in solve(self.implicit_hull))
        return sorted(row for row in rows if not self.bound_name(row))


class _Points(NamedTuple):
    """As `IntegerPoints`."""

    problem: OwnProblem

    def face(self, row: Row, certificate: bool = False) -> Face:
        return self.problem.oracle.face(self.problem.flipped(row), certificate)

    def falling_direction(self, row: Row) -> Point | None:
        return self.problem.oracle.descent(self.problem.flipped(row[:-1]))

    def worst_point(self, row: Row) -> Point:
        best = self.problem.oracle.least(self.problem.flipped(row[:-1]))
        assert best is not None
        return best


@lru_cache(maxsize=64)
def _oracle(model: Model) -> Oracle:
    kinds = (kind for kind in (OneRow, Congruences) if kind.takes(model))
    return next(kinds, Branching)(model)
