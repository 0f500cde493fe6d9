"""Sums of a problem's rows and bounds, each turned to the problem's sense.

The parameters `rows`, `lower` and `upper` hold a multiplier for each row and for each variable's
bounds, and are left out if all are 0. Only that of an equation may be negative.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from facetcli.problems.base import exact
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.linear import least
from facetcli.problems.own.model import Constraint
from facetcli.problems.rows import Rational, cleared, evaluate, unit_vector
from facetcli.theorems.declaration import Params
from facetcli.theorems.own.wording import relation


class Term(NamedTuple):
    title: str
    multiplier: Rational
    row: Sequence[Rational]
    sense: str


def turned(constraint: Constraint, sense: str) -> tuple[Rational, ...]:
    """Its row in this sense. An equation stays as it is."""
    is_kept = constraint.sense in (sense, "=")
    return constraint.row if is_kept else tuple(-entry for entry in constraint.row)


def terms(problem: OwnProblem, params: Params) -> list[Term] | None:
    """Those with a multiplier, or None if one of them may not have it."""
    model, found = problem.model, []
    for key in ("rows", "lower", "upper"):
        multipliers = params.get(key, ())
        if len(multipliers) not in (0, len(model.constraints) if key == "rows" else model.width):
            return None
        for place, multiplier in enumerate(multipliers):
            if not multiplier:
                continue
            used = model.constraints[place] if key == "rows" else _bound(problem, place, key)
            if used is None or used.modulus or (multiplier < 0 and used.sense != "="):
                return None
            title = f"row {place + 1}" if key == "rows" else "bound"
            sense = "=" if used.sense == "=" else problem.sense
            found.append(Term(title, multiplier, turned(used, sense), sense))
    return found


def _bound(problem: OwnProblem, place: int, key: str) -> Constraint | None:
    value = getattr(problem.model.unknowns[place], key)
    row = (*unit_vector(problem.width, place), value)
    return None if value is None else Constraint(row, ">=" if key == "lower" else "<=")


def total(problem: OwnProblem, parts: Sequence[Term]) -> list[Rational]:
    sums: list[Rational] = [0] * (problem.width + 1)
    for part in parts:
        for place, entry in enumerate(part.row):
            if entry:
                sums[place] += part.multiplier * entry
    return sums


def worked_sum(problem: OwnProblem, parts: Sequence[Term]) -> Iterator[str]:
    names = problem.variables
    width = max((len(str(part.multiplier)) for part in parts), default=0)
    yield "Multiply and add:"
    for title, multiplier, row, sense in parts:
        yield f"  {multiplier!s:>{width}} × ({relation(names, row, sense)})   {title}"
    yield f"The sum is:  {relation(names, total(problem, parts), problem.sense)}"


def dual_solution(problem: OwnProblem, costs: Sequence[int], best: Sequence[Fraction]) -> Params:
    """The multipliers that prove a point of the relaxation to be of least cost.

    They go on what is tight there. The rows' come first, and the bounds make up the rest.
    """
    model = problem.model
    tight = {
        number: turned(constraint, ">=")
        for number, constraint in enumerate(model.constraints)
        if not constraint.modulus and evaluate(constraint.row, best) == constraint.row[-1]
    }
    conditions = [
        unit_vector(len(tight) + 1, k)
        for k, number in enumerate(tight)
        if model.constraints[number].sense != "="
    ]
    columns = [[row[place] for row in tight.values()] for place in range(model.width)]
    for unknown, value, column, cost in zip(model.unknowns, best, columns, costs, strict=True):
        for sign, bound in ((1, unknown.lower), (-1, unknown.upper)):
            if value != bound:
                conditions.append(tuple(sign * entry for entry in cleared([*column, cost])))
    shares: Sequence[Fraction] = ()
    if tight:
        solution = least(conditions, [0] * len(tight))
        assert solution, "an optimal point has multipliers"
        shares = solution.point
    rows: list[Rational] = [0] * len(model.constraints)
    for number, share in zip(tight, shares, strict=True):
        is_negated = model.constraints[number].sense == "=" and problem.sense == "<="
        rows[number] = -share if is_negated else share
    rest = [cost - evaluate(column, shares) for cost, column in zip(costs, columns, strict=True)]
    found = {"rows": rows, "lower": [max(r, 0) for r in rest], "upper": [max(-r, 0) for r in rest]}
    return {key: tuple(map(exact, values)) for key, values in found.items() if any(values)}
