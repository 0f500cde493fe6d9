"""The shape of the CPL3 functions (Richard, Li and Miller 2009): one line up to f, and then two
pieces, their complements, and a middle piece between them."""

from abc import abstractmethod
from fractions import Fraction

from facetcli.theorems.group.function_seed import Corners
from facetcli.theorems.group.piecewise_linear import COMPENDIUM, PiecewiseLinear


class FreeLengths(PiecewiseLinear):
    """The pieces have lengths y and z, and end θ1/f and (θ1 + θ2)/f below the first line."""

    parameters = {"y": int, "z": int}
    sides = (0, 2)
    source = f"{COMPENDIUM}, found by computer in the shape of Richard, Li and Miller 2009"

    @abstractmethod
    def thetas(self, f: Fraction, y: Fraction, z: Fraction) -> tuple[Fraction, Fraction]: ...

    def corners(self, f: Fraction, y: Fraction, z: Fraction) -> Corners:
        first, second = self.thetas(f, y, z)
        return Corners(
            right=((f + y, (f + y - first) / f), (f + y + z, (f + y + z - first - second) / f))
        )

    def lengths_at(self, n: int, r: int, first: int, second: int) -> tuple[int, ...]:
        return first - r, second - first


class EqualLengths(PiecewiseLinear):
    """Both pieces have length z, and their slopes are s1 and s2."""

    parameters = {"z": int}
    sides = (0, 2)
    source = f"Miller, Li and Richard 2008, Table 3 and Theorem 19, as cited in {COMPENDIUM}"

    @abstractmethod
    def slopes(self, f: Fraction, z: Fraction) -> tuple[Fraction, Fraction]: ...

    def corners(self, f: Fraction, z: Fraction) -> Corners:
        s1, s2 = self.slopes(f, z)
        return Corners(right=((f + z, 1 + s1 * z), (f + 2 * z, 1 + (s1 + s2) * z)))

    def lengths_at(self, n: int, r: int, first: int, second: int) -> tuple[int, ...]:
        return (first - r,)
