"""Point f of the CPL3 functions with equal lengths (Miller, Li and Richard 2008, Table 3)."""

from fractions import Fraction

from facetcli.theorems.group.cpl3 import EqualLengths
from facetcli.theorems.group.function_seed import Conditions


class PointF(EqualLengths):
    """Up to r in one line, then two pieces of length z: point f of the source's table."""

    name = "cpl3_f"
    definition = (
        "D = r² + 8rz + 4nz - n²",
        "u = (8z² + rz - 6nz - nr + n²)/D",
        "v = z(r + 8z - 2n)/D",
        "corner (r + z, 1 + u)",
        "corner (r + 2z, 1 + u + v)",
    )
    requires = "r >= 1, r + 5z = n and r <= z"
    example = "seed cpl3_f C16,1 z=3"

    def conditions(self, f: Fraction, z: Fraction) -> Conditions:
        yield "f + 5z = 1", f + 5 * z == 1
        yield "f <= z", f <= z

    def slopes(self, f: Fraction, z: Fraction) -> tuple[Fraction, Fraction]:
        D = f**2 + 8 * f * z + 4 * z - 1
        return (8 * z**2 + f * z - 6 * z - f + 1) / (z * D), (f + 8 * z - 2) / D
