"""The simplex method on a small dense table of integers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from operator import mul

from facetcli.problems.rows import Row, unit_vector

_GREEDY_STEPS = 30  # after these, Bland's rule prevents cycling


@dataclass(slots=True)
class Tableau:
    """Each line is an affine function of the slacks that are 0, times `scale`, constant last.

    The first `width` lines are the variables, which are free. The next is the cost, and the others
    are slacks, which may not be negative. No line is changed in place, so copies share them.
    """

    width: int
    lines: list[Sequence[int]]
    tight: list[int]  # for each column, the number of its slack's line
    scale: int = 1

    @classmethod
    def feasible(cls, rows: Sequence[Row], width: int) -> "Tableau | None":
        """At a point of these >= rows, and without a cost. None if they contradict."""
        lines: list[Sequence[int]] = [unit_vector(width + 1, place) for place in range(width)]
        lines += [[0] * (width + 1), *((*row[:-1], -row[-1]) for row in rows)]
        table = cls(width, lines, list(range(width)))
        for column in range(width):  # one that no slack depends on is a line, and stays at 0
            if holding := [number for number in table._slacks if table.lines[number][column]]:
                table._pivot(holding[-1], column)
        return table if table.restore() else None

    def copy(self) -> "Tableau":
        return Tableau(self.width, self.lines.copy(), self.tight.copy(), self.scale)

    @property
    def scaled_point(self) -> list[int]:
        return [line[-1] for line in self.lines[: self.width]]

    @property
    def cost(self) -> Fraction:
        return Fraction(self.lines[self.width][-1], self.scale)

    def line_of(self, coefficients: Sequence[int], rhs: int = 0) -> list[int]:
        """The slack of a >= row."""
        used = [(a, line) for a, line in zip(coefficients, self.lines, strict=False) if a]
        used.append((-rhs, unit_vector(self.width + 1, self.width, self.scale)))
        factors, lines = zip(*used, strict=True)
        return [sum(map(mul, factors, column)) for column in zip(*lines, strict=True)]

    def minimise(self, costs: Sequence[int]) -> bool:
        """By primal steps. False if the costs fall without end; they must not along a line."""
        self.lines[self.width] = self.line_of(costs)
        for step in count():
            prices = self.lines[self.width]
            if not (falling := [column for column in range(self.width) if prices[column] < 0]):
                break
            column = min(falling, key=(prices if step < _GREEDY_STEPS else self.tight).__getitem__)
            first, room, rate = None, 0, 0
            for number in self._slacks:
                line = self.lines[number]
                if line[column] < 0 and (first is None or line[-1] * rate < room * -line[column]):
                    first, room, rate = number, line[-1], -line[column]
            if first is None:
                return False
            self._pivot(first, column)
        return True

    def restore(self, ceiling: int | None = None) -> bool:
        """Make the slacks nonnegative by dual steps. False if no point costs `ceiling` or less."""
        for step in count():
            lines, prices = self.lines, self.lines[self.width]
            if ceiling is not None and prices[-1] > ceiling * self.scale:
                return False
            if not (short := [(lines[n][-1], n) for n in self._slacks if lines[n][-1] < 0]):
                break
            _, number = min(short) if step < _GREEDY_STEPS else short[0]
            line, best = lines[number], None
            for column in sorted(range(self.width), key=self.tight.__getitem__):
                if line[column] > 0 and (
                    best is None or prices[column] * line[best] < prices[best] * line[column]
                ):
                    best = column
            if best is None:
                return False
            self._pivot(number, best)
        return True

    @property
    def _slacks(self) -> range:
        return range(self.width + 1, len(self.lines))

    def _pivot(self, number: int, column: int) -> None:
        """Every division is exact, for the entries are minors (Edmonds 1967)."""
        source, old = self.lines[number], self.scale
        sign = 1 if source[column] > 0 else -1
        new = sign * source[column]
        step = [sign * entry for entry in source]
        step[column] -= sign * old
        self.lines = [
            [(new * a - factor * b) // old for a, b in zip(line, step)]  # noqa: B905
            if (factor := line[column]) or new != old
            else line
            for line in self.lines
        ]
        self.tight[column], self.scale = number, new
