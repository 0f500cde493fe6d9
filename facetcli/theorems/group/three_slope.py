"""The 3slope facets of C(n,r) (Aráoz et al. 2003, Theorem 3.7)."""

from fractions import Fraction

from facetcli.problems.families.cyclic import Cyclic
from facetcli.theorems.group.function_seed import Conditions
from facetcli.theorems.group.two_slope import FourLines


class ThreeSlope(FourLines):
    """Four lines with three slopes: up to r, down to d, gently up, down again."""

    name = "3slope"
    definition = (
        "β = (n + r - d)/((n + r)(r - d))",
        "π(i) = i/r  for i <= r",
        "π(i) = 1 + β(i - r)  for r < i < d",
        "π(i) = i/(n + r)  for d <= i <= n + r - d",
        "π(i) = β(i - n)  otherwise",
    )
    source = "Aráoz et al. 2003, Theorem 3.7"
    requires = "r >= 1 and r + 1 <= d <= (n + r)/4"
    example = "seed 3slope C12,1 d=3"

    def conditions(self, f: Fraction, d: Fraction) -> Conditions:
        yield "d > f", d > f
        yield "d <= (1 + f)/4", d <= (1 + f) / 4

    def height(self, f: Fraction, d: Fraction) -> Fraction:
        return d / (1 + f)

    def holds(self, problem: Cyclic, d: int) -> bool:
        return 1 <= problem.r < d and 4 * d <= problem.n + problem.r

    def formula(self, problem: Cyclic, d: int) -> list[Fraction]:
        n, r = problem.n, problem.r
        alpha, delta = Fraction(1, r), Fraction(1, n + r)
        beta = Fraction(n + r - d, (n + r) * (r - d))

        def pi(i: int) -> Fraction:
            if i <= r:
                return i * alpha
            if i < d:
                return 1 + (i - r) * beta
            if i <= n + r - d:
                return i * delta
            return (i - n) * beta

        return [pi(i) for i in range(1, n)]
