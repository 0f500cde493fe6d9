"""Whether a function is minimal (Gomory and Johnson 1972), and if not, where that fails."""

from fractions import Fraction
from typing import Any, Literal, NamedTuple

from facetcli.functions.function import AT, SIDES, Function
from facetcli.functions.pairs import Slacks

_MARKS = {-1: "-", 0: "", 1: "+"}


class Witness(NamedTuple):
    """The points are x for `origin` and `nonnegativity`; x and f - x for `symmetry`; and x, y and
    x + y for `subadditivity`. A side is -1 or 1 for a limit from the left or the right, or 0."""

    condition: Literal["origin", "nonnegativity", "symmetry", "subadditivity"]
    points: tuple[Fraction, ...]
    sides: tuple[int, ...]
    values: tuple[Fraction, ...]

    def __str__(self) -> str:
        places = zip(self.points, self.sides, strict=True)
        names, values = [f"π({x}{_MARKS[side]})" for x, side in places], self.values
        if self.condition == "origin":
            return f"π(0) = {values[0]}, not 0"
        if self.condition == "nonnegativity":
            return f"{names[0]} = {values[0]} is negative"
        total = f"{names[0]} + {names[1]} = {values[0]} + {values[1]} = {values[0] + values[1]}"
        if self.condition == "symmetry":
            return f"it is not symmetric: {total}, not 1"
        return f"it is not subadditive: {total}, which is less than {names[2]} = {values[2]}"


def witness_against(function: Function, f: Fraction, slacks: Slacks) -> Witness | None:
    """The first condition that fails. The pair against subadditivity is the worst one."""

    def evidence(points: tuple[Fraction, ...], sides: tuple[int, ...]) -> Any:
        return points, sides, tuple(map(function, points, sides))

    if function(0):
        return Witness("origin", *evidence((Fraction(0),), (AT,)))
    sides = SIDES[1:2] if function.is_continuous else (AT, *SIDES[::2])
    places = [(point.x, side) for side in sides for point in function.breakpoints]
    for x, side in places:
        if function(x, side) < 0:
            return Witness("nonnegativity", *evidence((x,), (side,)))
    for x, side in places:
        if function(x, side) + function(f - x, -side) != 1:
            return Witness("symmetry", *evidence((x, (f - x) % 1), (side, -side)))
    for way in slacks.ways:
        along = slacks.along(way)
        if along[worst := int(along.argmin())] < 0:
            x, y = slacks.pairs.pair(worst)
            return Witness("subadditivity", *evidence((x, y, (x + y) % 1), way))
    return None
