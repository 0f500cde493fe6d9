"""A rational piecewise linear function of period 1, which may jump, and its notation."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.numbers import is_number, number
from facetcli.problems.rows import Rational

LEFT, AT, RIGHT = SIDES = (-1, 0, 1)

_IRRATIONAL = regex(r"(?i)sqrt|√|\bpi\b|π|\^|\*\*|exp|log|\.\.\.|…|\?")


class Breakpoint(NamedTuple):
    x: Fraction
    left: Fraction  # the limit from that side
    value: Fraction
    right: Fraction

    def on(self, side: int) -> Fraction:
        return self[2 + side]

    @property
    def jumps(self) -> bool:
        return not self.left == self.value == self.right

    def __str__(self) -> str:
        return f"{self.x}:" + (
            f"{self.left}|{self.value}|{self.right}" if self.jumps else f"{self.value}"
        )


@dataclass(frozen=True)
class Function:
    """Its breakpoints ascend from 0, and are less than 1. Straight lines join their limits.

    >>> cut = Function.of("0:0 2/5:1/2 4/5:1 1:0")
    >>> str(cut), cut(Fraction(9, 10))
    ('0:0 4/5:1 1:0', Fraction(1, 2))
    """

    breakpoints: tuple[Breakpoint, ...]

    @classmethod
    def of(cls, text: str) -> "Function":
        """From `x:value` and, at a jump, `x:left|value|right`."""
        tight = re.sub(r"\s*([:|])\s*", r"\1", text.replace("−", "-"))
        return cls.through(map(_entry, filter(None, re.split(r"[\s,;]+", tight))))

    @classmethod
    def through(cls, entries: Iterable[Sequence[Rational]]) -> "Function":
        """From (x, value) and (x, left, value, right), with x ascending from 0 to 1.

        A jump at the integers need only be given at one of the two ends.
        """
        given = [tuple(map(Fraction, entry)) for entry in entries]
        limits.require_within(len(given), limits.BREAKPOINTS, "the number of breakpoints")
        points = [Breakpoint(x, *(rest * 3 if len(rest) == 1 else rest)) for x, *rest in given]
        for before, after in pairwise(points):
            if before.x >= after.x:
                raise InputError(
                    f"the breakpoints must ascend, but {after.x} follows {before.x}; "
                    "a jump is written as x:left|value|right"
                )
        if not points or points[0].x != 0 or points[-1].x != 1:
            raise InputError('the breakpoints must run from 0 to 1, as in "0:0 4/5:1 1:0"')
        first, *inner, last = points
        origin = Breakpoint(
            first.x,
            last.left if last.jumps or not first.jumps else first.left,
            first.value,
            first.right if first.jumps or not last.jumps else last.right,
        )
        if first.value != last.value or any(p.jumps and p[1:] != origin[1:] for p in (first, last)):
            raise InputError(
                f"the function repeats with period 1, so {first} and {last} must agree; "
                "a jump there is written as 1:left|value|right"
            )
        return cls.simplest([origin, *inner])

    @classmethod
    def simplest(cls, points: Sequence[Breakpoint]) -> "Function":
        """Without the breakpoints at which nothing happens, but for 0."""
        slopes = cls(tuple(points)).slopes
        bends = (p for k, p in enumerate(points) if not k or p.jumps or slopes[k - 1] != slopes[k])
        return cls(tuple(bends))

    @classmethod
    def interpolating(cls, row: Sequence[int]) -> "Function":
        """The continuous function through a row of C(n,r), scaled to right-hand side 1."""
        values = (Fraction(value, row[-1]) for value in (0, *row[:-1]))
        places = (Fraction(i, len(row)) for i in range(len(row)))
        return cls.simplest([Breakpoint(x, y, y, y) for x, y in zip(places, values, strict=True)])

    @property
    def closed(self) -> list[Breakpoint]:
        """The breakpoints, with 1 as well as 0."""
        return [*self.breakpoints, self.breakpoints[0]._replace(x=Fraction(1))]

    @property
    def slopes(self) -> list[Fraction]:
        """That after each breakpoint."""
        return [(b.left - a.right) / (b.x - a.x) for a, b in pairwise(self.closed)]

    @property
    def is_continuous(self) -> bool:
        return not any(point.jumps for point in self.breakpoints)

    def __call__(self, x: Rational, side: int = AT) -> Fraction:
        """Its value, or its limit from the left (-1) or from the right (1)."""
        x, points = x % 1, self.breakpoints
        place = bisect_right(points, x, key=lambda point: point.x)
        before = points[place - 1]
        if before.x == x:
            return before.on(side)
        end, after = (points[place].x, points[place]) if place < len(points) else (1, points[0])
        return before.right + (after.left - before.right) * (x - before.x) / (end - before.x)

    def scaled(self, factor: Rational) -> "Function":
        points = (Breakpoint(x, *(factor * y for y in values)) for x, *values in self.breakpoints)
        return Function(tuple(points))

    def __str__(self) -> str:
        return " ".join(map(str, self.closed))


def rational(text: str) -> Rational:
    if not is_number(text) and _IRRATIONAL.search(text):
        raise InputError(
            f"{quoted(text)} is not written as a rational number. Irrational data is refused: "
            "whether such a function is extreme depends on which of its numbers are rationally "
            "dependent, and no approximation keeps that"
        )
    return number(text)


def _entry(text: str) -> list[Rational]:
    x, _, values = text.partition(":")
    parts = values.split("|")
    if not _IRRATIONAL.search(text) and (not values or len(parts) not in (1, 3)):
        raise InputError(f"{quoted(text)} is no breakpoint; write x:value, or x:left|value|right")
    return list(map(rational, (x, *parts)))
