"""The master polyhedron of a finite abelian group (Gomory 1969)."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property

from facetcli import kernel
from facetcli.problems.addition import AbelianGroup, group_addition
from facetcli.problems.cone import Sparse, at_least
from facetcli.problems.morphisms import Automorphisms, Subgroup, automorphisms, quotient
from facetcli.problems.points import IntegerPoints
from facetcli.problems.rows import Point, Rational, Row
from facetcli.problems.subadditive import OneFunction
from facetcli.problems.vertices import Poll, VertexSource, unit_rays


class GroupProblem(OneFunction):
    """The hull of the integer x >= 0, x != 0 with Σ x(g) g = target, over the elements g != 0.

    Where the target is 0, the right-hand side counts as the value of one more element, the last.
    """

    @property
    @abstractmethod
    def group(self) -> AbelianGroup: ...

    @property
    def order(self) -> int:
        return self.group.order

    @cached_property
    def width(self) -> int:
        return self.order - 1

    @property
    def rhs_index(self) -> int:
        return self.target or self.order

    @property
    def addition(self) -> kernel.Addition:
        return group_addition(self.group, 0 if self.target else self.order)

    def function(self, row: Sequence[int]) -> Row:
        return (0, *row[:-1]) if self.target else (0, *row)

    def implied_rhs(self, coefficients: Sequence[Rational]) -> Rational:
        if self.target:
            return coefficients[self.target - 1]
        return coefficients[0] + coefficients[self.group.negatives[1] - 1]

    @cached_property
    def _complement(self) -> list[int]:
        """For each element, what it lacks of the target."""
        return [self.group.add(self.target, negative) for negative in self.group.negatives]

    def complements(self) -> Iterator[tuple[int, int]]:
        return ((i, j) for i, j in enumerate(self._complement) if 0 < i <= j)

    def cone_inequalities(self) -> Iterator[Sparse]:
        n, r, complement = self.order, self.target, self._complement
        addition = group_addition(self.group)
        if n == 2:  # in a larger group, subadditivity implies nonnegativity
            yield ((1, 1),)
        # By complementarity the relation says π(i) + π(j) + π(r - i - j) >= γ: once is enough.
        for i in range(1, n):
            for j, k in enumerate(addition.sums_with(i)[i:], i):
                if k and j <= complement[k]:
                    yield at_least((i, j), k)
        for i, k in enumerate(addition.sums_with(r)):
            if r and i and k:
                yield at_least((i, r), k)

    def inner_row(self) -> Sequence[int]:
        return [2 if i == self.target else 1 for i in range(1, self.order)] + [2]

    @property
    def modulus(self) -> int:
        return self.group.exponent

    @cached_property
    def automorphisms(self) -> Automorphisms:
        """Those that keep the target in place."""
        return automorphisms(self.group, [g == self.target for g in range(self.order)])

    def permutations(self) -> list[list[int]]:
        return self.automorphisms.generators

    def is_multi_row(self, row: Row) -> bool:
        """The zeros of a facet are a subgroup, and it is constant on their cosets."""
        if self.group.is_cyclic or not row[-1]:
            return False
        return 0 not in row or not quotient(self.group, zeros_of(row))[0].is_cyclic

    def vertex_source(self, poll: Poll) -> VertexSource:
        return kernel.OneRow.in_group(group_addition(self.group), self.target)

    def extreme_rays(self) -> Sequence[Point]:
        return unit_rays(self.width)

    @cached_property
    def points(self) -> IntegerPoints:
        graph = kernel.SumGraph(group_addition(self.group), self.group.codes[1:], 0, self.target)
        return IntegerPoints(graph, descent=self._descent)


def zeros_of(row: Row) -> Subgroup:
    """The elements on which a nontrivial facet is 0."""
    return frozenset(g for g, value in enumerate((0, *row[:-1])) if not value)
