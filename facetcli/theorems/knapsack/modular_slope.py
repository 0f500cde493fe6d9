"""The mod1slp facets of K(n) (Aráoz et al. 2003, Theorem 6.8)."""

from collections.abc import Iterable
from functools import partial

from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import Screen, any_of, zero
from facetcli.theorems.seed import Seed


class ModularSlope(Seed[Knapsack]):
    """A sawtooth of period d up to k, one line through n/2, and the sawtooth's complement."""

    name = "mod1slp"
    definition = (
        "ρ(i) = i mod d  for i <= k",
        "ρ(i) = i - n/2  for k < i < n - k",
        "ρ(i) = -((n - i) mod d)  otherwise",
    )
    on = Knapsack
    parameters = {"d": int, "k": int}
    source = "Aráoz et al. 2003, Theorem 6.8"
    requires = "a divisor d of n with 3 <= d < n/2, and (n - d - 1)/2 <= k <= (n - 1)/2"
    example = "seed mod1slp K9 d=3 k=3"

    def holds(self, problem: Knapsack, d: int, k: int) -> bool:
        n = problem.n
        return 3 <= d < n / 2 and n % d == 0 and n - d - 1 <= 2 * k <= n - 1

    def formula(self, problem: Knapsack, d: int, k: int) -> list[int]:
        n = problem.n

        def twice_rho(i: int) -> int:
            if i <= k:
                return 2 * (i % d)
            return 2 * i - n if i < n - k else -2 * ((n - i) % d)

        return [twice_rho(i) for i in range(1, n + 1)]

    def candidates(self, problem: Knapsack) -> Iterable[Params]:
        n = problem.n
        periods = (d for d in range(3, n) if n % d == 0)
        return ({"d": d, "k": k} for d in periods for k in range((n - d) // 2, (n + 1) // 2))

    def guesses(self, problem: Knapsack, row: Row) -> Iterable[Params]:
        n, half = problem.n, (problem.n - 1) // 2

        rho = partial(problem.level_at, row)
        for d in range(3, half + 1):
            if n % d == 0:
                off = (i for i in range(1, half + 1) if rho(i) != i % d * rho(1))
                yield {"d": d, "k": next(off, half + 1) - 1}

    def screen(self, problem: Knapsack) -> Screen:
        """It starts as a sawtooth, up to the least k."""
        n, rho = problem.n, problem.level_form
        return any_of(
            zero(rho(i) + rho(1, -(i % d)) for i in range(2, (n - d) // 2 + 1))
            for d in range(3, (n + 1) // 2)
            if n % d == 0
        )
