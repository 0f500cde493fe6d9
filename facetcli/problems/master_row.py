"""What the master knapsacks K(n) and G(n) share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from facetcli import kernel
from facetcli.problems.cone import Sparse, at_least
from facetcli.problems.orders import checked_order
from facetcli.problems.points import IntegerPoints
from facetcli.problems.rows import Rational
from facetcli.problems.subadditive import OneFunction


@dataclass(frozen=True)
class MasterRow(OneFunction):
    """The left-hand side x1 + 2 x2 + ... + n xn, compared with n."""

    n: int

    def __post_init__(self) -> None:
        what = f"the order n of {self.family.title}"
        object.__setattr__(self, "n", checked_order(self.n, 1, what))

    @property
    def name(self) -> str:
        return f"{self.family.title[0]}{self.n}"

    @property
    def order(self) -> int:
        return self.n

    @cached_property
    def width(self) -> int:
        return self.n

    @property
    def rhs_index(self) -> int:
        return self.n

    @property
    def target(self) -> int:
        return self.n

    def implied_rhs(self, coefficients: Sequence[Rational]) -> Rational:
        return coefficients[self.n - 1]

    def complements(self) -> Iterator[tuple[int, int]]:
        return ((i, self.n - i) for i in range(1, self.n // 2 + 1))

    def cone_inequalities(self) -> Iterator[Sparse]:
        """Subadditivity, as the minimal system of Chopra, Shim and Steffy, Theorem 3.1."""
        n, below_half = self.n, (self.n - 1) // 2
        for i in range(1, below_half + 1):
            for j in range(i, below_half + 1):
                if i + j <= below_half or j <= n - i - j <= below_half or 4 * i == 4 * j == n:
                    yield at_least((i, j), i + j)

    @cached_property
    def points(self) -> IntegerPoints:
        graph = kernel.SumGraph(self.addition, range(1, self.n + 1), 0, self.n)
        return IntegerPoints(graph, len(self.equations), descent=self._descent)
