"""Chen's family with four slopes (2011).

The conditions are the compendium's. The thesis's own admit a function that is not subadditive.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations, product

from facetcli.problems.families.cyclic import Cyclic
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.function_seed import Conditions, Corners
from facetcli.theorems.group.piecewise_linear import COMPENDIUM, PiecewiseLinear


class Chen(PiecewiseLinear):
    """The mixed integer cut with a tooth at each end of both its lines: up with a slope s to p and
    down with a slope t to a, and likewise down to r + P and up to r + A."""

    name = "chen4"
    definition = (
        "D = pP - (a - p)(A - P)",
        "s = n(aP/r + A(a - p)/(n - r))/D",
        "t = -n(Ap/(n - r) + a(A - P)/r)/D",
        "corner (p, sp/n)",
        "corner (a, a/r)",
        "corner (r + P, 1 + tP/n)",
        "corner (r + A, 1 - A/(n - r))",
    )
    parameters = {"p": int, "a": int, "P": int, "A": int}
    sides = (2, 2)
    source = f"Chen 2011, as cited and corrected in {COMPENDIUM}"
    requires = (
        "0 < p < a <= r/4 and 0 < P < A <= (n - r)/4; with f = r/n, g = 1 - f, λ = 2a/r and "
        "μ = 2A/(n - r), also s >= 1/f, t <= -1/g, (fs - 1)(1 - ft)λ <= (s - t)μ and "
        "(-gt - 1)(1 + gs)μ <= (s - t)λ"
    )
    example = "seed chen4 C24,12 p=2 a=3 P=2 A=3"

    def conditions(
        self, f: Fraction, p: Fraction, a: Fraction, P: Fraction, A: Fraction
    ) -> Conditions:
        yield "p < a <= f/4", p < a <= f / 4
        yield "P < A <= (1 - f)/4", P < A <= (1 - f) / 4
        yield "pP ≠ (a - p)(A - P)", p * P != (a - p) * (A - P)
        g = 1 - f
        (s, t), lam, mu = _slopes(f, p, a, P, A), 2 * a / f, 2 * A / g
        yield "s >= 1/f", s >= 1 / f
        yield "t <= -1/(1 - f)", t <= -1 / g
        yield "(fs - 1)(1 - ft)λ <= (s - t)μ", (f * s - 1) * (1 - f * t) * lam <= (s - t) * mu
        yield "(-gt - 1)(1 + gs)μ <= (s - t)λ", (-g * t - 1) * (1 + g * s) * mu <= (s - t) * lam

    def corners(self, f: Fraction, p: Fraction, a: Fraction, P: Fraction, A: Fraction) -> Corners:
        s, t = _slopes(f, p, a, P, A)
        return Corners(
            left=((p, s * p), (a, a / f)), right=((f + P, 1 + t * P), (f + A, 1 - A / (1 - f)))
        )

    def lengths_at(
        self, n: int, r: int, p: int, a: int, third: int, fourth: int
    ) -> tuple[int, ...]:
        return p, a, third - r, fourth - r

    def candidates(self, problem: Cyclic) -> Iterable[Params]:
        left, right = range(1, problem.r // 4 + 1), range(1, (problem.n - problem.r) // 4 + 1)
        for (p, a), (P, A) in product(combinations(left, 2), combinations(right, 2)):
            yield {"p": p, "a": a, "P": P, "A": A}


def _slopes(
    f: Fraction, p: Fraction, a: Fraction, P: Fraction, A: Fraction
) -> tuple[Fraction, Fraction]:
    """The solution of s p + t (a - p) = a/f and t P + s (A - P) = -A/(1 - f)."""
    rise, fall, determinant = a / f, -A / (1 - f), p * P - (a - p) * (A - P)
    return (rise * P - fall * (a - p)) / determinant, (fall * p - rise * (A - P)) / determinant
