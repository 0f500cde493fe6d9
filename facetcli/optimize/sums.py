"""The most violated facet from the integer points, where a subadditive cone is missing or large.

The facets with right-hand side 1 are the vertices of the set of rows that every integer point
satisfies, and a shortest path finds the point that a row cuts off most.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import count
from operator import mul
from typing import Any

import numpy

from facetcli import kernel
from facetcli.optimize.row_generation import Oracle, optimum
from facetcli.problems.addition import AbelianGroup, group_addition
from facetcli.problems.base import Inequality
from facetcli.problems.families.equality import FarEquality
from facetcli.problems.group import GroupProblem
from facetcli.problems.morphisms import joined
from facetcli.problems.rows import Rational, Row, evaluate, unit_vector

_WORK_OF_AN_ARC = 3  # in the steps of `limits.ROW_GENERATION`
_MARGIN = 2e-9  # added to floats, so that only a clear violation counts
_NEARLY, _LARGE = 1e-6, 1e300
_PATIENCE = 1800  # rounds, which take about half as long as deciding in K(r,r)


def best_far_facet(
    problem: FarEquality,
    point: Sequence[Rational],
    report: Callable[[str], None],
    is_inside: Callable[[], bool],
) -> Inequality | None:
    """The facet that is least at the point, with right-hand side 1 and 0 for the last variable.

    If floats show that none is violated, or are slow to, it asks `is_inside`, which may end it.
    """
    try:
        *values, rhs = optimum(point[:-1], _FarPoints(problem, point, is_inside), report).vertex
    except _Inside:
        return None
    return problem.inequality([*values, 0, rhs])


def best_group_facet(
    problem: GroupProblem, point: Sequence[Rational], report: Callable[[str], None]
) -> Inequality:
    """The facet that is least at the point: the best on its support, lifted."""
    support = [i for i, value in enumerate(point, 1) if value]
    values, rhs = [0] * len(support), 1
    if support and problem.target in reduce(
        partial(joined, problem.group), support, frozenset({0})
    ):
        costs = [point[i - 1] for i in support]
        *values, rhs = optimum(costs, _GroupPoints(problem, support), report).vertex
    return problem.inequality(_lifted(problem, dict(zip(support, values, strict=True)), rhs))


class _Points(Oracle):
    """The rows point · z >= 1, and direction · z >= 0."""

    reach = 3

    def suggested(self, z: list[float]) -> list[Row]:
        return super().suggested([value + _MARGIN for value in z])


class _Inside(Exception):
    pass


class _FarPoints(_Points):
    def __init__(
        self, problem: FarEquality, point: Sequence[Rational], is_inside: Callable[[], bool]
    ) -> None:
        self._problem, self._is_inside = problem, cache(is_inside)
        self._rounds = count()
        self._point = [float(min(value, _LARGE)) for value in point]
        self.work = _WORK_OF_AN_ARC * (problem.n + problem.r) * problem.width

    def suggested(self, z: list[float]) -> list[Row]:
        # The value at the point rises from round to round, and ends as that of the best facet.
        is_due = next(self._rounds) > _PATIENCE or sum(map(mul, z, self._point)) > 1 - _NEARLY
        if is_due and self._is_inside():
            raise _Inside
        return super().suggested(z)

    def violated(self, z: Sequence[int], one: int) -> Row | None:
        row = (*z, 0, one)
        if direction := self._problem.points.falling_direction(row):
            return (*direction[:-1], 0)
        point = self._problem.points.worst_point(row)
        return (*point[:-1], 1) if evaluate(z, point) < one else None


class _GroupPoints(_Points):
    def __init__(self, problem: GroupProblem, support: list[int]) -> None:
        group, steps = problem.group, [problem.group.codes[i] for i in support]
        self._graph = kernel.SumGraph(group_addition(group), steps, 0, problem.target)
        self.work = group.order * (_WORK_OF_AN_ARC * len(support) + group.order // 4)

    def violated(self, z: Sequence[int], one: int) -> Row | None:
        if min(z) < 0:
            return unit_vector(len(z) + 1, z.index(min(z)))
        best = self._graph.minimise(z, None, 0, False)
        return (*best.point, 1) if best.value < one else None


def _lifted(problem: GroupProblem, values: dict[int, int], rhs: int) -> list[Rational]:
    """The row with these coefficients, and each other in turn as small as it can be.

    That is a lexicographic minimum among the valid rows, so it is a vertex of them: a facet.
    """
    group, n = problem.group, problem.order
    row, scale = {i: Fraction(value, rhs) for i, value in values.items()}, rhs
    # For each element, the least cost so far of reaching it, up to 1, in units of 1 / scale.
    least: Any = numpy.full(n, scale, dtype=numpy.int64 if scale * n < 2**60 else object)
    least[0] = 0
    times = numpy.arange(1, group.exponent + 1)
    for i in (*values, *(i for i in range(1, n) if i not in values)):
        if i not in row:
            needs = scale - least[_less_multiples(group, problem.target, i, times)]
            row[i] = _greatest_ratio(needs, times) / scale
        growth = (row[i] * scale).denominator
        if (scale := scale * growth) * n >= 2**60:
            least = least.astype(object)
        least, step, cost = least * growth, i, int(row[i] * scale)
        if cost >= least[i]:
            continue
        for _ in range(group.exponent.bit_length()):  # once, twice, four times and so on
            least = numpy.minimum(least, _moved(group, least, step) + cost)
            step, cost = group.add(step, step), min(2 * cost, scale)
    return [*(row[i] for i in range(1, n)), 1]


def _less_multiples(group: AbelianGroup, start: int, element: int, times: Any) -> Any:
    terms = zip(group.elements[start], group.elements[element], group.factors, strict=True)
    residues = ((a - b * times) % n for a, b, n in terms)
    numbers = next(residues)
    for own, n in zip(residues, group.factors[1:], strict=True):
        numbers = numbers * n + own
    return numbers


def _moved(group: AbelianGroup, values: Any, step: int) -> Any:
    """The value of each element g, now at g + step."""
    values = values.reshape(group.factors)
    for axis, shift in enumerate(group.elements[step]):  # all at once would take 2^axes copies
        values = numpy.roll(values, shift, axis)
    return values.ravel()


def _greatest_ratio(tops: Any, bottoms: Any) -> Fraction:
    best = 0
    while (gains := tops * int(bottoms[best]) - tops[best] * bottoms.astype(tops.dtype)).max() > 0:
        best = int(gains.argmax())
    return Fraction(int(tops[best]), int(bottoms[best]))
