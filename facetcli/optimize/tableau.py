"""An optimal basis of a model's relaxation, by the simplex method in integers."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from facetcli.errors import InternalError
from facetcli.problems.rows import Rational, Row, cleared, evaluate, unit_vector


class Basis(NamedTuple):
    point: tuple[Fraction, ...]
    # By the numbers of the nonbasic rows, which are tight and span all the rows: the costs are
    # their sum with these weights.
    prices: dict[int, Fraction]


def optimal_basis(
    rows: Sequence[Row], equations: set[int], costs: Sequence[Rational]
) -> Basis | Literal["infeasible", "unbounded"]:
    """Minimises over >= rows. Those with their number among the `equations` must be tight.

    >>> optimal_basis([(1, 0), (-2, -3)], set(), [-1])
    Basis(point=(Fraction(3, 2),), prices={1: Fraction(1, 2)})
    """
    tableau = _Tableau(rows, equations, costs)
    if not tableau.reach_feasibility():
        return "infeasible"
    if not tableau.reach_optimum():
        return "unbounded"
    basis = tableau.basis()
    _confirm(basis, rows, equations, costs)
    return basis


def _confirm(
    basis: Basis, rows: Sequence[Row], equations: set[int], costs: Sequence[Rational]
) -> None:
    """By duality, from the stated rows alone."""
    slacks = [evaluate(row, basis.point) - row[-1] for row in rows]
    priced = basis.prices.items()
    total = [sum(price * rows[n][place] for n, price in priced) for place in range(len(costs))]
    if (
        min(slacks, default=0) < 0
        or any(slacks[number] for number in (*equations, *basis.prices))
        or any(price < 0 and number not in equations for number, price in priced)
        or total != list(costs)
    ):
        raise InternalError("the basis of the relaxation is not optimal")


class _Tableau:
    """A line writes a slack, a variable or the costs in the nonbasic slacks, with a constant last.

    All lines have one denominator, so that a pivot divides exactly (Edmonds 1967). After a step
    that gains nothing the least number is chosen, which prevents cycling (Bland 1977).
    """

    def __init__(self, rows: Sequence[Row], equations: set[int], costs: Sequence[Rational]) -> None:
        width = len(costs)
        *whole_costs, self._cost_scale = cleared([*costs, 1])
        self._lines = [[*row[:-1], -row[-1]] for row in rows]
        self._lines += [list(unit_vector(width + 1, place)) for place in range(width)]
        self._lines.append([*whole_costs, 0])
        self._denominator, self._equations = 1, equations
        self._slacks = range(len(rows))
        self._nonbasic: dict[int, int] = {}  # rows by column; any other column is still a variable
        # The equations go first, and then the bounds, which keep the lines as they are.
        for number in sorted(self._slacks, key=lambda n: (n not in equations, -n)):
            used = (c for c in range(width) if self._lines[number][c] and c not in self._nonbasic)
            if (column := next(used, None)) is not None:
                self._pivot(number, column)
        self._movable = [c for c, number in self._nonbasic.items() if number not in equations]

    def reach_feasibility(self) -> bool:
        """The dual method, with the sum of the first nonbasic slacks for costs."""
        lines, is_stalled = self._lines, False
        if any(lines[number][-1] for number in self._equations):
            return False
        lines.append([self._denominator * (c in self._movable) for c in range(len(lines[-1]))])
        while broken := [number for number in self._slacks if lines[number][-1] < 0]:
            number = broken[0] if is_stalled else min(broken, key=lambda n: lines[n][-1])
            ratios = [
                (Fraction(lines[-1][column], lines[number][column]), self._nonbasic[column], column)
                for column in self._movable
                if lines[number][column] > 0
            ]
            if not ratios:
                return False
            ratio, _, column = min(ratios)
            is_stalled = ratio == 0
            self._pivot(number, column)
        lines.pop()
        return True

    def reach_optimum(self) -> bool:
        """The primal method. False if the costs fall without end."""
        lines, is_stalled = self._lines, False
        if any(cost for c, cost in enumerate(lines[-1][:-1]) if c not in self._nonbasic):
            return False
        while falling := [column for column in self._movable if lines[-1][column] < 0]:
            column = min(falling, key=lambda c: self._nonbasic[c] if is_stalled else lines[-1][c])
            ratios = [
                (Fraction(lines[number][-1], -lines[number][column]), number)
                for number in self._slacks
                if lines[number][column] < 0
            ]
            if not ratios:
                return False
            ratio, number = min(ratios)
            is_stalled = ratio == 0
            self._pivot(number, column)
        return True

    def basis(self) -> Basis:
        *variables, costs = self._lines[len(self._slacks) :]
        scale = self._denominator * self._cost_scale
        prices = {number: Fraction(costs[c], scale) for c, number in self._nonbasic.items()}
        point = tuple(Fraction(line[-1], self._denominator) for line in variables)
        return Basis(point, dict(sorted(prices.items())))

    def _pivot(self, number: int, column: int) -> None:
        old, pivot = self._denominator, self._lines[number][column]
        change = list(self._lines[number])
        change[column] -= old
        if pivot < 0:
            pivot, change = -pivot, [-entry for entry in change]
        for line in self._lines:
            if (share := line[column]) or pivot != old:
                pairs = zip(line, change, strict=True)
                line[:] = [(pivot * own - share * other) // old for own, other in pairs]
        self._denominator, self._nonbasic[column] = pivot, number
