"""What the two directions of sequential lifting share (Padberg 1975)."""

from abc import abstractmethod
from collections.abc import Iterable
from functools import lru_cache
from typing import ClassVar, cast

from facetcli import kernel
from facetcli.problems.base import Inequality
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.effort import Effort
from facetcli.theorems.mapping import Image, Mapping, Preimage


class SequentialLifting(Mapping[BinaryKnapsack]):
    """From the face on which xj has a fixed value, which is a knapsack without item j."""

    takes = (BinaryKnapsack,)
    onto = (BinaryKnapsack,)
    is_family = False
    is_shrinking = True
    source = "sequential lifting, after Padberg 1975"
    value: ClassVar[int]  # of xj on that face

    @abstractmethod
    def lifted(self, target: BinaryKnapsack, row: Row, j: int) -> Row:
        """The facet of the target, from that of the face with a 0 put in at position j."""

    def fits(self, target: BinaryKnapsack, source: BinaryKnapsack) -> bool:
        return bool(self._positions(target, source))

    def images(self, target: BinaryKnapsack, facet: Inequality) -> Iterable[Image]:
        for j in self._positions(target, cast(BinaryKnapsack, facet.problem)):
            row = self.lifted(target, _with_a_zero(facet.row, j), j)
            yield {"j": j + 1}, target.inequality(row)

    def is_tried(self, target: BinaryKnapsack, effort: Effort) -> bool:
        return target.order <= effort.lifted_items

    def preimages(self, target: BinaryKnapsack, row: Row, reach: int) -> Iterable[Preimage]:
        for j in _faces_that_keep(target, row)[self.value]:
            face = _face(target, j, self.value)
            rest = (*row[:j], *row[j + 1 : -1], row[-1] - self.value * row[j])
            facet = Inequality(face, face.normal_form(rest))
            if not any(facet.coefficients) or face.bound_name(facet.row):
                continue
            # Where an item no longer fits, its coefficient is lost, and lifting must bring it back.
            is_whole = not any(rest[position] for position in face.fixed)
            if is_whole or self._lifts_to(target, row, facet, j):
                yield {"j": j + 1}, (facet,)

    def _lifts_to(self, target: BinaryKnapsack, row: Row, facet: Inequality, j: int) -> bool:
        return target.normal_form(self.lifted(target, _with_a_zero(facet.row, j), j)) == row

    def _positions(self, target: BinaryKnapsack, source: BinaryKnapsack) -> list[int]:
        return [j for j in _free_positions(target) if _face(target, j, self.value) == source]


def lifted_up(problem: BinaryKnapsack, row: Row, j: int) -> Row:
    """The row with the greatest valid coefficient in place of the 0 at position j."""
    most = greatest(problem, row, j, 1)
    return (*row[:j], row[-1] - most, *row[j + 1 :])


def greatest(problem: BinaryKnapsack, row: Row, j: int, value: int) -> int:
    """The greatest sum of the other terms, where xj has this value."""
    return _face(problem, j, value).greatest((*row[:j], *row[j + 1 : -1]))


def _with_a_zero(row: Row, j: int) -> Row:
    return (*row[:j], 0, *row[j:])


@lru_cache(maxsize=64)  # both directions ask in turn
def _faces_that_keep(problem: BinaryKnapsack, row: Row) -> list[list[int]]:
    free = _free_positions(problem)
    weights, own = [problem.weights[j] for j in free], [*(row[j] for j in free), row[-1]]
    found = kernel.faces_that_keep(weights, problem.capacity, own)
    return [[free[k] for k in places] for places in found]


def _free_positions(problem: BinaryKnapsack) -> list[int]:
    """Those of the items that take up room and fit, if there is another item."""
    positions = [j for items in problem.classes.values() for j in items]
    return sorted(positions) if problem.width > 1 else []


@lru_cache(maxsize=1 << 18)
def _face(problem: BinaryKnapsack, j: int, value: int) -> BinaryKnapsack:
    weights = problem.weights
    return BinaryKnapsack(weights[:j] + weights[j + 1 :], problem.capacity - value * weights[j])
