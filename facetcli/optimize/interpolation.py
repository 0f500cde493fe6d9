"""A master facet as a function on the numbers of a row, and the facets that suit a row best.

For C(n,r) this is the interpolation of Gomory and Johnson 1972, and for K(n,r) it is Theorem 7.6
of Dash, Fukasawa and Günlük 2007.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple, cast

from facetcli.errors import InputError
from facetcli.optimize.mixed_row import MixedRow, Values
from facetcli.optimize.programme import Programme, optimisable, programme_of
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.equality import Equality
from facetcli.problems.rows import Rational, evaluate
from facetcli.theorems.group.mic import MixedIntegerCut

Mix = dict[int, Fraction]  # a combination of a facet's coefficients, by position
Terms = dict[str, Fraction]  # of a cut with right-hand side 1

_PROVED_UP_TO = 60  # the order up to which the best facet is proved so even on a coarse grid
_TIE_WEIGHTS = (1e-3, 1e-5)  # of the sum of a cut's terms beside its depth, tried in turn
_PATIENCE = 100  # exact steps, before refinement takes over
_REWEIGHTINGS = 12  # in the search for a facet that dominates a cut


class _Grid(NamedTuple):
    """Where a master problem's variables lie among the numbers of a row."""

    scale: Fraction  # grid points a unit
    position: Callable[[int], int | None]  # of the variable at a grid point; None where it is 0


def _grid_of(problem: Problem, row: MixedRow) -> _Grid:
    if isinstance(problem, Cyclic) and problem.r:
        n = problem.n
        return _Grid(Fraction(n), lambda i: i % n - 1 if i % n else None)
    if isinstance(problem, Equality) and problem.r:
        return _Grid(_scale_for(problem, row), lambda i: problem.steps.index(i) if i else None)
    raise InputError(f"a cut comes from C(n,r) or K(n,r) with 0 < r <= n, not from {problem}")


def _scale_for(problem: Equality, row: MixedRow) -> Fraction:
    """The t of Theorem 7.6 that takes the right-hand side to r."""
    if row.rhs == 0:
        raise InputError("a cut from K(n,r) needs a right-hand side other than 0")
    scale = Fraction(problem.r) / row.rhs
    needed = ceil(max((abs(scale * value) for value in row.integers.values()), default=0))
    if needed > problem.n:
        raise InputError(
            f"with the right-hand side scaled to {problem.r}, a coefficient passes "
            f"n = {problem.n}; take K{needed},{problem.r}"
        )
    return scale


