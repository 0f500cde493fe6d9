"""Knapsack facets that repeat a cyclic group facet (Aráoz et al. 2003, Theorem 6.9)."""

from collections.abc import Iterable

from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row
from facetcli.theorems.group.homomorphism import repeated
from facetcli.theorems.mapping import Image, Mapping, Preimage, facet_or_none, repeats
from facetcli.theorems.screens import Screen, any_of, equal, zero


class Cyc(Mapping[Knapsack]):
    """Repeat a cyclic group facet along the whole knapsack."""

    name = "cyc"
    definition = ("ρ(i) = π(i mod d), where π(0) = 0, with the same right-hand side.",)
    direction = "C(d,r) → K(n)"
    takes = (Cyclic,)
    onto = (Knapsack,)
    source = "Aráoz et al. 2003, Theorem 6.9"
    requires = "d <= (n + 1)/2 and r = n mod d ≠ 0"
    example = "map cyc C3,2 --to K8"

    def fits(self, target: Knapsack, source: Cyclic) -> bool:
        return 2 * source.n <= target.n + 1 and target.n % source.n == source.r != 0

    def images(self, target: Knapsack, facet: Inequality) -> Iterable[Image]:
        yield {"d": facet.problem.order}, target.inequality(repeated(facet, range(1, target.n + 1)))

    def preimages(self, target: Knapsack, row: Row, reach: int) -> Iterable[Preimage]:
        d = row.index(0) + 1
        if repeats(row[:-1], d):
            source = Cyclic(d, target.n % d)
            if self.fits(target, source) and (facet := facet_or_none(source, row[: d - 1])):
                yield {"d": d}, (facet,)

    def screen(self, target: Knapsack) -> Screen:
        n = target.n
        return any_of(
            zero(equal(i, i - d) if i > d else ((d, 1),) for i in range(d, n + 1))
            for d in range(2, (n + 1) // 2 + 1)
        )
