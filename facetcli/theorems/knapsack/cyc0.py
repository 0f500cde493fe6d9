"""Knapsack facets that repeat a cyclic group facet up to n/2 (Aráoz et al. 2003, Theorem 6.10)."""

from collections.abc import Iterable

from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row
from facetcli.theorems.group.homomorphism import repeated
from facetcli.theorems.mapping import Image, Mapping, Preimage, facet_or_none, repeats
from facetcli.theorems.screens import Screen, any_of, zero


class CycZero(Mapping[Knapsack]):
    """Repeat a cyclic group facet up to the middle, and mirror it with the opposite sign."""

    name = "cyc0"
    definition = (
        "With π(0) = 0, and right-hand side 0,",
        "ρ(i) = π(i mod d)  for i < n/2",
        "ρ(i) = 0  for i = n/2",
        "ρ(i) = -π((n - i) mod d)  otherwise",
    )
    direction = "C(d,r) → K(n)"
    takes = (Cyclic,)
    onto = (Knapsack,)
    source = "Aráoz et al. 2003, Theorem 6.10"
    requires = "a divisor d <= n/4 of n, and 1 <= r < d"
    example = "map cyc0 C3,1 --to K12"
    standing = "proved in the source, with r = d excluded"

    def fits(self, target: Knapsack, source: Cyclic) -> bool:
        # The paper allows r = d, that is C(d,0), whose facets need not give facets.
        return source.r > 0 and target.n % source.n == 0 and 4 * source.n <= target.n

    def images(self, target: Knapsack, facet: Inequality) -> Iterable[Image]:
        head = repeated(facet, range(1, (target.n + 1) // 2))
        middle = [0] if target.n % 2 == 0 else []
        row = [*head, *middle, *(-value for value in reversed(head)), 0]
        yield {"d": facet.problem.order}, target.inequality(row)

    def preimages(self, target: Knapsack, row: Row, reach: int) -> Iterable[Preimage]:
        n = target.n
        d = next((d for d in range(2, n // 4 + 1) if n % d == 0 and target.is_level(row, d)), None)
        if d and repeats((rho := target.level(row))[: (n + 1) // 2], d):
            top = max(rho[:d])
            for r in range(1, d):
                if rho[r] == top and (facet := facet_or_none(Cyclic(d, r), rho[1:d])):
                    yield {"d": d}, (facet,)

    def screen(self, target: Knapsack) -> Screen:
        n, rho = target.n, target.level_form
        return any_of(
            zero(rho(i) + rho(i - d, -1) if i > d else rho(d) for i in range(d, (n + 1) // 2))
            for d in range(2, n // 4 + 1)
            if n % d == 0
        )
