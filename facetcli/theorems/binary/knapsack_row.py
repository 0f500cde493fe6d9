"""The defining inequality of the 0/1 knapsack (Weismantel 1997, Theorem 2.5)."""

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import BinarySeed


class KnapsackRow(BinarySeed):
    """The knapsack inequality itself."""

    name = "knapsack"
    definition = ("W(1) x1 + W(2) x2 + ... <= b",)
    source = "Weismantel 1997, Theorem 2.5 and Corollary 2.6"
    requires = "nothing"
    example = "seed knapsack B1,1,1,1,3:4"

    def formula(self, problem: BinaryKnapsack) -> Row:
        return (*problem.weights, problem.capacity)
