"""Tilting a knapsack facet (Aráoz et al. 2003, Theorems 5.2 and 5.4 and section 7.3).

For C(n+1,n) it is also Theorem 5.1 of Chopra, Shim and Steffy.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from facetcli import kernel
from facetcli.problems.arrays import RowArray
from facetcli.problems.base import Inequality
from facetcli.problems.cone import at_least
from facetcli.problems.families.cover import Cover
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row, primitive
from facetcli.theorems.declaration import Params
from facetcli.theorems.mapping import Image, ManyPreimages, Mapping, OnePreimage, Preimage
from facetcli.theorems.screens import MOST_CLAUSES, RHS, Count, Screen, all_of, bends, zero

Larger = Cyclic | Cover

_SHORT_TAIL = 8  # a longer one that is straight leaves few rows
_COUNTED_UP_TO = 2 * MOST_CLAUSES  # past this order, a count of tight relations would be cut short


class Tilt(Mapping[Larger]):
    """Add to a knapsack facet ρ the least multiple alpha of the mixed integer cut that makes it
    subadditive in the larger problem. Both are taken with right-hand side 1, and ρ in normal form.
    For C(n+1,n), delta is the Δ(ξ) of Chopra, Shim and Steffy."""

    name = "tilt"
    definition = (
        "π'(i) = (ρ(i) + α i/r)/(1 + α)  for i <= r",
        "π'(i) = (n - i)/(n - r)  otherwise",
        "For C(n,0) and G(n), read n for r.",
    )
    direction = "K(r) → C(n,r); K(n) → C(n,0), G(n)"
    takes = (Knapsack,)
    onto = (Cyclic, Cover)
    source = "Aráoz et al. 2003, Theorems 5.2, 5.4 and section 7.3; Chopra et al., Theorem 5.1"
    requires = "K(r) for C(n,r) with r >= 1, and K(n) for C(n,0) and G(n)"
    example = "tilt K6 --to C7,6"
    standing = "proved in the sources for alpha > 0; checked by computation for alpha <= 0"

    def fits(self, target: Larger, source: Knapsack) -> bool:
        return source == knapsack_of(target)

    def images(self, target: Larger, facet: Inequality) -> Iterable[Image]:
        image = tilted(target, facet.row)
        return [(parameters(target, image.row, facet.row), image)]

    def is_detour(self, target: Larger, after_one: bool) -> bool:
        return after_one and target.rhs_index == target.n  # back to the knapsack that it left

    def preimages(self, target: Larger, row: Row, reach: int) -> Iterable[Preimage]:
        n, r = target.n, target.rhs_index
        for i in range(r + 1, n):
            if row[i - 1] * (n - r) != row[-1] * (n - i):
                return []
        # A facet with a straight tail is the cut plus a multiple of its head, as far as it goes.
        head = head_of(target, row)
        return [(parameters(target, row, head.row), (head,))] if head else []

    def screen(self, target: Larger) -> Screen:
        """The tail is straight, and the head is no multiple of the knapsack's equation."""
        n, r = target.n, target.rhs_index
        counts = [bends(n - 1, range(n - 1, r, -1)), Count(((((1, r), (RHS, -1)),),), 1, 1)]
        if n - r <= _SHORT_TAIL and r <= _COUNTED_UP_TO:
            counts.append(_enough_tight_relations(r))
        return all_of(*counts)

    def preimages_of_all(
        self, target: Larger, rows: RowArray, reach: int
    ) -> Iterable[ManyPreimages | OnePreimage]:
        if target.n - target.rhs_index > MOST_CLAUSES:  # the screen has not seen all the tail
            yield from super().preimages_of_all(target, rows, reach)
            return
        knapsack = knapsack_of(target)
        heads = rows[[*range(knapsack.n - 1), -1, -1]]
        facets = kernel.are_rigid(knapsack.addition, knapsack.functions(heads), 2).nonzero()[0]
        if len(facets):
            yield ManyPreimages(facets, 0, knapsack, knapsack.normal_forms(heads[:, facets]))


@lru_cache(maxsize=64)
def _enough_tight_relations(n: int) -> Count:
    """Complementarity leaves (n - 1)//2 + 1 values of a head free, and a facet with its tiltings
    only two. A tight relation fixes one at most, and says f(i) + f(j) + f(k) = f(n) for some
    i <= j <= k."""
    pairs = ((i, j) for i in range(1, n // 3 + 1) for j in range(i, (n - i) // 2 + 1))
    relations = [at_least((i, j), i + j) for i, j in pairs]
    return zero(relations, but=len(relations) - ((n - 1) // 2 - 1))


def knapsack_of(problem: Larger) -> Knapsack:
    return Knapsack(problem.rhs_index)


def head_of(problem: Larger, row: Row) -> Inequality | None:
    """The first coefficients of a facet, if they are a facet of the knapsack."""
    return knapsack_of(problem).facet_from((*row[: problem.rhs_index - 1], row[-1], row[-1]))


def extended(problem: Larger, head: Row) -> Row:
    """A multiple of a knapsack row, continued in a straight line down to 0 at n."""
    n, r = problem.n, problem.rhs_index
    if r == n:
        return (*head[: problem.width], head[-1])
    tail = [head[-1] * (n - i) for i in range(r + 1, n)]
    return (*[value * (n - r) for value in head[:r]], *tail, head[-1] * (n - r))


def cut_of(problem: Larger) -> Row:
    """The mixed integer cut: the knapsack equation, extended."""
    return extended(problem, knapsack_of(problem).equations[0])


def tilted(target: Larger, head: Row) -> Inequality:
    """All the theorems are this one ratio test."""
    rho, mu = extended(target, head), cut_of(target)
    least = target.addition.least_multiple(target.function(rho), target.function(mu))
    assert least is not None
    top, bottom = least
    row = [bottom * a + top * b for a, b in zip(rho, mu, strict=True)]
    return Inequality(target, primitive(row))


def all_tilted(target: Larger, heads: RowArray) -> RowArray:
    """`tilted` for many heads, and a target that has no tail."""
    functions, mu = knapsack_of(target).functions(heads), target.function(cut_of(target))
    found = kernel.least_subadditive(target.addition, functions, mu)
    return found[[*range(1, target.width + 1), target.rhs_index]]


def parameters(problem: Larger, row: Row, head: Row) -> Params:
    """The α with which a row starts as a multiple of ρ + α μ, read off where ρ is 0."""
    r, z = problem.rhs_index, head.index(0) + 1
    params = {"alpha": Fraction(r * row[z - 1], z * row[-1] - r * row[z - 1])}
    if r == problem.n - 1:  # Theorem 5.1 at i = 1, solved for Δ
        params["delta"] = Fraction(-(r + 1) * row[0], r * row[0] - row[-1])
    return params
