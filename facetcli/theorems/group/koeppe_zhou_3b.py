"""Köppe and Zhou's second family with three slopes."""

from fractions import Fraction

from facetcli.theorems.group.function_seed import Conditions, Corners
from facetcli.theorems.group.piecewise_linear import COMPENDIUM, PiecewiseLinear


class KoeppeZhou3b(PiecewiseLinear):
    """Three slopes, with middle pieces of length a before r and of length b after it."""

    name = "kz3b"
    definition = (
        "v = (r(r - a + b - 2n) + a(2n - b))/(4r(r + b - n))",
        "corner ((r - a)/4, v)",
        "corner ((r - a)/2, (r - a)/(2r))",
        "corner ((n + r - b)/2, (r - b)/(2r))",
    )
    parameters = {"a": int, "b": int}
    sides = (2, 1)
    source = f"{COMPENDIUM}, found by computer"
    requires = (
        "0 < a < r, 0 < b < n - r, 2b - a <= r <= a + b, 2r <= n + a - b, "
        "r - a a multiple of 4, and n + r - b even"
    )
    example = "seed kz3b C15,7 a=3 b=4"

    def conditions(self, f: Fraction, a: Fraction, b: Fraction) -> Conditions:
        yield "a < f", a < f
        yield "b < 1 - f", b < 1 - f
        yield "2b - a <= f <= a + b", 2 * b - a <= f <= a + b
        yield "2f <= 1 + a - b", 2 * f <= 1 + a - b

    def corners(self, f: Fraction, a: Fraction, b: Fraction) -> Corners:
        v = (f * (f - a + b - 2) + a * (2 - b)) / (4 * f * (f + b - 1))
        return Corners(
            left=(((f - a) / 4, v), ((f - a) / 2, (f - a) / (2 * f))),
            right=(((1 + f - b) / 2, (f - b) / (2 * f)),),
        )

    def lengths_at(self, n: int, r: int, first: int, second: int, third: int) -> tuple[int, ...]:
        return r - 2 * second, n + r - 2 * third
