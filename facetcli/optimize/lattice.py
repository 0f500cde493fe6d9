"""The values of independent integer rows at the integer points, and the group of all values
modulo those. python-flint's Smith form has no transforms, so they come from Hermite forms."""

from collections.abc import Sequence
from itertools import combinations
from math import gcd, prod

from flint import fmpz_mat

from facetcli.problems.rows import Point, Row, evaluate, unit_vector

Matrix = list[list[int]]


class Lattice:
    """The group is the product of the cyclic groups of the `factors`; each divides the next.

    >>> lattice = Lattice([(2, 0), (2, 6)])
    >>> lattice.factors, lattice.element((4, 10)), lattice.point((4, 10))
    ((2, 6), (0, 0), (2, 1))
    """

    def __init__(self, rows: Sequence[Row]) -> None:
        columns = _transposed(rows)
        triangle, steps = _hermite(columns, _identity(len(columns)))
        # The rows take the values `_triangle[k]` at the point `_steps[k]`.
        self._triangle, self._steps = triangle[: len(rows)], steps[: len(rows)]
        kept = [(factor, row) for factor, row in _smith(self._triangle) if factor > 1]
        self.factors = tuple(factor for factor, _ in kept)
        self._maps = [_with_a_one(row, factor) for factor, row in kept]

    def element(self, values: Sequence[int]) -> Point:
        """It is 0 exactly if the rows take these values at an integer point."""
        pairs = zip(self._maps, self.factors, strict=True)
        return tuple(int(evaluate(row, values)) % factor for row, factor in pairs)

    def point(self, values: Sequence[int]) -> Point:
        """An integer point at which the rows take these values, whose element must be 0."""
        times: list[int] = []
        for value, column in zip(values, _transposed(self._triangle), strict=True):
            times.append(int(value - evaluate(column, times)) // column[len(times)])
        return tuple(int(evaluate(column, times)) for column in _transposed(self._steps))

    def generates(self, elements: Sequence[Point], target: Point) -> bool:
        """Whether the target is a sum of these elements."""
        size = len(self.factors)
        rows = [*elements, *(unit_vector(size, k, factor) for k, factor in enumerate(self.factors))]
        without, beside = (fmpz_mat(list(map(list, r))).hnf() for r in (rows, [*rows, target]))
        return bool(without.tolist()[:size] == beside.tolist()[:size])


def _smith(triangle: Matrix) -> list[tuple[int, list[int]]]:
    """The Smith form of the group modulo the rows of a Hermite form: each factor, with its map."""
    # Most rows have 1 on the diagonal. They only write one generator in the few others.
    kept = [k for k, row in enumerate(triangle) if row[k] > 1]
    square = [[triangle[k][j] for k in kept] for j in kept]
    transform = [
        [-row[j] if row[k] == 1 else int(k == j) for k, row in enumerate(triangle)] for j in kept
    ]
    size, order = len(kept), prod(triangle[k][k] for k in kept)
    if not kept:
        return []
    while True:
        square, transform = _hermite(square, transform)
        transform = [[entry % order for entry in row] for row in transform]
        square = _transposed(_hermite(_transposed(square), [[]] * size)[0])
        pairs = list(combinations(range(size), 2))
        if any(square[j][i] for i, j in pairs):
            continue
        clash = next(((i, j) for i, j in pairs if square[j][j] % square[i][i]), None)
        if clash is None:
            return [(square[k][k], transform[k]) for k in range(size)]
        i, j = clash
        square[j][i] = square[j][j]  # adds one column to another; the next round takes their gcd


def _hermite(matrix: Matrix, beside: Matrix) -> tuple[Matrix, Matrix]:
    """Its Hermite form, and what the same operations on rows make of the matrix beside it."""
    joined = fmpz_mat([left + right for left, right in zip(matrix, beside, strict=True)])
    rows, width = [list(map(int, row)) for row in joined.hnf().tolist()], len(matrix[0])
    return [row[:width] for row in rows], [row[width:] for row in rows]


def _with_a_one(row: list[int], factor: int) -> list[int]:
    """The multiple in which the first entry that is prime to the factor is 1."""
    unit = next((entry for entry in row if gcd(entry, factor) == 1), 1)
    inverse = pow(unit, -1, factor)
    return [entry * inverse % factor for entry in row]


def _identity(size: int) -> Matrix:
    return [list(unit_vector(size, place)) for place in range(size)]


def _transposed(matrix: Sequence[Sequence[int]]) -> Matrix:
    return list(map(list, zip(*matrix, strict=True)))
