"""Many rows at once, as one numpy array of 64-bit integers.

`rows[0]` holds the first coefficient of every row, and `rows[-1]` the right-hand sides. So a
formula such as `rows[0] * r - rows[-1]` reads as it does for one row, and gives a value for each.

The rows that a theorem is given have entries of at most 32 bits, and an order of at most
`limits.SEARCH_ORDER`. An entry may therefore be multiplied by the order twice, and such products
added up, without overflow. Two entries must not be multiplied.

numpy is imported on first use, since a short list never needs it.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from facetcli.problems.rows import Row

if TYPE_CHECKING:
    from numpy import bool_, int64
    from numpy.typing import NDArray

RowArray: TypeAlias = "NDArray[int64]"
Numbers: TypeAlias = "NDArray[Any]"  # an integer for each row
Mask: TypeAlias = "NDArray[bool_]"  # a truth value for each row

_ENTRY_BOUND = 2**31  # entries are smaller than this in size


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

    return numpy.array(rows, dtype=numpy.int64).reshape(-1, length).T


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


def distinct(numbers: Numbers) -> tuple[Numbers, Numbers]:
    """The different ones of some small natural numbers, ascending, and the place of each number
    among them. It does not sort, as `numpy.unique` would."""
    import numpy

    occurs = numpy.bincount(numbers) > 0
    places = occurs.cumsum(dtype=numpy.int32) - 1
    return numpy.flatnonzero(occurs).astype(numpy.int32), places[numbers]


def primitive_rows(rows: RowArray) -> RowArray:
    from facetcli import kernel

    return kernel.primitive_rows(rows)


def lesser_rows(first: RowArray, second: RowArray) -> RowArray:
    """Of each two rows, the one that comes first in a list."""
    import numpy

    differing = (first != second).argmax(axis=0), numpy.arange(first.shape[1])
    return numpy.where(second[differing] < first[differing], second, first)
