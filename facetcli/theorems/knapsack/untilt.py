"""From a tilted facet back to its knapsack facet (Chopra, Shim and Steffy, Theorem 5.2)."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import cast

from facetcli.engines.listing import extreme_rows
from facetcli.problems.arrays import RowArray, each_row
from facetcli.problems.base import Inequality
from facetcli.problems.cone import reduce
from facetcli.problems.families.cover import Cover
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row
from facetcli.theorems.group.tilt import (
    Larger,
    Tilt,
    all_tilted,
    cut_of,
    extended,
    head_of,
    parameters,
    tilted,
)
from facetcli.theorems.mapping import Image, ManyPreimages, Mapping, OnePreimage, Preimage


class Untilt(Mapping[Knapsack]):
    """The way back from tilt: keep the first n coefficients, where they are a knapsack facet."""

    name = "untilt"
    definition = ("ρ(i) = π(i) for i < n, and both ρ(n) and the right-hand side are that of π.",)
    direction = "C(m,n), C(n,0), G(n) → K(n)"
    takes = (Cyclic, Cover)
    onto = (Knapsack,)
    is_family = False
    source = "Chopra, Shim and Steffy, Theorem 5.2"
    requires = (
        "a facet of C(m,n), C(n,0) or G(n) whose head is a facet of K(n), "
        "as that of a neighbour of the mixed integer cut is"
    )
    example = "tilt C7,6 --to K6"
    standing = (
        "proved in the source for C(n+1,n); every use checks exactly that the head is a facet"
    )

    def fits(self, target: Knapsack, source: Larger) -> bool:
        return source.rhs_index == target.n

    def images(self, target: Knapsack, facet: Inequality) -> Iterable[Image]:
        source = cast(Larger, facet.problem)
        head = head_of(source, facet.row)
        return [(parameters(source, facet.row, head.row), head)] if head else []

    def is_detour(self, target: Knapsack, after_one: bool) -> bool:
        return True

    def preimages(self, target: Knapsack, row: Row, reach: int) -> Iterable[Preimage]:
        for source in _nearest(target):
            facet = tilted(source, row)
            yield parameters(source, facet.row, row), (facet,)
        yield from _from_larger_groups(target, row, reach)

    def preimages_of_all(
        self, target: Knapsack, rows: RowArray, reach: int
    ) -> Iterable[ManyPreimages | OnePreimage]:
        for place, source in enumerate(_nearest(target)):
            yield ManyPreimages(slice(None), place, source, all_tilted(source, rows), Tilt)
        if reach:
            for number, row in enumerate(each_row(rows)):
                for preimage in _from_larger_groups(target, row, reach):
                    yield OnePreimage(number, preimage)


def _nearest(target: Knapsack) -> list[Larger]:
    """The problems in which a head leaves no freedom: its tilt is the one facet that has it."""
    n = target.n
    return [Cyclic(n + 1, n), Cyclic(n, 0), Cover(n)]


def _from_larger_groups(target: Knapsack, row: Row, reach: int) -> Iterable[Preimage]:
    for source in (Cyclic(m, target.n) for m in range(target.n + 2, reach + 1)):
        for longer in _with_head(source, row):
            yield parameters(source, longer, row), (Inequality(source, longer),)


@lru_cache(maxsize=1 << 14)
def _with_head(problem: Cyclic, head: Row) -> list[Row]:
    """The facets of C(m,n) that start with a tilting of this knapsack facet ρ.

    The rows that start in the span of ρ and the knapsack equation are a face of the cone, with
    only about (m - n)/2 more dimensions, so its rays are quickly found.
    """
    n, z = problem.r, head.index(0) + 1
    in_span = [
        ((i, z * head[0]), (1, -z * head[i - 1]), (z, head[i - 1] - i * head[0]))
        for i in range(2, n + 1)
    ]
    # Inside the face: much of the cut, some ρ, and a pull on the tail towards a constant.
    rho, mu = extended(problem, head), cut_of(problem)
    much = 3 * (rho[-1] + mu[-1]) + 1
    inner = [much * m + value for m, value in zip(mu, rho, strict=True)]
    for position in range(n, problem.width):
        inner[position] += mu[-1] - 2 * mu[position]
    face = reduce(inner, [*problem.cone_equations(), *in_span], problem.cone_inequalities())
    rows = extreme_rows(replace(face, is_hull=True), problem)
    return [row for row in rows if row[z - 1] != z * row[0]]
