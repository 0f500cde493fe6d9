"""Family 3 of the CPL3 functions with two free lengths."""

from fractions import Fraction

from facetcli.theorems.group.cpl3 import FreeLengths
from facetcli.theorems.group.function_seed import Conditions


class Family3(FreeLengths):
    """Up to r in one line, then pieces of lengths y and z: family 3 of the compendium."""

    name = "cpl3_3"
    definition = (
        "D = n(r + y) - r(r + y + 2z)",
        "u = y(r + y)/D",
        "v = yz/D",
        "corner (r + y, (r + y - nu)/r)",
        "corner (r + y + z, (r + y + z - n(u + v))/r)",
    )
    requires = "y, z > 0, r + 2y + 2z < n, r + 3y + 2z > n and z > 2r + 2y"
    example = "seed cpl3_3 C20,1 y=2 z=7"

    def conditions(self, f: Fraction, y: Fraction, z: Fraction) -> Conditions:
        yield "f + 2y + 2z < 1", f + 2 * y + 2 * z < 1
        yield "f + 3y + 2z > 1", f + 3 * y + 2 * z > 1
        yield "z > 2f + 2y", z > 2 * f + 2 * y

    def thetas(self, f: Fraction, y: Fraction, z: Fraction) -> tuple[Fraction, Fraction]:
        D = f + y - f * (f + y + 2 * z)
        return y * (f + y) / D, y * z / D
