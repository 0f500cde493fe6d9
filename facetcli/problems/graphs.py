"""A row as the graph of a function, which is how it is sketched, drawn and called simple."""

from fractions import Fraction
from itertools import pairwise

from facetcli.problems.addition import AbelianGroup
from facetcli.problems.rows import Row

Pairs = list[tuple[int, int]]


class Graphs:
    """Those of one problem's rows. Each coefficient stands above the weight of its variable."""

    axis = "i"
    has_bars = False  # a picture shows a bar for each variable, in place of the graph
    grid: AbelianGroup | None = None  # if the weights lie on no line, so that there are no slopes

    def __init__(self, defining_row: Row) -> None:
        self.weights, self.target = defining_row[:-1], defining_row[-1]

    @property
    def elements(self) -> list[str]:
        """The one that each variable belongs to, if its number does not tell."""
        return list(map(self.grid.name_of, self.weights)) if self.grid else []

    def points(self, row: Row) -> Pairs:
        """The points (weight, value), from left to right."""
        return sorted({(0, 0), *zip(self.weights, row, strict=False)})

    def slopes(self, row: Row) -> int:
        """The number of different slopes."""
        steps = {(q - p, b - a) for (a, p), (b, q) in pairwise(self.points(row)) if a != b}
        return len({Fraction(*step) for step in steps})

    def variety(self, row: Row) -> int:
        """The number of different slopes, or on a grid that of different values."""
        return len({0, *row[:-1]}) if self.grid else self.slopes(row)

    def simplicity(self, row: Row) -> tuple[int, int, Row]:
        """The least is the simplest: little variety, then a small right-hand side."""
        return self.variety(row), row[-1], row

    def tight_relations(self, row: Row) -> Pairs | None:
        """The weights i <= j at which the function is additive, if it has such relations."""
        return None

    def is_complement(self, i: int, j: int) -> bool:
        """Whether these two weights together are a feasible point."""
        return i + j == self.target
