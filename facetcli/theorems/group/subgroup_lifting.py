"""`0lifting` between any groups: π on a subgroup K that holds r, and σ of (G/K, 0) off it.

No theorem says when that is a facet, so every use tests it.
"""

from collections.abc import Iterator
from itertools import product
from typing import cast

from facetcli.problems.base import Inequality
from facetcli.problems.families.product import group_problem
from facetcli.problems.group import GroupProblem
from facetcli.problems.morphisms import Map, Subgroup, inclusion, joined, quotient, subgroups
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.pullback import composed, isomorphic_rows, read_map, written_map
from facetcli.theorems.mapping import Image, Preimage, facet_or_none
from facetcli.theorems.screens import Count, Screen, any_of, equal, zero


def liftings(target: GroupProblem, sigma: Inequality, pi: Inequality) -> Iterator[Image]:
    group = target.group
    for subgroup in subgroups(group, pi.problem.order):
        if target.target not in subgroup:
            continue
        (cosets, onto), (inner, into) = quotient(group, subgroup), inclusion(group, subgroup)
        outer_maps = isomorphic_rows(group_problem(cosets, 0), sigma).values()
        inner_maps = isomorphic_rows(group_problem(inner, into.index(target.target)), pi).values()
        for outer_map, inner_map in product(outer_maps, inner_maps):
            own_onto = [outer_map[coset] for coset in onto]
            own_into = [g for _, g in sorted(zip(inner_map, into, strict=True))]
            if facet := _lifted(target, sigma, own_onto, pi, own_into):
                yield _params(target, sigma, own_onto, pi, own_into), facet


def is_lifting(facet: Inequality, params: Params, sigma: Inequality, pi: Inequality) -> bool:
    target, cosets, inner = (cast(GroupProblem, own.problem) for own in (facet, sigma, pi))
    onto = read_map(target.group, cosets.group, params.get("images", ()))
    into = read_map(inner.group, target.group, params.get("subgroup", ()))
    if onto is None or into is None or into[inner.target] != target.target:
        return False
    is_exact = sorted(into) == [g for g, coset in enumerate(onto) if not coset]
    return is_exact and _lifted(target, sigma, onto, pi, into) == facet


def parts_of(target: GroupProblem, row: Row) -> Iterator[Preimage]:
    """Those for the least subgroups. A larger one only moves a step from σ to π."""
    group, r = target.group, target.target
    starts = [r] if r else range(1, group.order)
    least = {_least_subgroup(target, row, start) for start in starts}
    for subgroup in sorted(least, key=sorted):
        if len(subgroup) == group.order or any(other < subgroup for other in least):
            continue
        (cosets, onto), (inner, into) = quotient(group, subgroup), inclusion(group, subgroup)
        representatives = [onto.index(coset) for coset in range(cosets.order)]
        sigma = facet_or_none(group_problem(cosets, 0), composed(row, representatives))
        pi = facet_or_none(group_problem(inner, into.index(r)), composed(row, into))
        if sigma and pi:
            yield _params(target, sigma, onto, pi, into), (sigma, pi)


def may_be_liftings(target: GroupProblem) -> Screen:
    """Adding an element of K keeps the value off K, which is at least half of the group."""
    group = target.group

    def is_mostly_kept(k: int) -> Count:
        kept = [equal(g, group.add(g, k)) for g in range(1, group.order) if group.add(g, k)]
        return zero(kept, but=len(kept) - (group.order + 1) // 2)

    return any_of(map(is_mostly_kept, [target.target] if target.target else range(1, group.order)))


def _least_subgroup(target: GroupProblem, row: Row, element: int) -> Subgroup:
    """The least that holds this element, and on whose other cosets the row is constant."""
    group, values = target.group, (0, *row)
    subgroup, waiting = frozenset([0]), [element]
    while waiting:
        k = waiting.pop()
        if k not in subgroup:
            subgroup = joined(group, subgroup, k)
            waiting += (g for g in range(group.order) if values[g] != values[group.add(g, k)])
    return subgroup


def _lifted(
    target: GroupProblem, sigma: Inequality, onto: Map, pi: Inequality, into: Map
) -> Inequality | None:
    row = [value * pi.rhs for value in composed(sigma.row, onto)]
    for g, value in zip(into[1:], pi.coefficients, strict=True):
        row[g - 1] = value * sigma.rhs
    return facet_or_none(target, row)


def _params(
    target: GroupProblem, sigma: Inequality, onto: Map, pi: Inequality, into: Map
) -> Params:
    cosets, inner = (cast(GroupProblem, own.problem).group for own in (sigma, pi))
    return {
        "images": written_map(target.group, cosets, onto),
        "subgroup": written_map(inner, target.group, into),
    }
