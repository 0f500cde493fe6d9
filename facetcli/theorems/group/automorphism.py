"""Automorphisms of the cyclic group (Aráoz et al. 2003, Theorem 3.2)."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import itemgetter
from typing import cast

from facetcli.problems.arrays import RowArray
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row
from facetcli.theorems.mapping import Image, ManyPreimages, Mapping, Preimage, Symmetry


class Automorphism(Mapping[Cyclic]):
    """Renumber the variables by a unit u: π'(i) = π(u i)."""

    name = "auto"
    definition = ("π'(i) = π(u i mod n), with the same right-hand side.",)
    direction = "C(n,r) → C(n,s)"
    takes = (Cyclic,)
    onto = (Cyclic,)
    closed = True
    keeps_family = True
    is_family = False
    source = "Aráoz et al. 2003, Theorem 3.2"
    requires = "the same n, and r = u s mod n for a u prime to n"
    example = 'map auto C7,3 --to C7,6 --facet "4 8 12 9 6 3"'

    def fits(self, target: Cyclic, source: Cyclic) -> bool:
        return source.n == target.n and bool(_units(target, source))

    def images(self, target: Cyclic, facet: Inequality) -> Iterable[Image]:
        for u in _units(target, cast(Cyclic, facet.problem)):
            yield {"u": u}, Inequality(target, _renumbering(target.n, u)(facet.row))

    def preimages(self, target: Cyclic, row: Row, reach: int) -> Iterable[Preimage]:
        for u, source, inverse in _sources(target):
            yield {"u": u}, (Inequality(source, _renumbering(target.n, inverse)(row)),)

    def preimages_of_all(
        self, target: Cyclic, rows: RowArray, reach: int
    ) -> Iterable[ManyPreimages]:
        positions = tuple(range(target.n))
        for place, (_, source, inverse) in enumerate(_sources(target)):
            renumbered = rows[list(_renumbering(target.n, inverse)(positions))]
            yield ManyPreimages(slice(None), place, source, renumbered)

    def symmetries(self, target: Cyclic) -> list[Symmetry]:
        n, units = target.n, [*target.units[1:], 1]
        place = {u: k for k, u in enumerate(units)}
        return [
            Symmetry(_renumbering(n, s)(tuple(range(n))), [place[u * s % n] for u in units[:-1]])
            for s in _units(target, target)
        ]


def _units(target: Cyclic, source: Cyclic) -> list[int]:
    return [u for u in target.units if u * target.r % target.n == source.r]


@lru_cache(maxsize=256)
def _sources(target: Cyclic) -> list[tuple[int, Cyclic, int]]:
    n = target.n
    return [(u, Cyclic(n, u * target.r % n), pow(u, -1, n)) for u in target.units[1:]]


@lru_cache(maxsize=2048)
def _renumbering(n: int, u: int) -> Callable[[Row], Row]:
    positions = _positions(n)
    return itemgetter(*[positions[u * i % n - 1] for i in range(1, n)], n - 1)


@lru_cache(maxsize=16)
def _positions(n: int) -> list[int]:
    """0, ..., n - 1, as objects that all the renumberings of an order share."""
    return list(range(n))
