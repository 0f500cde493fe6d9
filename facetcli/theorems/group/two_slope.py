"""The 2slope facets of C(n,r) (Aráoz et al. 2003, Theorem 3.5)."""

from abc import abstractmethod
from collections.abc import Iterable
from fractions import Fraction

from facetcli.functions.function import Function
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row, linear_run
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.function_seed import Conditions, Corners, FunctionSeed, corner_places
from facetcli.theorems.screens import NO_ROW, Screen, all_of, bends


class FourLines(FunctionSeed):
    """What 2slope and 3slope share: lines that meet at r, at the parameter d and at n + r - d."""

    parameters = {"d": int}

    @abstractmethod
    def height(self, f: Fraction, d: Fraction) -> Fraction:
        """The function's value at d."""

    def function(self, f: Fraction, d: Fraction) -> Function:
        return Function.through(Corners(right=((d, self.height(f, d)),)).points(f))

    def read_off(self, function: Function, f: Fraction) -> Iterable[Params]:
        return [{"d": d} for d in corner_places(function, f)[1][:1]]

    def candidates(self, problem: Cyclic) -> Iterable[Params]:
        return ({"d": d} for d in range(problem.r + 1, problem.n))

    def guesses(self, problem: Cyclic, row: Row) -> Iterable[Params]:
        n, r = problem.n, problem.r
        if row[0] * r != row[-1] or r + 1 == n:
            return []
        pi = problem.function(row)
        d = linear_run(pi, r)
        return [{"d": d}] if d + 1 < n and linear_run(pi, d) == n + r - d else []

    def screen(self, problem: Cyclic) -> Screen:
        n, r = problem.n, problem.r
        if r == 0:
            return NO_ROW
        return all_of(bends(n - 1, range(1, r)), bends(n - 1, range(r + 1, n), most=2, least=2))


class TwoSlope(FourLines):
    """Four lines with two slopes: up to r, down to d, up again, down again."""

    name = "2slope"
    definition = (
        "β = (2(d - r) - n)/(2r(d - r))",
        "π(i) = i/r  for i <= r",
        "π(i) = 1 + β(i - r)  for r < i <= d",
        "π(i) = (2i - n)/(2r)  for d < i <= n + r - d",
        "π(i) = β(i - n)  otherwise",
    )
    source = "Aráoz et al. 2003, Theorem 3.5"
    requires = "r >= 1 and max(r + 1, (n + 1)/2) <= d <= (n + r - 1)/2"
    example = "seed 2slope C12,5 d=7"
    standing = "proved in the source, with β corrected"

    def conditions(self, f: Fraction, d: Fraction) -> Conditions:
        yield "d > f", d > f
        yield "d > 1/2", 2 * d > 1
        yield "d < (1 + f)/2", d < (1 + f) / 2

    def height(self, f: Fraction, d: Fraction) -> Fraction:
        return (2 * d - 1) / (2 * f)

    def holds(self, problem: Cyclic, d: int) -> bool:
        n, r = problem.n, problem.r
        return 1 <= r < d and n + 1 <= 2 * d <= n + r - 1

    def formula(self, problem: Cyclic, d: int) -> list[Fraction]:
        n, r = problem.n, problem.r
        alpha = Fraction(1, r)
        # The paper prints r - d for each d - r. That β does not give its own Example 3.6.
        beta = Fraction(2 * (d - r) - n, 2 * r * (d - r))

        def pi(i: int) -> Fraction:
            if i < r:
                return alpha * i
            if i <= d:
                return 1 + beta * (i - r)
            if i <= n + r - d:
                return Fraction(2 * d - n, 2 * r) + (i - d) * alpha
            return (i - n) * beta

        return [pi(i) for i in range(1, n)]
