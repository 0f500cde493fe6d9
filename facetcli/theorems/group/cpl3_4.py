"""Family 4 of the CPL3 functions with two free lengths."""

from fractions import Fraction

from facetcli.theorems.group.cpl3 import FreeLengths
from facetcli.theorems.group.function_seed import Conditions


class Family4(FreeLengths):
    """Up to r in one line, then pieces of lengths y and z: family 4 of the compendium."""

    name = "cpl3_4"
    definition = (
        "D = (n - r)(r + y + z)",
        "u = (r + y)(y + z)/D",
        "v = z(y + z)/D",
        "corner (r + y, (r + y - nu)/r)",
        "corner (r + y + z, (r + y + z - n(u + v))/r)",
    )
    requires = "y, z > 0, r + 2y + 2z < n, r + 4y + 4z <= n and z >= 2r + 2y"
    example = "seed cpl3_4 C21,1 y=1 z=4"

    def conditions(self, f: Fraction, y: Fraction, z: Fraction) -> Conditions:
        yield "f + 2y + 2z < 1", f + 2 * y + 2 * z < 1
        yield "f + 4y + 4z <= 1", f + 4 * y + 4 * z <= 1
        yield "z >= 2f + 2y", z >= 2 * f + 2 * y

    def thetas(self, f: Fraction, y: Fraction, z: Fraction) -> tuple[Fraction, Fraction]:
        D = (1 - f) * (f + y + z)
        return (f + y) * (y + z) / D, z * (y + z) / D
