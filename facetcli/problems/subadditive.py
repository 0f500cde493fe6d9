"""Problems whose nontrivial facets are the extreme rays of a subadditive cone."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from operator import sub
from typing import NamedTuple

from facetcli import kernel
from facetcli.problems.arrays import RowArray
from facetcli.problems.base import Problem
from facetcli.problems.cone import RHS, Cone, Sparse, at_least, reduce
from facetcli.problems.family import Variable
from facetcli.problems.graphs import Graphs, Pairs
from facetcli.problems.rows import Point, Row, unit_vector
from facetcli.problems.symmetry import Permutations, Symmetry


class Section(NamedTuple):
    """The polytope of normalised rows on which shooting and separation optimise."""

    rhs: int  # 1, or -1 for rows that are negated to read `<= 1`
    reach: int  # no coefficient of a vertex is larger than this in size
    words: str
    ranked: bool = False  # relations on small indices matter most, and imply many of the others


class Subadditive(Problem):
    @abstractmethod
    def cone_equations(self) -> Iterator[Sparse]: ...

    @abstractmethod
    def cone_inequalities(self) -> Iterator[Sparse]: ...

    @property
    def modulus(self) -> int:
        """That of the defining row, or 0."""
        return 0

    @abstractmethod
    def inner_row(self) -> Sequence[int]:
        """A row that satisfies the equations, and the inequalities strictly."""

    def cone_remarks(self) -> list[str]:
        """What must be known to read facets off the cone's rays."""
        return []

    def permutations(self) -> list[list[int]]:
        """Generators of the polyhedron's symmetries, on the indices of relations."""
        return []

    @cached_property
    def symmetry(self) -> Symmetry:
        tilting = (self.normal_form, self.normal_forms) if self.equations else ()
        return Permutations(self.permutations(), *tilting)

    @property
    def levelled(self) -> Sequence[int]:
        """The positions of which the normal form tilts the least to 0."""
        return ()

    def cone(self, symmetric: bool = True) -> Cone:
        return _reduced(self, self.permutations()) if symmetric else _plain_cone(self)

    def section(self) -> Section:
        return Section(1, 1, "the scaling with right-hand side 1")


def _reduced(problem: Subadditive, permutations: Sequence[Sequence[int]] = ()) -> Cone:
    equations, inequalities = problem.cone_equations(), problem.cone_inequalities()
    return reduce(problem.inner_row(), equations, inequalities, permutations)


# A facet that was found by optimising on a cone is then labelled on the same one.
_plain_cone = lru_cache(maxsize=1)(_reduced)


class OneFunction(Subadditive):
    """A problem whose rows are one function f on the elements 1, 2, ... of its addition.

    Its facets can be told from the relations f(i) + f(j) >= f(i + j) alone, much faster than by
    optimising.
    """

    @property
    @abstractmethod
    def addition(self) -> kernel.Addition:
        """A sum says at which index of `function` its value is."""

    @abstractmethod
    def complements(self) -> Iterator[tuple[int, int]]:
        """The pairs i <= j for which f(i) + f(j) is the right-hand side."""

    @property
    def columns(self) -> Sequence[Variable]:
        return _numbered_variables(self.width)

    def function(self, row: Sequence[int]) -> Row:
        """The values f(0) = 0, f(1), ..."""
        return (0, *row[:-1])

    def functions(self, rows: RowArray) -> RowArray:
        """`function` for many rows."""
        import numpy

        length = len(self.function(range(len(rows))))
        values = numpy.zeros((length, rows.shape[1]), dtype=numpy.int64, order="F")
        values[1:] = rows[: length - 1]
        return values

    @property
    def graphs(self) -> Graphs:
        return FunctionGraphs(self)

    def cone_equations(self) -> Iterator[Sparse]:
        if self.target:
            yield at_least([self.target], RHS)
        for pair in self.complements():
            yield at_least(pair, RHS)

    def is_minimal(self, row: Row) -> bool:
        """Whether a row is complementary and subadditive, with a positive right-hand side."""
        f, rhs = self.function(row), row[-1]
        return (
            rhs > 0
            and rhs == self.implied_rhs(row)
            and all(f[i] + f[j] == rhs for i, j in self.complements())
            and self.addition.is_subadditive(f)
        )

    def has_facet(self, row: Row) -> bool:
        nullity = 1 + len(self.equations)
        return self.is_minimal(row) and self.addition.is_rigid(self.function(row), nullity)

    def _descent(self, costs: Row) -> Point | None:
        # The order times any variable is 0 in a group, and adding to a cover keeps it one.
        if min(costs[:-1], default=0) >= 0:
            return None
        falling = next(p for p in range(self.width) if costs[p] < 0)
        return unit_vector(self.width, falling, self.order)


@lru_cache(maxsize=16)
def _numbered_variables(count: int) -> tuple[Variable, ...]:
    return tuple(Variable(f"x{i}", i) for i in range(1, count + 1))


class FunctionGraphs(Graphs):
    def __init__(self, problem: OneFunction) -> None:
        super().__init__(problem.defining_row)
        self._problem = problem

    def values(self, row: Row) -> Row:
        """Those at 0, 1, 2, ..."""
        return self._problem.function(row)

    def points(self, row: Row) -> Pairs:
        return list(enumerate(self.values(row)))

    def slopes(self, row: Row) -> int:
        values = self.values(row)
        return len(set(map(sub, values[1:], values)))

    def tight_relations(self, row: Row) -> Pairs:
        f, addition = self._problem.function(row), self._problem.addition
        return [
            (i, j)
            for i in self.weights
            for j, k in enumerate(addition.sums_with(i))
            if j >= i and k > 0 and f[i] + f[j] == f[k]
        ]
