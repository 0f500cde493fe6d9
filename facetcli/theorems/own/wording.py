"""Rows and points as a proof writes them."""

from collections.abc import Iterator, Sequence

from facetcli.problems.base import Inequality
from facetcli.problems.rows import Rational, cleared, primitive


def side(names: Sequence[str], coefficients: Sequence[Rational]) -> str:
    """A sum without its zeros. An empty name makes a constant.

    >>> side(["x", "y", "z", ""], [-1, 0, 3, -1])
    '-x + 3 z - 1'
    """
    text = ""
    for name, value in zip(names, coefficients, strict=False):
        if value:
            term = name if name and abs(value) == 1 else f"{abs(value)} {name}".strip()
            signs = (" + ", " - ") if text else ("", "-")
            text += signs[value < 0] + term
    return text or "0"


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
