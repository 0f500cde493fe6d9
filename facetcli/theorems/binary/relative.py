"""Reduction by relative weights, on the 0/1 knapsack (Weismantel 1997, Proposition 3.8)."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import accumulate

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


class Relative(BinarySeed):
    """Pack any set T of light items and an item i0. A weight j counts as φ(j), the fewest items of
    T that weigh as much, and the coefficient of i0 is reduced by psi."""

    name = "relative"
    definition = (
        "An item of T has the coefficient 1, and i0 has c = φ(j0) - psi.",
        "Any other, of weight w, has the lesser of φ(w - r) and φ(w - j0 - r) + c;",
        "the first counts only if w - r <= W(T). φ is 0 up to 0, and |T| + 1 past W(T).",
        "The right-hand side is |T| + c.",
    )
    parameters = {"T": tuple, "i0": int, "psi": int}
    source = "Weismantel 1997, Proposition 3.8"
    requires = (
        "items T lighter than j0 = W(i0) and no heavier than r = b - W(T) - j0; j0 <= W(T); "
        "and 0 <= psi < φ(j0) - φ(j0 - r)"
    )
    example = "seed relative B1,1,1,2,2,2,3,4,5,7,10:15 T=5,6,7 i0=8 psi=1"
    standing = (
        "proved in the source, where j0 <= W(T) makes φ defined; "
        "checked by computation where its extra condition for psi = 0 fails"
    )

    def holds(self, problem: BinaryKnapsack, T: Items, i0: int, psi: int) -> bool:
        if not T or not are_items(problem, (*T, i0)):
            return False
        j0, total, phi = problem.weights[i0 - 1], weight_of(problem, T), _phi(problem, T)
        r = problem.capacity - total - j0
        return (
            max(weights_of(problem, T)) <= min(r, j0 - 1)
            and j0 <= total
            and 0 <= psi < phi(j0) - phi(j0 - r)
        )

    def formula(self, problem: BinaryKnapsack, T: Items, i0: int, psi: int) -> list[int]:
        j0, phi = problem.weights[i0 - 1], _phi(problem, T)
        r, own = problem.capacity - weight_of(problem, T) - j0, phi(j0) - psi

        def coefficient(j: int) -> int:
            # Below the paper's j1 the first is the smaller. For ψ = 0 the paper requires that the
            # second is so past j0 + r, but its own inequality (4) takes the first, for item 10.
            instead_of_i0 = phi(j - j0 - r) + own
            return min(phi(j - r), instead_of_i0) if phi(j - r) <= len(T) else instead_of_i0

        row = [coefficient(j) for j in problem.weights]
        for i in T:
            row[i - 1] = 1
        row[i0 - 1] = own
        return [*row, len(T) + own]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        for i0 in by_weight(problem, 2):
            j0 = problem.weights[i0 - 1]
            for T in subsets(problem, by_weight(problem, 1, j0 - 1), problem.capacity - j0 - 1):
                yield from ({"T": T, "i0": i0, "psi": psi} for psi in range(len(T)))

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        # T is the lightest of the items with coefficient 1, and the right-hand side tells how many.
        ones = sorted(
            with_coefficient(row, 1, by_weight(problem)), key=lambda i: problem.weights[i - 1]
        )
        for i0 in by_weight(problem, 2):
            if 0 < row[i0 - 1] < row[-1]:
                T = tuple(sorted([i for i in ones if i != i0][: row[-1] - row[i0 - 1]]))
                yield {
                    "T": T,
                    "i0": i0,
                    "psi": _phi(problem, T)(problem.weights[i0 - 1]) - row[i0 - 1],
                }


def _phi(problem: BinaryKnapsack, T: Items) -> Callable[[int], int]:
    sums = [0, *accumulate(sorted(weights_of(problem, T), reverse=True))]
    return lambda j: bisect_left(sums, j)
