"""The variables and the rows of a user's own problem, and the one line that states them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from facetcli.problems.expression import NAME
from facetcli.problems.rows import Rational, Row, cleared, evaluate, primitive, unit_vector

Sense = Literal["<=", ">=", "="]


class Unknown(NamedTuple):
    """A bound that is None is infinite. Those of an integer variable need not be whole."""

    name: str
    is_integer: bool = True
    lower: Rational | None = 0
    upper: Rational | None = None


class Constraint(NamedTuple):
    row: tuple[Rational, ...]  # the coefficients and the right-hand side, as they were stated
    sense: Sense
    modulus: Rational = 0  # if it is not 0, the two sides are equal modulo this

    def whole(self) -> "Constraint":
        """The same in coprime integers."""
        *row, modulus = primitive(cleared([*self.row, self.modulus]))
        return Constraint(tuple(row), self.sense, modulus)

    def holds(self, point: Sequence[Rational]) -> bool:
        excess = evaluate(self.row[:-1], point) - self.row[-1]
        if self.sense == "=":
            return (excess % self.modulus if self.modulus else excess) == 0
        return excess <= 0 if self.sense == "<=" else excess >= 0


@dataclass(frozen=True)
class Model:
    unknowns: tuple[Unknown, ...]
    constraints: tuple[Constraint, ...]  # without the bounds

    @property
    def width(self) -> int:
        return len(self.unknowns)

    def holds(self, point: Sequence[Rational]) -> bool:
        """Whether a point is feasible."""
        pairs = zip(self.unknowns, point, strict=True)
        return (
            all(value % 1 == 0 for unknown, value in pairs if unknown.is_integer)
            and all(evaluate(row, point) >= row[-1] for row in self.bound_rows)
            and all(constraint.holds(point) for constraint in self.constraints)
        )

    @cached_property
    def bound_rows(self) -> list[Row]:
        """The stated bounds, as >= rows of integers."""
        return [
            (*unit_vector(self.width, place, sign * bound.denominator), sign * bound.numerator)
            for place, unknown in enumerate(self.unknowns)
            for sign, bound in ((1, unknown.lower), (-1, unknown.upper))
            if bound is not None
        ]

    @cached_property
    def relaxation(self) -> list[Row]:
        """All its statements but the congruences as >= rows of integers; an equation is two."""
        signs = {">=": [1], "<=": [-1], "=": [1, -1]}
        rows = [
            tuple(sign * entry for entry in primitive(cleared(constraint.row)))
            for constraint in self.constraints
            if not constraint.modulus
            for sign in signs[constraint.sense]
        ]
        return rows + self.bound_rows

    @cached_property
    def text(self) -> str:
        """One line that reads back as this model, with the variables in their order."""
        return "; ".join([*self._rows(), *self._bounds(), *self._declarations()])

    def _rows(self) -> Iterator[str]:
        names = [unknown.name for unknown in self.unknowns]
        supports = [[p for p, a in enumerate(c.row[:-1]) if a] for c in self.constraints]
        met = list(dict.fromkeys(place for support in supports for place in support))
        for number, (row, sense, modulus) in enumerate(self.constraints):
            shown = supports[number]
            if not number and met != list(range(self.width)):  # zeros keep the order
                shown = list(range(self.width))
            elif len(shown) < 2 and not modulus:  # a zero keeps it from being a bound
                shown = sorted({*shown, *range(min(2, self.width))})
            terms = [(names[place], row[place]) for place in shown or [0]]
            if len(terms) == 1 and not modulus:
                terms.append((terms[0][0], 0))
            yield f"{linear_text(terms)}{sense}{row[-1]}" + (f" mod {modulus}" if modulus else "")

    def _bounds(self) -> Iterator[str]:
        is_binary = self._is_binary
        for own, _, lower, upper in self.unknowns:
            name = typed_name(own)
            # Without a row, the bounds are what names the variables in their order.
            is_shown = lower not in (0, None) or not self.constraints
            if lower is None and not self.constraints:
                yield f"free {name}"
            elif is_shown and upper is not None:
                yield f"{lower}<={name}<={upper}"
                continue
            elif is_shown:
                yield f"{name}>={lower}"
            if upper is not None and not is_binary:
                yield f"{name}<={upper}"

    def _declarations(self) -> Iterator[str]:
        if self._is_binary:
            yield "binary"
        if free := [u.name for u in self.unknowns if u.lower is None and self.constraints]:
            yield f"free {' '.join(map(typed_name, free))}"
        if real := [u.name for u in self.unknowns if not u.is_integer]:
            yield f"real {' '.join(map(typed_name, real))}"

    @property
    def _is_binary(self) -> bool:
        return bool(self.constraints) and all(u[1:] == (True, 0, 1) for u in self.unknowns)


def linear_text(terms: Iterable[tuple[str, Rational]]) -> str:
    """A sum that reads back, with its zeros.

    >>> from fractions import Fraction
    >>> linear_text([("x", -1), ("y", Fraction(1, 2)), ("e1", 2), ("z", 0)])
    '-x+1/2y+2*e1+0z'
    """
    parts = []
    for own, value in terms:
        name = typed_name(own)
        times = "*" if name[0] in "eE" else ""  # 2e1 is a number
        size = "" if abs(value) == 1 else f"{abs(value)}{times}"
        parts.append(f"{'-' if value < 0 else '+'}{size}{name}")
    return "".join(parts).removeprefix("+")


def typed_name(name: str) -> str:
    """A name that the grammar would not take stands in single quotes, with its own doubled.

    >>> print(typed_name("x(1,2)"), typed_name("flow.in"), typed_name("x'"))
    x(1,2) 'flow.in' 'x'''
    """
    return name if re.fullmatch(NAME, name) else "'" + name.replace("'", "''") + "'"
