"""The 1/k-facets of K(n) for k = 1, 3, 4, 6, 8 (Chopra, Shim and Steffy, section 2)."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from facetcli.problems.families.knapsack import Knapsack, steps_of
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import RHS, Clause, Screen, any_of, hold
from facetcli.theorems.seed import Seed


def _k1(n: int, a: int) -> bool:
    return 3 * a >= n + 1


def _k3(n: int, a1: int, a_half: int) -> bool:
    """Theorem 2.2."""
    return a1 < a_half and 2 * a1 + a_half >= n + 1 and 3 * a1 <= n


def _k4(n: int, a1: int, a2: int) -> bool:
    """Theorem 2.3."""
    return a1 < a2 <= 2 * a1 and a1 + 2 * a2 >= n + 1 and 2 * a1 + a2 <= n


def _k6(n: int, a1: int, a2: int, a3: int) -> bool:
    """Observation 2.4 and Theorem 2.5."""
    valid = 2 * a1 >= a2 and a1 + a2 >= a3 and min(a1 + 2 * a3, 2 * a2 + a3) >= n + 1
    relations = [2 * a1 <= a3 - 1, a1 + a2 <= n - a3, 3 * a2 <= n]
    return valid and a1 < a2 < a3 and sum(relations) >= 2


def _k8(n: int, a1: int, a2: int, a3: int, a4: int) -> bool:
    """Observation 2.6 and Theorems 2.7 to 2.9."""
    if 2 * a1 < a2 or a1 + a2 < a3 or min(a1 + a3, 2 * a2) < a4:
        return False
    if min(a1 + 2 * a4, a2 + a3 + a4, 3 * a3) < n + 1:
        return False
    if a1 < a2 < a3 < a4:
        relations = [
            2 * a1 <= a3 - 1,
            a1 + a2 <= a4 - 1,
            2 * a2 <= n - a4,
            a1 + a3 <= n - a4,
            a2 + 2 * a3 <= n,
        ]
        # The paper takes any three. But the equations of relations 1, 4 and 5 are dependent.
        return sum(relations) >= 3 and relations != [True, False, False, True, True]
    if a1 < a2 < a3 == a4:
        return 2 * a4 <= n and 2 * a1 <= a3 - 1 and 2 * a2 <= n - a4
    return a1 == a2 < a3 < a4 and 2 * a4 <= n and 2 * a2 + a4 <= n and a2 + 2 * a3 <= n


_THEOREMS: dict[int, Callable[..., bool]] = {1: _k1, 3: _k3, 4: _k4, 6: _k6, 8: _k8}
CHARACTERISED = tuple(_THEOREMS)


def levels(k: int) -> list[int]:
    """The values 2m for which there is a breakpoint a_m with m <= k/2."""
    return sorted({*range(2, k + 1, 2), k})


def heights(n: int, k: int, a: tuple[int, ...]) -> list[int]:
    """2k ξ(1), ..., 2k ξ(n) for the 1/k-inequality with these breakpoints."""
    steps = [0, *levels(k)]

    def low(i: int) -> int:
        return steps[bisect_left(a, i + 1)]

    return [
        low(i) if 2 * i < n else k if 2 * i == n else 2 * k - low(n - i) for i in range(1, n + 1)
    ]


class OneOverK(Seed[Knapsack]):
    """A staircase ξ from 0 to 1 in steps of 1/k, with 1/2 in the middle, read as ξ·x <= 1.
    The breakpoint a_m is the first index with ξ >= m/k, for m = 1, 2, ... and k/2."""

    name = "1/k"
    definition = (
        "Below n/2, ξ(i) = m/k for the greatest m with a_m <= i, and 0 before a_1.",
        "For odd k the last breakpoint is a_(k/2), where ξ becomes 1/2.",
        "ξ(n/2) = 1/2, and above n/2, ξ(i) = 1 - ξ(n - i).",
    )
    on = Knapsack
    parameters = {"k": int, "a": tuple}
    source = "Chopra, Shim and Steffy, Theorems 2.2 to 2.9"
    requires = (
        "k in 1, 3, 4, 6, 8 with ⌈k/2⌉ ascending breakpoints a from 2 to (n + 1)/2, "
        "which meet the theorem for that k"
    )
    example = "seed 1/k K29 k=4 a=6,12"
    standing = "proved in the source, with one case of Theorem 2.7 excluded"

    def holds(self, problem: Knapsack, k: int, a: tuple[int, ...]) -> bool:
        return (
            k in _THEOREMS
            and len(a) == len(levels(k))
            and all(p <= q for p, q in pairwise((2, *a, (problem.n + 1) // 2)))
            and _THEOREMS[k](problem.n, *a)
        )

    def formula(self, problem: Knapsack, k: int, a: tuple[int, ...]) -> list[int]:
        return [-height for height in heights(problem.n, k, a)]

    def candidates(self, problem: Knapsack) -> Iterable[Params]:
        return self.candidates_with(problem, {})

    def candidates_with(self, problem: Knapsack, given: Params) -> Iterable[Params]:
        n = problem.n

        def extend(a: tuple[int, ...], count: int) -> Iterator[tuple[int, ...]]:
            if len(a) == count:
                yield a
                return
            for more in range(a[-1], min(a[0] + a[-1], (n + 1) // 2) + 1):  # by (12)
                yield from extend((*a, more), count)

        for k in (k for k in _THEOREMS if k == given.get("k", k)):
            for first in range(max(2, n // (k + 2)), (n + 1) // 2 + 1):
                yield from ({"k": k, "a": a} for a in extend((first,), len(levels(k))))

    def is_subclass(self, given: Params) -> bool:
        return "a" not in given and given.get("k", 1) in _THEOREMS

    def guesses(self, problem: Knapsack, row: Row) -> Iterable[Params]:
        top = problem.n * row[0] - row[-1]
        if any(24 * (i * row[0] - value) % top for i, value in enumerate(row[:-1], 1)):
            return  # some ξ(i) is no multiple of 1/24
        xi = problem.heights(row)
        k = steps_of(xi)
        if k in _THEOREMS:
            first = [bisect_left(xi, level * xi[-1], key=(2 * k).__mul__) for level in levels(k)]
            yield {"k": k, "a": tuple(position + 1 for position in first)}

    def screen(self, problem: Knapsack) -> Screen:
        """Up to n/2, ξ is a multiple of 1/6 or of 1/8. The other k divide these."""
        n = problem.n

        def is_a_step(k: int, i: int) -> Clause:
            return tuple(((1, k * i - m * n), (i, -k), (RHS, m)) for m in range(k // 2 + 1))

        return any_of(hold(is_a_step(k, i) for i in range(n // 2, 1, -1)) for k in (6, 8))
