"""How the weights of a problem's variables add up: in a finite abelian group, or as integers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from math import gcd, lcm, prod

from facetcli import kernel

Element = tuple[int, ...]  # a residue for each factor


@dataclass(frozen=True)
class AbelianGroup:
    """A product of cyclic groups. An element is known by its place in lexicographic order.

    >>> group = AbelianGroup((2, 4))
    >>> group.elements[5], group.elements[group.add(5, 7)]
    ((1, 1), (0, 0))
    """

    factors: tuple[int, ...]

    @property
    def order(self) -> int:
        return prod(self.factors)

    @cached_property
    def elements(self) -> list[Element]:
        return list(product(*map(range, self.factors)))

    @cached_property
    def codes(self) -> list[int]:
        """The residues as digits, in bases so large that adding two codes never carries."""
        return _numerals([(range(n), 2 * n - 1) for n in self.factors])

    @cached_property
    def sums(self) -> list[int]:
        """The element for each total of two codes."""
        return _numerals([([digit % n for digit in range(2 * n - 1)], n) for n in self.factors])

    @cached_property
    def negatives(self) -> list[int]:
        return _numerals([([-digit % n for digit in range(n)], n) for n in self.factors])

    def add(self, a: int, b: int) -> int:
        return self.sums[self.codes[a] + self.codes[b]]

    def order_of(self, element: int) -> int:
        residues = zip(self.elements[element], self.factors, strict=True)
        return lcm(*(n // gcd(n, residue) for residue, n in residues))

    def automorphisms(self, fixed: int = 0) -> Iterator[list[int]]:
        """All that keep this element in place, each as the images of the elements.

        >>> list(AbelianGroup((6,)).automorphisms(fixed=3))
        [[0, 1, 2, 3, 4, 5], [0, 5, 4, 3, 2, 1]]
        """
        orders = list(map(self.order_of, range(self.order)))
        choices = [[g for g, order in enumerate(orders) if order == n] for n in self.factors]
        for basis in product(*choices):
            if self._combination(self.elements[fixed], basis) == self.elements[fixed]:
                images = self._span(basis)
                if images.count(0) == 1:
                    yield images

    def _combination(self, multiples: Element, basis: Sequence[int]) -> Element:
        terms = list(zip(multiples, map(self.elements.__getitem__, basis), strict=True))
        return tuple(sum(k * g[f] for k, g in terms) % n for f, n in enumerate(self.factors))

    def _span(self, basis: Sequence[int]) -> list[int]:
        """The image of each element, when those that generate the factors go to these."""
        images = [0]
        for generator, n in zip(reversed(basis), reversed(self.factors), strict=True):
            for place in range((n - 1) * len(images)):
                images.append(self.add(images[place], generator))
        return images


def _numerals(positions: list[tuple[Sequence[int], int]]) -> list[int]:
    """The values of all the numerals with these digits and this base at each position."""
    values = [0]
    for digits, base in positions:
        values = [value * base + digit for value in values for digit in digits]
    return values


@lru_cache(maxsize=256)
def group_addition(group: AbelianGroup, zero_as: int = 0) -> kernel.Addition:
    """Where a sum is 0, it gives `zero_as`."""
    return kernel.Addition(group.codes, [total or zero_as for total in group.sums])


@lru_cache(maxsize=256)
def integer_addition(largest: int, saturates: bool = False) -> kernel.Addition:
    """On 0, ..., largest. Past that there is no sum, or the sum is `largest` if it saturates."""
    integers = range(largest + 1)
    return kernel.Addition(integers, [*integers, *[largest] * (largest if saturates else 0)])
