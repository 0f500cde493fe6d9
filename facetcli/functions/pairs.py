"""The pairs (x, y) at which π(x) + π(y) - π(x + y) need be looked at, in exact integers.

Those are the pairs for which two of x, y and x + y are breakpoints. Between them, that slack is
affine. Nothing here grows with a denominator but the length of the numbers.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, TypeAlias

import numpy
from numpy.typing import NDArray

from facetcli.functions.function import AT, LEFT, RIGHT, SIDES, Function

Integers: TypeAlias = NDArray[Any]  # of 64 bits where nothing can overflow, and else Python's
Way = tuple[int, int, int]  # the sides from which x, y and x + y are approached

SECTORS: list[Way] = [(1, 1, 1), (-1, -1, -1), (1, -1, 1), (1, -1, -1), (-1, 1, 1), (-1, 1, -1)]
_LINES: list[Way] = [(0, 1, 1), (0, -1, -1), (1, 0, 1), (-1, 0, -1), (1, -1, 0), (-1, 1, 0)]
WAYS: list[Way] = [(0, 0, 0), *_LINES, *SECTORS]


def integers(values: Iterable[int], largest: int) -> Integers:
    """`largest` bounds all that will be computed from them."""
    return numpy.array(list(values), dtype=numpy.int64 if largest < 2**62 else object)


class Places:
    """Some points of [0, 1), as multiples of 1/scale, with the pieces in which they lie."""

    def __init__(self, points: Integers, breakpoints: Integers) -> None:
        self.points = points
        self.piece = numpy.searchsorted(breakpoints, points, side="right") - 1
        self.offset = points - breakpoints[self.piece]
        self.is_breakpoint = self.offset == 0

    def piece_on(self, side: int) -> Integers:
        """To the left of 0 it is -1, which is the last."""
        found: Integers = self.piece - (self.is_breakpoint if side == LEFT else 0)
        return found


class Pairs:
    """Those in which x is a breakpoint, and y or x + y is one too. The rest are their mirrors."""

    def __init__(self, breakpoints: Iterable[Fraction]) -> None:
        self.fractions = sorted({Fraction(0), *breakpoints})
        self.scale = lcm(*(x.denominator for x in self.fractions))
        self.breakpoints = integers((int(x * self.scale) for x in self.fractions), 4 * self.scale)
        x = numpy.repeat(self.breakpoints, len(self.breakpoints))
        other = numpy.tile(self.breakpoints, len(self.breakpoints))
        x, y = numpy.concatenate([x, x]), numpy.concatenate([other, (other - x) % self.scale])
        self.x, self.y, self.z = map(self.places, (x, y, (x + y) % self.scale))

    def places(self, points: Integers) -> Places:
        return Places(points, self.breakpoints)

    def pair(self, number: int) -> tuple[Fraction, Fraction]:
        x, y = (Fraction(int(own.points[number]), self.scale) for own in (self.x, self.y))
        return x, y


class Slacks:
    """A function on pairs that know all its breakpoints. Its values are multiples of 1/unit."""

    def __init__(self, function: Function, pairs: Pairs) -> None:
        self.function, self.pairs = function, pairs
        values = {side: [function(x, side) for x in pairs.fractions] for side in SIDES}
        ends = zip(pairs.fractions, [*pairs.fractions[1:], Fraction(1)], strict=True)
        rises = zip(values[RIGHT], [*values[LEFT][1:], values[LEFT][0]], strict=True)
        slopes = [
            (high - low) / (end - start) / pairs.scale
            for (start, end), (low, high) in zip(ends, rises, strict=True)
        ]
        everything = [*slopes, *(value for own in values.values() for value in own)]
        self.unit = lcm(*(value.denominator for value in everything))
        largest = 4 * max(int(max(map(abs, everything)) * self.unit), pairs.scale)

        def whole(fractions: Sequence[Fraction]) -> Integers:
            return integers((int(value * self.unit) for value in fractions), largest)

        self._values = {side: whole(own) for side, own in values.items()}
        self.slopes = whole(slopes)
        self._known: dict[tuple[Places, int], Integers] = {}

    @cached_property
    def ways(self) -> list[Way]:
        """Those that can differ."""
        return WAYS[:1] if self.function.is_continuous else WAYS

    def along(self, way: Way) -> Integers:
        """The slack of each pair, in the limit along this way."""
        sides = way if len(self.ways) > 1 else (AT, AT, AT)
        x, y, z = map(self._at, (self.pairs.x, self.pairs.y, self.pairs.z), sides)
        slacks: Integers = x + y - z
        return slacks

    def _at(self, places: Places, side: int) -> Integers:
        if (places, side) not in self._known:
            piece = places.piece
            inside = self._values[RIGHT][piece] + self.slopes[piece] * places.offset
            at_the_start = self._values[side][piece]
            self._known[places, side] = numpy.where(places.is_breakpoint, at_the_start, inside)
        return self._known[places, side]
