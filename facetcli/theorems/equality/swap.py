"""The symmetry of K(n,0)."""

from collections.abc import Iterable

from facetcli.problems.arrays import RowArray
from facetcli.problems.base import Inequality
from facetcli.problems.families.equality import Equality
from facetcli.problems.rows import Row
from facetcli.theorems.mapping import Image, ManyPreimages, Mapping, Preimage
from facetcli.theorems.screens import EVERY_ROW, NO_ROW, Screen


class Swap(Mapping[Equality]):
    """Exchange x and y."""

    name = "swap"
    definition = ("The coefficients of xi and yi change places, for each i.",)
    direction = "K(n,0) → K(n,0)"
    takes = (Equality,)
    onto = (Equality,)
    closed = True
    keeps_family = True
    is_family = False
    source = "follows from Dash, Fukasawa and Günlük 2007, Definition 3.2"
    requires = "the same problem, with r = 0"
    example = 'map swap K3,0 --to K3,0 --facet "1 1 1 0 0 0 1"'
    standing = "not in the papers: the exchange maps the integer points onto themselves"

    def fits(self, target: Equality, source: Equality) -> bool:
        return source == target and target.r == 0

    def images(self, target: Equality, facet: Inequality) -> Iterable[Image]:
        return [({}, _swapped(target, facet.row))]

    def preimages(self, target: Equality, row: Row, reach: int) -> Iterable[Preimage]:
        return [] if target.r else [({}, (_swapped(target, row),))]

    def screen(self, target: Equality) -> Screen:
        return NO_ROW if target.r else EVERY_ROW

    def preimages_of_all(
        self, target: Equality, rows: RowArray, reach: int
    ) -> Iterable[ManyPreimages]:
        n = target.n
        swapped = rows[[*range(n, 2 * n), *range(n), -1]]
        yield ManyPreimages(slice(None), 0, target, target.normal_forms(swapped))


def _swapped(problem: Equality, row: Row) -> Inequality:
    return problem.inequality(row[problem.n : -1] + row[: problem.n] + row[-1:])
