"""The 0/1 knapsack polytope (Weismantel 1997)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise

from facetcli import kernel, limits
from facetcli.errors import InputError, LimitError
from facetcli.problems.arrays import RowArray, primitive_rows
from facetcli.problems.base import ByOtherCones, exact
from facetcli.problems.cone import RHS, Solver, Sparse, at_least, reduce
from facetcli.problems.family import Family, Variable
from facetcli.problems.graphs import Graphs
from facetcli.problems.numbers import number
from facetcli.problems.packings import Packings
from facetcli.problems.points import IntegerPoints
from facetcli.problems.rows import Point, Row, cleared, primitive, unit_vector
from facetcli.problems.symmetry import Interchanges, Symmetry
from facetcli.problems.vertices import Poll, VertexSource


@dataclass(frozen=True)
class BinaryKnapsack(ByOtherCones):
    """The hull of the x in {0, 1}^n with weights · x <= capacity. Items keep their order."""

    weights: tuple[int, ...]
    capacity: int

    family = Family(
        title="B…",
        example="B1,1,4,5:6",
        looks_like=r"[0-9][0-9 ,./]*: ?[0-9./]+",
        theorems=("binary",),
        listed=16,
        sampled=20,
        vertices=limits.ITEMS,
        leaf_share=Fraction(0),
    )
    sense = "<="

    @classmethod
    def named(cls, text: str) -> Iterator["BinaryKnapsack"]:
        if text.count(":") == 1:
            limits.require_within(text.count(",") + 1, limits.ITEMS, "the number of items")
            weights, capacity = text.split(":")
            yield cls(tuple(map(number, weights.split(","))), number(capacity))  # type: ignore[arg-type]

    def __post_init__(self) -> None:
        *weights, capacity = numbers = [exact(value) for value in (*self.weights, self.capacity)]
        limits.require_within(len(weights), limits.ITEMS, "the number of items")
        if not weights:
            raise InputError("a 0/1 knapsack needs at least one item")
        if capacity < 0:
            raise InputError("the capacity is negative, so no point is feasible")
        if min(weights) < 0:
            item = weights.index(min(weights)) + 1
            raise InputError(
                f"item {item} has a negative weight. Replace x{item} by 1 - x{item}: its weight "
                f"becomes {-min(weights)} and the capacity {capacity - min(weights)}"
            )
        *whole, bound = cleared(numbers)
        limits.require_within(max(*whole, bound), limits.WEIGHT, "a weight or the capacity")
        if [*whole, bound] != numbers:
            raise InputError(
                "weights and capacity must be whole numbers; the same polytope is "
                f"B{','.join(map(str, whole))}:{bound}"
            )
        object.__setattr__(self, "weights", tuple(whole))
        object.__setattr__(self, "capacity", bound)

    @cached_property
    def name(self) -> str:
        return f"B{','.join(map(str, self.weights))}:{self.capacity}"

    @cached_property
    def order(self) -> int:
        """The number of items that can be packed and take up room."""
        return sum(0 < weight <= self.capacity for weight in self.weights)

    @cached_property
    def width(self) -> int:
        return len(self.weights)

    @cached_property
    def columns(self) -> Sequence[Variable]:
        return [Variable(f"x{i}", weight, "binary") for i, weight in enumerate(self.weights, 1)]

    @property
    def target(self) -> int:
        return self.capacity

    @cached_property
    def fixed(self) -> list[int]:
        """The positions of the items that cannot be packed."""
        return [p for p, weight in enumerate(self.weights) if weight > self.capacity]

    @cached_property
    def classes(self) -> dict[int, list[int]]:
        """The positions of the items of each weight from 1 to the capacity, lightest first."""
        groups: dict[int, list[int]] = {}
        for weight, position in sorted(zip(self.weights, range(self.width), strict=True)):
            if 0 < weight <= self.capacity:
                groups.setdefault(weight, []).append(position)
        return groups

    @cached_property
    def equations(self) -> list[Row]:
        return [unit_vector(self.width + 1, p) for p in self.fixed]

    @property
    def remarks(self) -> list[str]:
        notes = [
            f"x{p + 1} is fixed at 0: its item is heavier than the capacity" for p in self.fixed
        ]
        if sum(weight * len(items) for weight, items in self.classes.items()) <= self.capacity:
            notes.append("the capacity holds everything that fits, so only the bounds are facets")
        return notes

    def normal_form(self, row: Sequence[int]) -> Row:
        entries = list(row)
        for position in self.fixed:
            entries[position] = 0
        return primitive(entries)

    def normal_forms(self, rows: RowArray) -> RowArray:
        entries = rows.copy()
        entries[self.fixed] = 0
        return primitive_rows(entries)

    def bounds(self) -> Iterator[Row]:
        for position in range(self.width):
            yield unit_vector(self.width + 1, position, -1)
            yield (*unit_vector(self.width, position), 1)

    def bound_name(self, row: Row) -> str | None:
        if sum(map(abs, row[:-1])) != 1:
            return None
        if row[-1] == 0 and -1 in row:
            return f"x{row.index(-1) + 1} >= 0"
        return f"x{row.index(1) + 1} <= 1" if row[-1] == 1 and -1 not in row else None

    @cached_property
    def symmetry(self) -> Symmetry:
        return Interchanges(self.classes.values())

    @property
    def graphs(self) -> Graphs:
        return _Bars(self.defining_row)

    @property
    def points(self) -> IntegerPoints:
        return IntegerPoints(_packing_graph(self), len(self.fixed), self.fixed, _negated)

    def vertex_source(self, poll: Poll) -> VertexSource:
        return Packings(self.weights, self.capacity, poll)

    def extreme_rays(self) -> Sequence[Point]:
        return []

    def greatest(self, coefficients: Sequence[int]) -> int:
        """The greatest value of a left-hand side on the feasible points."""
        return -_packing_graph(self).minimise(_negated(coefficients), None, 0, False).value

    def is_lifted(self, row: Row) -> bool:
        """Whether some tight packing has room for each item with coefficient 0."""
        weights, scale = self.weights, self.capacity + 1
        costs = [weight - scale * value for weight, value in zip(weights, row, strict=False)]
        lightest = _packing_graph(self).minimise(costs, None, 0, False).value + scale * row[-1]
        spare = (w for w, value in zip(weights, row, strict=False) if not value and w < scale)
        return any(row[:-1]) and lightest + max(spare, default=0) <= self.capacity

    def maximal_packings(self) -> Iterator[list[int]]:
        """The positions in each maximal packing that takes the last items of every class."""
        groups = sorted(self.classes.items(), reverse=True)

        def pack(group: int, room: int, lightest_left: int) -> Iterator[list[int]]:
            if group == len(groups):
                if room < lightest_left:
                    yield []
                return
            weight, items = groups[group]
            for count in range(min(len(items), room // weight) + 1):
                left = lightest_left if count == len(items) else weight
                for rest in pack(group + 1, room - count * weight, left):
                    yield items[len(items) - count :] + rest

        return pack(0, self.capacity, self.capacity + 1)

    def least_facets(self, solve: Solver) -> list[Row]:
        """The polytope is down-closed, so its nontrivial facets have no negative coefficient.

        Each orbit has one row that ascends along every class of equal weights, and such a row need
        only hold for the maximal packings that take the last items of each class. Those rows form a
        cone, whose extreme rays include the least facet of each orbit.
        """
        groups = list(self.classes.values())
        inner = [0] * (self.width + 1)
        relations: list[Sparse] = [((items[0] + 1, 1),) for items in groups]
        for items in groups:
            relations += [at_least([q + 1], p + 1) for p, q in pairwise(items)]
            for rank, position in enumerate(items, 1):
                inner[position] = rank
        idle = [((p + 1, 1),) for p in range(self.width) if not inner[p]]
        inner[-1] = sum(inner) + 1
        for packed in self.maximal_packings():
            relations.append(((RHS, 1), *[(p + 1, -1) for p in packed]))
        cone = replace(reduce(inner, idle, relations), is_hull=True)
        rows = (row for row in solve(cone) if self.is_lifted(row) and not self.bound_name(row))
        # Without equal weights, those are exactly the facets.
        return list(rows if len(groups) == self.order else filter(self.has_facet, rows))


class _Bars(Graphs):
    axis = "weight"
    has_bars = True


def _negated(row: Sequence[int]) -> Row:
    return tuple([-entry for entry in row])


@lru_cache(maxsize=2)
def _packing_graph(problem: BinaryKnapsack) -> kernel.PackingGraph:
    try:
        return kernel.PackingGraph(problem.weights, problem.capacity, limits.STATES)
    except kernel.TooLarge as error:
        raise LimitError(f"{error}, which is the limit") from None
