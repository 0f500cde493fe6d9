"""A linear programme whose rows are too many to list, so an oracle supplies the violated ones.

A row (a1, ..., ad, b) of integers stands for a·z >= b. The kernel's dual simplex method runs
first, and exact dual steps, which alone decide, go on from its last basis. The primal steps of
`ExactSimplex` would not do: where costs nearly tie, they stall at degenerate vertices.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import sin
from typing import Any, NamedTuple

from flint import fmpq, fmpz_mat

from facetcli import kernel, limits
from facetcli.optimize.exact_simplex import ray_through, solved
from facetcli.problems.cone import dense
from facetcli.problems.rows import Rational, Row, cleared, unit_vector

_NUDGE = 1e-9  # of the largest cost: floats still see it, and it seldom outweighs a true cost
_FLOAT_SCALE = 2**40  # floats become integers that the oracle can still add in 64 bits
# In the steps of `limits.ROW_GENERATION`.
_WORK_OF_A_PIVOT, _WORK_OF_AN_ENTRY, _WORK_OF_AN_EXACT_ENTRY = 60_000, 10, 1000


class Oracle(ABC):
    reach: int  # every vertex has |z| < reach in each coordinate
    work: int  # of one call

    @abstractmethod
    def violated(self, z: Sequence[int], one: int) -> Row | None:
        """A row that the point z / one violates, if there is any."""

    def suggested(self, z: list[float]) -> list[Row]:
        """Rows of the programme, among them one that the point clearly violates if there is any."""
        row = self.violated([round(value * _FLOAT_SCALE) for value in z], _FLOAT_SCALE)
        return [row] if row else []


class Optimum(NamedTuple):
    vertex: list[int]  # the z and the `one` of z / one
    prices: list[
        tuple[Row, Fraction]
    ]  # the rows of its basis, which add up to the costs with these


def optimum(costs: Sequence[Rational], oracle: Oracle, report: Callable[[str], None]) -> Optimum:
    """A vertex at which the costs are least.

    The programme must stay bounded when the costs move away from 0, and 0 counts as positive.
    """
    size, top, budget = len(costs), max(max(costs), -min(costs)) or 1, _Budget(report)
    # Costs that are 0 or equal would stall the method. A small nudge breaks their ties, and so
    # fixes the vertex, whichever way leads to it.
    signs = [-1 if cost < 0 else 1 for cost in costs]
    nudges = [round(sign * 2**20 * (2 + sin(j * j))) for j, sign in enumerate(signs)]
    nudged = [float(c / top) + _NUDGE * n / 2**20 for c, n in zip(costs, nudges, strict=True)]
    basis = _proposed_basis(nudged, oracle, budget)
    if _matrix(basis).rank() < size:  # start afresh, at the best corner of the box
        basis = [(*unit_vector(size, j, sign), -oracle.reach) for j, sign in enumerate(signs)]
    whole, weight = cleared(costs), 2**64
    while True:
        exactly = [weight * cost + nudge for cost, nudge in zip(whole, nudges, strict=True)]
        basis, vertex = _finished_exactly(exactly, basis, oracle, budget)
        prices = solved(_matrix(basis).transpose(), [fmpq(*c.as_integer_ratio()) for c in costs])
        if min(prices) >= 0:
            exact = (Fraction(int(price.p), int(price.q)) for price in prices)
            return Optimum(vertex, list(zip(basis, exact, strict=True)))
        weight *= weight  # the nudge was not small enough


class _Budget:
    def __init__(self, report: Callable[[str], None]) -> None:
        self._report, self._spent, self._rounds = report, 0, 0

    def spend(self, work: int) -> None:
        self._spent += work
        limits.require_within(self._spent, limits.ROW_GENERATION, "the work of exact separation")

    def ask(self, oracle: Oracle) -> None:
        self._rounds += 1
        self._report(f"separating: round {self._rounds:,}")
        self.spend(oracle.work)


def _proposed_basis(costs: list[float], oracle: Oracle, budget: _Budget) -> list[Row]:
    """It is optimal, unless rounding errors have got in the way."""
    simplex = kernel.GrowingSimplex([*costs, 0], oracle.reach)
    budget.ask(oracle)
    while pivots := simplex.add(oracle.suggested(simplex.point()[:-1])):
        budget.spend(pivots * (_WORK_OF_A_PIVOT + _WORK_OF_AN_ENTRY * len(costs) ** 2))
        budget.ask(oracle)
    return [tuple(dense(row, len(costs) + 1)) for row in simplex.basis()]


def _finished_exactly(
    costs: list[int], start: list[Row], oracle: Oracle, budget: _Budget
) -> tuple[list[Row], list[int]]:
    """The optimal basis and its vertex."""
    # A row whose price is negative gives way to its opposite, pushed out beyond the box.
    basis = [
        row if price >= 0 else (*(-a for a in row[:-1]), -oracle.reach * sum(map(abs, row[:-1])))
        for row, price in zip(start, solved(_matrix(start).transpose(), costs), strict=True)
    ]
    while True:
        budget.ask(oracle)
        budget.spend(_WORK_OF_AN_EXACT_ENTRY * len(costs) ** 2)
        matrix = _matrix(basis)
        *z, one = vertex = ray_through([*solved(matrix, [row[-1] for row in basis]), fmpq(1)])
        if (row := oracle.violated(z, one)) is None:
            return basis, vertex
        prices, along = (solved(matrix.transpose(), side) for side in (costs, row[:-1]))
        basis[min((prices[k] / a, k) for k, a in enumerate(along) if a > 0)[1]] = row


def _matrix(basis: list[Row]) -> Any:
    return fmpz_mat([list(row[:-1]) for row in basis])
