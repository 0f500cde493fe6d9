"""Family 14 of the CPL3 functions with two free lengths."""

from fractions import Fraction

from facetcli.theorems.group.cpl3 import FreeLengths
from facetcli.theorems.group.function_seed import Conditions


class Family14(FreeLengths):
    """Up to r in one line, then pieces of lengths y and z: family 14 of the compendium."""

    name = "cpl3_14"
    definition = (
        "D = 9y + 6z - 2n",
        "u = y/D",
        "v = (3y + 3z - n)/D",
        "corner (r + y, (r + y - nu)/r)",
        "corner (r + y + z, (r + y + z - n(u + v))/r)",
    )
    requires = "y, z > 0, r + 2y + 2z < n, r + 3y + 2z = n and 3r + 3y < n < 3r + 5y"
    example = "seed cpl3_14 C20,2 y=4 z=3"

    def conditions(self, f: Fraction, y: Fraction, z: Fraction) -> Conditions:
        yield "f + 2y + 2z < 1", f + 2 * y + 2 * z < 1
        yield "f + 3y + 2z = 1", f + 3 * y + 2 * z == 1
        yield "3f + 3y < 1 < 3f + 5y", 3 * f + 3 * y < 1 < 3 * f + 5 * y

    def thetas(self, f: Fraction, y: Fraction, z: Fraction) -> tuple[Fraction, Fraction]:
        D = 9 * y + 6 * z - 2
        return y / D, (3 * y + 3 * z - 1) / D
