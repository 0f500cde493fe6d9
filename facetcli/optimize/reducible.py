"""The quick proof that a solution with many nonzeros is no vertex (Gomory 1969, Theorem 2)."""

from collections.abc import Callable, Sequence
from operator import add

from facetcli.problems.base import Problem
from facetcli.problems.families.cover import Cover
from facetcli.problems.families.equality import MasterEquation
from facetcli.problems.group import GroupProblem
from facetcli.problems.master_row import MasterRow
from facetcli.problems.rows import Point, Rational, evaluate

_MOST_SUMS = 200_000

_Part = tuple[tuple[int, int], ...]  # positions, each with its multiple


def halves(problem: Problem, point: Sequence[Rational]) -> tuple[Point, Point] | None:
    """Two other solutions of which this one is the midpoint, if two of its parts have one sum.

    Either part may then take the other's place.

    >>> from facetcli.problems.families.knapsack import Knapsack
    >>> halves(Knapsack(4), (2, 1, 0, 0))
    ((0, 2, 0, 0), (4, 0, 0, 0))
    """
    whole = tuple(map(int, point))
    if whole != tuple(point) or not _is_a_solution(problem, whole):
        return None
    plus = problem.group.add if isinstance(problem, GroupProblem) else add
    parts = _equal_parts(whole, problem.defining_row, plus)
    if parts is None:
        return None
    first, second = sorted([_swapped(whole, *parts), _swapped(whole, *parts[::-1])])
    return (first, second) if any(first) else None  # 0 is no solution


def grows_freely(problem: Problem) -> bool:
    """Whether each variable alone is a ray."""
    return isinstance(problem, GroupProblem | Cover)


def _is_a_solution(problem: Problem, point: Point) -> bool:
    """False too where a problem is more than one row in integers x >= 0."""
    if isinstance(problem, GroupProblem):
        used = [(x, problem.group.elements[g]) for g, x in enumerate(point, 1) if x]
        factors = enumerate(problem.group.factors)
        total = tuple(sum(x * element[f] for x, element in used) % n for f, n in factors)
        return total == problem.group.elements[problem.target]
    if isinstance(problem, MasterRow | MasterEquation):
        excess = evaluate(problem.defining_row, point) - problem.target
        return excess == 0 if problem.equations else excess >= 0
    return False


def _equal_parts(
    point: Point, weights: Sequence[int], plus: Callable[[int, int], int]
) -> tuple[_Part, _Part] | None:
    parts: dict[int, _Part] = {0: ()}  # by their sums
    for position, most in enumerate(point):
        earlier, step = list(parts.items()) if most else [], 0
        for multiple in range(1, most + 1):
            step = plus(step, weights[position])
            for total, part in earlier:
                longer, reached = (*part, (position, multiple)), plus(total, step)
                if reached in parts:
                    return parts[reached], longer
                parts[reached] = longer
            if len(parts) > _MOST_SUMS:
                return None
    return None


def _swapped(point: Point, out: _Part, into: _Part) -> Point:
    entries = list(point)
    for position, multiple in out:
        entries[position] -= multiple
    for position, multiple in into:
        entries[position] += multiple
    return tuple(entries)
