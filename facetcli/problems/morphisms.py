"""Maps between finite abelian groups, each as the list of the images of the elements."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from facetcli import limits
from facetcli.problems.addition import AbelianGroup, shared_group

Map = list[int]
Subgroup = frozenset[int]


class Automorphisms(NamedTuple):
    generators: list[Map]
    order: int  # of the group that they generate


def extended(source: AbelianGroup, target: AbelianGroup, basis: Sequence[int]) -> Map:
    """The homomorphism that takes the generators of the factors to these elements.

    >>> extended(AbelianGroup((2, 2)), AbelianGroup((4,)), [2, 2])
    [0, 2, 2, 0]
    """
    images = [0]
    for generator, n in zip(reversed(basis), reversed(source.factors), strict=True):
        images = _with_multiples(target, images, generator, n)
    return images


def isomorphism(source: AbelianGroup, element: int, target: AbelianGroup, image: int) -> Map | None:
    """One that takes this element to this image, if there is any."""
    if (source.order, source.exponent) != (target.order, target.exponent):
        return None
    own = _colours(source, [g == element for g in range(source.order)])
    wanted = _colours(target, [g == image for g in range(target.order)])
    if Counter(own) != Counter(wanted):
        return None
    return next(_embeddings(source, own, target, wanted, [0]), None)


def automorphisms(group: AbelianGroup, values: Sequence[Hashable]) -> Automorphisms:
    """Those that keep a function on the elements. They are never all made.

    Their number is a product over the factors: of the images that its generator can have while
    the later factors stay in place.

    >>> automorphisms(AbelianGroup((2, 2, 2, 2, 2)), [0] * 32).order
    9999360
    """
    colours, generators, count = _colours(group, values), [], 1
    for unit, n in zip(group.basis, group.factors, strict=True):
        reached = {unit}
        for image in range(unit + 1, group.order):
            if image in reached or colours[image] != colours[unit]:
                continue
            start = _with_multiples(group, list(range(unit)), image, n)
            if found := next(_embeddings(group, colours, group, colours, start), None):
                generators.append(found)
                while more := {images[g] for images in generators for g in reached} - reached:
                    reached |= more
        count *= len(reached)
    return Automorphisms(generators, count)


@lru_cache(maxsize=1024)
def inclusion(group: AbelianGroup, subgroup: Subgroup) -> tuple[AbelianGroup, Map]:
    """A subgroup as a product in which each factor divides the next, and its map into the group."""
    orders = [group.order_of(g) if g in subgroup else 0 for g in range(group.order)]
    standard = shared_group(_invariant_factors([order for order in orders if order]))
    own = list(map(standard.order_of, range(standard.order)))
    return standard, next(_embeddings(standard, own, group, orders, [0]))


@lru_cache(maxsize=1024)
def quotient(group: AbelianGroup, subgroup: Subgroup) -> tuple[AbelianGroup, Map]:
    """The same for the quotient by a subgroup, with the map onto it.

    The characters that are 0 on the subgroup form a group like the quotient. A basis of them
    gives each element's residues.

    >>> quotient(AbelianGroup((2, 4)), frozenset({0, 6}))
    (AbelianGroup(factors=(4,)), [0, 1, 2, 3, 2, 3, 0, 1])
    """
    on_subgroup = zip(*map(group.character, subgroup), strict=True)  # χ_k(g) = χ_g(k)
    vanishing = frozenset(k for k, values in enumerate(on_subgroup) if not any(values))
    standard, characters = inclusion(group, vanishing)
    residues = [
        [value * n // group.exponent for value in group.character(characters[unit])]
        for unit, n in zip(standard.basis, standard.factors, strict=True)
    ]
    return standard, list(map(standard.number_of, zip(*residues, strict=True)))


def as_residues(group: AbelianGroup) -> tuple[AbelianGroup, Map]:
    """A cyclic product as the integers modulo its order: k has the residues of k in each factor."""
    n = group.order
    integers = {group.number_of([k] * len(group.factors)): k for k in range(n)}
    return shared_group((n,)), [integers[g] for g in range(n)]


def joined(group: AbelianGroup, subgroup: Collection[int], element: int) -> Subgroup:
    """The least subgroup that holds a subgroup and an element."""
    found, multiple = set(subgroup), element
    while multiple not in subgroup:
        found.update(group.add(multiple, g) for g in subgroup)
        multiple = group.add(multiple, element)
    return frozenset(found)


@lru_cache(maxsize=16)
def subgroups(group: AbelianGroup, order: int) -> list[Subgroup]:
    """All those of this order."""
    found = {frozenset([0])}
    waiting = list(found)
    while waiting:
        smaller = waiting.pop()
        tried = set(smaller) if len(smaller) < order else set(range(group.order))
        for element in (g for g in range(group.order) if g not in tried):
            tried.update(group.add(element, g) for g in smaller)
            larger = joined(group, smaller, element)
            if order % len(larger) == 0 and larger not in found:
                found.add(larger)
                waiting.append(larger)
        limits.require_within(len(found), limits.SUBGROUPS, "the number of subgroups to try")
    return sorted((own for own in found if len(own) == order), key=sorted)


def _with_multiples(target: AbelianGroup, images: Map, generator: int, n: int) -> Map:
    """The images on one more factor, of order n, which comes before those that have theirs."""
    longer = list(images)
    for place in range((n - 1) * len(images)):
        longer.append(target.add(longer[place], generator))
    return longer


def _embeddings(
    source: AbelianGroup,
    own: Sequence[Hashable],
    target: AbelianGroup,
    wanted: Sequence[Hashable],
    images: Map,
) -> Iterator[Map]:
    """The homomorphisms that begin with these images, and keep the colours of the elements.

    A colour must tell the element's order, so that each is well defined and one to one.
    """
    if any(colour != wanted[image] for colour, image in zip(own, images, strict=False)):
        return
    unit = len(images)
    if unit == source.order:
        yield images
        return
    for image in range(target.order):
        if wanted[image] == own[unit]:
            longer = _with_multiples(target, images, image, source.order_of(unit))
            yield from _embeddings(source, own, target, wanted, longer)


def _colours(group: AbelianGroup, values: Sequence[Hashable]) -> list[Hashable]:
    """Each element's value and order, and a hash of its surroundings that cuts a search short."""
    elements = range(group.order)
    plain = [hash((values[g], _classes(group)[g])) for g in elements]
    sums, codes = group.sums, group.codes
    around = (
        sum(hash((plain[h], plain[sums[code + codes[h]]])) ** 2 for h in elements) for code in codes
    )
    return list(zip(values, map(group.order_of, elements), around, strict=True))


@lru_cache(maxsize=64)
def _classes(group: AbelianGroup) -> list[tuple[bool, ...]]:
    return list(map(group.class_of, range(group.order)))


def _invariant_factors(orders: list[int]) -> tuple[int, ...]:
    """Those of the group whose elements have these orders. d kills Π gcd(d, factor) of them."""
    killed = {d: sum(d % order == 0 for order in orders) for d in sorted(set(orders))}
    factors: list[int] = []
    while (left := max(killed.values())) > 1:
        largest = next(d for d, count in killed.items() if count == left)
        factors.insert(0, largest)
        killed = {d: count // gcd(d, largest) for d, count in killed.items()}
    return tuple(factors)
