"""The allGhalf facets of G(n) (Aráoz et al. 2003, Theorem 7.5)."""

from collections.abc import Iterable
from itertools import islice

from facetcli.problems.families.cover import Cover
from facetcli.problems.rows import Row
from facetcli.theorems.cover.all_g import climbs_to, ends, staircase, subadditive_heads
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import NO_ROW, ONE, Screen, all_of, equal, hold, zero
from facetcli.theorems.seed import Seed


class AllGHalf(Seed[Cover]):
    """A staircase through every value 1, ..., G for odd G, with G/2 at the index n/2."""

    name = "allGhalf"
    definition = ("σ(i) is the least j with i <= κ(j), but σ(n/2) = G/2. The row is σ·x >= G.",)
    on = Cover
    parameters = {"kappa": tuple}
    source = "Aráoz et al. 2003, Theorem 7.5"
    requires = (
        "even n, odd G, 2 <= κ(1) < ... < κ(G) = n, κ((G-1)/2) = n/2 - 1, "
        "and a row that is subadditive and complementary"
    )
    example = "seed allGhalf G6 kappa=2,5,6"
    standing = "proved in the source, with its conditions corrected"

    def holds(self, problem: Cover, kappa: tuple[int, ...]) -> bool:
        n, g = problem.n, len(kappa)
        # The paper puts the half step at G/2 rather than n/2, and states subadditivity and
        # complementarity by conditions on κ that reject its own V12.
        return (
            n % 2 == 0
            and g % 2 == 1
            and g >= 3
            and climbs_to(n, kappa)
            and kappa[0] >= 2
            and kappa[g // 2 - 1] == n // 2 - 1
            and kappa[g // 2] > n // 2
            and problem.is_minimal((*self.formula(problem, kappa), 2 * g))
        )

    def formula(self, problem: Cover, kappa: tuple[int, ...]) -> list[int]:
        twice_sigma = [2 * value for value in staircase(problem.n, kappa)]
        twice_sigma[problem.n // 2 - 1] = len(kappa)
        return twice_sigma

    def candidates(self, problem: Cover) -> Iterable[Params]:
        if problem.n % 2 or problem.n < 4:
            return
        for head in subadditive_heads(problem.n // 2 - 1):
            g = 2 * head[-1] + 1
            tail = [g - value for value in reversed(head)]
            yield {"kappa": ends([*head, tail[0], *tail, g], g)}

    def count_candidates(self, problem: Cover, enough: int) -> int:
        heads = () if problem.n % 2 else subadditive_heads(problem.n // 2 - 1)
        return sum(1 for _ in islice(heads, enough))

    def guesses(self, problem: Cover, row: Row) -> Iterable[Params]:
        return [{"kappa": ends(row[:-1], row[-1], step=2)}] if row[0] == 2 else []

    def screen(self, problem: Cover) -> Screen:
        """Up to the middle, it starts at 2 and rises by 0 or 2."""
        steps = (equal(i, i - 1) for i in range(2, problem.n // 2))
        rises = hold((step, (*step, (ONE, -2))) for step in steps)
        return NO_ROW if problem.n % 2 else all_of(zero([((1, 1), (ONE, -2))]), rises)
