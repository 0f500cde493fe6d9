"""Optimising over any model, by an exact branch and bound that always ends.

It branches only on integer forms that are constant along the directions of no cost. Those are
bounded wherever the cost is, so the tree is finite. Once they are whole, moving along these
directions makes the rest whole at no cost.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from heapq import heappop, heappush
from math import ceil, floor
from operator import mul

from facetcli import limits
from facetcli.problems.own.lattice import Frame, frame_of, hermite, reducing
from facetcli.problems.own.linear import recession
from facetcli.problems.own.oracle import Oracle
from facetcli.problems.own.tableau import Tableau
from facetcli.problems.rows import Point, Rational, Row, evaluate

_FINE = 256  # parts of a unit in which a slack's reach is measured
_TOO_MANY_NODES = (
    "the number of nodes in one search for a best point",
    "that holds even with --force. Try fewer rows or variables, or tighter bounds",
)
_TOO_MANY_VARIABLES = (
    "the number of variables of a model that needs a branch and bound",
    "that holds even with --force. A single row of small numbers needs none",
)


class Branching(Oracle):
    def least(self, costs: Sequence[int]) -> Point | None:
        return self._best(costs, None)

    def violator(self, row: Row) -> Point | None:
        return self._best(row[:-1], row[-1])

    def _best(self, costs: Sequence[int], below: int | None) -> Point | None:
        # If there is no point, only the search without costs is sure to end.
        if self._search is None or (any(costs) and self.some_point is None):
            return None
        before = self._search.nodes
        best = self._search.best(costs, below)
        self.nodes += self._search.nodes - before
        return best

    @cached_property
    def _search(self) -> "_Search | None":
        limits.require_within(self.model.width, limits.BRANCHED_VARIABLES, *_TOO_MANY_VARIABLES)
        if (frame := frame_of(self.model)) is None:
            return None
        stated = dict.fromkeys(map(frame.row, self.model.relaxation))
        rows = [row for row in stated if any(row[:-1]) or row[-1] > 0]
        root = Tableau.feasible(rows, len(frame.axes))
        return None if root is None else _Search(frame, rows, root)


def _width(root: Tableau, row: Row) -> int | None:
    """One more than the greatest slack of a row, if it has one."""
    table = root.copy()
    return 1 + floor(-table.cost) - row[-1] if table.minimise([-a for a in row[:-1]]) else None


class _Search:
    """It works in a frame's coordinates."""

    def __init__(self, frame: Frame, rows: list[Row], root: Tableau) -> None:
        self._frame, self._root = frame, root
        self._directions = recession(rows, root.width).directions if root.width else []
        self._flats: dict[tuple[Point, ...], _Flat] = {}
        widths = [_width(root, row) for row in rows]
        widest = _FINE * max(filter(None, widths), default=1)
        self._widths = [0] * (root.width + 1) + [width or widest for width in widths]  # by line
        self.nodes = 0

    def best(self, costs: Sequence[int], below: int | None) -> Point | None:
        """A point of least cost, if that is below a value."""
        frame = self._frame
        *own, least_too_high = frame.row((*costs, below or 0))
        is_whole = not any(own[len(frame.steps) :])  # whether the cost of each point is
        ceiling = None if below is None else least_too_high - is_whole
        flat = self._flat(tuple(way for way in self._directions if not evaluate(way, own)))
        root = self._root.copy()
        root.minimise(own)
        if not root.restore(ceiling):
            return None
        forms = self._thinnest(flat.forms, root, ceiling)

        # A node's last entry has the line of each branch above it, which a deeper one replaces.
        waiting: list[tuple[Rational, int, Tableau, dict[Row, int]]] = [(root.cost, 0, root, {})]
        count, entries = 0, len(root.lines) * (root.width + 1)
        most = min(limits.NODES, limits.NODE_ENTRIES // entries)
        while waiting:
            _, _, table, branches = heappop(waiting)
            point, scale = table.scaled_point, table.scale
            values = ((form, sum(map(mul, form, point))) for form in forms)
            form, value = next(((f, v) for f, v in values if v % scale), ((), 0))
            if not form:
                found = frame.point(flat.rounded(point, scale), scale)
                return found if below is None or evaluate(costs, found) < below else None
            limits.require_within(count, most, *_TOO_MANY_NODES)
            down = value // scale
            for side, rhs in ((form, down + 1), (tuple(-a for a in form), -down)):
                count, self.nodes = count + 1, self.nodes + 1
                child, line = table.copy(), branches.get(side, len(table.lines))
                child.lines[line : line + 1] = [table.line_of(side, rhs)]
                if child.restore(ceiling):
                    bound = ceil(child.cost) if is_whole else child.cost
                    heappush(waiting, (bound, -count, child, branches | {side: line}))
        return None

    def _thinnest(self, forms: list[Row], root: Tableau, ceiling: int | None) -> list[Row]:
        """A basis of the forms that vary little where the cost is low, as in Lenstra (1983).

        That region is taken to reach along each edge until the cost or the slack is too high.
        """
        if len(forms) < 2:
            return forms
        *prices, cost = root.lines[root.width]
        gap = max(prices) if ceiling is None else ceiling * root.scale - cost
        reaches = [
            1 + (min(width, _FINE * gap // price) if price else width)
            for price, width in zip(
                prices, (_FINE * self._widths[n] for n in root.tight), strict=True
            )
        ]
        changes = [list(map(mul, root.line_of(form), reaches)) for form in forms]
        return [
            tuple(sum(map(mul, own, c)) for c in zip(*forms, strict=True))
            for own in reducing(changes)
        ]

    def _flat(self, directions: tuple[Point, ...]) -> "_Flat":
        if directions not in self._flats:
            self._flats[directions] = _Flat(directions, len(self._frame.steps))
        return self._flats[directions]


class _Flat:
    """Some directions, and the integer forms of the first coordinates that are 0 along them."""

    def __init__(self, directions: Sequence[Point], whole: int) -> None:
        self._directions = directions
        pairs = hermite(directions, whole)
        self._moving = [(rates, form) for rates, form in reversed(pairs) if any(rates)]
        self.forms = [form for rates, form in reversed(pairs) if not any(rates)]

    def rounded(self, point: Sequence[Rational], scale: int) -> Sequence[Rational]:
        """Along the directions, from where the forms are multiples of the scale to where all is."""
        for rates, form in self._moving:
            rate, way = next(pair for pair in zip(rates, self._directions, strict=True) if pair[0])
            length = Fraction(-evaluate(form, point) % scale, rate)
            point = [x + length * d for x, d in zip(point, way, strict=True)]
        return point
