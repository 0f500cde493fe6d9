"""The 3lin1slp facets of K(n) (Aráoz et al. 2003, Theorem 6.7)."""

from facetcli.problems.families.knapsack import Knapsack
from facetcli.theorems.knapsack.two_lines import FirstLine


class ThreeLines(FirstLine):
    """Three lines of one slope, through 0, n/2 and n."""

    name = "3lin1slp"
    definition = (
        "ρ(i) = i  for i <= k",
        "ρ(i) = i - n/2  for k < i < n - k",
        "ρ(i) = i - n  otherwise",
    )
    source = "Aráoz et al. 2003, Theorem 6.7"
    requires = "k >= 1 and (n - 2)/3 <= k <= (n - 1)/2"
    example = "seed 3lin1slp K7 k=2"

    def holds(self, problem: Knapsack, k: int) -> bool:
        return k >= 1 and 2 * k + 1 <= problem.n <= 3 * k + 2

    def formula(self, problem: Knapsack, k: int) -> list[int]:
        n = problem.n

        def twice_rho(i: int) -> int:
            if i <= k:
                return 2 * i
            return 2 * i - n if i < n - k else 2 * (i - n)

        return [twice_rho(i) for i in range(1, n + 1)]
