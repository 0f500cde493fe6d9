"""The weight-reduction inequalities of the 0/1 knapsack (Weismantel 1997, (3.2) and (3.3))."""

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
    weights_of,
)
from facetcli.theorems.declaration import Params


class Reduction(BinarySeed):
    """Pack a starting set S, the paper's T1 and I but for its heaviest item, and then that item
    ik, whose coefficient is reduced by psi."""

    name = "reduction"
    definition = (
        "An item of S has its weight as its coefficient, and ik has jk - psi.",
        "Any other, of weight w, has",
        "  max(0, w - r)  for w <= jk + r - psi",
        "  jk - psi  for jk + r - psi < w <= jk + r",
        "  w - r - psi  otherwise",
        "The right-hand side is b - r - psi.",
    )
    parameters = {"S": tuple, "ik": int, "psi": int}
    source = "Weismantel 1997, (3.2) and (3.3)"
    requires = (
        "an item ik of weight jk >= 2, other items S no heavier than it, a rest "
        "r = b - W(S) - jk >= 1, and 0 <= psi <= r with psi < jk"
    )
    example = "seed reduction B1,1,1,1,1,3,4,6,7,9,10:13 S=1,2,3,6 ik=7 psi=1"

    def holds(self, problem: BinaryKnapsack, S: Items, ik: int, psi: int) -> bool:
        if not are_items(problem, (*S, ik)):
            return False
        jk, r = problem.weights[ik - 1], problem.capacity - weight_of(problem, (*S, ik))
        return jk >= max([2, *weights_of(problem, S)]) and r >= 1 and 0 <= psi <= min(r, jk - 1)

    def formula(self, problem: BinaryKnapsack, S: Items, ik: int, psi: int) -> list[int]:
        jk, r = problem.weights[ik - 1], problem.capacity - weight_of(problem, (*S, ik))
        row = [outside_coefficient(j, jk, r, psi) for j in problem.weights]
        for i in S:
            row[i - 1] = problem.weights[i - 1]
        row[ik - 1] = jk - psi
        return [*row, problem.capacity - r - psi]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        for ik in by_weight(problem, 2):
            jk = problem.weights[ik - 1]
            others = tuple(i for i in by_weight(problem, 1, jk) if i != ik)
            for S in subsets(problem, others, problem.capacity - jk - 1):
                r = problem.capacity - jk - weight_of(problem, S)
                yield from ({"S": S, "ik": ik, "psi": psi} for psi in range(min(r, jk - 1) + 1))

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        # Only the items of S have their weight as their coefficient. But the row may have lost a
        # common divisor, which shows on them or, if S is empty, on an item of weight j as j - r.
        weight = {i: problem.weights[i - 1] for i in by_weight(problem) if row[i - 1] > 0}
        for scale in sorted({j // row[i - 1] for i, j in weight.items()} - {0} | {1}):
            whole = {i for i, j in weight.items() if scale * row[i - 1] == j}
            packed = sum(row[i - 1] for i in whole)
            for ik, jk in weight.items():
                if packed + (0 if ik in whole else row[ik - 1]) == row[-1]:  # S and ik are tight
                    S = tuple(sorted(whole - {ik}))
                    yield {"S": S, "ik": ik, "psi": jk - scale * row[ik - 1]}
        for ik in (i for i in weight if row[i - 1] == row[-1]):
            r = problem.capacity - weight[ik]
            for scale in sorted({(j - r) // row[i - 1] for i, j in weight.items()}):
                yield {"S": (), "ik": ik, "psi": weight[ik] - scale * row[-1]}


def outside_coefficient(j: int, jk: int, r: int, psi: int) -> int:
    """The coefficient of an item of weight j that is not in the starting set."""
    if j <= jk + r - psi:
        return max(0, j - r)
    return jk - psi if j <= jk + r else j - r - psi
