"""The forward 3-slope function (Gomory and Johnson 2003, Construction 3 and Theorem 8)."""

from fractions import Fraction

from facetcli.theorems.group.function_seed import Conditions, Corners
from facetcli.theorems.group.piecewise_linear import COMPENDIUM, PiecewiseLinear


class ForwardThreeSlope(PiecewiseLinear):
    """The mixed integer cut with a tooth at each end of its rising line: steeply up to p, then down
    to a. The seed 3slope is its backward counterpart."""

    name = "fwd3slope"
    definition = (
        "corner (p, a/r + (a - p)/(n - r))",
        "corner (a, a/r)",
    )
    parameters = {"p": int, "a": int}
    sides = (2, 0)
    source = f"Gomory and Johnson 2003, Theorem 8, as cited in {COMPENDIUM}"
    requires = "0 < p < a <= r/4 and a - p <= (n - r)/2"
    example = "seed fwd3slope C18,12 p=1 a=3"

    def conditions(self, f: Fraction, p: Fraction, a: Fraction) -> Conditions:
        yield "p < a <= f/4", p < a <= f / 4
        yield "a - p <= (1 - f)/2", a - p <= (1 - f) / 2

    def corners(self, f: Fraction, p: Fraction, a: Fraction) -> Corners:
        return Corners(left=((p, a / f + (a - p) / (1 - f)), (a, a / f)))

    def lengths_at(self, n: int, r: int, first: int, second: int) -> tuple[int, ...]:
        return first, second
