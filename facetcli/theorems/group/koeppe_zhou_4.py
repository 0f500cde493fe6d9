"""Köppe and Zhou's family with four slopes."""

from fractions import Fraction

from facetcli.theorems.group.function_seed import Conditions, Corners
from facetcli.theorems.group.piecewise_linear import COMPENDIUM, PiecewiseLinear


class KoeppeZhou4(PiecewiseLinear):
    """Four slopes, with middle pieces of length a before r and of length b after it."""

    name = "kz4"
    definition = (
        "v = (n + 3b)/(3r)",
        "c = (r - a)/4 - b/2",
        "m = (n + r - b)/2",
        "corner (b, v)",
        "corner ((r - a)/2, (r - a)/(2r))",
        "corner (m - c, (r + a)/(4r))",
        "corner (m, (1 - v)/2)",
    )
    parameters = {"a": int, "b": int}
    sides = (2, 2)
    source = f"{COMPENDIUM}, found by computer"
    requires = (
        "b > 0, a > r/2, a > 3r - 2n, a + 3b > 2r - n, 2a + 3b < 3r - n, and whole numbers "
        "c = (r - a)/4 - b/2 > 0 and (n + r - b)/2 > r + c"
    )
    example = "seed kz4 C18,13 a=7 b=1"

    def conditions(self, f: Fraction, a: Fraction, b: Fraction) -> Conditions:
        yield "a > f/2", a > f / 2
        yield "a > 3f - 2", a > 3 * f - 2
        yield "a + 3b > 2f - 1", a + 3 * b > 2 * f - 1
        yield "2a + 3b < 3f - 1", 2 * a + 3 * b < 3 * f - 1

    def corners(self, f: Fraction, a: Fraction, b: Fraction) -> Corners:
        v, c, middle = (1 + 3 * b) / (3 * f), (f - a) / 4 - b / 2, (1 + f - b) / 2
        return Corners(
            left=((b, v), ((f - a) / 2, (f - a) / (2 * f))),
            right=((middle - c, (f + a) / (4 * f)), (middle, (1 - v) / 2)),
        )

    def lengths_at(
        self, n: int, r: int, first: int, second: int, third: int, fourth: int
    ) -> tuple[int, ...]:
        return r - 2 * second, first
