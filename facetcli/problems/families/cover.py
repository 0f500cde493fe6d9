"""G(n): the master covering knapsack polyhedron (Aráoz et al. 2003, Theorems 7.1 and 7.2)."""

from collections.abc import Iterator, Sequence

from facetcli import kernel
from facetcli.errors import InputError
from facetcli.problems.addition import integer_addition
from facetcli.problems.cone import Sparse, at_least
from facetcli.problems.family import Family
from facetcli.problems.master_row import MasterRow
from facetcli.problems.orders import orders_in
from facetcli.problems.rows import Point
from facetcli.problems.subadditive import Section
from facetcli.problems.vertices import Poll, VertexSource, unit_rays


class Cover(MasterRow):
    """The hull of the integer x >= 0 with x1 + 2 x2 + ... + n xn >= n."""

    family = Family(
        title="G(n)",
        example="G8",
        theorems=("cover", "group"),
        listed=43,
        sampled=100,
        optimised=1000,
        rounded=256,
        vertices=200,
    )

    @classmethod
    def named(cls, text: str) -> Iterator["Cover"]:
        for n, r in orders_in(text):
            if r is not None:
                raise InputError(f"G(n) takes one number; did you mean G{n}?")
            yield cls(n)

    @property
    def addition(self) -> kernel.Addition:
        return integer_addition(self.n, saturates=True)

    def cone_inequalities(self) -> Iterator[Sparse]:
        yield ((1, 1),)
        for i in range(1, self.n):
            yield at_least([i + 1], i)
        yield from super().cone_inequalities()

    def inner_row(self) -> Sequence[int]:
        return [self.n + i for i in range(1, self.n)] + [3 * self.n] * 2

    def vertex_source(self, poll: Poll) -> VertexSource:
        return kernel.OneRow.in_integers(range(1, self.n + 1), self.n, True)

    def extreme_rays(self) -> Sequence[Point]:
        return unit_rays(self.n)

    def section(self) -> Section:
        return super().section()._replace(ranked=True)
