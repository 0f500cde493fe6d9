"""Coordinates in which a model has no equations and no congruences."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from facetcli.problems.own.linear import echelon
from facetcli.problems.own.model import Model
from facetcli.problems.rows import Point, Rational, Row, cleared, evaluate, primitive, unit_vector

Vector = Sequence[Rational]


class Frame(NamedTuple):
    """The origin plus whole multiples of the `steps` plus any multiples of the `slides`."""

    origin: Vector
    steps: Sequence[Vector]
    slides: Sequence[Vector]

    @property
    def axes(self) -> list[Vector]:
        return [*self.steps, *self.slides]

    def point(self, coordinates: Vector, scale: int) -> Point:
        """The one whose coordinates are these over the scale."""
        columns = zip(self.origin, *self.axes, strict=True)
        values = (evaluate((scale, *coordinates), column) for column in columns)
        return tuple(Fraction(x, scale) if x % scale else x // scale for x in values)  # type: ignore[misc]

    def row(self, row: Row) -> Row:
        """A >= row in these coordinates. If no slide takes part, it is rounded."""
        entries = [
            *(evaluate(row, axis) for axis in self.axes),
            row[-1] - evaluate(row, self.origin),
        ]
        *left, rhs = primitive(cleared(entries))
        divisor = 1 if any(left[len(self.steps) :]) else gcd(*left) or 1
        return (*(a // divisor for a in left), -(-rhs // divisor))


def frame_of(model: Model) -> Frame | None:
    """That of the points that meet its equations and congruences, if there are any.

    >>> from facetcli.problems.own.text import model_of
    >>> frame_of(model_of("2x + 3y = 7")), frame_of(model_of("2x - 2y = 1"))
    (Frame(origin=[2, 1], steps=[[3, -2]], slides=[]), None)
    """
    # A congruence is an equation with one more integer. Continuous variables come last, so that
    # the echelon form takes them out first.
    stated = [constraint.whole() for constraint in model.constraints if constraint.sense == "="]
    stated.sort(key=lambda constraint: not constraint.modulus)
    extra = sum(bool(constraint.modulus) for constraint in stated)
    order = sorted(range(model.width), key=lambda place: not model.unknowns[place].is_integer)
    whole, size = extra + sum(u.is_integer for u in model.unknowns), extra + model.width
    equations = []
    for number, (row, _, modulus) in enumerate(stated):
        multiple = unit_vector(extra, number, int(modulus)) if modulus else (0,) * extra
        equations.append((*multiple, *(int(row[place]) for place in (*order, -1))))
    basis = echelon(equations)

    def completed(start: Vector, height: int) -> list[Rational]:
        vector = [*start, *[0] * (size - len(start))]
        for place, row in basis.items():
            if place >= whole:
                vector[place] = Fraction(height * row[-1] - evaluate(row, vector), row[place])
        return vector

    def own(vector: Vector) -> Vector:
        return [value for _, value in sorted(zip(order, vector[extra:], strict=True))]

    pure = [(-row[-1], *row[:whole]) for place, row in basis.items() if place < whole]
    solutions = [vector for image, vector in hermite(pure, whole + 1) if not any(image)]
    if not solutions or solutions[0][0] != 1:
        return None
    origin, *steps = (completed(vector[1:], vector[0]) for vector in solutions)
    if any(evaluate(row, origin) != row[-1] for row in equations):
        return None
    slides = [completed(unit_vector(size, p), 0) for p in range(whole, size) if p not in basis]
    return Frame(own(origin), list(map(own, steps)), list(map(own, slides)))


def hermite(rows: Sequence[Sequence[int]], width: int) -> list[tuple[Row, Row]]:
    """A basis of the integer vectors, each after the values of these rows at it.

    The pairs are in echelon form, so those with only zero values come last and span all such.
    """
    matrix = [(*(row[p] for row in rows), *unit_vector(width, p)) for p in range(width)]
    if rows and width:
        from flint import fmpz_mat

        matrix = [tuple(map(int, line)) for line in fmpz_mat(matrix).hnf().tolist()]
    return [(line[: len(rows)], line[len(rows) :]) for line in matrix]


def reducing(vectors: Sequence[Sequence[int]]) -> list[list[int]]:
    """The multipliers that give a short basis of these independent vectors' lattice."""
    from flint import fmpz_mat

    _, multipliers = fmpz_mat(vectors).lll(transform=True)
    return [list(map(int, line)) for line in multipliers.tolist()]
