"""The inequalities of the recursion principle, on P² (Weismantel 1997, section 2)."""

from collections.abc import Callable, Iterable, Iterator

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import (
    BinarySeed,
    Items,
    are_items,
    by_weight,
    special_case,
    subsets,
    weight_of,
    with_coefficient,
)
from facetcli.theorems.declaration import Params


class Recursion(BinarySeed):
    """Pack a set T of items of weight 1 and an item i0. Nested pairs (s, t) of lighter items, which
    could stand in for i0, each flatten the coefficients; mu shifts the last pair's stretch."""

    name = "recursion"
    definition = (
        "Let c(w) count the integers in 1..w that lie outside these stretches: 1..r;",
        "the r after W(i0); the l after each W(s); the l after each W(t) but the last;",
        "and the last mu of the l after the last W(t).",
        "An item of T has the coefficient 1, the last t has c(W(s)) + W(t) - W(s) - mu,",
        "and any other of weight w has c(w). The right-hand side is |T| + c(W(i0)).",
    )
    parameters = {"T": tuple, "i0": int, "s": tuple, "t": tuple, "mu": int}
    source = "Weismantel 1997, recursion principle and Proposition 2.4"
    requires = (
        "weights that are 1 or in (b/3, b/2]; a rest r = b - |T| - W(i0) >= 1; pairs with "
        "r < W(s) <= W(t) and slack l = max(0, W(i0) + r - W(s) - W(t)), nested so that each "
        "W(s) + l is below the next W(s), and each W(t) + l below the previous W(t), or W(i0); "
        "and 0 <= mu <= min(l, W(t) - W(s)) for the last pair"
    )
    example = "seed recursion B1,1,1,1,1,1,1,1,9,9,10,12:25 T=1,2,3,4,5,6 i0=12 s=9 t=10 mu=0"
    standing = "proved in the source; its explicit formula is garbled, so the prose is followed"

    def holds(
        self, problem: BinaryKnapsack, T: Items, i0: int, s: Items, t: Items, mu: int
    ) -> bool:
        if special_case(problem) != 2 or not 0 < len(s) == len(t):
            return False
        if not are_items(problem, (*T, i0, *s, *t)) or weight_of(problem, T) != len(T):
            return False
        j0, r = _start(problem, T, i0)
        above, below = r, j0
        for js, jt, slack in _pairs(problem, j0 + r, s, t):
            if not above < js <= jt < below - slack:
                return False
            above, below = js + slack, jt
        return r >= 1 and 0 <= mu <= min(slack, jt - js)

    def formula(
        self, problem: BinaryKnapsack, T: Items, i0: int, s: Items, t: Items, mu: int
    ) -> list[int]:
        j0, r = _start(problem, T, i0)
        *outer, (js, jt, slack) = pairs = _pairs(problem, j0 + r, s, t)
        # The stretches (after, length) of weights over which the coefficient does not grow.
        flat = [(0, r), (jt + slack - mu, mu), (j0, r)]
        flat += [(a, length) for a, _, length in pairs] + [(b, length) for _, b, length in outer]

        def coefficient(j: int) -> int:
            return j - sum(min(max(j - after, 0), length) for after, length in flat)

        row = [coefficient(j) for j in problem.weights]
        for i in T:
            row[i - 1] = 1
        row[t[-1] - 1] = coefficient(js) + jt - js - mu
        return [*row, len(T) + coefficient(j0)]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        if special_case(problem) == 2:
            for T in subsets(problem, by_weight(problem, 1, 1), problem.capacity):
                for i0 in by_weight(problem, 2):
                    yield from nestings(problem, T, i0, by_weight(problem, 2))

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        if special_case(problem) != 2:
            return
        T = with_coefficient(row, 1, by_weight(problem, 1, 1))
        large, own = by_weight(problem, 2), row[-1] - len(T)
        # Items alike in weight and coefficient are interchangeable, and two of a kind suffice.
        alike: dict[tuple[int, int], list[int]] = {}
        for i in large:
            alike.setdefault((problem.weights[i - 1], row[i - 1]), []).append(i)
        kept = tuple(i for items in alike.values() for i in items[:2])
        for i0 in with_coefficient(row, own, kept):
            yield from nestings(problem, T, i0, kept, lambda s, t: row[s - 1] + row[t - 1] == own)


def nestings(
    problem: BinaryKnapsack,
    T: Items,
    i0: int,
    among: Items,
    allowed: Callable[[int, int], bool] = lambda s, t: True,
) -> Iterator[Params]:
    """All parameters for this start. A pair without slack changes nothing, unless it is alone."""
    j0, r = _start(problem, T, i0)
    weight = {i: problem.weights[i - 1] for i in among}

    def extend(s: Items, t: Items, above: int, below: int) -> Iterator[Params]:
        inside = [i for i in among if above < weight[i] < below]
        for a in inside:
            for b in inside:
                slack = max(0, j0 + r - weight[a] - weight[b])
                if a == b or not weight[a] <= weight[b] < below - slack or (s and not slack):
                    continue
                if slack and not allowed(a, b):
                    continue
                for mu in range(min(slack, weight[b] - weight[a]) + 1):
                    yield {"T": T, "i0": i0, "s": (*s, a), "t": (*t, b), "mu": mu}
                if slack:
                    yield from extend((*s, a), (*t, b), weight[a] + slack, weight[b])

    return extend((), (), r, j0) if r >= 1 else iter(())


def _start(problem: BinaryKnapsack, T: Items, i0: int) -> tuple[int, int]:
    j0 = problem.weights[i0 - 1]
    return j0, problem.capacity - len(T) - j0


def _pairs(problem: BinaryKnapsack, room: int, s: Items, t: Items) -> list[tuple[int, int, int]]:
    weights = [(problem.weights[a - 1], problem.weights[b - 1]) for a, b in zip(s, t, strict=True)]
    return [(js, jt, max(0, room - js - jt)) for js, jt in weights]
