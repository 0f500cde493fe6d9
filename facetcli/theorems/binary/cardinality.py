"""The cardinality row of P¹ and P² (Weismantel 1997, Theorem 2.5 and Corollary 2.6)."""

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.theorems.binary.items import BinarySeed, special_case


class Cardinality(BinarySeed):
    """At most one, or at most two, of the items heavier than 1 fit."""

    name = "cardinality"
    definition = (
        "The sum of xi over the items heavier than 1 is at most 1 if their weights lie",
        "in (b/2, b], and at most 2 if they lie in (b/3, b/2].",
    )
    source = "Weismantel 1997, Theorem 2.5 and Corollary 2.6"
    requires = "weights above 1 that all lie in (b/2, b], or all in (b/3, b/2]"
    example = "seed cardinality B1,1,1,1,4,4,5,5:11"

    def holds(self, problem: BinaryKnapsack) -> bool:
        return special_case(problem) is not None and max(problem.classes, default=0) > 1

    def formula(self, problem: BinaryKnapsack) -> list[int]:
        return [*(int(j > 1) for j in problem.weights), special_case(problem) or 0]
