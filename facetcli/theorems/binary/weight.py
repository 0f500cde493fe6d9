"""The weight inequalities of the 0/1 knapsack (Weismantel 1997, (3.1))."""

from collections.abc import Iterable

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import (
    BinarySeed,
    Items,
    are_items,
    by_weight,
    subsets,
    weight_of,
    with_coefficient,
)
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import RHS, Screen, all_of, zero


class Weight(BinarySeed):
    """Pack a set T of items of weight 1. Every other item counts what it exceeds the rest by."""

    name = "weight"
    definition = (
        "With r = b - |T|, an item of T has the coefficient 1, and any other of",
        "weight w has max(0, w - r). The right-hand side is |T|.",
    )
    parameters = {"T": tuple}
    source = "Weismantel 1997, (3.1)"
    requires = "a nonempty set T of fewer than b items of weight 1"
    example = "seed weight B1,1,1,1,1,3,4,6,7,9,10:13 T=1,2,3,4,5"

    def holds(self, problem: BinaryKnapsack, T: Items) -> bool:
        return are_items(problem, T) and 0 < len(T) == weight_of(problem, T) < problem.capacity

    def formula(self, problem: BinaryKnapsack, T: Items) -> list[int]:
        r = problem.capacity - len(T)
        row = [max(0, j - r) for j in problem.weights]
        for i in T:
            row[i - 1] = 1
        return [*row, len(T)]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        return ({"T": T} for T in subsets(problem, by_weight(problem, 1, 1), problem.capacity - 1))

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        return [{"T": with_coefficient(row, 1, by_weight(problem, 1, 1))}]

    def screen(self, problem: BinaryKnapsack) -> Screen:
        ones = ((position + 1, 1) for position in problem.classes.get(1, []))
        return all_of(zero([(*ones, (RHS, -1))]))  # T is tight
