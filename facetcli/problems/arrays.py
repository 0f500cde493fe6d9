"""Many rows at once, as one numpy array of 64-bit integers.

`rows[0]` holds the first coefficient of every row, and `rows[-1]` the right-hand sides. So a test
such as `rows[0] * r == rows[-1]` reads as it does for one row, and gives a truth value for each.

The rows that a theorem is given have entries of at most 32 bits, and an order of at most
`limits.SEARCH_ORDER`. An entry may therefore be multiplied by the order twice, and such products
added up, without overflow. Two entries must not be multiplied.

numpy is imported on first use, since a short list never needs it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast

from facetcli.problems.rows import Row

if TYPE_CHECKING:
    from numpy import bool_, int64
    from numpy.typing import NDArray

RowArray: TypeAlias = "NDArray[int64]"
Numbers: TypeAlias = "NDArray[Any]"  # an integer for each row
Mask: TypeAlias = "NDArray[bool_]"  # a truth value for each row
T = TypeVar("T")

_ENTRY_BOUND = 2**31  # entries are smaller than this in size
_FEW_ENTRIES = 2000  # on so few, calling numpy takes longer than what it does


def as_array(rows: Sequence[Any], dtype: Any = None) -> "NDArray[Any]":
    """A row or a list of rows as users get it: in 64-bit integers, or Python's if need be."""
    import numpy

    try:
        array = numpy.array(rows, dtype=numpy.int64)
    except OverflowError:
        array = numpy.array(rows, dtype=object)
    return array if dtype is None else numpy.array(rows, dtype=dtype)


def fits_an_array(row: Row) -> bool:
    return min(row) > -_ENTRY_BOUND and max(row) < _ENTRY_BOUND


def array_of(rows: Sequence[Row], length: int) -> RowArray:
    import numpy

    return numpy.array(rows, dtype=numpy.int64).reshape(-1, length).T.copy()


def mask_of(values: Iterable[bool]) -> Mask:
    import numpy

    return numpy.fromiter(values, dtype=bool)


def each_row(rows: RowArray) -> Iterator[Row]:
    return map(tuple, rows.T.tolist())


def as_one_row(rows: RowArray) -> Row:
    """One row whose entries are arrays, for a formula that only adds, multiplies and compares."""
    return cast(Row, tuple(rows))


def stacked(entries: Iterable[Any]) -> RowArray:
    """The way back from `as_one_row`. An entry that is a number is the same in every row."""
    import numpy

    parts = list(entries)
    count = next((len(part) for part in parts if not isinstance(part, int)), 1)
    rows = numpy.empty((len(parts), count), dtype=numpy.int64)
    for position, part in enumerate(parts):
        rows[position] = part
    return rows


def all_rows(rows: RowArray, value: bool = True) -> Mask:
    import numpy

    return (numpy.ones if value else numpy.zeros)(rows.shape[1], dtype=bool)


def for_all(rows: RowArray, indices: Sequence[int], test: Callable[[Any, Any], Any]) -> Mask:
    """The rows that pass test(rows, i) for each i.

    The first i are tried one by one. Once few rows are left, the test gets all the other i at once,
    as a column: so it may index and compute with i, but must not branch on it.
    """
    import numpy

    passing, left, done = all_rows(rows), rows.shape[1], 0
    while done < len(indices) and left * len(rows) > max(_FEW_ENTRIES, len(passing)):
        passing &= test(rows, indices[done])
        left, done = int(numpy.count_nonzero(passing)), done + 1
    if left and done < len(indices):
        kept = passing.nonzero()[0] if done else slice(None)
        others = numpy.array(indices[done:])[:, None]
        passing[kept] = test(_ByColumnOfIndices(rows[:, kept]), others).all(axis=0)
    return passing


class _ByColumnOfIndices:
    """An array of rows that gives, for a column of positions, a line of entries for each."""

    def __init__(self, rows: RowArray) -> None:
        self._rows = rows

    def __getitem__(self, at: Any) -> Any:
        return self._rows[at if isinstance(at, int) else at[:, 0]]


def narrowed(rows: RowArray, passing: Mask, test: Callable[[RowArray], Any]) -> Mask:
    """Of the rows that have passed a cheap test, those that also pass a dearer one."""
    kept = passing.nonzero()[0]
    if len(kept):
        passing[kept] = test(rows if len(kept) == len(passing) else rows.take(kept, axis=1))
    return passing


def for_any(rows: RowArray, among: Iterable[T], test: Callable[[T], Mask]) -> Mask:
    """The rows for which test(i) holds for some i."""
    result = all_rows(rows, False)
    for i in among:
        result |= test(i)
    return result


def bends(values: RowArray) -> Numbers:
    """For each sequence of values, how often its slope changes."""
    slopes = values[1:] - values[:-1]
    changes: Numbers = (slopes[1:] != slopes[:-1]).sum(axis=0)
    return changes


def primitive_rows(rows: RowArray) -> RowArray:
    from facetcli import kernel

    return kernel.primitive_rows(rows)


def least_ratios(values: RowArray) -> Numbers:
    """For each sequence, the first position p at which values[p] / (p + 1) is least."""
    import numpy

    best, least = numpy.zeros(values.shape[1], dtype=numpy.int64), values[0].copy()
    for position in range(1, len(values)):
        lower = values[position] * (best + 1) < least * (position + 1)
        best[lower], least[lower] = position, values[position][lower]
    return best


def tilted_rows(rows: RowArray, equation: Row, positions: "Numbers | int") -> RowArray:
    """Each row plus the multiple of an equation that makes the entry at its position 0."""
    import numpy

    column = numpy.array(equation)
    keep, take = column[positions], rows[positions, numpy.arange(rows.shape[1])]
    return primitive_rows(abs(keep) * rows - numpy.sign(keep) * take * column[:, None])


def lesser_rows(first: RowArray, second: RowArray) -> RowArray:
    """Of each two rows, the one that comes first in a list."""
    import numpy

    differing = (first != second).argmax(axis=0), numpy.arange(first.shape[1])
    return numpy.where(second[differing] < first[differing], second, first)
