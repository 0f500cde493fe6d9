"""The (1,k)-configuration inequalities of the 0/1 knapsack (Padberg 1980)."""

from collections.abc import Iterable

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import (
    BinarySeed,
    Items,
    are_items,
    by_weight,
    subsets,
    weights_of,
    with_coefficient,
)
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import Screen, all_of, zero_or_one


class Configuration(BinarySeed):
    """The items of T fit together, and any k of them make a minimal cover with the item z."""

    name = "1,k"
    definition = ("(|T| - k + 1) xz, plus the sum of xi over T, is at most |T|.",)
    parameters = {"T": tuple, "z": int, "k": int}
    source = "Padberg 1980, as defined in Weismantel 1997, section 1"
    requires = "items T that fit together, any k of which make a minimal cover with z"
    example = "seed 1,k B2,2,2,5:8 T=1,2,3 z=4 k=2"

    def holds(self, problem: BinaryKnapsack, T: Items, z: int, k: int) -> bool:
        if not are_items(problem, (*T, z)) or not 1 <= k <= len(T):
            return False
        w, b = sorted(weights_of(problem, T), reverse=True), problem.capacity
        return sum(w) <= b and sum(w[: k - 1]) <= b - problem.weights[z - 1] < sum(w[-k:])

    def formula(self, problem: BinaryKnapsack, T: Items, z: int, k: int) -> list[int]:
        row = [int(i in T) for i in range(1, problem.width + 1)]
        row[z - 1] = len(T) - k + 1
        return [*row, len(T)]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        for T in subsets(problem, by_weight(problem), problem.capacity):
            for z in by_weight(problem):
                room, k = problem.capacity - problem.weights[z - 1], 0
                for weight in sorted(weights_of(problem, T)):
                    room, k = room - weight, k + (room >= 0)
                yield {"T": T, "z": z, "k": k}

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        ones = with_coefficient(row, 1, by_weight(problem))
        for z in by_weight(problem):
            if row[z - 1] > 0 and len(ones) - (z in ones) == row[-1]:
                yield {"T": tuple(i for i in ones if i != z), "z": z, "k": row[-1] + 1 - row[z - 1]}

    def screen(self, problem: BinaryKnapsack) -> Screen:
        return all_of(zero_or_one(problem.width, but=1))  # z alone
