"""Rows and points as a proof writes them."""

from collections.abc import Iterator, Sequence

from facetcli.problems.base import Inequality
from facetcli.problems.rows import Rational, cleared, primitive, signed_terms


def side(names: Sequence[str], coefficients: Sequence[Rational]) -> str:
    return " ".join(signed_terms(zip(names, coefficients, strict=False))) or "0"


def distance(name: str, sign: int, bound: Rational) -> str:
    """That of a variable from its lower bound, or with sign -1 from its upper one.

    >>> distance("x", 1, -2), distance("x", 1, 0), distance("x", -1, 3)
    ('x + 2', 'x', '3 - x')
    """
    if sign < 0:
        return f"{bound} - {name}"
    return f"{name} {'-' if bound > 0 else '+'} {abs(bound)}" if bound else name


def relation(names: Sequence[str], row: Sequence[Rational], sense: str) -> str:
    return f"{side(names, row[:-1])} {sense} {row[-1]}"


def stated(facet: Inequality) -> str:
    return relation(facet.problem.variables, facet.row, facet.sense)


def assignment(names: Sequence[str], point: Sequence[Rational]) -> str:
    """A point, without its zeros."""
    values = [f"{name} = {value}" for name, value in zip(names, point, strict=True) if value]
    if len(values) < len(point):
        values.append("the rest 0" if values else "all variables 0")
    return ", ".join(values)


def respelled(row: Sequence[Rational], facet: Inequality) -> Iterator[str]:
    """The last line of a proof that has come to a row, unless that is the facet as it stands."""
    problem = facet.problem
    if primitive(cleared(row)) != facet.row:
        equations = "; ".join(relation(problem.variables, own, "=") for own in problem.equations)
        yield f"Every feasible point has {equations}, so this is:  {stated(facet)}"
    elif tuple(row) != facet.row:
        yield f"In coprime integers:  {stated(facet)}"
