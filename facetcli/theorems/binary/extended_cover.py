"""The extended cover inequalities of the 0/1 knapsack (Balas 1975)."""

from collections.abc import Iterable

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import Items, by_weight, weights_of
from facetcli.theorems.binary.minimal_cover import MinimalCover
from facetcli.theorems.declaration import Params


class ExtendedCover(MinimalCover):
    """A minimal cover C, together with every item at least as heavy as all of C."""

    name = "extended"
    definition = (
        "The sum of xi over C, and over all items at least as heavy as the heaviest",
        "of C, is at most |C| - 1.",
    )
    source = "Balas 1975"
    example = "seed extended B3,4,5,6:11 C=1,2,3"

    def formula(self, problem: BinaryKnapsack, C: Items) -> list[int]:
        heaviest = max(weights_of(problem, C))
        return [
            *(int(i in C or j >= heaviest) for i, j in enumerate(problem.weights, 1)),
            len(C) - 1,
        ]

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        ones = [i for i in by_weight(problem) if row[i - 1] == 1]
        return [{"C": tuple(sorted(ones[: row[-1] + 1]))}]
