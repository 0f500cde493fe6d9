"""A linear programme whose rows are too many to list, so an oracle supplies the violated ones.

A row (a1, ..., ad, b) of integers stands for a·z >= b, so the simplex methods see the point
(z, -1). The one in floats runs first, and the exact one, which alone decides, from its last basis.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from math import sin

from facetcli import kernel, limits
from facetcli.optimize.exact_simplex import ExactSimplex, Stop, Vector, moved, ray_through
from facetcli.problems.cone import Sparse
from facetcli.problems.rows import Rational, Row

_NUDGE = 1e-9
_FLOAT_SCALE = 2**40
# In the steps of `limits.ROW_GENERATION`.
_WORK_OF_A_PIVOT, _WORK_OF_AN_ENTRY, _WORK_OF_AN_EXACT_ENTRY = 60_000, 10, 1000


class Oracle(ABC):
    reach: int  # every vertex has |z| < reach in each coordinate
    feasible: Row  # some such z that violates no row
    work: int  # of one call

    @abstractmethod
    def violated(self, z: Sequence[int], one: int) -> Row | None:
        """A row that the point z / one violates, if there is any."""

    def suggested(self, z: list[float]) -> list[Row]:
        """Rows of the programme, among them one that the point clearly violates if there is any."""
        row = self.violated([round(value * _FLOAT_SCALE) for value in z], _FLOAT_SCALE)
        return [row] if row else []


def least_vertex(
    costs: Sequence[Rational], oracle: Oracle, report: Callable[[str], None]
) -> list[int]:
    """The z and the `one` of a vertex z / one at which the costs are least.

    The programme must stay bounded when the costs move away from 0, and 0 counts as positive.
    """
    top, budget = max(max(costs), -min(costs)) or 1, _Budget(report)
    # Costs that are 0 or equal would stall the method. A small nudge breaks their ties, and so
    # fixes the vertex, whichever way leads to it.
    signs = [-1 if cost < 0 else 1 for cost in costs]
    nudges = [round(sign * 2**20 * (2 + sin(j * j))) for j, sign in enumerate(signs)]
    nudged = [float(c / top) + _NUDGE * n / 2**20 for c, n in zip(costs, nudges, strict=True)]
    basis = _proposed_basis(nudged, oracle, budget)
    *z, minus_one = _GrowingExactSimplex([costs, nudges], oracle, budget).solve_from(basis)
    return [*z, -minus_one]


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


def _proposed_basis(costs: list[float], oracle: Oracle, budget: _Budget) -> list[Sparse]:
    """It is optimal, unless rounding errors have got in the way."""
    simplex = kernel.GrowingSimplex([*costs, 0], oracle.reach)  # type: ignore[attr-defined]
    budget.ask(oracle)
    while pivots := simplex.add(oracle.suggested(simplex.point()[:-1])):
        budget.spend(pivots * (_WORK_OF_A_PIVOT + _WORK_OF_AN_ENTRY * len(costs) ** 2))
        budget.ask(oracle)
    return list(map(tuple, simplex.basis()))


class _GrowingExactSimplex(ExactSimplex):
    """Its rows are the sides of the box, and then those that it has met."""

    def __init__(
        self, objectives: list[Sequence[Rational]], oracle: Oracle, budget: _Budget
    ) -> None:
        self._oracle, self._budget, size = oracle, budget, len(oracle.feasible)
        box: list[Sparse] = [
            ((j, sign), (size, -oracle.reach)) for j in range(size) for sign in (1, -1)
        ]
        super().__init__(box, (*oracle.feasible, -1), size, -1, [[*c, 0] for c in objectives])

    def solve_from(self, proposed: list[Sparse]) -> list[int]:
        basis = list(range(len(self._rows), len(self._rows) + len(proposed)))
        self._rows += proposed
        is_a_basis = self._matrix(basis).rank() == len(self._feasible)
        return self.solve(basis if is_a_basis and self._admits(self._vertex(basis)) else None)

    def _first_stop(self, point: Vector, direction: Vector) -> Stop | None:
        while True:
            self._budget.spend(_WORK_OF_AN_EXACT_ENTRY * len(point) ** 2)
            stop = super()._first_stop(point, direction)
            if stop is None or stop[0] == 0 or self._admits(moved(point, direction, stop[0])):
                return stop

    def _admits(self, point: Vector) -> bool:
        """Whether the point is feasible. If not, a row that it violates joins the others."""
        self._budget.ask(self._oracle)
        *z, minus_one = ray_through(point)
        if row := self._oracle.violated(z, -minus_one):
            self._rows.append(tuple((j, a) for j, a in enumerate(row) if a))
        return row is None
