"""The most violated facet of a 0/1 knapsack, without the list of its facets.

The facets with right-hand side 1 are the vertices of the set of rows that every packing satisfies.
The best one is found on the point's support, and the other items are then lifted.
"""

from collections.abc import Callable, Sequence

import numpy
from numpy.typing import NDArray

from facetcli import limits
from facetcli.optimize.row_generation import Oracle, optimum
from facetcli.problems.base import Inequality
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Rational, Row, evaluate, unit_vector

_CELLS_OF_A_TABLE = 5_000_000  # items × capacity, up to which floats fill a whole table
_PACKINGS_A_ROUND = 12  # read from one table, which is dearer to fill than to read
_WORK_OF_A_ROUND, _WORK_OF_A_STATE = 100_000, 10  # in the steps of `limits.ROW_GENERATION`


def best_facet(
    problem: BinaryKnapsack, point: Sequence[Rational], report: Callable[[str], None]
) -> Inequality | None:
    """Of the facets with a positive right-hand side, one that is largest at the point when that
    side is 1. None if the items of the point all fit together."""
    support = [p for p, weight in enumerate(problem.weights) if weight and point[p]]
    weights = tuple(problem.weights[p] for p in support)
    if sum(weights) <= problem.capacity:
        return None
    limits.require_within(
        len(support), limits.SEPARATED_SUPPORT, "the number of items in the point"
    )
    oracle = _Packings(BinaryKnapsack(weights, problem.capacity))
    *values, rhs = optimum([-point[p] for p in support], oracle, report).vertex
    return problem.inequality(lifted(problem, dict(zip(support, values, strict=True)), rhs))


def lifted(problem: BinaryKnapsack, values: dict[int, int], rhs: int) -> list[int]:
    """The row with these coefficients, by position, and each other in turn as large as is valid."""
    capacity, row = problem.capacity, [0] * problem.width
    # The packings so far that no lighter one is worth as much as, lightest first.
    weights = numpy.zeros(1, dtype=numpy.int64)
    worths = numpy.zeros(1, dtype=numpy.int64 if rhs < 2**62 else object)
    others = [p for items in reversed(problem.classes.values()) for p in items if p not in values]
    for p in (*values, *others):
        fitting = int(numpy.searchsorted(weights, capacity - problem.weights[p], side="right"))
        row[p] = values[p] if p in values else rhs - int(worths[fitting - 1])
        if row[p] and others:
            weights = numpy.concatenate([weights, weights[:fitting] + problem.weights[p]])
            worths = numpy.concatenate([worths, worths[:fitting] + row[p]])
            order = numpy.argsort(weights, kind="stable")
            best = numpy.maximum.accumulate(worths[order])
            is_better = numpy.append(True, best[1:] > best[:-1])
            weights, worths = weights[order][is_better], best[is_better]
            limits.require_within(len(weights), limits.STATES, "the size of the table for lifting")
    return [*row, rhs]


class _Packings(Oracle):
    """The rows -packing · z >= -1, and z >= 0."""

    reach = 2

    def __init__(self, problem: BinaryKnapsack) -> None:
        self._problem, cells = problem, problem.width * (problem.capacity + 1)
        is_small = cells <= min(_CELLS_OF_A_TABLE, 100 << problem.width)
        self._table = numpy.zeros((problem.width + 1, problem.capacity + 1)) if is_small else None
        states = min(cells, 2 << problem.width, limits.STATES)
        self.work = _WORK_OF_A_ROUND + (2 * cells if is_small else _WORK_OF_A_STATE * states)

    def violated(self, z: Sequence[int], one: int) -> Row | None:
        if min(z) < 0:
            return unit_vector(len(z) + 1, z.index(min(z)))
        packing = self._problem.points.worst_point((*z, one))
        return (*(-x for x in packing), -1) if evaluate(z, packing) > one else None

    def suggested(self, z: list[float]) -> list[Row]:
        if min(z) < -1e-6:
            return [unit_vector(len(z) + 1, p) for p, value in enumerate(z) if value < 0]
        if self._table is None:
            return super().suggested([max(value, 0) for value in z])
        table, weights, capacity = self._table, self._problem.weights, self._problem.capacity
        for before, after, weight, worth in zip(table, table[1:], weights, z, strict=False):
            after[:weight] = before[:weight]
            numpy.add(before[:-weight], worth, out=after[weight:])
            numpy.maximum(after[weight:], before[weight:], out=after[weight:])
        # The best packing within each of the capacities at which that changes.
        changes = numpy.flatnonzero(table[-1, 1:] > table[-1, :-1])[-_PACKINGS_A_ROUND:]
        return [self._packing_within(int(room), table) for room in {*changes + 1, capacity}]

    def _packing_within(self, room: int, table: NDArray[numpy.float64]) -> Row:
        weights, row = self._problem.weights, [0] * self._problem.width
        for p in reversed(range(len(weights))):
            if table.item(p + 1, room) > table.item(p, room):
                row[p], room = -1, room - weights[p]
        return (*row, -1)
