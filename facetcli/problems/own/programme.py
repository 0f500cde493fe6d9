"""What the oracles for one row and for congruences share: both count in integers alone."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor, lcm, prod
from typing import NamedTuple

from facetcli import kernel, limits
from facetcli.errors import LimitError
from facetcli.problems.own.branching import Branching
from facetcli.problems.own.model import Model
from facetcli.problems.own.oracle import Oracle
from facetcli.problems.rows import Point, Rational, Row, cleared, primitive


class Span(NamedTuple):
    """The values of an integer. A bound that is None is infinite."""

    lower: int | None
    upper: int | None

    def end(self, cost: int) -> int | None:
        """Its cheapest value, or None if the cost falls without end."""
        if cost:
            return self.lower if cost > 0 else self.upper
        return self.lower if self.lower is not None else self.upper or 0

    def holds(self, value: int) -> bool:
        lower, upper = self
        return (lower is None or lower <= value) and (upper is None or value <= upper)


class Move(NamedTuple):
    """A variable may change by its sign, up to so many times."""

    place: int
    sign: int
    times: int


def moved(values: Sequence[int], moves: Sequence[Move], choice: Sequence[int]) -> list[int]:
    after = list(values)
    for move, times in zip(moves, choice, strict=True):
        after[move.place] += move.sign * times
    return after


class Programme(Oracle):
    """Each variable, times its scale, which may be negative, is an integer at every vertex.

    The row of a continuous variable is scaled so that its coefficient is 1 or -1 and its bounds are
    integers. At a vertex at most one such variable is off its bounds, so the row makes it whole.
    """

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._successor: Oracle | None = None  # once the programme has passed a limit
        self._scales = [1] * model.width
        self._rows: list[Row] = []  # the coefficients, the right-hand side, and the modulus or 0
        grids = {
            place: lcm(*(bound.denominator for bound in (lower, upper) if bound is not None))
            for place, (_, is_integer, lower, upper) in enumerate(model.unknowns)
            if not is_integer
        }
        for place, grid in grids.items():
            self._scales[place] = grid
        for constraint in model.constraints:
            whole = cleared([*constraint.row, constraint.modulus])
            held = [place for place in grids if whole[place]]
            times = lcm(*(grids[place] for place in held))
            row = [times * entry for entry in primitive(whole)]
            for place in held:
                self._scales[place] = abs(row[place])
                row[place] //= self._scales[place]
            self._rows.append(tuple(row))
        self._spans = [
            Span(
                None if lower is None else ceil(lower * scale),
                None if upper is None else floor(upper * scale),
            )
            for (_, _, lower, upper), scale in zip(model.unknowns, self._scales, strict=True)
        ]
        self._unit = lcm(*self._scales)
        self._has_values = all(span.holds(span.end(0) or 0) for span in self._spans)

    @abstractmethod
    def _least(self, costs: Sequence[int]) -> list[int] | None:
        """As `least`, in the scaled variables."""

    def least(self, costs: Sequence[int]) -> Point | None:
        if not self._has_values:
            return None
        if self._successor:
            best = self._successor.least(costs)
            self.nodes = self._successor.nodes
            return best
        try:
            values = self._least(self._scaled(costs))
        except LimitError:
            if self.model.width > limits.BRANCHED_ROW:
                raise
            self._successor = Branching(self.model)
            return self.least(costs)
        return None if values is None else self._unscaled(values)

    def _scaled(self, costs: Sequence[int]) -> list[int]:
        return [c * (self._unit // scale) for c, scale in zip(costs, self._scales, strict=False)]

    def _unscaled(self, values: Sequence[int]) -> Point:
        pairs = zip(values, self._scales, strict=True)
        return tuple(Fraction(z, s) if z % s else z // s for z, s in pairs)  # type: ignore[misc]

    def _moves(self, values: Sequence[int], most: int) -> Iterator[Move]:
        for place, (value, span) in enumerate(zip(values, self._spans, strict=True)):
            for sign, bound in ((1, span.upper), (-1, span.lower)):
                if bound != value:
                    times = most if bound is None else min(most, sign * (bound - value))
                    yield Move(place, sign, times)

    def _cheapest_in_group(
        self, moduli: Sequence[int], items: Sequence[tuple[Row, int, int]], target: Row
    ) -> list[int] | None:
        """How often to take each of these elements, which have a cost and a most."""
        what, advice = "the order of the group of the congruences", self._advice("moduli")
        limits.require_within(prod(moduli), limits.GROUP_ORDER, what, advice)
        try:
            return kernel.cheapest_in_group(moduli, items, target, limits.GROUP_STEPS)
        except kernel.TooLarge:
            what = "the number of steps of the dynamic programme over a group"
            raise limits.passed(limits.GROUP_STEPS, what, advice) from None

    @staticmethod
    def _advice(numbers: str) -> str:
        return f"try smaller {numbers}, or at most {limits.BRANCHED_ROW} variables"

    def _spanned(self, costs: Sequence[int], start: Point) -> tuple[list[Point], list[Row]]:
        """The normals are kept sparse, and the shortest goes first, for hundreds of variables."""
        width = self.model.width
        normals = [{place: 1} for place in range(width)]
        points, equations = [start], []
        while normals:
            normals.sort(key=len, reverse=True)
            normal = normals.pop()
            turn = [normal.get(place, 0) for place in range(width)]
            others = (self._lower(costs, start, [s * a for a in turn]) for s in (-1, 1))
            other = next((point for point in others if point is not None), None)
            if other is None:
                equations.append(primitive(cleared([*turn, _value(normal, start)])))
                continue
            points.append(other)
            step = cleared(x - y for x, y in zip(other, start, strict=True))
            normals = [_across(own, normal, step) for own in normals]
        return points, equations


def _value(normal: dict[int, int], point: Sequence[Rational]) -> Rational:
    return sum([a * point[place] for place, a in normal.items()])


def _across(own: dict[int, int], other: dict[int, int], step: Sequence[int]) -> dict[int, int]:
    """The combination of two normals that is 0 on a step."""
    if not (take := int(_value(own, step))):
        return own
    keep, places = int(_value(other, step)), own.keys() | other.keys()
    entries = primitive([keep * own.get(p, 0) - take * other.get(p, 0) for p in places])
    return {place: entry for place, entry in zip(places, entries, strict=True) if entry}
