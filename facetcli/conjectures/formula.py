"""A row for every order, given by its corners, as in `1:n-1; 2:(n-4)/2; n-1:n+1`."""

import re
from bisect import bisect_left
from fractions import Fraction

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.problems.arithmetic import Arithmetic
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.product import Product
from facetcli.problems.subadditive import OneFunction


def require_a_line(problem: Problem, what: str) -> OneFunction:
    if not isinstance(problem, OneFunction) or isinstance(problem, Product):
        raise InputError(
            f"{what} is for C(n,r), K(n) and G(n), whose rows are graphs on 1, ..., n, "
            f"and not for {problem}"
        )
    return problem


class Formula:
    """Corners `position:value`, joined by straight lines. It starts at 0:0, and on C(n,r) with
    r ≠ 0 it ends at n:0."""

    def __init__(self, text: str) -> None:
        parts = [part.strip() for part in re.split(r"[;,\n]", text) if part.strip()]
        if not parts:
            raise InputError('the formula is empty; write its corners as in "1:1; n-1:n-1"')
        limits.require_within(len(parts), limits.BREAKPOINTS, "the number of a formula's corners")
        self._corners = []
        for part in parts:
            if part.count(":") != 1:
                raise InputError(
                    f"{quoted(part)} is no corner; write position:value, with ; between corners"
                )
            self._corners.append([Arithmetic(side, ("n", "r")) for side in part.split(":")])

    def on(self, problem: OneFunction) -> Inequality:
        """InputError says why it gives no row there."""
        corners = self._corners_on(problem)
        places = list(corners)
        if places[-1] < problem.width:
            raise InputError(f"the corners end at {places[-1]}, short of {problem.width}")

        def value_at(x: int) -> Fraction:
            after = bisect_left(places, x)
            a, b = places[after - 1], places[after]
            return corners[a] + (corners[b] - corners[a]) * (x - a) / (b - a)

        found = problem.inequality(map(value_at, range(1, problem.width + 1)))
        if not any(found.row):
            raise InputError("the row is 0 >= 0, or a multiple of the problem's equation")
        return found

    def _corners_on(self, problem: OneFunction) -> dict[Fraction, Fraction]:
        n = problem.order
        numbers = {"n": n, "r": problem.r} if isinstance(problem, Cyclic) else {"n": n}
        given = [(x.value(**numbers), value.value(**numbers)) for x, value in self._corners]
        if outside := [x for x, _ in given if not 0 <= x <= n]:
            raise InputError(f"the position {outside[0]} is not between 0 and {n}")
        zero = Fraction(0)
        corners, last = {zero: zero}, zero
        for x, value in [*given, (Fraction(n), zero)] if numbers.get("r") else given:
            if x < last:
                raise InputError(f"the position {x} comes after {last}")
            if corners.setdefault(x, value) != value:
                raise InputError(f"the position {x} has two values, {corners[x]} and {value}")
            last = x
        return corners
