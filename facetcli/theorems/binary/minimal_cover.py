"""The minimal cover inequalities of the 0/1 knapsack (as defined in Weismantel 1997, section 1)."""

from collections.abc import Iterable
from typing import ClassVar

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import (
    BinarySeed,
    Items,
    are_items,
    by_weight,
    subsets,
    weight_of,
    weights_of,
    with_coefficient,
)
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import Screen, all_of, zero_or_one


class MinimalCover(BinarySeed):
    """The items of C do not all fit, though any fewer do."""

    name = "cover"
    definition: ClassVar[tuple[str, ...]] = ("The sum of xi over C is at most |C| - 1.",)
    parameters = {"C": tuple}
    source = "Balas 1975; Hammer, Johnson and Peled 1975; Wolsey 1975"
    requires = "a minimal cover C"
    example = "seed cover B3,4,5:11 C=1,2,3"

    def holds(self, problem: BinaryKnapsack, C: Items) -> bool:
        return is_minimal_cover(problem, C)

    def formula(self, problem: BinaryKnapsack, C: Items) -> list[int]:
        return [*(int(i in C) for i in range(1, problem.width + 1)), len(C) - 1]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        return ({"C": C} for C in possible_covers(problem))

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        return [{"C": with_coefficient(row, 1, by_weight(problem))}]

    def screen(self, problem: BinaryKnapsack) -> Screen:
        return all_of(zero_or_one(problem.width))


def is_minimal_cover(problem: BinaryKnapsack, C: Items) -> bool:
    return (
        bool(C)
        and are_items(problem, C)
        and 0 < weight_of(problem, C) - problem.capacity <= min(weights_of(problem, C))
    )


def possible_covers(problem: BinaryKnapsack) -> Iterable[Items]:
    """Each item with each set of later, no lighter items that fits: all minimal covers and more."""
    items = by_weight(problem)
    for k, lightest in enumerate(items):
        for rest in subsets(problem, items[k + 1 :], problem.capacity):
            yield tuple(sorted((lightest, *rest)))
