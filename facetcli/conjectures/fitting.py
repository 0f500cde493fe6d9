"""From two facets of one shape to the family through them.

The lengths of the segments lie on the line through the two. The slopes are the one solution, up
to scale, of the relations that are tight on both. Only relations f(x) + f(y) = f(x + y) with two of
the three points at corners are needed: they are the vertices of the regions where f is additive.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import accumulate, combinations, combinations_with_replacement, permutations
from math import gcd
from operator import add, le, mul, sub

from flint import fmpq_poly

from facetcli.conjectures.family import Family, Linear, Polynomial, in_integers
from facetcli.conjectures.shapes import Segments
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic

_Equation = tuple[int, ...]  # a factor for each slope
# Two corners, whether the third point is their sum or their difference, and that point's segment.
_Relation = tuple[int, int, bool, int]


class Sample:
    """A facet of C(n,r) with r ≠ 0, or of K(n), from which families are fitted."""

    def __init__(self, facet: Inequality) -> None:
        self.facet, self.n = facet, facet.problem.order
        self.shape, self.lengths = Segments.of(facet)
        self.r = facet.problem.r if isinstance(facet.problem, Cyclic) else None

    def grows_to(self, other: "Sample") -> bool:
        return self.n < other.n and all(map(le, self.lengths, other.lengths))

    @cached_property
    def runs(self) -> list[_Equation]:
        """For each point from 0 to n, how far each slope has run before it."""
        run, runs = [0] * max(self.shape), []
        for rank, length in zip(self.shape, self.lengths, strict=True):
            for _ in range(length):
                runs.append(tuple(run))
                run[rank - 1] += 1
        return [*runs, tuple(run)]

    @cached_property
    def tight(self) -> dict[_Relation, _Equation]:
        n, runs, corners = self.n, self.runs, [0, *accumulate(self.lengths)]
        f = [value for _, value in self.facet.problem.graphs.points(self.facet.row)]
        inner = range(1, len(corners) - (self.r is not None))
        sums = ((a, b, True) for a, b in combinations_with_replacement(inner, 2))
        found = {}
        for a, b, is_sum in (*sums, *((a, b, False) for a, b in permutations(inner, 2))):
            x = corners[a]
            third = x + corners[b] if is_sum else corners[b] - x
            if self.r is None and not 0 < third <= n:
                continue
            third = third % n if self.r else third
            y, z = (corners[b], third) if is_sum else (third, corners[b])
            if f[x] + f[y] == f[z]:
                equation = tuple(map(sub, map(add, runs[x], runs[y]), runs[z]))
                for segment in {bisect_left(corners, third), bisect_right(corners, third)}:
                    found[a, b, is_sum, segment] = equation
        return found


def families_among(samples: Sequence[Sample]) -> list[Family]:
    """Those through two of these, which have one shape and come in ascending order."""
    families: list[Family] = []
    through: dict[Inequality, set[Family]] = {sample.facet: set() for sample in samples}
    for small, large in combinations(samples, 2):
        if not small.grows_to(large) or through[small.facet] & through[large.facet]:
            continue
        if family := _fitted(small, large):
            families.append(family)
            for member in map(family.member, family.orders(samples[-1].n)):
                if member in through:
                    through[member].add(family)
    return families


def _fitted(small: Sample, large: Sample) -> Family | None:
    """The family with the shortest step that holds at a few orders, from its least order on."""

    def line(at_small: int, at_large: int) -> Linear:
        return Linear.through((small.n, at_small), (large.n, at_large))

    slopes = _slopes(small, large)
    if slopes is None:
        return None
    lengths = tuple(map(line, small.lengths, large.lengths))
    r = line(small.r, large.r) if small.r and large.r else None
    parts = gcd(*map(sub, large.lengths, small.lengths), (large.r or 0) - (small.r or 0))
    for step in ((large.n - small.n) // k for k in range(parts, 0, -1) if parts % k == 0):
        family = Family(small.shape, lengths, slopes, r, small.n, step)
        if family.samples_one_function:
            return None
        if all(map(family.member, [*family.orders(large.n + step), *family.examples])):
            while family.member(family.first - step):
                family = family._replace(first=family.first - step)
            return family
    return None


def _slopes(small: Sample, large: Sample) -> tuple[Polynomial, ...] | None:
    """As polynomials in n without a common factor, if the shared relations fix them."""
    count = max(small.shape)
    pairs = {(small.tight[key], large.tight[key]) for key in small.tight.keys() & large.tight}
    pairs.add((small.runs[-1], large.runs[-1]))  # f(n) = 0
    if len(pairs) < count - 1:
        return None
    before, after = fmpq_poly([large.n, -1]), fmpq_poly([-small.n, 1])
    solutions = [[fmpq_poly([int(i == j)]) for i in range(count)] for j in range(count)]
    for pair in sorted(pairs):
        equation = [a * before + b * after for a, b in zip(*pair, strict=True)]
        solutions = list(_solving(equation, solutions))
    if len(solutions) != 1:
        return None
    (slopes,) = solutions
    sign = 1 if (slopes[-1] - slopes[0])(large.n) > 0 else -1
    return in_integers([sign * slope for slope in slopes])


def _solving(equation: list[fmpq_poly], basis: list[list[fmpq_poly]]) -> Iterator[list[fmpq_poly]]:
    """A basis of the solutions that lie in the span of this one."""
    pivot = None
    for vector in basis:
        value = sum(map(mul, equation, vector))
        if value == 0:
            yield vector
        elif pivot is None:
            pivot = value, vector
        else:
            combined = [pivot[0] * a - value * b for a, b in zip(vector, pivot[1], strict=True)]
            common = reduce(fmpq_poly.gcd, combined)
            yield [entry // common for entry in combined]
