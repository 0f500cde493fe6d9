"""Cones whose extreme rays are facets, reduced to the form that every engine gets."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import gcd

from facetcli import kernel
from facetcli.errors import InternalError
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.rows import Row, primitive
from facetcli.problems.symmetry import Permutation, generated_group

# Terms (index, coefficient). In a relation, index i is the coefficient of the i-th variable,
# counted from 1, and index RHS is the right-hand side.
Sparse = tuple[tuple[int, int], ...]
RHS = 0

_PRUNE_UP_TO = 1500  # rows; the search for sums is quadratic


@dataclass(frozen=True)
class Cone:
    """The pointed cone {z : rows · z >= 0} of full dimension."""

    rows: list[Sparse]
    relations: list[Sparse]  # for each row, a relation that it came from
    lift: list[Sparse]  # each entry of a facet's row, in the cone's coordinates
    inner: Row  # a point at which no row is tight
    symmetries: list[list[int]]  # permutations of the rows: a group without its identity
    tilt: Row = ()  # add this to a lifted ray until its least coefficient is 0
    drop_zero_rhs: bool = False  # rays with right-hand side 0 are no facets
    is_hull: bool = False  # the rows are points of a polyhedron: very degenerate
    # A large group is given by these instead. Each permutes the rows and, numbered after them,
    # the entries of a lifted ray.
    generators: tuple[Permutation, ...] = ()

    @property
    def dimension(self) -> int:
        return len(self.inner)

    def dense_rows(self) -> list[list[int]]:
        return [dense(row, self.dimension) for row in self.rows]

    def reordered(self, order: Sequence[int]) -> "Cone":
        """The cone with its rows in another order, and without its symmetries."""
        rows, relations = [self.rows[i] for i in order], [self.relations[i] for i in order]
        return replace(self, rows=rows, relations=relations, symmetries=[], generators=())

    def for_kernel(self) -> kernel.Cone:
        native = kernel.Cone(self.rows, self.inner, self.symmetries)
        if self.generators:
            native.generate(self.generators)
        return native

    def require_sound(self, name: str) -> None:
        """Check what a walk takes on trust. Were either false, it could lose rays unnoticed."""
        for row in self.rows:
            if sum(coefficient * self.inner[column] for column, coefficient in row) <= 0:
                raise InternalError(f"the inner point of the cone of {name} is not interior")
        if generated_group(self.symmetries) != sorted(map(tuple, self.symmetries)):
            raise InternalError(f"the symmetries of the cone of {name} are no group")

    def lifted(self, ray: Sequence[int]) -> list[int]:
        row = [0] * len(self.lift)
        for position, entry in enumerate(self.lift):
            for column, factor in entry:
                row[position] += factor * ray[column]
        return row


# Gives the lifted extreme rays of a cone, or the facets of a hull.
Solver = Callable[[Cone | ImplicitHull], Sequence[Row]]


def dense(row: Iterable[tuple[int, int]], size: int) -> list[int]:
    entries = [0] * size
    for column, coefficient in row:
        entries[column] += coefficient
    return entries


def at_least(left: Iterable[int], right: int) -> Sparse:
    """The relation whose terms on the left sum to at least (or exactly) the one on the right."""
    return (*[(index, 1) for index in left], (right, -1))


def reduce(
    inner_row: Sequence[int],
    equations: Iterable[Sparse],
    inequalities: Iterable[Sparse],
    permutations: Sequence[Sequence[int]] = (),
) -> Cone:
    """Eliminate the equations, and drop the inequalities that repeat or are a sum of two others.

    `inner_row` satisfies the equations, and every inequality that they do not imply strictly.
    The permutations map indices to indices, and the system to itself. They need only generate
    their group, which is held whole only if it has no more members than there are indices.
    """
    values = kernel.null_space(len(inner_row), list(equations))
    lift = [tuple(entry) for entry in values[1:] + values[:1]]

    def substituted(relation: Iterable[tuple[int, int]]) -> Sparse:
        sums: dict[int, int] = {}
        for index, coefficient in relation:
            for column, factor in values[index]:
                sums[column] = sums.get(column, 0) + coefficient * factor
        return tuple(sorted([term for term in sums.items() if term[1]]))

    found = {substituted(relation): relation for relation in inequalities}
    found.pop((), None)
    # Of parallel rows only the shortest is kept: a + 2a = 3a must not count as a sum.
    by_length = sorted(found, key=lambda row: -abs(row[0][1]))
    shortest = {_without_divisor(row): row for row in by_length}
    sums = set(_sums_of_two(list(shortest.values())))
    origin = {direction: found[row] for direction, row in shortest.items() if row not in sums}

    # Rows on the first coordinates come first, which keeps a double description small.
    rows = sorted(origin, key=lambda row: row[::-1])
    number = {row: i for i, row in enumerate(rows)}

    def on_rows(image: Sequence[int]) -> list[int]:
        def moved(relation: Sparse) -> Sparse:
            return substituted((image[index], coefficient) for index, coefficient in relation)

        places = [number.get(_without_divisor(moved(origin[row])), -1) for row in rows]
        if -1 in places:
            raise InternalError("a permutation is no symmetry of its cone")
        return places

    moves = list(map(on_rows, permutations))
    whole = [list(image) for image in generated_group(moves, most=len(inner_row))]
    cone = Cone(rows, [origin[row] for row in rows], lift, _solve(lift, inner_row), whole)
    if whole or all(move == sorted(move) for move in moves):
        return cone
    generators = [
        (*move, *[len(rows) + index - 1 for index in image[1:]], len(rows) + len(lift) - 1)
        for move, image in zip(moves, permutations, strict=True)
    ]
    return replace(cone, generators=tuple(generators))


def _without_divisor(row: Sparse) -> Sparse:
    divisor = gcd(*[coefficient for _, coefficient in row])
    return row if divisor == 1 else tuple((c, value // divisor) for c, value in row)


def _sums_of_two(rows: list[Sparse]) -> list[Sparse]:
    if not 0 < len(rows) <= _PRUNE_UP_TO:
        return []
    bits = max(abs(value) for row in rows for _, value in row).bit_length() + 3
    packed = {sum(value << bits * column for column, value in row): row for row in rows}
    keys = list(packed)
    sums: set[int] = set()
    for i, key in enumerate(keys):
        sums |= packed.keys() & map(key.__add__, keys[:i])
    return [packed[key] for key in sums]


def _solve(lift: list[Sparse], row: Sequence[int]) -> Row:
    """A positive multiple of the coordinates of a row that satisfies the equations."""
    dimension = max((column + 1 for entry in lift for column, _ in entry), default=0)
    if dimension == 0:
        return ()
    system = [(*entry, (dimension, -value)) for entry, value in zip(lift, row, strict=True)]
    *point, scale = [
        entry[0][1] if entry else 0 for entry in kernel.null_space(dimension + 1, system)
    ]
    return primitive([entry * scale for entry in point])
