"""C(n,r): the master cyclic group polyhedron (Aráoz et al. 2003, Theorems 2.1 and 2.2)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import gcd
from operator import itemgetter

from facetcli.errors import InputError
from facetcli.problems.addition import AbelianGroup, shared_group
from facetcli.problems.base import Inequality
from facetcli.problems.family import Family
from facetcli.problems.graphs import Graphs
from facetcli.problems.group import GroupProblem
from facetcli.problems.orders import checked_order, orders_in
from facetcli.problems.rows import Row
from facetcli.problems.subadditive import FunctionGraphs


@dataclass(frozen=True)
class Cyclic(GroupProblem):
    """The hull of the integer x >= 0, x != 0 with x1 + 2 x2 + ... + (n-1) x(n-1) = r mod n."""

    n: int
    r: int

    family = Family(
        title="C(n,r)",
        example="C7,6",
        theorems=("group",),
        listed=42,
        sampled=100,
        optimised=1000,
        rounded=256,
    )

    @classmethod
    def named(cls, text: str) -> Iterator["Cyclic"]:
        """Without an r, one other than 0 from each automorphism class."""
        for n, r in orders_in(text):
            last = cls(n, max(n - 1, 0) if r is None else r)
            if r is None:
                yield from (cls(n, d) for d in last.divisors)
            yield last

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", checked_order(self.n, 2, "the order n of C(n,r)"))
        object.__setattr__(self, "r", checked_order(self.r, 0, "r"))
        if self.r >= self.n:
            raise InputError(f"C(n,r) needs 0 <= r < n; did you mean C{self.n},{self.r % self.n}?")

    @property
    def name(self) -> str:
        return f"C{self.n},{self.r}"

    @property
    def order(self) -> int:
        return self.n

    @property
    def group(self) -> AbelianGroup:
        return shared_group((self.n,))

    @property
    def target(self) -> int:
        return self.r

    @property
    def modulus(self) -> int:
        return self.n

    @cached_property
    def units(self) -> list[int]:
        return [u for u in range(1, self.n) if gcd(u, self.n) == 1]

    @property
    def has_interpolations(self) -> bool:
        return self.r != 0

    def renumbered(self, row: Row, unit: int) -> Inequality:
        """The row π(unit i), on the problem that it belongs to."""
        target = Cyclic(self.n, self.r * pow(unit, -1, self.n) % self.n)
        return Inequality(target, renumbering(self.n, unit)(row))

    def permutations(self) -> list[list[int]]:
        n, r = self.n, self.r
        return [[u * i % n for i in range(n)] for u in self.units[1:] if u * r % n == r]

    @cached_property
    def divisors(self) -> list[int]:
        """The divisors 1 < d < n of n."""
        return [d for d in range(2, self.n) if self.n % d == 0]

    @cached_property
    def shared_divisors(self) -> list[int]:
        """The divisors 1 < d < n of both n and r."""
        return [d for d in self.divisors if self.r % d == 0]

    @property
    def graphs(self) -> Graphs:
        return _RoundTheCircle(self)


@lru_cache(maxsize=2048)
def renumbering(n: int, unit: int) -> Callable[[Row], Row]:
    positions = _positions(n)
    return itemgetter(*[positions[unit * i % n - 1] for i in range(1, n)], n - 1)


@lru_cache(maxsize=16)
def _positions(n: int) -> list[int]:
    """0, ..., n - 1, as objects that all the renumberings of an order share."""
    return list(range(n))


class _RoundTheCircle(FunctionGraphs):
    """A graph ends at n, where it started unless r is 0."""

    def values(self, row: Row) -> Row:
        return (0, *row[:-1], 0 if self.target else row[-1])

    def is_complement(self, i: int, j: int) -> bool:
        return (i + j) % self._problem.order == self.target
