"""Homomorphic lifting (Aráoz et al. 2003, Theorem 3.3)."""

from collections.abc import Iterable

from facetcli.problems.arrays import Mask, RowArray, for_any
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row
from facetcli.theorems.mapping import Image, Mapping, Preimage


class Homomorphism(Mapping[Cyclic]):
    """Repeat a facet of a smaller group. This gives exactly the facets with a zero coefficient."""

    name = "homo"
    definition = ("π'(i) = π(i mod d), where π(0) = 0, with the same right-hand side.",)
    direction = "C(d,s) → C(n,r)"
    takes = (Cyclic,)
    onto = (Cyclic,)
    keeps_family = True
    source = "Aráoz et al. 2003, Theorem 3.3"
    requires = "a divisor d < n of n that does not divide r, and s = r mod d"
    example = "map homo C3,2 --to C9,8"

    def fits(self, target: Cyclic, source: Cyclic) -> bool:
        return (
            source.n < target.n
            and target.n % source.n == 0
            and target.r % source.n == source.r != 0
        )

    def images(self, target: Cyclic, facet: Inequality) -> Iterable[Image]:
        d = facet.problem.order
        yield {"d": d}, target.inequality(repeated(facet, range(1, target.n)))

    def preimages(self, target: Cyclic, row: Row, reach: int) -> Iterable[Preimage]:
        if 0 not in row:
            return []
        d = row.index(0) + 1  # the zeros of a facet are a subgroup
        return [({"d": d}, (Cyclic(d, target.r % d).inequality(row[: d - 1]),))]

    def screen(self, target: Cyclic, rows: RowArray) -> Mask:
        return for_any(rows, target.divisors, lambda d: rows[d - 1] == 0)


def repeated(facet: Inequality, indices: Iterable[int]) -> list[int]:
    """The values π(i mod d) of a facet of C(d,s), with π(0) = 0."""
    pi = (0, *facet.coefficients)
    return [pi[i % len(pi)] for i in indices]
