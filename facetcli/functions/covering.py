"""The intervals on which every perturbation of a minimal function must be affine.

A perturbation is additive wherever the function is. On a two-dimensional face that makes it
affine, with one slope, on the face's three projections. An additive edge is a move, which carries
that from one interval to another (Basu, Hildebrand and Köppe, Equivariant perturbation I).

All numbers are multiples of 1/scale, and all intervals are open.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy

from facetcli import limits
from facetcli.functions.function import LEFT, RIGHT, SIDES
from facetcli.functions.pairs import SECTORS, Slacks, Way

Interval = tuple[int, int]


class Move(NamedTuple):
    """x -> sign x + shift, from the interval between `low` and `high`."""

    low: int
    high: int
    sign: int
    shift: int

    def image(self, low: int, high: int) -> Interval:
        ends = self.sign * low + self.shift, self.sign * high + self.shift
        return min(ends), max(ends)

    def inverse(self) -> "Move":
        return Move(*self.image(self.low, self.high), self.sign, -self.sign * self.shift)


class Covering:
    def __init__(self, slacks: Slacks) -> None:
        self._slacks, self._pairs = slacks, slacks.pairs
        self._pieces = list(pairwise([*self._pairs.breakpoints.tolist(), self._pairs.scale]))
        self._covered: list[tuple[int, int, int]] = []  # disjoint and ascending, with their tags
        self._same_slope: list[int] = []  # for each tag, an earlier one with that slope, or itself
        for projections in self.faces():
            self._same_slope.append(tag := len(self._same_slope))
            for interval in projections:
                self._cover(interval, tag)
        self._spread()

    @property
    def gaps(self) -> list[Interval]:
        ends = [0, *(end for low, high, _ in self._covered for end in (low, high))]
        pairs = zip(ends[::2], [*ends[1::2], self._pairs.scale], strict=True)
        return [(low, high) for low, high in pairs if low < high]

    @property
    def components(self) -> list[list[Interval]]:
        """The covered intervals that are known to share a slope."""
        found: dict[int, list[Interval]] = {}
        for low, high, tag in self._covered:
            found.setdefault(self._root(tag), []).append((low, high))
        return list(found.values())

    @cached_property
    def moves(self) -> list[Move]:
        """Those that start in a gap, and their inverses."""
        sides = SIDES if len(self._slacks.ways) > 1 else SIDES[1:2]
        found = {move for side in sides for move in self.edges(side)}
        gaps = self.gaps
        both = found | {move.inverse() for move in found}
        leaving = {m for m in both if m[2:] != (1, 0) and _meeting(gaps, m.low, m.high)}
        return sorted(leaving | {move.inverse() for move in leaving})

    def edges(self, side: int) -> Iterator[Move]:
        """The additive edges on which x, or else x + y, is a breakpoint seen from this side."""
        for _, y, z, _, second, third in self._additive((side, RIGHT, RIGHT), (1, 2)):
            shift = z - y
            low, high = max(second[0], third[0] - shift), min(second[1], third[1] - shift)
            yield Move(low, high, 1, shift)
        for way in ((RIGHT, LEFT, side), (LEFT, RIGHT, side)):
            for x, y, _, first, second, _ in self._additive(way, (0, 1), on_a_diagonal=True):
                low, high = max(first[0], x + y - second[1]), min(first[1], x + y - second[0])
                yield Move(low, high, -1, x + y)

    def _additive(
        self, way: Way, parallel: tuple[int, ...], on_a_diagonal: bool = False
    ) -> Iterator[tuple[int, int, int, Interval, Interval, Interval]]:
        """The pairs without slack along a way on which these pieces have one slope.

        It gives x, y and x + y, each within the piece on its side, and those three pieces.
        """
        places = (self._pairs.x, self._pairs.y, self._pairs.z)
        chosen = numpy.flatnonzero(self._slacks.along(way) == 0)
        if on_a_diagonal:
            chosen = chosen[self._pairs.z.is_breakpoint[chosen]]
        pieces = [own.piece_on(side)[chosen] for own, side in zip(places, way, strict=True)]
        slopes = [self._slacks.slopes[pieces[k]] for k in parallel]
        kept = numpy.all([own == slopes[0] for own in slopes[1:]], axis=0)
        points = (own.points[chosen[kept]].tolist() for own in places)
        scale, intervals = self._pairs.scale, self._pieces
        for x, y, z, i, j, k in zip(*points, *(own[kept].tolist() for own in pieces), strict=True):
            x, y, z = x + scale * (i < 0), y + scale * (j < 0), z + scale * (k < 0)
            yield x, y, z, intervals[i], intervals[j], intervals[k]

    def faces(self) -> Iterator[list[Interval]]:
        """The three projections of each additive face of dimension 2."""
        faces = {
            (min(first, second), max(first, second), third, x + y - z)
            for way in SECTORS
            for x, y, z, first, second, third in self._additive(way, (0, 1, 2))
        }
        for (a, b), (c, d), (low, high), wrap in sorted(faces):
            low, high = low + wrap, high + wrap
            yield [
                (max(a, low - d), min(b, high - c)),
                (max(c, low - b), min(d, high - a)),
                (max(low, a + c) - wrap, min(high, b + d) - wrap),
            ]

    def _cover(self, interval: Interval, tag: int) -> None:
        (low, high), met = interval, _meeting(self._covered, *interval)
        for start, end, other in self._covered[met.start : met.stop]:
            low, high = min(low, start), max(high, end)
            first, second = sorted([self._root(tag), self._root(other)])
            self._same_slope[second] = first
        self._covered[met.start : met.stop] = [(low, high, tag)]

    def _root(self, tag: int) -> int:
        while (earlier := self._same_slope[tag]) != tag:
            self._same_slope[tag] = self._same_slope[earlier]
            tag = earlier
        return tag

    def _spread(self) -> None:
        """Carry the covered intervals along the moves, until no gap shrinks."""
        steps, gaps = 0, self.gaps
        while gaps:
            for move in self.moves:
                met = _meeting(self._covered, move.low, move.high)
                for start, end, tag in self._covered[met.start : met.stop]:
                    low, high = max(start, move.low), min(end, move.high)
                    image = move.image(low, high)
                    if move.sign > 0 and abs(move.shift) < high - low:  # it can go on and on
                        ends = (move.low, move.high, *move.image(move.low, move.high))
                        image = min(ends), max(ends)
                    if _meeting(gaps, *image):
                        self._cover(image, tag)
            if gaps == (gaps := self.gaps):
                return
            steps += len(self.moves)
            limits.require_within(steps, limits.MOVES, "the number of moves in covering intervals")


def _meeting(intervals: list[Interval] | list[tuple[int, int, int]], low: int, high: int) -> range:
    """The places of those among some disjoint, ascending intervals that overlap this one."""
    first = bisect_right(intervals, low, key=itemgetter(1))
    return range(first, bisect_left(intervals, high, key=itemgetter(0)))
