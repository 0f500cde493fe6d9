"""Whether a facet stays a facet when a variable is fixed at a bound: two ways to one answer."""

from collections.abc import Sequence
from contextlib import suppress

from flint import fmpz_mat

from facetcli.engines.hull import grown_hull
from facetcli.errors import LimitError
from facetcli.problems.base import Inequality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Point, Row, cleared, evaluate

_WORTH_THE_VERTICES = 50  # facets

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


class VertexFaces(Faces):
    """It takes ranks of the vertices and rays of the first problem.

    A set of these is kept as the bits of an integer.
    """

    def __init__(self, problem: OwnProblem, vertices: Sequence[Point]) -> None:
        super().__init__(problem)
        self._dimension, self._vertices = problem.dimension, (1 << len(vertices)) - 1
        # Those of the cone over the hull: a vertex ends with its denominator, and a ray with 0.
        self._generators = [cleared([*vertex, 1]) for vertex in vertices]
        self._generators += [[*ray, 0] for ray in problem.extreme_rays()]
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

    def _rank(self, members: int) -> int:
        if members not in self._ranks:
            rows, left = [], members
            while left:
                last = left.bit_length() - 1
                rows.append(self._generators[last])
                left ^= 1 << last
            self._ranks[members] = fmpz_mat(rows).rank()
        return self._ranks[members]


def faces_for(problem: OwnProblem, count: int, is_whole: bool) -> Faces:
    """The quicker of the two for so many facets."""
    if is_whole or (count >= _WORTH_THE_VERTICES and problem.is_in_reach):
        with suppress(LimitError):
            if vertices := grown_hull(problem.implicit_hull, force=is_whole).vertices:
                return VertexFaces(problem, vertices)
    return Faces(problem)