class Interpolation:
    """The piecewise linear functions through the coefficients of a problem's facets."""

    def __init__(self, problem: Problem, equation: MixedRow) -> None:
        grid = _grid_of(problem, equation)
        self.problem, self._equation, self._grid = problem, equation, grid
        self._mixes = {name: self._of(name) for name in equation.coefficients}
        self._rhs = self._at(equation.rhs)
        numbers = (*equation.integers.values(), equation.rhs)
        self.is_coarse = any((grid.scale * value).denominator > 1 for value in numbers)

    def terms(self, facet: Inequality) -> Terms:
        if not (rhs := _value(self._rhs, facet)):
            raise InputError(
                f"this facet of {self.problem} is 0 at the right-hand side {self._equation.rhs}, "
                "so it cuts nothing; leave out --on, and a master problem that fits is chosen"
            )
        return {name: _value(mix, facet) / rhs for name, mix in self._mixes.items()}

    def deepest(self, point: Values) -> Inequality:
        """The facet whose cut is least at a point, and of those one with a small sum of terms."""
        left, everywhere = self._sum(point.items()), self._sum((name, 1) for name in self._mixes)
        best = self.least_sum() if not any(left) else self._least_ratio(left)
        depth, total = self._ratio(left, best), self._ratio(everywhere, best)
        first, second = _scaled(self._less(left, depth)), _scaled(self._less(everywhere, total))
        for weight in _TIE_WEIGHTS if any(left) else ():
            other = self._programme.proposed(
                [a + weight * b for a, b in zip(first, second, strict=True)]
            )
            if other and _value(self._rhs, other) and self._ratio(left, other) <= depth:
                return other if self._ratio(everywhere, other) < total else best
        return best

    def least_sum(self) -> Inequality:
        return self._least_ratio(self._sum((name, 1) for name in self._mixes))

    def dominating(self, rival: Mapping[str, Fraction]) -> Inequality | None:
        """A facet whose cut has no term above the rival's and one below, if the search finds one.

        It takes the least weighted sum of the ratios of the terms, and raises the weights of those
        that come out too large.
        """
        weights = {name: 1.0 for name, term in rival.items() if term}
        for _ in range(_REWEIGHTINGS if weights else 0):
            left = self._sum((name, Fraction(w) / rival[name]) for name, w in weights.items())
            costs = self._less(left, sum(map(Fraction, weights.values())))
            facet = self._programme.proposed(_scaled(costs))
            if facet is None or evaluate(costs, facet.row) >= 0:
                return None
            terms = self.terms(facet)
            if all(terms[name] <= rival[name] for name in rival):
                return facet
            weights = {
                name: w * (3 if terms[name] > rival[name] else 1) for name, w in weights.items()
            }
        return None

    @property
    def _programme(self) -> Programme:
        return programme_of(optimisable(self.problem, "choosing a cut"))

    def _least_ratio(self, left: list[Fraction]) -> Inequality:
        """The facet with the least ratio of `left` to its value at the right-hand side."""
        if list(self._rhs) == [(self.problem.rhs_index or 0) - 1]:  # that value is the same for all
            return self._least(left)
        # Dinkelbach 1967: a facet beats the ratio so far exactly if it makes `costs` negative.
        best = MixedIntegerCut().build(cast(Cyclic, self.problem), {})
        self.terms(best)  # stops if every facet is 0 there
        while True:
            costs = self._less(left, self._ratio(left, best))
            if evaluate(costs, (other := self._least(costs)).row) >= 0:
                return best
            best = other

    def _least(self, costs: list[Fraction]) -> Inequality:
        # Numbers just off the grid make near ties, which only a long exact solve would settle.
        is_rough = self.is_coarse and self.problem.order > _PROVED_UP_TO
        proposed = self._programme.proposed(_scaled(costs)) if is_rough else None
        return proposed or self._programme.best_for(costs, _PATIENCE)

    def _ratio(self, left: list[Fraction], facet: Inequality) -> Fraction:
        return evaluate(left, facet.row) / _value(self._rhs, facet)

    def _less(self, left: list[Fraction], times: Rational) -> list[Fraction]:
        """Less so many times the value at the right-hand side."""
        return [value - times * self._rhs.get(position, 0) for position, value in enumerate(left)]

    def _sum(self, amounts: Iterable[tuple[str, Rational]]) -> list[Fraction]:
        weights = [Fraction(0)] * self.problem.width
        for name, amount in amounts:
            for position, weight in self._mixes[name].items():
                weights[position] += weight * amount
        return weights

    def _at(self, value: Rational) -> Mix:
        place = self._grid.scale * value
        below, part = floor(place), place - floor(place)
        return self._mix([(below, 1 - part), (below + 1, part)])

    def _of(self, name: str) -> Mix:
        value = self._equation.coefficients[name]
        if name not in self._equation.continuous:
            return self._at(value)
        place = self._grid.scale * value  # the slope at 0, on its side
        return self._mix([(1 if place > 0 else -1, abs(place))])

    def _mix(self, terms: list[tuple[int, Fraction]]) -> Mix:
        placed = ((self._grid.position(i), weight) for i, weight in terms if weight)
        return {position: weight for position, weight in placed if position is not None}


def _value(mix: Mix, facet: Inequality) -> Fraction:
    return sum((facet.row[position] * weight for position, weight in mix.items()), Fraction(0))


def _scaled(costs: list[Fraction]) -> list[float]:
    top = max(map(abs, costs)) or 1
    return [float(cost / top) for cost in costs]
