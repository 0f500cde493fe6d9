"""Lifting with the right-hand side in the kernel (Aráoz et al. 2003, Theorem A.1)."""

from collections.abc import Iterable

from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.group import GroupProblem
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.pullback import BetweenGroups, are_cyclic
from facetcli.theorems.group.subgroup_lifting import is_lifting, liftings, may_be_liftings, parts_of
from facetcli.theorems.mapping import Image, Preimage, facet_or_none
from facetcli.theorems.screens import Screen, any_of, equal, zero


class ZeroLifting(BetweenGroups):
    """Repeat a facet σ of C(d,0) off the multiples of d, and put a facet π on those."""

    name = "0lifting"
    definition = (
        "With σ and π both at right-hand side 1,",
        "π'(i) = π(i/d)  for i a multiple of d",
        "π'(i) = σ(i mod d)  otherwise",
        "With a product, `subgroup` takes the generators of π's group to those of a subgroup K,",
        "and `images` those of the whole group onto σ's, with the kernel K.",
        "There, every use checks exactly that the result is a facet.",
    )
    direction = "C(d,0) × C(n/d,r/d) → C(n,r)"
    arity = 2
    source = "Aráoz et al. 2003, Theorem A.1"
    requires = (
        "a divisor 1 < d < n of both n and r; for even d, a tight relation "
        "σ(d/2) + σ(i) = σ(d/2 + i) with i ≠ d/2"
    )
    requires_of_products = (
        "a subgroup like π's group that holds r, with a quotient like σ's group, "
        "and that the result is a facet"
    )
    example = "map 0lifting C3,0 C3,1 --to C9,3"
    standing = "proved in the source, in the form of its appendix"

    def fits(self, target: GroupProblem, first: GroupProblem, second: GroupProblem) -> bool:
        if first.target or first.order * second.order != target.order:
            return False
        if are_cyclic(target, first, second):
            return first.order * second.target == target.target
        return second.group.order_of(second.target) == target.group.order_of(target.target)

    def images(self, target: GroupProblem, sigma: Inequality, pi: Inequality) -> Iterable[Image]:
        d = sigma.problem.order
        if not are_cyclic(target, sigma.problem, pi.problem):
            yield from liftings(target, sigma, pi)
        elif _is_liftable(sigma):
            # Both are scaled to one right-hand side. The α and β of Theorem 3.4 assume γ = d.
            row = [
                sigma.row[i % d - 1] * pi.rhs if i % d else pi.row[i // d - 1] * sigma.rhs
                for i in range(1, target.order)
            ]
            yield {"d": d}, target.inequality([*row, sigma.rhs * pi.rhs])

    def follows_maps(self, facet: Inequality, params: Params, *inputs: Inequality) -> bool:
        return is_lifting(facet, params, *inputs)

    def preimages(self, target: GroupProblem, row: Row, reach: int) -> Iterable[Preimage]:
        if not isinstance(target, Cyclic):
            yield from parts_of(target, row)
            return
        n, r = target.n, target.r
        for d in target.shared_divisors:
            if not all(row[i] == row[i % d] for i in range(d, n - 1) if (i + 1) % d):
                continue
            sigma = facet_or_none(Cyclic(d, 0), (*row[: d - 1], row[-1]))
            pi = facet_or_none(Cyclic(n // d, r // d), row[d - 1 :: d])
            if sigma and pi and _is_liftable(sigma):
                yield {"d": d}, (sigma, pi)

    def screen(self, target: GroupProblem) -> Screen:
        if not isinstance(target, Cyclic):
            return may_be_liftings(target)
        return any_of(
            zero(equal(i, i % d) for i in range(d + 1, target.n) if i % d)
            for d in target.shared_divisors
        )


def _is_liftable(facet: Inequality) -> bool:
    d, sigma = facet.problem.order, (0, *facet.coefficients)
    h = d // 2
    return d % 2 == 1 or any(
        sigma[h] + sigma[i] == sigma[(h + i) % d] for i in range(1, d) if i != h
    )
