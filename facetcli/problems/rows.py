"""Rows of exact numbers: the coefficients, then the right-hand side."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul

Row = tuple[int, ...]
Point = tuple[int, ...]
Rational = int | Fraction


def primitive(row: Sequence[int]) -> Row:
    divisor = gcd(*row)
    return tuple(row) if divisor <= 1 else tuple([entry // divisor for entry in row])


def cleared(values: Iterable[Rational]) -> list[int]:
    """The values times their common denominator."""
    entries = list(values)
    scale = lcm(*{entry.denominator for entry in entries})
    return [entry.numerator * (scale // entry.denominator) for entry in entries]


def with_unit_rhs(row: Sequence[int]) -> tuple[Fraction, ...]:
    """The row scaled to right-hand side 1; one that is 0 or negative becomes 0 or -1."""
    return tuple(Fraction(entry, abs(row[-1]) or 1) for entry in row)


def evaluate(coefficients: Sequence[Rational], point: Sequence[Rational]) -> Rational:
    """The left-hand side at a point. A right-hand side after the coefficients is passed over."""
    total: Rational = sum(map(mul, coefficients, point))
    return total


def tilted(row: Sequence[int], equation: Sequence[int], position: int) -> Row:
    """The row plus the multiple of an equation that makes one entry 0."""
    keep, take = equation[position], row[position]
    if keep < 0:
        keep, take = -keep, -take
    return primitive([keep * a - take * b for a, b in zip(row, equation, strict=True)])


def least_ratio(values: Sequence[int]) -> int:
    """The first position p at which values[p] / (p + 1) is least."""
    best = 0
    for position, value in enumerate(values):
        if value * (best + 1) < values[best] * (position + 1):
            best = position
    return best


def linear_run(values: Sequence[int], start: int) -> int:
    """The last position of the straight line that the values follow from `start` on."""
    slope, end = values[start + 1] - values[start], start + 1
    while end + 1 < len(values) and values[end + 1] - values[end] == slope:
        end += 1
    return end


def unit_vector(size: int, position: int, value: int = 1) -> Row:
    return (0,) * position + (value,) + (0,) * (size - position - 1)


def signed_terms(terms: Iterable[tuple[str, Rational]], space: str = " ") -> list[str]:
    """The terms of a sum, without those that are 0.

    >>> " ".join(signed_terms([("a", -1), ("b", 0), ("c", 2)]))
    '-a + 2 c'
    """
    said: list[str] = []
    for name, value in terms:
        if not value:
            continue
        plus, minus = ("+ ", "- ") if said else ("", "-")
        term = name if abs(value) == 1 else f"{abs(value)}{space}{name}"
        said.append((minus if value < 0 else plus) + term)
    return said
