"""K(n,r) for r > n, which has no cone of its own (Dash, Fukasawa and Günlük 2007, section 4)."""

from dataclasses import dataclass, replace

from facetcli import limits
from facetcli.errors import InputError
from facetcli.problems.base import Solver
from facetcli.problems.cone import RHS, Sparse, reduce
from facetcli.problems.equality import Equality, MasterEquation
from facetcli.problems.rows import Point, Row, unit_vector

# The hull of the points is slow for large n, and the cone of K(r,r) for large r.
_HULL_UP_TO_N, _CONE_UP_TO_R = 10, 14


@dataclass(frozen=True)
class FarEquality(MasterEquation):
    """K(n,r) with r > n: the face of K(r,r) on which the variables past n are 0."""

    most_listed = Equality.most_listed
    most_sampled = Equality.most_listed

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.r <= self.n:
            raise InputError(f"FarEquality needs r > n; for {self} use Equality")

    @property
    def order(self) -> int:
        """The order of the problem that enumeration works on."""
        return self.n if self.n <= _HULL_UP_TO_N and self.r > _CONE_UP_TO_R else self.r

    @property
    def parent(self) -> Equality:
        return Equality(self.r, self.r)

    def restricted(self, row: Row) -> Row:
        """A row of K(r,r) without its extra columns, in normal form."""
        return self.normal_form(row[: self.n] + row[self.r : self.r + self.n] + row[-1:])

    def representatives(self, solve: Solver) -> list[Row]:
        return self.by_hull(solve) if self.order == self.n else self.by_restriction(solve)

    def by_restriction(self, solve: Solver) -> list[Row]:
        limits.require_within(self.r, 4 * self.most_listed, f"r for listing {self}")
        rows = {self.restricted(row) for row in solve(self.parent.cone())} | {self.last_bound()}
        return sorted(filter(self.has_facet, rows))

    def by_hull(self, solve: Solver) -> list[Row]:
        """Take the hull of some points and all the rays, and add the points that it cuts off."""
        n, size = self.n, self.width + 1
        rays = [self.ray(i, j) for i in range(1, n + 1) for j in range(1, n + 1)]
        points: set[Point] = {unit_vector(self.width, 0, self.r)}
        valid: set[Row] = set()
        while True:
            relations = [_terms(ray) for ray in rays]
            relations += [(*_terms(point), (RHS, -1)) for point in sorted(points)]
            inner = (1,) * n + (0,) * n + (0,)
            cone = replace(reduce(inner, [((size - 1, 1),)], relations), is_hull=True)
            rows = list(solve(cone))
            known = len(points)
            for row in set(rows) - valid:
                witness = self.face(row).witness
                if witness:
                    points.add(witness)
                else:
                    valid.add(row)
            if len(points) == known:
                return sorted(filter(self.has_facet, rows))


def _terms(point: Point) -> Sparse:
    return tuple((i, value) for i, value in enumerate(point, 1) if value)
