"""Gomory's corner polyhedron: a model's points, without the rows that are basic at a vertex."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from facetcli.errors import InternalError
from facetcli.optimize.basis import Basis
from facetcli.optimize.lattice import Lattice
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.model import Constraint, Model, Unknown
from facetcli.problems.rows import Point, Rational, Row, cleared, evaluate, primitive, unit_vector


class Slack(NamedTuple):
    """The amount by which a point satisfies a row or a bound. It is whole at an integer point."""

    name: str  # that of a bound x >= 0 is x
    row: Row  # reads >=
    of: str  # the row or the bound, in words
    is_equation: bool = False

    def at(self, point: Sequence[Rational]) -> Rational:
        return evaluate(self.row, point) - self.row[-1]


def slacks_of(model: Model, row_names: Sequence[str] = ()) -> list[Slack]:
    """Those of the rows, times their denominators, and then those of the bounds."""
    slacks, names = [], _new_names(model)
    for number, (row, sense, modulus) in enumerate(model.constraints):
        if not modulus:
            *whole, scale = cleared([*row, 1])
            of = f"row {row_names[number] if row_names else number + 1}"
            of += f", times {scale}" if scale > 1 else ""
            signed = tuple(-a if sense == "<=" else a for a in whole)
            slacks.append(Slack(next(names), signed, of, sense == "="))
    for place, (name, _, lower, upper) in enumerate(model.unknowns):
        sides = [(1, "=", lower)] if lower == upper else [(1, ">=", lower), (-1, "<=", upper)]
        for sign, relation, bound in sides:
            if bound is not None:
                left = unit_vector(model.width, place, sign * bound.denominator)
                own = name if sign > 0 and bound == 0 else next(names)
                of = f"{name} {relation} {bound}"
                slacks.append(Slack(own, (*left, sign * bound.numerator), of, relation == "="))
    return slacks


def _new_names(model: Model) -> Iterator[str]:
    taken = {u.name.rstrip("0123456789") for u in model.unknowns if u.name[-1].isdigit()}
    stems = (letter * length for length in count(1) for letter in "stuvw")
    stem = next(stem for stem in stems if stem not in taken)
    return (f"{stem}{number}" for number in count(1))


class Nonbasic(NamedTuple):
    slack: Slack
    element: Point
    cost: Fraction  # by which the objective gets worse for each unit of it


class GroupRelaxation:
    """The nonbasic slacks belong to an integer point if their elements add up to the target.

    The slack of an equation stays 0. A congruence is an equation with a free variable of its own.
    """

    def __init__(self, model: Model, slacks: Sequence[Slack], basis: Basis) -> None:
        self._width = model.width
        self.basic = [
            s for n, s in enumerate(slacks) if n not in basis.prices and not s.is_equation
        ]
        moving = [number for number in basis.prices if not slacks[number].is_equation]
        fixed = [number for number in basis.prices if slacks[number].is_equation]
        congruences = [c.whole() for c in model.constraints if c.modulus]
        rows = [slacks[number].row for number in moving + fixed]
        left = [(*row[:-1], *[0] * len(congruences)) for row in rows]
        self._rhs = [row[-1] for row in rows]
        for number, (row, _, modulus) in enumerate(congruences):
            left.append((*map(int, row[:-1]), *unit_vector(len(congruences), number, int(modulus))))
            self._rhs.append(int(row[-1]))
        if not left:  # nothing holds the variables, so any one may be taken to be 0
            left, self._rhs = [unit_vector(model.width, 0)], [0]
        self._lattice = lattice = Lattice(left)
        self.factors = lattice.factors
        self.target = lattice.element([-value for value in self._rhs])
        self.nonbasic = [
            Nonbasic(slacks[n], lattice.element(unit_vector(len(left), k)), basis.prices[n])
            for k, n in enumerate(moving)
        ]
        elements = [column.element for column in self.nonbasic]
        self.is_empty = any(self.target) and not lattice.generates(elements, self.target)

    def problem(self, columns: Sequence[Nonbasic]) -> OwnProblem:
        """The congruences in these variables."""
        congruences = (
            Constraint((*(column.element[k] for column in columns), self.target[k]), "=", factor)
            for k, factor in enumerate(self.factors)
        )
        return OwnProblem(Model(tuple(Unknown(c.slack.name) for c in columns), tuple(congruences)))

    def distinct(self) -> list[Nonbasic]:
        """The cheapest variable of each element but 0. An optimum needs no other, and a facet
        has one coefficient for each element (Gomory 1969)."""
        cheapest: dict[Point, Nonbasic] = {}
        for column in sorted(self.nonbasic, key=lambda column: column.cost):
            cheapest.setdefault(column.element, column)
        return [c for c in self.nonbasic if any(c.element) and c is cheapest[c.element]]

    def optimum(self) -> Point:
        """An optimal point of a corner that is not empty, in the model's variables."""
        values: dict[Nonbasic, int] = {}
        if any(self.target):
            columns = self.distinct()
            best = self.problem(columns).oracle.least(cleared(column.cost for column in columns))
            values = dict(zip(columns, best or (), strict=False))
        sides = list(self._rhs)
        for place, column in enumerate(self.nonbasic):
            sides[place] += values.get(column, 0)
        if any(self._lattice.element(sides)):
            raise InternalError("the optimum of the corner is no integer point")
        return self._lattice.point(sides)[: self._width]

    def in_the_model(self, row: Row) -> Row:
        """A >= row in the nonbasic variables, written in the model's."""
        columns = zip(*(column.slack.row for column in self.nonbasic), strict=True)
        *left, rhs = (int(evaluate(column, row)) for column in columns)
        return primitive([*left, rhs + row[-1]])
