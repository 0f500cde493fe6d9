"""An optimal basis of a model's relaxation, found and confirmed exactly."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from facetcli.errors import InternalError
from facetcli.problems.own.tableau import Tableau
from facetcli.problems.rows import Rational, Row, cleared, evaluate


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
    width, (*whole_costs, scale) = len(costs), cleared([*costs, 1])
    # By the numbers of the tableau's lines. An equation has one for each sign.
    signed = [(n, -1) for n in sorted(equations)] + [(n, 1) for n in range(len(rows))]
    slacks = dict(enumerate(signed, width + 1))
    tableau = _Tableau.feasible([tuple(s * a for a in rows[n]) for n, s in signed], width)
    if tableau is None:
        return "infeasible"
    assert isinstance(tableau, _Tableau)
    along = zip(tableau.tight, tableau.line_of(whole_costs), strict=False)
    falls_along_a_line = any(cost and line not in slacks for line, cost in along)
    if falls_along_a_line or not tableau.minimise(whole_costs):
        return "unbounded"
    kept = {line for line, (number, _) in slacks.items() if number in equations}
    for number in sorted(equations):
        tableau.make_tight([line for line in kept if slacks[line][0] == number], kept)
    prices = {
        slacks[line][0]: Fraction(slacks[line][1] * price, scale * tableau.scale)
        for line, price in zip(tableau.tight, tableau.lines[width], strict=False)
        if line in slacks
    }
    point = tuple(Fraction(value, tableau.scale) for value in tableau.scaled_point)
    basis = Basis(point, dict(sorted(prices.items())))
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


class _Tableau(Tableau):
    def make_tight(self, equation: list[int], kept: set[int]) -> None:
        """Make one of the two halves of an equation nonbasic, in place of no slack that is kept.

        It is 0 already, so the point stays, and the least ratio keeps the basis optimal.
        """
        ratios = [
            (Fraction(price, entry), column, number)
            for number in equation
            for column, price in enumerate(self.lines[self.width][:-1])
            if (entry := self.lines[number][column]) > 0 and self.tight[column] not in kept
        ]
        if ratios:  # or else it follows from those that are kept
            _, column, number = min(ratios)
            self._pivot(number, column)
