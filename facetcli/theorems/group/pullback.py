"""Rows carried along maps between any groups, for the mappings that have a product at one end.

A map is written as the images of the generators of its domain's factors, such as `images=1x0,0x2`.
"""

from collections.abc import Iterator, Sequence
from typing import ClassVar, cast

from facetcli import limits
from facetcli.problems.addition import AbelianGroup
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.product import Product, group_problem
from facetcli.problems.group import GroupProblem
from facetcli.problems.morphisms import Map, extended, isomorphism, quotient, subgroups
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.mapping import Image, Mapping, Preimage


class BetweenGroups(Mapping[GroupProblem]):
    """A step with a product is checked by its maps, since it may have millions of other images."""

    takes = onto = (GroupProblem,)
    requires_of_products: ClassVar[str]

    def needs(self, *problems: Problem) -> str:
        has_product = any(isinstance(problem, Product) for problem in problems)
        return self.requires_of_products if has_product else self.requires

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        sources = [given.problem for given in inputs]
        if are_cyclic(facet.problem, *sources):
            return super().gives(facet, params, inputs)
        return self.accepts(facet.problem, sources) and self.follows_maps(facet, params, *inputs)

    def follows_maps(self, facet: Inequality, params: Params, *inputs: Inequality) -> bool:
        (given,) = inputs
        target, source = cast(GroupProblem, facet.problem), cast(GroupProblem, given.problem)
        images = read_map(target.group, source.group, params.get("images", ()))
        return (
            images is not None
            and len(set(images)) == source.order
            and images[target.target] == source.target
            and composed(given.row, images) == facet.row
        )


def are_cyclic(*problems: Problem) -> bool:
    """Whether they are all written as C(n,r), for which a map is a single number."""
    return all(isinstance(problem, Cyclic) for problem in problems)


def written_map(domain: AbelianGroup, codomain: AbelianGroup, images: Map) -> tuple[str, ...]:
    return tuple(codomain.name_of(images[unit]) for unit in domain.basis)


def read_map(domain: AbelianGroup, codomain: AbelianGroup, names: Sequence[str]) -> Map | None:
    """None unless it is a homomorphism."""
    numbers = {codomain.name_of(g): g for g in range(codomain.order)}
    basis = [numbers.get(name, -1) for name in names]
    if len(basis) != len(domain.factors) or -1 in basis:
        return None
    if any(n % codomain.order_of(g) for g, n in zip(basis, domain.factors, strict=True)):
        return None
    return extended(domain, codomain, basis)


def composed(row: Row, images: Map) -> Row:
    """The row of g -> π(image of g), where π(0) = 0."""
    values = (0, *row[:-1])
    return (*[values[image] for image in images[1:]], row[-1])


def isomorphic_rows(target: GroupProblem, facet: Inequality) -> dict[Row, Map]:
    """All that isomorphisms from the target's group make of a facet, each with one that does."""
    source = cast(GroupProblem, facet.problem)
    first = isomorphism(target.group, target.target, source.group, source.target)
    found = {composed(facet.row, first): first} if first else {}
    generators, waiting = target.permutations(), list(found.items())
    for row, images in waiting:
        for generator in generators:
            if (moved := composed(row, generator)) not in found:
                found[moved] = [images[g] for g in generator]
                waiting.append((moved, found[moved]))
        limits.require_within(len(found), limits.ORBIT, "the size of an orbit")
    return found


def pullbacks(target: GroupProblem, facet: Inequality) -> Iterator[Image]:
    """Those along every map onto the facet's group that keeps the right-hand side."""
    source = cast(GroupProblem, facet.problem)
    for zeros in subgroups(target.group, target.order // source.order):
        group, onto = quotient(target.group, zeros)
        for images in isomorphic_rows(group_problem(group, onto[target.target]), facet).values():
            whole = [images[coset] for coset in onto]
            params = {"images": written_map(target.group, source.group, whole)}
            yield params, Inequality(target, composed(facet.row, whole))


def pushed(target: GroupProblem, row: Row, group: AbelianGroup, onto: Map) -> Preimage:
    """The facet of which a row is the pullback along this map, if it is that of any."""
    representative = {image: g for g, image in enumerate(onto)}
    own = composed(row, [representative[image] for image in range(group.order)])
    source = Inequality(group_problem(group, onto[target.target]), own)
    return {"images": written_map(target.group, group, onto)}, (source,)


def each_pushed(target: GroupProblem, row: Row, group: AbelianGroup, onto: Map) -> list[Preimage]:
    """`pushed`, and onto a cyclic group its multiples by the units, which save a step `auto`."""
    n = group.order
    units = Cyclic(n, 0).units if len(group.factors) == 1 else [1]
    return [pushed(target, row, group, [u * image % n for image in onto]) for u in units]
