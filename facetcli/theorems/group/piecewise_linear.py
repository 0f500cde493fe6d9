"""Seeds that are continuous piecewise linear functions, given by their corners.

With f = r/n, the coefficient of xi is π(i/n). Always π(0) = π(1) = 0 and π(f) = 1. The left corners
lie in (0, f/2), and the right ones in (f, (1 + f)/2). Complementarity gives the others: a corner
(x, y) brings (f - x, 1 - y), modulo 1. Parameters are lengths, and are given in steps of 1/n.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise, product
from math import lcm
from typing import Any, ClassVar

from facetcli.functions.function import Function
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Rational, Row, cleared
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.function_seed import Corners, FunctionSeed, corner_places, fractions_of
from facetcli.theorems.screens import NO_ROW, RHS, Screen, all_of, bends, zero

COMPENDIUM = "Köppe and Zhou's compendium"


class PiecewiseLinear(FunctionSeed):
    standing = "checked by computation"
    sides: ClassVar[tuple[int, int]]  # the numbers of its left and of its right corners
    straight_corners: ClassVar[int] = 0  # at so many, the two lines may happen to have one slope

    @abstractmethod
    def corners(self, f: Fraction, *args: Any, **lengths: Any) -> Corners: ...

    @abstractmethod
    def lengths_at(self, n: int, r: Any, *places: Any) -> tuple[Any, ...]:
        """The parameters that put the corners, from left to right, at these multiples of 1/n."""

    def unmet(self, f: Fraction, lengths: Params) -> str | None:
        if unmet := super().unmet(f, lengths):
            return unmet
        if self.corners(f, **lengths).are_in_order(f):
            return None
        return "that its corners ascend within (0, f/2) and (f, (1 + f)/2)"

    def function(self, f: Fraction, **lengths: Fraction) -> Function:
        return Function.through(self.corners(f, **lengths).points(f))

    def read_off(self, function: Function, f: Fraction) -> Iterable[Params]:
        left, right = corner_places(function, f)
        if (len(left), len(right)) == self.sides:
            yield dict(zip(self.parameters, self.lengths_at(1, f, *left, *right), strict=True))

    def holds(self, problem: Cyclic, **params: int) -> bool:
        n, f = problem.n, Fraction(problem.r, problem.n)
        if super().unmet(f, lengths := fractions_of(n, params)):
            return False
        left, right = corners = self.corners(f, **lengths)
        return corners.are_in_order(f) and all(n % x.denominator == 0 for x, _ in (*left, *right))

    def formula_in_words(self) -> str:
        return (
            f"{super().formula_in_words()}\n"
            "Each corner (i, v) has a partner (r - i mod n, 1 - v). Straight lines join\n"
            "all these and (0, 0), (r, 1) and (n, 0)."
        )

    def formula(self, problem: Cyclic, **params: int) -> list[Rational]:
        n, f = problem.n, Fraction(problem.r, problem.n)
        points = [(int(x * n), y) for x, y in self.corners(f, **fractions_of(n, params)).points(f)]
        heights = cleared([*(y for _, y in points), 1])
        lengths = [end - start for (start, _), (end, _) in pairwise(points)]
        scale = lcm(*lengths)
        pi: list[Rational] = []
        for length, (low, high) in zip(lengths, pairwise(heights), strict=False):
            pi += [scale * low + scale // length * (high - low) * step for step in range(length)]
        return [*pi[1:], scale * heights[-1]]

    def candidates(self, problem: Cyclic) -> Iterable[Params]:
        for lengths in product(range(1, problem.n), repeat=len(self.parameters)):
            yield dict(zip(self.parameters, lengths, strict=True))

    def guesses(self, problem: Cyclic, row: Row) -> Iterable[Params]:
        left, right = _bends(problem.r, row)
        missing = self.sides[0] - len(left), self.sides[1] - len(right)
        if problem.r == 0 or min(missing) < 0 or sum(missing) > self.straight_corners:
            return
        n, r = problem.n, problem.r
        on_the_left = _with_more(left, range(1, (r + 1) // 2), missing[0])
        on_the_right = _with_more(right, range(r + 1, (n + r + 1) // 2), missing[1])
        for first, last in product(on_the_left, on_the_right):
            yield dict(zip(self.parameters, self.lengths_at(n, r, *first, *last), strict=True))

    def screen(self, problem: Cyclic) -> Screen:
        n, r = problem.n, problem.r
        if r == 0:
            return NO_ROW
        halves = range(1, (r + 1) // 2), range(r + 1, (n + r + 1) // 2)
        left, right = (
            bends(n - 1, places, count, count - self.straight_corners)
            for places, count in zip(halves, self.sides, strict=True)
        )
        # Around f/2, each of these seeds is the mixed integer cut.
        k = (r - 1) // 2
        return all_of(zero([((k, r), (RHS, -k))] if k else []), left, right)


@lru_cache(maxsize=1 << 12)  # each of these seeds asks in turn
def _bends(r: int, row: Row) -> tuple[list[int], list[int]]:
    """Where the left and the right corners of a facet are."""
    n, pi = len(row), (0, *row[:-1], 0)
    places = [i for i in range(1, (n + r + 1) // 2) if pi[i - 1] + pi[i + 1] != 2 * pi[i]]
    return [i for i in places if 2 * i < r], [i for i in places if i > r]


def _with_more(seen: list[int], side: range, count: int) -> Iterator[list[int]]:
    others = [place for place in side if place not in seen] if count else []
    return (sorted([*seen, *more]) for more in combinations(others, count))
