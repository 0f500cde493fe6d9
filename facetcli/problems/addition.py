"""How the weights of a problem's variables add up: in a finite abelian group, or as integers."""

from collections.abc import Iterable, Sequence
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

    @cached_property
    def exponent(self) -> int:
        """The largest order of an element."""
        return lcm(*self.factors)

    @property
    def is_cyclic(self) -> bool:
        return self.exponent == self.order

    @cached_property
    def basis(self) -> list[int]:
        """The element that generates each factor."""
        return [prod(self.factors[place + 1 :]) for place in range(len(self.factors))]

    def number_of(self, residues: Iterable[int]) -> int:
        terms = zip(residues, self.factors, self.basis, strict=True)
        return sum(residue % n * unit for residue, n, unit in terms)

    def name_of(self, element: int) -> str:
        return "x".join(map(str, self.elements[element]))

    def character(self, number: int) -> list[int]:
        """The values of g -> Σ k(i) g(i) / n(i) modulo 1, times the exponent, for the element k.

        >>> AbelianGroup((2, 4)).character(5)
        [0, 1, 2, 3, 2, 3, 0, 1]
        """
        values = [0]
        for k, n in zip(self.elements[number], self.factors, strict=True):
            step = k * self.exponent // n
            values = [(value + step * g) % self.exponent for value in values for g in range(n)]
        return values

    def class_of(self, element: int) -> tuple[bool, ...]:
        """Whether k g lies in d G, for all k and d. It decides the automorphism class of g."""
        terms = list(zip(self.elements[element], self.factors, strict=True))
        divisors = [d for d in range(1, self.exponent + 1) if self.exponent % d == 0]
        pairs = product(divisors, repeat=2)
        return tuple(all(k * g % gcd(d, n) == 0 for g, n in terms) for k, d in pairs)


def _numerals(positions: list[tuple[Sequence[int], int]]) -> list[int]:
    """The values of all the numerals with these digits and this base at each position."""
    values = [0]
    for digits, base in positions:
        values = [value * base + digit for value in values for digit in digits]
    return values


# A search makes many equal problems, which share the tables of their group.
shared_group = lru_cache(maxsize=256)(AbelianGroup)


@lru_cache(maxsize=256)
def group_addition(group: AbelianGroup, zero_as: int = 0) -> kernel.Addition:
    """Where a sum is 0, it gives `zero_as`."""
    return kernel.Addition(group.codes, [total or zero_as for total in group.sums])


@lru_cache(maxsize=256)
def integer_addition(largest: int, saturates: bool = False) -> kernel.Addition:
    """On 0, ..., largest. Past that there is no sum, or the sum is `largest` if it saturates."""
    integers = range(largest + 1)
    return kernel.Addition(integers, [*integers, *[largest] * (largest if saturates else 0)])
