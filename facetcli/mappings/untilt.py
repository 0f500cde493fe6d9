"""From a tilted facet back to its knapsack facet (Chopra, Shim and Steffy, Theorem 5.2)."""

from collections.abc import Iterable

from facetcli.mappings.declaration import Image, Mapping, Preimage
from facetcli.mappings.tilt import Larger, knapsack_of, tilted, untilted
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.cover import Cover
from facetcli.problems.cyclic import Cyclic
from facetcli.problems.knapsack import Knapsack
from facetcli.problems.rows import Row


class Untilt(Mapping[Knapsack]):
    """The inverse of tilt: the first n coefficients of a neighbour of the mixed integer cut."""

    name = "untilt"
    rank = 107
    direction = "C(m,n), C(n,0), G(n) → K(n)"
    onto = (Knapsack,)
    source = "Chopra, Shim and Steffy, Theorem 5.2"
    requires = (
        "a facet of C(m,n), C(n,0) or G(n) that is a tilt: its head is a facet of K(n), "
        "and its tail is a straight line"
    )
    example = "tilt C7,6 --to K6"
    standing = "proved in the source for C(n+1,n); every use checks exactly that the head is a facet"

    def fits(self, target: Knapsack, source: Problem) -> bool:
        return isinstance(source, Larger) and knapsack_of(source) == target

    def images(self, target: Knapsack, facet: Inequality) -> Iterable[Image]:
        assert isinstance(facet.problem, Larger)
        found = untilted(facet.problem, facet.row)
        return [found] if found else []

    def preimages(self, target: Knapsack, row: Row, reach: int) -> Iterable[Preimage]:
        n = target.n
        sources: list[Larger] = [Cyclic(n + 1, n), Cyclic(n, 0), Cover(n)]
        for source in sources + [Cyclic(m, n) for m in range(n + 2, reach + 1)]:
            params, facet = tilted(source, row)
            yield params, (facet,)
