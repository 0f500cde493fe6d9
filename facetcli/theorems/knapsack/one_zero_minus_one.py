"""The (1, 0, -1) facets of K(n) (Aráoz et al. 2003, Theorem 6.3)."""

from collections.abc import Iterable

from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import Screen, all_of, hold
from facetcli.theorems.seed import Seed


class OneZeroMinusOne(Seed[Knapsack]):
    """1 on the odd indices below d, -1 on their complements, and 0 elsewhere."""

    name = "1,0,-1"
    definition = (
        "ρ(i) = i mod 2  for i < d",
        "ρ(i) = -((n - i) mod 2)  for i > n - d",
        "ρ(i) = 0  otherwise",
    )
    on = Knapsack
    parameters = {"d": int}
    source = "Aráoz et al. 2003, Theorem 6.3"
    requires = "an even d >= 2, with d <= n/2 for even n and d <= (n - 2)/3 for odd n"
    example = "seed 1,0,-1 K8 d=2"

    def holds(self, problem: Knapsack, d: int) -> bool:
        n = problem.n
        return d >= 2 and d % 2 == 0 and (2 * d <= n if n % 2 == 0 else 3 * d <= n - 2)

    def formula(self, problem: Knapsack, d: int) -> list[int]:
        n = problem.n

        def rho(i: int) -> int:
            if i < d and i % 2:
                return 1
            return -1 if n - i < d and (n - i) % 2 else 0

        return [rho(i) for i in range(1, n + 1)]

    def candidates(self, problem: Knapsack) -> Iterable[Params]:
        return ({"d": d} for d in range(2, problem.n, 2))

    def guesses(self, problem: Knapsack, row: Row) -> Iterable[Params]:
        if not problem.is_level(row, 2):
            return []
        return [{"d": 2 * sum(value > 0 for value in problem.level(row))}]

    def screen(self, problem: Knapsack) -> Screen:
        rho = problem.level_form
        clauses = ((rho(i), rho(i) + rho(1, -(i % 2))) for i in range(2, problem.n // 2 + 1))
        return all_of(hold(clauses))
