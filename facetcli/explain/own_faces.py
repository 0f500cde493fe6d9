"""Whether a facet stays a facet when a variable is fixed at a bound: two ways to one answer."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpz_mat

from facetcli.problems.base import Inequality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.linear import recession
from facetcli.problems.rows import Point, Row, evaluate

Fixings = frozenset[tuple[int, int]]  # positions in the first problem, with their values


class Faces:
    """It asks the oracle of each smaller problem."""

    def __init__(self, problem: OwnProblem) -> None:
        self.problem = problem

    def may_stay(self, facet: Row, fixings: Fixings) -> bool:
        """A test that needs no smaller problem."""
        return True

    def stays(self, smaller: Inequality, fixings: Fixings) -> bool:
        """After `may_stay`: whether each fixing took one dimension, and the row is a facet."""
        problem = smaller.problem
        if problem.dimension != self.problem.dimension - len(fixings):
            return False
        face = problem.points.face(smaller.row)
        return 0 <= face.dimension == problem.dimension - 1


class ListedFaces(Faces):
    """With all the facets at hand, it is far quicker to take ranks of vertices and rays.

    A set of these is kept as the bits of an integer.
    """

    def __init__(self, problem: OwnProblem, facets: Sequence[Row]) -> None:
        super().__init__(problem)
        self._facets = facets
        self._tight: dict[Row, int] = {}
        self._at: dict[tuple[int, int], int] = {}
        self._ranks: dict[int, int] = {}

    def may_stay(self, facet: Row, fixings: Fixings) -> bool:
        face = -1
        for place, value in fixings:
            if (place, value) not in self._at:
                meets = (g[place] == value * g[-1] for g in self._generators)
                self._at[place, value] = sum(1 << k for k, is_met in enumerate(meets) if is_met)
            face &= self._at[place, value]
        if facet not in self._tight:
            form = (*facet[:-1], -facet[-1])
            self._tight[facet] = sum(
                1 << k for k, g in enumerate(self._generators) if not evaluate(form, g)
            )
        tight, dimension = face & self._tight[facet], self._dimension - len(fixings)
        return (
            tight.bit_count() >= dimension > 0
            and tight != face
            and bool(tight & self._vertices)
            and self._rank(tight) == dimension
            and self._rank(face) == dimension + 1
        )

    def stays(self, smaller: Inequality, fixings: Fixings) -> bool:
        return True

    @cached_property
    def _dimension(self) -> int:
        return self.problem.dimension

    @cached_property
    def _generators(self) -> list[Point]:
        """Those of the cone over the hull: a vertex ends with its denominator, a ray with 0."""
        problem = self.problem
        opposite = [tuple(-entry for entry in row) for row in problem.equations]
        rows = [*reversed(self._facets), *problem.bounds(), *problem.equations, *opposite]
        forms = [(*row[:-1], -row[-1], 0) for row in map(problem.flipped, rows)]
        rays, lines = recession([*forms, (*[0] * problem.width, 1, 0)], problem.width + 1)
        return [*rays, *lines]

    @cached_property
    def _vertices(self) -> int:
        return sum(1 << k for k, generator in enumerate(self._generators) if generator[-1])

    def _rank(self, members: int) -> int:
        if members not in self._ranks:
            rows, left = [], members
            while left:
                rows.append(list(self._generators[last := left.bit_length() - 1]))
                left ^= 1 << last
            self._ranks[members] = fmpz_mat(rows).rank()
        return self._ranks[members]
