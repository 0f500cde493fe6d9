"""A family of rows whose corners move linearly with the order n."""

from fractions import Fraction
from itertools import accumulate
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from facetcli.conjectures.shapes import Shape
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack

CHECKED_PAST, EXAMPLES = 100, 3  # every member is checked, up to so many past that order
FAR_ORDER = 1000  # and the last one up to this

Polynomial = tuple[int, ...]  # in n, with the constant first


class Linear(NamedTuple):
    """(constant + factor n) / denominator."""

    constant: int
    factor: int
    denominator: int

    @classmethod
    def through(cls, first: tuple[int, int], second: tuple[int, int]) -> "Linear":
        (m, a), (n, b) = first, second
        return cls(a * n - b * m, b - a, n - m)

    def at(self, n: int) -> int:
        return (self.constant + self.factor * n) // self.denominator

    @property
    def polynomial(self) -> fmpq_poly:
        return fmpq_poly([self.constant, self.factor], self.denominator)


class Family(NamedTuple):
    """Its graph runs from 0:0 to n:0. On K(n), that fixes the tilt."""

    shape: Shape
    lengths: tuple[Linear, ...]  # of the segments
    slopes: tuple[Polynomial, ...]  # by their ranks in the shape
    r: Linear | None  # none on K(n)
    first: int  # its least order
    step: int  # from one order to the next

    def orders(self, last: int) -> range:
        return range(self.first, last + 1, self.step)

    @property
    def examples(self) -> range:
        """Its first few orders past `CHECKED_PAST`."""
        return self.orders(FAR_ORDER)[len(self.orders(CHECKED_PAST)) :][:EXAMPLES]

    @property
    def checked(self) -> list[int]:
        return [*self.orders(self.examples[-1]), self.orders(FAR_ORDER)[-1]]

    def problem(self, n: int) -> Cyclic | Knapsack:
        return Knapsack(n) if self.r is None else Cyclic(n, self.r.at(n))

    def member(self, n: int) -> Inequality | None:
        """Its row at one of its orders, if that is a facet."""
        lengths = [length.at(n) for length in self.lengths]
        if n < 3 or min(lengths) < 0 or (self.r is not None and not 0 < self.r.at(n) < n):
            return None
        slopes = [sum(a * n**power for power, a in enumerate(slope)) for slope in self.slopes]
        steps: list[int] = []
        for rank, length in zip(self.shape, lengths, strict=True):
            steps += [slopes[rank - 1]] * length
        problem = self.problem(n)
        found = problem.inequality(list(accumulate(steps))[: problem.width])
        return found if any(found.row) and problem.has_facet(found.row) else None

    @property
    def formula(self) -> str:
        """As `verify --formula` takes it."""
        lengths = [length.polynomial for length in self.lengths]
        slopes = (fmpq_poly(list(self.slopes[rank - 1])) for rank in self.shape)
        rises = (slope * length for slope, length in zip(slopes, lengths, strict=True))
        values = (fmpq_poly(list(value)) for value in in_integers(list(accumulate(rises))))
        corners = list(zip(accumulate(lengths), values, strict=True))
        shown = corners if self.r is None else corners[:-1]
        return "; ".join(f"{written(x)}:{written(value)}" for x, value in shown)

    @property
    def conditions(self) -> str:
        said = [f"n >= {self.first}"]
        if self.step > 1:
            said.append(f"n = {self.first % self.step} mod {self.step}")
        return ", ".join(said if self.r is None else [*said, f"r = {written(self.r.polynomial)}"])

    @property
    def samples_one_function(self) -> bool:
        """Whether every corner stays at the same fraction of n."""
        return not any(length.constant for length in self.lengths)


def in_integers(polynomials: list[fmpq_poly]) -> tuple[Polynomial, ...]:
    """In the same ratios, with coprime integers as their coefficients."""
    factors = [Fraction(int(a.p), int(a.q)) for one in polynomials for a in one.coeffs()]
    scale = fmpq(lcm(*(a.denominator for a in factors)), gcd(*(a.numerator for a in factors)))
    return tuple(tuple(map(int, (scale * one).numer().coeffs())) for one in polynomials)


def written(polynomial: fmpq_poly) -> str:
    """
    >>> written(fmpq_poly([-4, 0, 1], 2)), written(fmpq_poly([0, -3]))
    ('(n*n-4)/2', '-3*n')
    """
    terms = []
    for power, factor in enumerate(map(int, polynomial.numer().coeffs())):
        if factor:
            number = [] if power and abs(factor) == 1 else [str(abs(factor))]
            terms.append("+-"[factor < 0] + "*".join([*number, *"n" * power]))
    top, bottom = "".join(reversed(terms)).removeprefix("+") or "0", polynomial.denom()
    return top if bottom == 1 else f"({top})/{bottom}" if terms[1:] else f"{top}/{bottom}"
