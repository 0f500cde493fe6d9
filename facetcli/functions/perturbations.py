"""Perturbations of a minimal function: from its slopes and jumps, or as a bump on what is left."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy

from facetcli import limits
from facetcli.functions.covering import Covering, Interval
from facetcli.functions.function import AT, LEFT, RIGHT, Breakpoint, Function
from facetcli.functions.pairs import WAYS, Integers, Pairs, Places, Slacks
from facetcli.problems.rows import evaluate

_ENTRIES_AT_ONCE = 2_000_000
_SCALED_EXACTLY_UP_TO = 400  # breakpoints


class System:
    """The equations on a perturbation that is affine on each interval, with a slope a component.

    The unknowns are those slopes, and the jumps on both sides of the places where there may be
    any. Those are the function's own, unless it jumps on both sides of 0; then they are all the
    ends of the intervals.
    """

    def __init__(self, slacks: Slacks, f: Fraction, components: Sequence[list[Interval]]) -> None:
        function, scale = slacks.function, slacks.pairs.scale
        origin = function.breakpoints[0]
        is_loose = origin.left != origin.value != origin.right
        starts = sorted((low, k) for k, own in enumerate(components) for low, _ in own)
        slope_from = {Fraction(low, scale): k for low, k in starts}
        turns = {Fraction(b, scale) for (_, j), (b, k) in pairwise(starts) if j != k or is_loose}
        if not turns <= set(slacks.pairs.fractions):
            slacks = Slacks(function, Pairs({*slacks.pairs.fractions, *turns}))
        self._slacks, self._pairs, self._f = slacks, slacks.pairs, f
        places = self._pairs.fractions
        self.jumps = places if is_loose else [p.x for p in function.breakpoints if p.jumps]
        self.size = len(components) + 2 * len(self.jumps)
        limits.require_within(self.size, limits.UNKNOWNS, "the number of slopes and jumps")
        slopes: list[int] = []
        for x in places:
            slopes.append(slope_from[x] if x in slope_from else slopes[-1])
        self._slope_of = numpy.array(slopes)
        self._tabulate(len(components))

    def _tabulate(self, first_jump: int) -> None:
        """Each value and limit at a breakpoint, in terms of the unknowns."""
        pairs, jumps = self._pairs, {x: first_jump + 2 * k for k, x in enumerate(self.jumps)}
        shape, kind = (len(pairs.fractions), self.size), pairs.breakpoints.dtype
        self._forms = {side: numpy.zeros(shape, dtype=kind) for side in (LEFT, AT, RIGHT)}
        form, ends = numpy.zeros(self.size, dtype=kind), [*pairs.breakpoints, pairs.scale]
        if 0 in jumps:
            form[jumps[Fraction(0)]] = -1  # so that the value at 0 is 0
        for k, x in enumerate(pairs.fractions):
            for side, jump in ((LEFT, 0), (AT, 1)):
                self._forms[side][k] = form
                if x in jumps:
                    form[jumps[x] + jump] += 1
            self._forms[RIGHT][k] = form
            form[self._slope_of[k]] += ends[k + 1] - ends[k]
        self._period = form - self._forms[LEFT][0]

    def solution(self) -> Function | None:
        """One other than 0, if there is any."""
        from flint import fmpz_mat

        basis, nullity = fmpz_mat(self._gram().tolist()).nullspace()
        if not nullity:
            return None
        unknowns = [int(basis[k, 0]) for k in range(self.size)]
        forms = zip(*(self._forms[side].tolist() for side in (LEFT, AT, RIGHT)), strict=True)
        values = ([Fraction(evaluate(form, unknowns)) for form in own] for own in forms)
        points = zip(self._pairs.fractions, values, strict=True)
        return Function.simplest([Breakpoint(x, *own) for x, own in points])

    def _gram(self) -> Integers:
        """AᵀA for the matrix A of the equations. It has the same solutions, and is small."""
        pairs = self._pairs
        at_f = pairs.places(pairs.breakpoints[[pairs.fractions.index(self._f)]])
        total = _squared(numpy.vstack([self._period, *self._at(at_f, numpy.array([0]), AT)]))
        step = max(1, _ENTRIES_AT_ONCE // self.size)
        for way in self._slacks.ways:
            tight = numpy.flatnonzero(self._slacks.along(way) == 0)
            for part in (tight[k : k + step] for k in range(0, len(tight), step)):
                places = zip((pairs.x, pairs.y, pairs.z), way, strict=True)
                x, y, z = (self._at(own, part, side) for own, side in places)
                total = total + _squared(x + y - z)
        return total

    def _at(self, places: Places, chosen: Integers, side: int) -> Integers:
        piece, is_breakpoint = places.piece[chosen], places.is_breakpoint[chosen]
        forms: Integers = self._forms[RIGHT][piece]
        forms[numpy.arange(len(piece)), self._slope_of[piece]] += places.offset[chosen]
        if self.jumps:
            forms[is_breakpoint] = self._forms[side][piece[is_breakpoint]]
        return forms


def _squared(rows: Integers) -> Integers:
    """In Python's integers. Floats hold integers below 2^53 exactly, and are the quickest."""
    bound = int(abs(rows).max()) ** 2 * len(rows)
    own = rows.astype(float if bound < 2**53 else object)
    product = own.T @ own
    exact: Integers = product.astype(numpy.int64).astype(object) if bound < 2**53 else product
    return exact


def bump(covering: Covering, scale: int) -> Function:
    """A tent on half a cell of the grid in a gap, and wherever the moves take it.

    A reflection takes a left half to a right half, and turns the tent over.
    """
    cell = covering.gaps[0][0]
    middles = [4 * cell + 1]  # in quarters of a cell
    seen = set(middles)
    for middle in middles:
        for low, high, sign, shift in covering.moves:
            if 4 * low < middle < 4 * high and (image := sign * middle + 4 * shift) not in seen:
                seen.add(image)
                middles.append(image)
        what = "the function is minimal and not extreme, but the number of tents in a perturbation"
        limits.require_within(len(middles), limits.TENTS, what)
    heights = {0: 0} | {(middle + end) % (4 * scale): 0 for middle in middles for end in (-1, 1)}
    heights |= {middle: 2 - middle % 4 for middle in middles}
    points = ((Fraction(x, 4 * scale), Fraction(y)) for x, y in sorted(heights.items()))
    return Function.simplest([Breakpoint(x, y, y, y) for x, y in points])


def fitted(perturbation: Function, slacks: Slacks, is_a_bump: bool) -> Function:
    """Its greatest multiple that may be added and subtracted, or for a long bump a safe one."""
    if is_a_bump and len(perturbation.breakpoints) > _SCALED_EXACTLY_UP_TO:
        # On the grid of its corners, a slack that is not 0 is at least a quarter of a unit.
        return perturbation.scaled(Fraction(1, 12 * slacks.unit))
    pairs = Pairs({*slacks.pairs.fractions, *(point.x for point in perturbation.breakpoints)})
    own, change = Slacks(slacks.function, pairs), Slacks(perturbation, pairs)
    ratios = set()
    for way in WAYS if own.ways[1:] or change.ways[1:] else WAYS[:1]:
        sizes = abs(change.along(way))
        moved = sizes.nonzero()[0]
        ratios |= set(zip(own.along(way)[moved].tolist(), sizes[moved].tolist(), strict=True))
    least = min(Fraction(*ratio) for ratio in ratios) * change.unit / own.unit
    assert least > 0, "a perturbation is additive wherever the function is"
    return perturbation.scaled(least)
