"""Homomorphic lifting (Aráoz et al. 2003, Theorem 3.3)."""

from collections.abc import Iterable

from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.group import GroupProblem, zeros_of
from facetcli.problems.morphisms import quotient
from facetcli.problems.rows import Row
from facetcli.theorems.group.pullback import (
    BetweenGroups,
    are_cyclic,
    each_pushed,
    pullbacks,
)
from facetcli.theorems.mapping import Image, Preimage
from facetcli.theorems.screens import Count, Screen, all_of


class Homomorphism(BetweenGroups):
    """Repeat a facet of a smaller group. This gives exactly the facets with a zero coefficient."""

    name = "homo"
    definition = (
        "π'(i) = π(i mod d), where π(0) = 0, with the same right-hand side.",
        "With a product, π'(g) = π(φ(g)) for the map φ whose `images` of the generators are given.",
    )
    direction = "C(d,s) → C(n,r)"
    keeps_family = True
    source = "Aráoz et al. 2003, Theorem 3.3"
    requires = "a divisor d < n of n that does not divide r, and s = r mod d"
    requires_of_products = "a map onto the smaller group that takes r to its right-hand side, not 0"
    example = "map homo C3,2 --to C9,8"

    def fits(self, target: GroupProblem, source: GroupProblem) -> bool:
        if source.order >= target.order or target.order % source.order or not source.target:
            return False
        if are_cyclic(target, source):
            return target.target % source.order == source.target
        return target.target != 0 and target.modulus % source.modulus == 0

    def images(self, target: GroupProblem, facet: Inequality) -> Iterable[Image]:
        if not are_cyclic(target, facet.problem):
            return pullbacks(target, facet)
        row = repeated(facet, range(1, target.order))
        return [({"d": facet.problem.order}, target.inequality(row))]

    def preimages(self, target: GroupProblem, row: Row, reach: int) -> Iterable[Preimage]:
        if 0 not in row:
            return []
        if not isinstance(target, Cyclic):
            return each_pushed(target, row, *quotient(target.group, zeros_of(row)))
        d = row.index(0) + 1  # the zeros of a facet are a subgroup
        return [({"d": d}, (Cyclic(d, target.r % d).inequality(row[: d - 1]),))]

    def screen(self, target: GroupProblem) -> Screen:
        elements = target.divisors if isinstance(target, Cyclic) else range(1, target.order)
        return all_of(Count((tuple(((g, 1),) for g in elements),)))


def repeated(facet: Inequality, indices: Iterable[int]) -> list[int]:
    """The values π(i mod d) of a facet of C(d,s), with π(0) = 0."""
    pi = (0, *facet.coefficients)
    return [pi[i % len(pi)] for i in indices]
