"""A row as the graph of a function, which is how it is sketched, drawn and called simple."""

from fractions import Fraction
from itertools import pairwise

from facetcli.problems.rows import Row

Pairs = list[tuple[int, int]]


class Graphs:
    """Those of one problem's rows. Each coefficient stands above the weight of its variable."""

    axis = "i"
    has_bars = False  # a picture shows a bar for each variable, in place of the graph

    def __init__(self, defining_row: Row) -> None:
        self.weights, self.target = defining_row[:-1], defining_row[-1]

    def points(self, row: Row) -> Pairs:
        """The points (weight, value), from left to right."""
        return sorted({(0, 0), *zip(self.weights, row, strict=False)})

    def slopes(self, row: Row) -> int:
        """The number of different slopes."""
        steps = {(q - p, b - a) for (a, p), (b, q) in pairwise(self.points(row)) if a != b}
        return len({Fraction(*step) for step in steps})

    def simplicity(self, row: Row) -> tuple[int, int, Row]:
        """The least is the simplest: few slopes, then a small right-hand side."""
        return self.slopes(row), row[-1], row

    def tight_relations(self, row: Row) -> Pairs | None:
        """The weights i <= j at which the function is additive, if it has such relations."""
        return None

    def is_complement(self, i: int, j: int) -> bool:
        """Whether these two weights together are a feasible point."""
        return i + j == self.target
