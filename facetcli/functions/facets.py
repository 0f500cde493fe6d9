"""Which facets of C(n,r) give an extreme function when straight lines join their values.

Call the interval from i/n to (i+1)/n covered if it is a projection of an additive triangle of the
grid, or if an additive edge joins it to a covered one. A perturbation is affine there.
So if all are covered, it interpolates a perturbation of the facet, which has none. If one is not, a
bump on it is a perturbation (Basu, Hildebrand and Köppe, "Equivariant perturbation I").

Many facets are tested at once. A set of them is an integer, with one bit for each.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import chain, pairwise
from operator import and_

from facetcli.engines.kernel_rows import rows_as_array
from facetcli.problems.arrays import RowArray
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row

Additive = Callable[[int], list[int]]  # for i, and each j: the facets with π(i) + π(j) = π(i + j)

_ROWS_AT_ONCE = 16_384
_WORTH_ARRAYS = 50_000  # fewer sums than this take a small part of the time to load numpy
_ENTRY_BOUND = 2**30  # the sum of two smaller entries fits in 32 bits


def extreme_among(problem: Problem, facets: Sequence[Row]) -> Iterator[int]:
    """The numbers of the facets whose interpolation is extreme. A bound's is not.

    >>> from facetcli.problems.families.cyclic import Cyclic
    >>> list(extreme_among(Cyclic(7, 6), [(4, 8, 5, 2, 6, 10, 10), (1, 2, 3, 4, 5, 6, 6)]))
    [1]
    """
    for first in range(0, len(facets), _ROWS_AT_ONCE):
        numbers = range(len(facets))[first : first + _ROWS_AT_ONCE]
        array = _array_of(problem, facets, numbers)
        additive = _in_rows([facets[k] for k in numbers]) if array is None else _in_array(array)
        bits = reversed(f"{_covered(problem.order, additive):b}")
        yield from (k for k, bit in zip(numbers, bits, strict=False) if bit == "1")


def _covered(n: int, additive: Additive) -> int:
    """The facets on which every interval is covered."""
    covered = [0] * n
    edges: list[tuple[int, int, int]] = []  # two intervals, and the facets on which they are joined
    for i, (left, right) in enumerate(pairwise(map(additive, chain(range(n), [0])))):
        for j in range(n):  # the square whose least corner is (i, j)
            above, total = (j + 1) % n, (i + j) % n
            diagonal = left[above] & right[j]
            lower, upper = diagonal & left[j], diagonal & right[above]
            covered[j] |= lower | upper  # i has its turn in the square at (j, i)
            covered[total] |= lower
            covered[(total + 1) % n] |= upper
            for other, joined in ((i, diagonal), (total, left[j] & left[above])):
                if joined & ~(covered[j] & covered[other]):
                    edges.append((j, other, joined))
    before = None
    while covered != before:
        before = covered.copy()
        for one, other, joined in edges:
            reached = joined & (covered[one] | covered[other])
            covered[one] |= reached
            covered[other] |= reached
    return reduce(and_, covered)


def _array_of(problem: Problem, facets: Sequence[Row], numbers: range) -> "RowArray | None":
    """None if the rows are too few to gain by it, or if an entry is too large."""
    if len(numbers) * problem.order**2 < _WORTH_ARRAYS:
        return None
    try:
        array = rows_as_array(problem, facets, numbers)
    except OverflowError:
        return None
    return array if array.max() < _ENTRY_BOUND else None


def _in_rows(rows: list[Row]) -> Additive:
    functions = [(1 << k, (0, *row[:-1])) for k, row in enumerate(rows) if row[-1]]
    n = len(rows[0])
    return lambda i: [
        sum(bit for bit, pi in functions if pi[i] + pi[j] == pi[(i + j) % n]) for j in range(n)
    ]


def _in_array(rows: RowArray) -> Additive:
    import numpy

    pi, is_no_bound = numpy.zeros(rows.shape, dtype=numpy.int32), rows[-1] != 0
    pi[1:] = rows[:-1]

    def additive(i: int) -> list[int]:
        holds = (pi[i] + pi == numpy.roll(pi, -i, axis=0)) & is_no_bound
        packed = numpy.packbits(holds, axis=1, bitorder="little")
        return [int.from_bytes(line.tobytes(), "little") for line in packed]

    return additive
