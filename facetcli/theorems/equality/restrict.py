"""K(n,r) for r > n as a face of K(r,r) (Dash, Fukasawa and Günlük 2007, Theorem 4.2)."""

from collections.abc import Iterable
from fractions import Fraction

from facetcli import kernel
from facetcli.problems.addition import integer_addition
from facetcli.problems.base import Inequality
from facetcli.problems.families.equality import Equality, FarEquality
from facetcli.problems.rows import Row, cleared
from facetcli.theorems.effort import Effort
from facetcli.theorems.mapping import Image, Mapping, Preimage


class Restrict(Mapping[FarEquality]):
    """Delete the columns past n from a facet of K(r,r). Every facet arises so."""

    name = "restrict"
    definition = (
        "x1, ..., xn and y1, ..., yn keep their coefficients, and the right-hand side stays.",
    )
    direction = "K(r,r) → K(n,r), r > n"
    takes = (Equality,)
    onto = (FarEquality,)
    is_family = False
    source = "Dash, Fukasawa and Günlük 2007, proof of Theorem 4.2"
    requires = "a facet of K(r,r) whose first n columns of x and of y are a facet of K(n,r)"
    example = "map restrict K7,7 --to K5,7"
    standing = "every use checks exactly that the result is a facet"

    def fits(self, target: FarEquality, source: Equality) -> bool:
        return source == target.parent

    def images(self, target: FarEquality, facet: Inequality) -> Iterable[Image]:
        row = target.restricted(facet.row)
        return [({}, Inequality(target, row))] if target.has_facet(row) else []

    def is_tried(self, target: FarEquality, effort: Effort) -> bool:
        return target.r <= effort.restricted_order

    def preimages(self, target: FarEquality, row: Row, reach: int) -> Iterable[Preimage]:
        """Lifts the missing variables one at a time."""
        parent = target.parent
        costs = {step: Fraction(c) for step, c in zip(target.steps, row, strict=False)}
        for step in parent.steps:
            if step not in costs:
                costs[step] = _lifted_cost(costs, step, target.r, row[-1])
        facet = parent.inequality([*(costs[step] for step in parent.steps), row[-1]])
        if not parent.bound_name(facet.row):
            yield {}, (facet,)


def _lifted_cost(costs: dict[int, Fraction], step: int, r: int, rhs: int) -> Fraction:
    """The least c with t c + (the least cost of the sum r - t step) >= rhs for all t >= 1."""
    # Tilt so that the cheapest step j in the other direction is free, and none is negative.
    j = min((s for s in costs if s * step < 0), key=lambda s: (costs[s] / abs(s), abs(s)))
    slope = costs[j] / j
    *tilted, bound, scale = cleared(
        [*(c - slope * s for s, c in costs.items()), rhs - slope * r, 1]
    )
    # Each class modulo j is cheapest with fewer than |j| other steps. From there on, the least
    # cost depends on the class alone, and larger t need not be tried.
    last = (abs(j) * r + r) // abs(step) + abs(j) + 1
    low, high = min(0, r - last * step) - r, max(r, r - last * step) + r
    least = kernel.SumGraph(integer_addition(high - low), list(costs), -low, 0).distances(tilted)
    least[-low] = 0
    needs = (Fraction(bound - (least[r - t * step - low] or 0), t) for t in range(1, last + 1))
    return max(Fraction(0), *needs) / scale + slope * step
