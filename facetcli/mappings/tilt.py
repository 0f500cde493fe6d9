"""Tilting a knapsack facet (Aráoz et al. 2003, Theorems 5.2 and 5.4 and section 7.3).

For C(n+1,n) it is also Theorem 5.1 of Chopra, Shim and Steffy.
"""

from collections.abc import Iterable
from fractions import Fraction

from facetcli.mappings.declaration import Image, Mapping, Preimage, facet_or_none
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.cover import Cover
from facetcli.problems.cyclic import Cyclic
from facetcli.problems.knapsack import Knapsack
from facetcli.problems.rows import Row, primitive
from facetcli.seeds.declaration import Params

Larger = Cyclic | Cover


class Tilt(Mapping[Larger]):
    """Add to a knapsack facet ρ the least multiple alpha of the mixed integer cut that makes it
    subadditive in the larger problem. Both are taken with right-hand side 1, and ρ in normal form.
    For C(n+1,n), delta is the Δ(ξ) of Chopra, Shim and Steffy."""

    name = "tilt"
    rank = 106
    direction = "K(r) → C(n,r); K(n) → C(n,0), G(n)"
    onto = (Cyclic, Cover)
    source = "Aráoz et al. 2003, Theorems 5.2, 5.4 and section 7.3; Chopra et al., Theorem 5.1"
    requires = "K(r) for C(n,r) with r >= 1, and K(n) for C(n,0) and G(n)"
    example = "tilt K6 --to C7,6"
    standing = "proved in the sources for alpha > 0; checked by computation for alpha <= 0"

    def fits(self, target: Larger, source: Problem) -> bool:
        return source == knapsack_of(target)

    def images(self, target: Larger, facet: Inequality) -> Iterable[Image]:
        return [tilted(target, facet.row)]

    def preimages(self, target: Larger, row: Row, reach: int) -> Iterable[Preimage]:
        found = untilted(target, row)
        return [(found[0], (found[1],))] if found else []


def knapsack_of(problem: Larger) -> Knapsack:
    return Knapsack(problem.marked())


def extended(problem: Larger, head: Row) -> Row:
    """A knapsack row, continued in a straight line down to 0 at n; a multiple of it."""
    n, r = problem.n, problem.marked()
    if r == n:
        return (*head[: problem.width], head[-1])
    tail = [head[-1] * (n - i) for i in range(r + 1, n)]
    return (*[value * (n - r) for value in head[:r]], *tail, head[-1] * (n - r))


def cut_of(problem: Larger) -> Row:
    """The mixed integer cut: the knapsack equation, extended."""
    return extended(problem, knapsack_of(problem).equations[0])


def tilted(target: Larger, head: Row) -> Image:
    """All the theorems are this one ratio test."""
    rho, mu = extended(target, head), cut_of(target)
    least = target.addition.least_multiple(target.function(rho), target.function(mu))
    assert least is not None
    top, bottom = least
    row = primitive([bottom * a + top * b for a, b in zip(rho, mu, strict=True)])
    params: Params = {"alpha": Fraction(top * mu[-1], bottom * rho[-1])}
    r = target.marked()
    if r == target.n - 1:  # Theorem 5.1 at i = 1, solved for Δ
        params["delta"] = Fraction(-(r + 1) * row[0], r * row[0] - row[-1])
    return params, Inequality(target, row)


def untilted(source: Larger, row: Row) -> Image | None:
    """The knapsack facet that tilts to this facet, if there is one."""
    n, r = source.n, source.marked()
    if any(row[i - 1] * (n - r) != row[-1] * (n - i) for i in range(r + 1, n)):
        return None
    head = facet_or_none(knapsack_of(source), (*row[: r - 1], row[-1]))
    if head is None:
        return None
    params, image = tilted(source, head.row)
    return (params, head) if image.row == row else None
