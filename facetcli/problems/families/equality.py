"""K(n,r): the master equality polyhedron.

Dash, Fukasawa and Günlük 2007, Theorems 2.6 and 3.4, and section 4 for r > n. The coefficients of x
are π, and those of y are ρ.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from facetcli import kernel, limits
from facetcli.problems.addition import integer_addition
from facetcli.problems.arrays import RowArray
from facetcli.problems.base import ByOtherCones, Problem
from facetcli.problems.cone import RHS, Cone, Solver, Sparse, at_least
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.family import Family, Variable
from facetcli.problems.graphs import Graphs, Pairs
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.orders import checked_order, orders_in
from facetcli.problems.points import IntegerPoints
from facetcli.problems.rows import Point, Rational, Row, least_ratio, primitive, tilted, unit_vector
from facetcli.problems.subadditive import Section, Subadditive
from facetcli.problems.vertices import Poll, VertexSource

# The hull of the points is slow for large n, and the cone of K(r,r) for large r.
_NARROW_UP_TO_N, _SMALL_UP_TO_R = 14, 14
_NEAR = 3  # up to r = n + 3 the cone is the quicker
_FORCED_FACTOR = 4  # not even --force lists K(r,r) further past its limit than this


@dataclass(frozen=True)
class MasterEquation(Problem):
    """The hull of the integer x, y >= 0, not all 0, with Σ i xi - Σ i yi = r, for any r >= 0."""

    n: int
    r: int

    family = Family(
        title="K(n,r)",
        example="K6,4",
        theorems=("equality",),
        listed=24,
        sampled=24,
        vertices=40,
        quick_orders=(12, 24),
    )

    @classmethod
    def named(cls, text: str) -> Iterator["MasterEquation"]:
        for n, r in orders_in(text) if "," in text else ():
            assert r is not None
            yield Equality(n, r) if r <= n else FarEquality(n, r)

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", checked_order(self.n, 1, "the order n of K(n,r)"))
        object.__setattr__(self, "r", checked_order(self.r, 0, "r"))

    @property
    def name(self) -> str:
        return f"K{self.n},{self.r}"

    @property
    def order(self) -> int:
        return self.n

    @property
    def size(self) -> tuple[int, int]:
        return (max(self.n, self.r), 2 + (self.r > self.n))

    @cached_property
    def width(self) -> int:
        return 2 * self.n

    @cached_property
    def columns(self) -> Sequence[Variable]:
        return [Variable(f"x{step}" if step > 0 else f"y{-step}", step) for step in self.steps]

    @property
    def steps(self) -> Row:
        return (*range(1, self.n + 1), *range(-1, -self.n - 1, -1))

    @property
    def target(self) -> int:
        return self.r

    @property
    def equations(self) -> list[Row]:
        return [self.defining_row]

    def normal_form(self, row: Sequence[int]) -> Row:
        return tilted(row, self.equations[0], self.width - 1)

    def normal_forms(self, rows: RowArray) -> RowArray:
        return kernel.tilted_rows(rows, self.equations[0], [self.width - 1])

    def last_bound(self) -> Row:
        """yn >= 0 in normal form."""
        return self.normal_form(unit_vector(self.width + 1, self.width - 1))

    def bound_name(self, row: Row) -> str | None:
        # Definition 2.5 counts yn >= 0 among the nontrivial facets, for r > 0.
        if self.r == 0 and self.n > 1 and row == self.last_bound():
            return f"y{self.n} >= 0"
        return super().bound_name(row)

    @property
    def rhs_index(self) -> int | None:
        return self.r if 0 < self.r <= self.n else None

    def _costs(self, row: Row) -> Row:
        return tilted(row, self.equations[0], least_ratio(row[: self.n]))

    def _descent(self, costs: Row) -> Point | None:
        i, j = costs.index(0) + 1, least_ratio(costs[self.n : -1]) + 1
        return self.ray(i, j) if costs[self.n + j - 1] < 0 else None

    def ray(self, i: int, j: int) -> Point:
        """The extreme ray on xi and yj (Lemma 2.3)."""
        return unit_vector(self.n, i - 1, j) + unit_vector(self.n, j - 1, i)

    @property
    def vertex_order(self) -> int:
        return self.n

    def vertex_source(self, poll: Poll) -> VertexSource:
        return kernel.OneRow.in_integers(self.steps, self.r, False)

    def extreme_rays(self) -> Sequence[Point]:
        indices = range(1, self.n + 1)
        return sorted(primitive(self.ray(i, j)) for i in indices for j in indices)

    @cached_property
    def points(self) -> IntegerPoints:
        # Stepping up while below r and down otherwise, any point's partial sums stay in this range.
        low, high = min(0, self.r - self.n), self.r + self.n - 1
        graph = kernel.SumGraph(integer_addition(high - low), self.steps, -low, self.r - low)
        return IntegerPoints(graph, 1, costs=self._costs, descent=self._descent)

    @property
    def graphs(self) -> Graphs:
        return _OnBothSides(self.defining_row)


class _OnBothSides(Graphs):
    axis = "i for xi, and -i for yi"

    def tight_relations(self, row: Row) -> Pairs:
        f, steps = dict(self.points(row)), self.weights
        return [(i, j) for i in steps for j in steps if i <= j and f[i] + f[j] == f.get(i + j)]


class Equality(MasterEquation, Subadditive):
    """K(n,r) with 0 <= r <= n."""

    family = MasterEquation.family._replace(sampled=50, optimised=150, rounded=40)

    @property
    def levelled(self) -> Sequence[int]:
        return [self.width - 1]

    def implied_rhs(self, coefficients: Sequence[Rational]) -> Rational:
        return coefficients[self.r - 1] if self.r else coefficients[0] + coefficients[self.n]

    def cone_equations(self) -> Iterator[Sparse]:
        n, r = self.n, self.r
        yield ((2 * n, 1),)  # NC1
        if r:
            yield at_least([r], RHS)  # EP2
        for i in range(1, r // 2 + 1):
            yield at_least((i, r - i), RHS)  # EP1
        for i in range(r + 1, n + 1):
            yield at_least((i, n + i - r), RHS)  # EP3, or EP1-R0

    def cone_inequalities(self) -> Iterator[Sparse]:
        n = self.n
        for i in range(1, n + 1):
            for j in range(1, i):
                yield at_least((i, n + j), i - j)  # SA1
        for i in range(1, n + 1):
            for j in range(i, n + 1):
                if i + j <= n:
                    yield at_least((i, j), i + j)  # SA2; for r = 0 it is SA1'
                elif self.r:
                    # SA3. Where j > k or i + j <= n it is the sum of an SA1 and an SA2.
                    yield from (at_least((n + k, i, j), i + j - k) for k in range(j, n + 1))
        if n == 1:
            yield ((RHS, 1),)

    def cone_remarks(self) -> list[str]:
        return ["Rays with right-hand side 0 are no facets."] if self.r else []

    def inner_row(self) -> Sequence[int]:
        n, r = self.n, self.r
        return [n + step + n * (step == r) for step in self.steps] + [2 * n + r]

    def permutations(self) -> list[list[int]]:
        n = self.n
        return [] if self.r else [[RHS, *range(n + 1, 2 * n + 1), *range(1, n + 1)]]

    def cone(self, symmetric: bool = True) -> Cone:
        return replace(super().cone(symmetric and self.n > 1), drop_zero_rhs=self.r > 0)

    def section(self) -> Section:
        reach = -(-self.n // self.r) if self.r else 1  # Lemma 2.18
        return Section(1, reach, f"the scaling with right-hand side 1, with 0 for y{self.n}")


class FarEquality(MasterEquation, ByOtherCones):
    """K(n,r) with r > n: the face of K(r,r) on which the variables past n are 0."""

    @property
    def is_periodic(self) -> bool:
        """Whether r is so large that all the facets come from cyclic groups."""
        return self.r >= (self.n - 1) ** 2

    @property
    def is_narrow(self) -> bool:
        """Whether it has so few variables beside K(r,r) that it is best taken on its own."""
        is_far = self.r > max(_SMALL_UP_TO_R, self.n + _NEAR)
        return is_far and (self.n <= _NARROW_UP_TO_N or self.is_periodic)

    @property
    def order(self) -> int:
        """That of K(r,r), of which it is a face, unless it is taken on its own."""
        return self.n if self.is_narrow else self.r

    @property
    def is_in_reach(self) -> bool:
        """That of K(r,r), even where it is listed on its own: its labels are sought there."""
        return self.parent.is_in_reach

    @property
    def parent(self) -> Equality:
        return Equality(self.r, self.r)

    def restricted(self, row: Row) -> Row:
        """A row of K(r,r) without its extra columns, in normal form."""
        return self.normal_form(row[: self.n] + row[self.r : self.r + self.n] + row[-1:])

    def least_facets(self, solve: Solver) -> list[Row]:
        if self.is_periodic:
            return self.by_corners(solve)
        return self.by_hull(solve) if self.is_narrow else self.by_restriction(solve)

    def by_restriction(self, solve: Solver) -> list[Row]:
        """Delete the extra columns from the facets of K(r,r), and keep the facets among them."""
        largest = _FORCED_FACTOR * self.family.listed
        limits.require_within(self.r, largest, f"r for listing {self}")
        rows = {self.restricted(row) for row in solve(self.parent.cone())}
        return sorted(filter(self.has_facet, rows | {self.last_bound()}))

    def by_corners(self, solve: Solver) -> list[Row]:
        """Give each step its coefficient modulo k in a facet of C(k, r mod k), for each k <= n.

        Those are facets at any r, as xk - yk may be any integer at no cost. Conversely, tilt a
        facet until some xk costs 0 and no step less. A cheapest way to reach r modulo k has fewer
        than k other steps. Their sum is at most (n - 1)², so from that r on, xk makes up the rest,
        and the facet is valid on the group.
        """
        rows = set(filter(self.has_facet, [self.last_bound()]))
        for k in range(2, self.n + 1):
            if self.r % k:
                for *coefficients, rhs in solve(Cyclic(k, self.r % k).cone()):
                    by_residue = [0, *coefficients]
                    rows.add(self.normal_form([*(by_residue[s % k] for s in self.steps), rhs]))
        return sorted(rows)

    def by_hull(self, solve: Solver) -> list[Row]:
        n, r = self.n, self.r
        rays = [self.ray(i, j) for i in range(1, n + 1) for j in range(1, n + 1)]
        sums = integer_addition(r + n - 1)
        graphs = [kernel.SumGraph(sums, self.steps[: p + 1], 0, r) for p in range(self.width)]

        def violator(row: Row, count: int) -> Point | None:
            costs = tilted(row, self.defining_row, least_ratio(row[: min(count, n)]))
            best = graphs[count - 1].minimise(costs[:count], None, 0, False)
            return (*best.point, *[0] * (2 * n - count)) if best.value < costs[-1] else None

        rows = map(self.normal_form, solve(ImplicitHull(self.width, violator, rays)))
        return sorted(row for row in rows if not self.bound_name(row))
