"""A valid row that is no facet, as a sum of other valid rows."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from facetcli.errors import InternalError
from facetcli.problems.base import Problem
from facetcli.problems.points import Face
from facetcli.problems.rows import Point, Rational, Row, cleared, evaluate, unit_vector

# A point and then -1, or a direction and then 0. A row is tight on it if their product is 0.
Generator = tuple[Rational, ...]


class Part(NamedTuple):
    """A valid inequality with a positive weight, or an equation with a weight of either sign."""

    weight: Fraction
    row: Row
    sense: str


def combination(problem: Problem, row: Row, face: Face) -> tuple[Part, ...]:
    """Two other valid rows, then equations, that add up to a valid row with this face.

    There are none for an equation, on an empty problem, and for 0 >= -1 if nothing implies it.
    """
    if problem.is_empty or face.dimension == problem.dimension:
        return ()
    if face.dimension >= 0:
        rows = _on_the_face(problem, row, face.points)
    elif any(row[:-1]):
        rows = [_tightened(problem, row), unit_vector(len(row), problem.width, -_sign(problem))]
    else:
        rows = _opposite_rows(problem, row)
    if not rows:
        return ()
    senses = [problem.sense] * len(rows) + ["="] * len(problem.equations)
    rows += problem.equations
    (weights,) = _orthogonal(list(zip(*rows, row, strict=True)), len(rows) + 1)
    parts = zip(weights, rows, senses, strict=False)
    return tuple(Part(Fraction(-w, weights[-1]), part, sense) for w, part, sense in parts if w)


def _on_the_face(problem: Problem, row: Row, points: Sequence[Point]) -> list[Row]:
    """The row turned both ways about its face: towards a bound, if one holds the face."""
    tight = [(*point, -1) for point in points]
    total = [sum(column) for column in zip(*tight, strict=True)]
    bounds = (
        bound
        for has_rhs in (False, True)
        for bound in problem.bounds()
        if bool(bound[-1]) == has_rhs and evaluate(bound, total) == 0
    )
    ends = _independent(problem, row, chain(bounds, _orthogonal(tight, len(row))))
    if not ends:
        raise InternalError(f"no other row holds the face of {row} on {problem}")
    return [_turned(problem, row, end) for end in ends]


def _opposite_rows(problem: Problem, constant: Row) -> list[Row]:
    """The two sides of a strip that holds the polyhedron, if there is one."""
    # A master polyhedron is bounded in every direction or in none, so any row will tell.
    rays = [(*ray, 0) for ray in problem.extreme_rays()] if problem.is_own else []
    sides = _independent(problem, constant, _orthogonal(rays, len(constant)))
    if any(map(problem.points.falling_direction, sides)):
        return []
    return [_tightened(problem, side) for side in sides]


def _independent(problem: Problem, row: Row, candidates: Iterator[Row]) -> list[Row]:
    """The opposite of the first that the row and the equations do not span, and that one."""
    for candidate in candidates:
        pair = [problem.normal_form([sign * a for a in candidate]) for sign in (-1, 1)]
        if any(pair[0]) and row not in pair:
            return pair
    return []


def _turned(problem: Problem, row: Row, end: Row) -> Row:
    """The last valid row on the way from a valid one to `end`, which is tight on its face.

    Each step goes back just far enough to keep the worst violator (Dinkelbach 1967).
    """
    sign = _sign(problem)
    while True:
        way = problem.points.falling_direction(end)
        worst: Generator = (*way, 0) if way else (*problem.points.worst_point(end), -1)
        lack, room = -sign * evaluate(end, worst), sign * evaluate(row, worst)
        if lack <= 0:
            return end
        if room <= 0:
            raise InternalError(f"the points on the face of {row} on {problem} do not span it")
        end = problem.normal_form(
            cleared(room * a + lack * b for a, b in zip(end, row, strict=True))
        )


def _tightened(problem: Problem, row: Row) -> Row:
    best = evaluate(row, problem.points.worst_point(row))
    return problem.normal_form(cleared([*row[:-1], best]))


def _orthogonal(vectors: Sequence[Generator], size: int) -> Iterator[Row]:
    """A basis of the rows whose product with each of the vectors is 0."""
    from flint import fmpz_mat

    entries = [entry for vector in vectors for entry in cleared(vector)]
    basis, nullity = fmpz_mat(len(vectors), size, entries).nullspace()
    for column in range(nullity):
        yield tuple(int(basis[place, column]) for place in range(size))


def _sign(problem: Problem) -> int:
    return 1 if problem.sense == ">=" else -1
