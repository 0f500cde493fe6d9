"""Chvátal–Gomory cuts (Gomory 1958, Chvátal 1973), and the proof that a facet is none."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import NamedTuple

from facetcli.problems.base import Inequality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.linear import echelon, least
from facetcli.problems.own.model import Model
from facetcli.problems.rows import Rational, Row, cleared, evaluate, unit_vector
from facetcli.theorems.declaration import Params
from facetcli.theorems.own.base import OwnSeed, Step, problem_of
from facetcli.theorems.own.combining import dual_solution, terms, total, worked_sum
from facetcli.theorems.own.wording import assignment, relation, respelled, side

_OPTIMA_KEPT = 64


class ChvatalGomory(OwnSeed):
    """A sum of rows and bounds whose left-hand side is whole, with its right-hand side rounded."""

    name = "cg"
    source = "Gomory 1958, Chvátal 1973"

    def recognise(self, facet: Inequality) -> Params | None:
        problem, row = problem_of(facet), _finest_spelling(facet)
        if row is None:
            return None
        optima = _optima(problem.model)
        if any(evaluate(row, point) <= (row[-1] - 1) * scale for point, scale in optima):
            return None
        best = relaxed_optimum(problem, row)
        if evaluate(row, best) <= row[-1] - 1:
            *point, scale = cleared([*best, 1])
            optima[:] = [(point, scale), *optima[: _OPTIMA_KEPT - 1]]
            return None
        params = dual_solution(problem, row[:-1], best)
        return params if self.gives(facet, params, ()) else None

    def made(self, problem: OwnProblem, params: Params) -> Sequence[Rational] | None:
        if (parts := terms(problem, params)) is None:
            return None
        *left, rhs = total(problem, parts)
        pairs = zip(problem.model.unknowns, left, strict=True)
        if any(value % 1 if unknown.is_integer else value for unknown, value in pairs):
            return None
        return [*left, floor(rhs) if problem.sense == "<=" else ceil(rhs)]

    def proof(self, step: Step) -> Iterator[str]:
        problem = problem_of(step.inequality)
        parts, row = terms(problem, step.params), self.made(problem, step.params)
        assert parts is not None and row is not None
        yield from worked_sum(problem, parts)
        way = "down" if problem.sense == "<=" else "up"
        rounded = relation(problem.variables, row, problem.sense)
        yield f"The left-hand side is whole, so round the right-hand side {way}:  {rounded}"
        yield from respelled(row, step.inequality)


class HigherRank(NamedTuple):
    """A point of the relaxation that violates a facet by so much that no one rounding gives it."""

    facet: Inequality
    row: Row  # the facet in its finest spelling, and in its own sense
    point: tuple[Fraction, ...]

    @classmethod
    def of(cls, facet: Inequality) -> "HigherRank | None":
        """None also where the point would prove nothing.

        It takes integer variables, no congruence, and that each equation of the hull be stated.
        Then a facet that holds on the Chvátal closure is a facet of that, and so is a single cut.
        """
        problem = problem_of(facet)
        model = problem.model
        if (
            any(constraint.modulus for constraint in model.constraints)
            or not all(unknown.is_integer for unknown in model.unknowns)
            or len(_stated_equations(model)) != len(problem.equations)
            or (row := _finest_spelling(facet)) is None
        ):
            return None
        best = relaxed_optimum(problem, row)
        return (
            cls(facet, problem.flipped(row), best) if evaluate(row, best) <= row[-1] - 1 else None
        )

    def lines(self) -> Iterator[str]:
        names, sense, rhs = self.facet.problem.variables, self.facet.sense, self.row[-1]
        yield "Its Chvátal rank is at least 2: no single Chvátal–Gomory cut gives it."
        if self.row != self.facet.row:
            yield (
                "  By the equations, with whole coefficients in the finest scale, it reads "
                f"{relation(names, self.row, sense)}."
            )
        yield f"  The relaxation has the point {assignment(names, self.point)}."
        yield (
            f"  There {side(names, self.row[:-1])} = {evaluate(self.row, self.point)}, "
            f"which does not round {'down' if sense == '<=' else 'up'} to {rhs}."
        )


def relaxed_optimum(problem: OwnProblem, row: Row) -> tuple[Fraction, ...]:
    """Where a valid >= row is least on the relaxation."""
    if len(problem.model.constraints) == 1 and (point := _greedy(problem.model, row)):
        return tuple(map(Fraction, point))
    solution = least(problem.model.relaxation, row[:-1])
    assert solution, "a problem with a facet has points"
    return solution.point


def _greedy(model: Model, costs: Row) -> list[Rational] | None:
    """On one row: start from the cheapest bounds, if finite, and mend the row at least cost."""
    (constraint,), point = model.constraints, []
    for unknown, cost in zip(model.unknowns, costs, strict=False):
        if (bound := unknown.lower if cost >= 0 else unknown.upper) is None:
            return None
        point.append(bound)
    if constraint.modulus or constraint.holds(point):
        return point
    *weights, rhs = constraint.row
    missing = rhs - evaluate(weights, point)
    places = (place for place, weight in enumerate(weights) if weight)
    for place in sorted(places, key=lambda p: abs(Fraction(costs[p], weights[p]))):
        _, _, lower, upper = model.unknowns[place]
        is_rising = (missing > 0) == (weights[place] > 0)
        end = upper if is_rising else lower
        gain = missing if end is None else (end - point[place]) * weights[place]
        if end is None or gain * gain >= missing * missing:
            point[place] += Fraction(missing, weights[place])
            break
        point[place], missing = end, missing - gain
    return point


@lru_cache(maxsize=1024)
def _optima(model: Model) -> list[tuple[list[int], int]]:
    """Vertices of the relaxation, with their denominators. Each rules out many facets at once."""
    return []


def _stated_equations(model: Model) -> list[Row]:
    rows = set(model.relaxation)
    both_ways = (row for row in model.relaxation if tuple(-entry for entry in row) in rows)
    return list(echelon(both_ways).values())


def _finest_spelling(facet: Inequality) -> Row | None:
    """The least multiple of it, as a >= row, that the stated equations can make whole.

    Whole means 0 on continuous variables. If any spelling is a Chvátal–Gomory cut, this one is.
    """
    problem = problem_of(facet)
    row, width = problem.flipped(facet.row), problem.width
    integers = [place for place, u in enumerate(problem.model.unknowns) if u.is_integer]
    equations = _stated_equations(problem.model) if problem.equations else []
    if not equations:
        return None if any(row[p] for p in set(range(width)) - set(integers)) else row
    # Directions (x, -1) along the equations: one across the facet, and the rest within it.
    along = [unit_vector(width + 1, place) for place in range(width + 1)]
    for equation in equations:
        _, along = _split(along, equation)
    across, within = _split(along, row)
    spellings = [unit_vector(width + 1, place) for place in [*integers, width]]
    for direction in within:
        _, spellings = _split(spellings, direction)
    return None if across is None else _split(spellings, across)[0]


def _split(basis: Sequence[Row], form: Row) -> tuple[Row | None, list[Row]]:
    """Euclid's algorithm on a lattice: a vector of least positive value, and a basis of value 0."""
    first, zeros = None, []
    for other in basis:
        while first is not None and (value := evaluate(form, other)):
            times = evaluate(form, first) // value
            first, other = other, tuple(a - times * b for a, b in zip(first, other, strict=True))
        if evaluate(form, other):
            first = other
        else:
            zeros.append(other)
    if first is not None and evaluate(form, first) < 0:
        first = tuple(-entry for entry in first)
    return first, zeros
