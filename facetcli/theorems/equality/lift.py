"""Lifting from C(n,r) to K(n,r) (Dash, Fukasawa and Günlük 2007, section 5)."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations

from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.equality import Equality
from facetcli.problems.rows import Rational, Row
from facetcli.theorems.mapping import Image, Mapping, Preimage, facet_or_none
from facetcli.theorems.screens import RHS, Screen, all_of, zero

Lines = dict[int, int]  # by slope, the constants of the lower bounds on ρ(k) as functions of π(n)


class Lift(Mapping[Equality]):
    """Keep the coefficients of x1, ..., x(n-1), and give xn and the y the least that stay valid.
    There are up to 2r ways, told apart by pi_n, the coefficient of xn at right-hand side 1."""

    name = "lift"
    definition = (
        "At right-hand side 1, xi has π(i) for i < n, xn has pi_n, and yn has 0.",
        "yk has π(n - k) for k < n - r, and y(n-r) has 1 - pi_n. Each later yk has the",
        "least value that keeps the row valid (the source's Lemma 5.2).",
    )
    direction = "C(n,r) → K(n,r); C(n,0) → K(n,n)"
    takes = (Cyclic,)
    onto = (Equality,)
    source = "Dash, Fukasawa and Günlük 2007, Lemmas 5.2 to 5.4 and Theorem 5.5"
    requires = "the same n, and the same r mod n"
    example = "map lift C6,4 --to K6,4"
    standing = "proved in the source for 0 < r < n; checked by computation for r = 0 and r = n"

    def fits(self, target: Equality, source: Cyclic) -> bool:
        return target.n > 1 and source == _group(target)

    def images(self, target: Equality, facet: Inequality) -> Iterable[Image]:
        n, r, gamma, pi = target.n, target.r, facet.rhs, (0, *facet.coefficients)
        bounds = {k: _lower_bounds(pi, k) for k in range(max(n - r, 1), n)}
        for pi_n in _values_of_pi_n(pi, r, gamma, bounds) if 0 < r < n else [gamma]:
            rho: list[Rational] = [pi[n - k] if k < n - r else gamma - pi_n for k in range(1, n)]
            for k in range(n - r + 1, n):
                rho[k - 1] = _least_rho(bounds[k], pi_n)  # Lemma 5.3
            yield (
                {"pi_n": Fraction(pi_n, gamma)},
                target.inequality([*pi[1:], pi_n, *rho, 0, gamma]),
            )

    def preimages(self, target: Equality, row: Row, reach: int) -> Iterable[Preimage]:
        n = target.n
        if n > 1 and (facet := facet_or_none(_group(target), (*row[: n - 1], row[-1]))):
            yield {"pi_n": Fraction(row[n - 1], row[-1])}, (facet,)

    def screen(self, target: Equality) -> Screen:
        n, r = target.n, target.r
        return all_of(
            zero(((i, 1), ((r - i) % n, 1), (RHS, -1)) for i in range(1, n) if i != r % n)
        )


def _group(target: Equality) -> Cyclic:
    return Cyclic(target.n, target.r % target.n)


def _lower_bounds(pi: Row, k: int) -> Lines:
    """The l, t and f of Lemma 5.2, from SA1 and SA3."""
    n = len(pi)
    pairs = [(i, j) for j in range(1, n) for i in range(max(1, k + 1 - j), j + 1)]
    constants = [pi[i - k] - pi[i] for i in range(k + 1, n)]
    constants += [pi[i + j - k] - pi[i] - pi[j] for i, j in pairs if i + j - k < n]
    lines = {0: max([-pi[k], *constants]), -1: pi[n - k]}
    if k < n - 1:
        lines[1] = max(-pi[i] - pi[n + k - i] for i in range(k + 1, n))
    return lines


def _least_rho(lines: Lines, pi_n: Rational) -> Rational:
    return max(constant + slope * pi_n for slope, constant in lines.items())


def _values_of_pi_n(pi: Row, r: int, gamma: int, bounds: dict[int, Lines]) -> list[Fraction]:
    """0, τ, and the points between at which two lower bounds on some ρ(k) meet (Lemma 5.4)."""
    n = len(pi)
    tau = min(
        *(Fraction(pi[i] + pi[n - i]) for i in range(1, n)),
        *(Fraction(gamma - c, slope + 1) for slope, c in bounds[n - r].items() if slope >= 0),
    )
    values = {Fraction(0), tau}
    for k in range(n - r + 1, n):
        for (slope, constant), (other_slope, other) in combinations(bounds[k].items(), 2):
            meet = Fraction(other - constant, slope - other_slope)
            if 0 < meet < tau and constant + slope * meet == _least_rho(bounds[k], meet):
                values.add(meet)
    return sorted(values)
