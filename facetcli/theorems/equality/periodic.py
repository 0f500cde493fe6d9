"""Facets of K(n,r) that repeat a cyclic group facet: Lemma 5.7 of Dash, Fukasawa and Günlük 2007,
for any modulus d <= n.

Modulo d the defining equation is that of C(d,s), so the row is valid. The variables xd and yd
cost nothing, so each point of the group facet extends to one of K(n,r), and in it any xi or yi
can stand in for the group element of its class. That gives the face its full dimension.
"""

from collections.abc import Iterable

from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.equality import MasterEquation
from facetcli.problems.rows import Row, least_ratio, tilted
from facetcli.theorems.group.homomorphism import repeated
from facetcli.theorems.mapping import Image, Mapping, Preimage, facet_or_none
from facetcli.theorems.screens import Count, Screen, any_of, zero


class Periodic(Mapping[MasterEquation]):
    """Give xi the coefficient π(i mod d) and yi the coefficient π(-i mod d). For r = 0, an xi with
    i a multiple of d gets the right-hand side."""

    name = "periodic"
    definition = (
        "xi has π(i mod d) and yi has π(-i mod d), where π(0) = 0, with the same",
        "right-hand side.",
    )
    direction = "C(d,s) → K(n,r)"
    takes = (Cyclic,)
    onto = (MasterEquation,)
    source = "extends Dash, Fukasawa and Günlük 2007, Lemma 5.7"
    requires = "d <= n and s = r mod d, where s ≠ 0 unless r = 0"
    example = "map periodic C4,3 --to K5,3"
    standing = "in the source for d = n and r > 0; otherwise checked by computation"

    def fits(self, target: MasterEquation, source: Cyclic) -> bool:
        return (
            source.n <= target.n
            and source.r == target.r % source.n
            and bool(source.r) == bool(target.r)
        )

    def images(self, target: MasterEquation, facet: Inequality) -> Iterable[Image]:
        d, row = facet.problem.order, repeated(facet, target.steps)
        if target.r == 0:
            row[d - 1 : target.n : d] = [facet.rhs] * (target.n // d)
        return [({"d": d}, target.inequality([*row, facet.rhs]))]

    def preimages(self, target: MasterEquation, row: Row, reach: int) -> Iterable[Preimage]:
        n = target.n
        d = least_ratio(row[n:-1]) + 1  # the first y that the right tilt leaves at 0
        if d > 1 and self.fits(target, source := Cyclic(d, target.r % d)):
            level = tilted(row, target.equations[0], n + d - 1)
            if facet := facet_or_none(source, (*level[: d - 1], level[-1])):
                yield from ((p, (facet,)) for p, to in self.images(target, facet) if to.row == row)

    def screen(self, target: MasterEquation) -> Screen:
        n = target.n

        def at(step: int) -> int:
            return abs(step) + n * (step < 0)

        def repeat_after(d: int) -> Count:
            # Steps that differ by d have one coefficient, in the tilting that gives yd none.
            steps = (step for step in range(d - n, n + 1) if step % d)
            return zero(((at(s), 1), (at(-d), 1), (at(s - d), -1)) for s in steps)

        return any_of(map(repeat_after, range(2, n + 1)))
