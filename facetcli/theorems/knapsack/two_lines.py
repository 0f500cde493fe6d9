"""The 2lin facets of K(n) (Aráoz et al. 2003, Theorem 6.5)."""

from collections.abc import Iterable

from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row, linear_run
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import Screen, all_of, bends
from facetcli.theorems.seed import Seed


class FirstLine(Seed[Knapsack]):
    """What 2lin and 3lin1slp share: the parameter k is where their first line ends."""

    on = Knapsack
    parameters = {"k": int}

    def candidates(self, problem: Knapsack) -> Iterable[Params]:
        return ({"k": k} for k in range(1, problem.n))

    def guesses(self, problem: Knapsack, row: Row) -> Iterable[Params]:
        return [{"k": linear_run(problem.function(row), 0)}]

    def screen(self, problem: Knapsack) -> Screen:
        return all_of(bends(problem.n, range(1, problem.n), most=4))  # two at each of the two jumps


class TwoLines(FirstLine):
    """Rise for k steps, stay at zero, rise again for the last k."""

    name = "2lin"
    definition = (
        "ρ(i) = i  for i <= k",
        "ρ(i) = 0  for k < i < n - k",
        "ρ(i) = i - n  otherwise",
    )
    source = "Aráoz et al. 2003, Theorem 6.5"
    requires = "1 <= k <= n/4 - 1"
    example = "seed 2lin K12 k=2"

    def holds(self, problem: Knapsack, k: int) -> bool:
        return k >= 1 and problem.n >= 4 * (k + 1)

    def formula(self, problem: Knapsack, k: int) -> list[int]:
        n = problem.n

        def rho(i: int) -> int:
            if i <= k:
                return i
            return 0 if i < n - k else i - n

        return [rho(i) for i in range(1, n + 1)]
