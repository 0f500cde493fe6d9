"""K(n): the master equality knapsack polytope (Aráoz et al. 2003, Theorem 4.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd
from typing import Any

from facetcli import kernel
from facetcli.errors import InputError
from facetcli.problems.addition import integer_addition
from facetcli.problems.arrays import RowArray
from facetcli.problems.base import Inequality
from facetcli.problems.cone import RHS, Cone, Sparse
from facetcli.problems.family import Family
from facetcli.problems.master_row import MasterRow
from facetcli.problems.orders import orders_in
from facetcli.problems.rows import Point, Rational, Row, least_ratio, tilted, with_unit_rhs
from facetcli.problems.subadditive import Section
from facetcli.problems.vertices import Poll, VertexSource


class Knapsack(MasterRow):
    """The hull of the integer x >= 0 with x1 + 2 x2 + ... + n xn = n."""

    family = Family(
        title="K(n)",
        example="K9",
        theorems=("knapsack",),
        features=("k", "breakpoints"),
        violation_form="superadditive",  # the tilt of the normal form differs from facet to facet
        listed=46,
        sampled=100,
        optimised=2000,
        rounded=256,
        vertices=250,
        # A facet only comes to one of more than half its order by a long way round, through
        # problems that each take a search.
        leaf_share=Fraction(1, 2),
    )

    @classmethod
    def named(cls, text: str) -> Iterator["Knapsack"]:
        return iter(()) if "," in text else (cls(n) for n, _ in orders_in(text))

    @property
    def size(self) -> tuple[int, int]:
        return (self.n, 0)  # K(n) is a face of G(n) and, but for one vertex, of C(n,0)

    @property
    def equations(self) -> list[Row]:
        return [self.defining_row]

    def normal_form(self, row: Sequence[int]) -> Row:
        return tilted(row, self.equations[0], least_ratio(row[:-1]))

    def normal_forms(self, rows: RowArray) -> RowArray:
        return kernel.tilted_rows(rows, self.equations[0], self.levelled)

    def level(self, row: Row) -> Row:
        """The function ρ(0), ..., ρ(n) of a row, tilted so that ρ(n) = 0."""
        return self.function(tilted(row, self.equations[0], self.n - 1))

    def level_at(self, row: Row, i: int) -> int:
        """One value ρ(i) in that tilting, in a scaling that is the same for every i."""
        return self.n * row[i - 1] - i * row[-1]

    def level_form(self, i: int, factor: int = 1) -> Sparse:
        """A multiple of `level_at`, as a linear form."""
        return (i, factor * self.n), (RHS, -factor * i)

    def is_level(self, row: Row, i: int) -> bool:
        """Whether ρ(i) = 0 in that tilting: a quick test before any work on the whole row."""
        return not self.level_at(row, i)

    def facet_from(self, row: Row) -> Inequality | None:
        """The facet that a subadditive, complementary row in any tilting is, if it is one."""
        flat = self.is_level(row, 1)  # then it is a multiple of the equation
        if flat or not self.addition.is_rigid(self.function(row), 2):
            return None
        return Inequality(self, self.normal_form(row))

    def heights(self, row: Row) -> Row:
        """A multiple of the superadditive form."""
        return tuple(-entry for entry in tilted(row, self.equations[0], 0))

    def form(self, row: Row, name: str) -> tuple[Sequence[Rational], str]:
        if name == "superadditive":
            return list(with_unit_rhs(self.heights(row))), "<="
        return super().form(row, name)

    def features(self, row: Row) -> dict[str, Any]:
        """The k and the breakpoints of Chopra, Shim and Steffy, (9)."""
        xi = self.heights(row)
        breakpoints = [i + 1 for i in range(1, self.n) if xi[i] > xi[i - 1]]
        return {"k": steps_of(xi), "breakpoints": breakpoints}

    @property
    def addition(self) -> kernel.Addition:
        return integer_addition(self.n)

    @property
    def levelled(self) -> Sequence[int]:
        return range(self.n)

    def cone_equations(self) -> Iterator[Sparse]:
        yield ((1, 1),)  # fixes the tilt, which leaves the cone pointed
        yield from super().cone_equations()

    def cone_remarks(self) -> list[str]:
        return ["The tilt is fixed by a first coefficient of 0, so a ray is not in normal form."]

    def inner_row(self) -> Sequence[int]:
        return [1 - i for i in range(1, self.n)] + [2 - self.n] * 2

    def cone(self, symmetric: bool = True) -> Cone:
        return replace(super().cone(symmetric), tilt=self.equations[0])

    def vertex_source(self, poll: Poll) -> VertexSource:
        return kernel.OneRow.in_integers(range(1, self.n + 1), self.n, False)

    def extreme_rays(self) -> Sequence[Point]:
        return []

    def section(self) -> Section:
        if self.n < 3:
            raise InputError(f"{self} has no nontrivial facet; take K3 or larger")
        return Section(-1, 1, "the superadditive form, with ξ(1) = 0 and <= 1", ranked=True)


def steps_of(heights: Row) -> int:
    """The least k for which each value of the superadditive form is 1/2 or a multiple of 1/k."""
    return heights[-1] // gcd(*(height for height in heights if 2 * height != heights[-1]))
