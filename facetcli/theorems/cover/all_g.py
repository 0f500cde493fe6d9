"""The allG facets of G(n) (Aráoz et al. 2003, Theorem 7.4)."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from operator import add

from facetcli.problems.families.cover import Cover
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import ONE, Screen, all_of, equal, zero
from facetcli.theorems.seed import Seed


class AllG(Seed[Cover]):
    """A staircase through every value 1, ..., G; the value j ends at the index kappa_j."""

    name = "allG"
    definition = ("σ(i) is the least j with i <= κ(j), and the row is σ·x >= G.",)
    on = Cover
    parameters = {"kappa": tuple}
    source = "Aráoz et al. 2003, Theorem 7.4"
    requires = (
        "0 < κ(1) < ... < κ(G) = n, κ(i+j) >= κ(i) + κ(j) for i + j < G, "
        "and κ(G-i) = n - 1 - κ(i-1) for i <= ⌈G/2⌉, where κ(0) = 0"
    )
    example = "seed allG G7 kappa=2,4,6,7"
    standing = "proved in the source, with both ranges corrected"

    def holds(self, problem: Cover, kappa: tuple[int, ...]) -> bool:
        n, g, k = problem.n, len(kappa), (0, *kappa)
        # The paper prints i + j <= G, which rejects its own V5, and i <= ⌊G/2⌋, which lets the
        # middle step of an odd G break complementarity.
        return (
            climbs_to(n, kappa)
            and all(k[g - i] == n - (k[i - 1] + 1) for i in range(1, (g + 1) // 2 + 1))
            and all(k[i + j] >= k[i] + k[j] for i in range(1, g) for j in range(i, g - i))
        )

    def formula(self, problem: Cover, kappa: tuple[int, ...]) -> list[int]:
        return staircase(problem.n, kappa)

    def candidates(self, problem: Cover) -> Iterable[Params]:
        n = problem.n
        for head in subadditive_heads(n // 2):
            top = head[-1] if head else 0
            for g in (2 * top, 2 * top + 1):
                tail = [g - value for value in reversed(head[: (n - 1) // 2])]
                yield {"kappa": ends([*head, *tail, g], g)}

    def count_candidates(self, problem: Cover, enough: int) -> int:
        return 2 * sum(1 for _ in islice(subadditive_heads(problem.n // 2), (enough + 1) // 2))

    def guesses(self, problem: Cover, row: Row) -> Iterable[Params]:
        return [{"kappa": ends(row[:-1], row[-1])}] if row[0] == 1 else []

    def screen(self, problem: Cover) -> Screen:
        return all_of(zero([equal(1, ONE)]))


def climbs_to(n: int, kappa: tuple[int, ...]) -> bool:
    return kappa[-1:] == (n,) and all(a < b for a, b in pairwise((0, *kappa)))


def staircase(n: int, kappa: tuple[int, ...]) -> list[int]:
    return [bisect_left(kappa, i) + 1 for i in range(1, n + 1)]


def ends(sigma: Sequence[int], top: int, step: int = 1) -> tuple[int, ...]:
    """For each multiple of the step up to the top, the last index at which σ is no higher."""
    return tuple(bisect_right(sigma, value) for value in range(step, top + 1, step))


def subadditive_heads(length: int) -> Iterator[list[int]]:
    """The subadditive sequences of this length that start at 1 and rise by 0 or 1."""
    heads = [[1] if length else []]
    while heads:
        head = heads.pop()
        if len(head) == length:
            yield head
            continue
        heads.append([*head, head[-1]])
        if min(map(add, head, reversed(head))) > head[-1]:
            heads.append([*head, head[-1] + 1])
