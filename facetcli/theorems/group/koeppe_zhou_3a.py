"""Köppe and Zhou's first family with three slopes."""

from fractions import Fraction

from facetcli.theorems.group.function_seed import Conditions, Corners
from facetcli.theorems.group.piecewise_linear import COMPENDIUM, PiecewiseLinear


class KoeppeZhou3a(PiecewiseLinear):
    """Up to r in one line, down for a, and a middle piece of length b as steep as the first."""

    name = "kz3a"
    definition = (
        "corner (r + a, 1 + (a(r - 3b) + n(b - r))/(r(n + r - 3b)))",
        "corner ((n + r - b)/2, (r - b)/(2r))",
    )
    parameters = {"a": int, "b": int}
    sides = (0, 2)
    straight_corners = 1
    source = f"{COMPENDIUM}, found by computer"
    requires = "a, b > 0, 2a + b < n - r, b <= r, 3r + 4a - b <= n, and n + r - b even"
    example = "seed kz3a C12,3 a=1 b=1"

    def conditions(self, f: Fraction, a: Fraction, b: Fraction) -> Conditions:
        yield "2a + b < 1 - f", 2 * a + b < 1 - f
        yield "b <= f", b <= f
        yield "3f + 4a - b <= 1", 3 * f + 4 * a - b <= 1

    def corners(self, f: Fraction, a: Fraction, b: Fraction) -> Corners:
        v = 1 + (a * (f - 3 * b) + b - f) / (f * (1 + f - 3 * b))
        return Corners(right=((f + a, v), ((1 + f - b) / 2, (f - b) / (2 * f))))

    def lengths_at(self, n: int, r: int, first: int, second: int) -> tuple[int, ...]:
        return first - r, n + r - 2 * second
