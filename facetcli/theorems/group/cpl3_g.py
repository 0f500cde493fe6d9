"""Point g of the CPL3 functions with equal lengths (Miller, Li and Richard 2008, Table 3)."""

from fractions import Fraction

from facetcli.theorems.group.cpl3 import EqualLengths
from facetcli.theorems.group.function_seed import Conditions


class PointG(EqualLengths):
    """Up to r in one line, then two pieces of length z: point g of the source's table."""

    name = "cpl3_g"
    definition = (
        "corner (r + z, 1 - 3z/(n - 3r))",
        "corner (r + 2z, 1 + (n - 6z)/(n - 3r))",
    )
    requires = "r >= 1, 2r + 4z = n and r < z"
    example = "seed cpl3_g C18,1 z=4"

    def conditions(self, f: Fraction, z: Fraction) -> Conditions:
        yield "2f + 4z = 1", 2 * f + 4 * z == 1
        yield "f < z", f < z

    def slopes(self, f: Fraction, z: Fraction) -> tuple[Fraction, Fraction]:
        return -3 / (1 - 3 * f), (1 - 3 * z) / (z * (1 - 3 * f))
