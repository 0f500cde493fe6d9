"""Isomorphisms of groups (Aráoz et al. 2003, Theorem 3.2)."""

from collections.abc import Iterable
from functools import lru_cache

from facetcli.errors import InputError
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic, renumbering
from facetcli.problems.group import GroupProblem
from facetcli.problems.morphisms import as_residues, isomorphism
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.pullback import (
    BetweenGroups,
    each_pushed,
    pullbacks,
)
from facetcli.theorems.mapping import Image, Preimage, Renumbering
from facetcli.theorems.screens import EVERY_ROW, NO_ROW, Screen


class Automorphism(BetweenGroups):
    """Renumber the variables by a unit u: π'(i) = π(u i)."""

    name = "auto"
    definition = (
        "π'(i) = π(u i mod n), with the same right-hand side.",
        "With a product, π'(g) = π(φ(g)) for the isomorphism φ whose `images` of the generators",
        "are given.",
    )
    direction = "C(n,r) → C(n,s)"
    parameters = ("u",)
    closed = True
    keeps_family = True
    is_family = False
    source = "Aráoz et al. 2003, Theorem 3.2"
    requires = "the same n, and r = u s mod n for a u prime to n"
    requires_of_products = "an isomorphism that takes one right-hand side to the other"
    example = 'map auto C7,3 --to C7,6 --facet "4 8 12 9 6 3"'

    def entry(self) -> dict[str, str]:
        """Programs read it, and it has always said that `auto` needs no parameter."""
        return super().entry() | {"parameters": ""}

    def fits(self, target: GroupProblem, source: GroupProblem) -> bool:
        if isinstance(target, Cyclic) and isinstance(source, Cyclic):
            return source.n == target.n and bool(_units(target, source))
        return bool(isomorphism(target.group, target.target, source.group, source.target))

    def images(self, target: GroupProblem, facet: Inequality) -> Iterable[Image]:
        source = facet.problem
        if not (isinstance(target, Cyclic) and isinstance(source, Cyclic)):
            return pullbacks(target, facet)
        return (
            ({"u": u}, Inequality(target, renumbering(target.n, u)(facet.row)))
            for u in _units(target, source)
        )

    def target_for(self, source: Problem, given: Params) -> Problem | None:
        if not given:
            return None
        u = given["u"]
        if not isinstance(source, Cyclic):
            raise InputError(f"u= is for C(n,r), not for {source}; name the target with --to")
        if not isinstance(u, int) or u % source.n not in source.units:
            raise InputError(f"u must be a whole number prime to {source.n}")
        return Cyclic(source.n, source.r * pow(u, -1, source.n) % source.n)

    def images_with(self, target: GroupProblem, given: Params, *facets: Inequality) -> list[Image]:
        (facet,) = facets
        if (own := self.target_for(facet.problem, given)) != target:
            raise InputError(f"u={given['u']} maps {facet.problem} to {own}, not to {target}")
        u = given["u"] % target.order
        return [({"u": u}, Inequality(target, renumbering(target.order, u)(facet.row)))]

    def screen(self, target: GroupProblem) -> Screen:
        """What gives a facet of a group that is not cyclic gives all its images too."""
        return EVERY_ROW if target.group.is_cyclic else NO_ROW

    def preimages(self, target: GroupProblem, row: Row, reach: int) -> Iterable[Preimage]:
        if isinstance(target, Cyclic):
            for u, source, inverse in _sources(target):
                yield {"u": u}, (Inequality(source, renumbering(target.n, inverse)(row)),)
        elif target.group.is_cyclic:
            yield from each_pushed(target, row, *as_residues(target.group))

    def renumberings(self, target: GroupProblem) -> list[Renumbering] | None:
        if not isinstance(target, Cyclic):
            return None
        n, entries = target.n, tuple(range(target.n))
        return [
            Renumbering(source, renumbering(n, u)(entries)) for _, source, u in _sources(target)
        ]


def _units(target: Cyclic, source: Cyclic) -> list[int]:
    return [u for u in target.units if u * target.r % target.n == source.r]


@lru_cache(maxsize=256)
def _sources(target: Cyclic) -> list[tuple[int, Cyclic, int]]:
    n = target.n
    return [(u, Cyclic(n, u * target.r % n), pow(u, -1, n)) for u in target.units[1:]]
