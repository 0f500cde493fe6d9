"""Lists of rows that stay in the kernel until they are read."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any, overload

from facetcli import kernel
from facetcli.problems.arrays import Numbers, RowArray, array_of
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row

_ROWS_AT_ONCE = 8192


class PickedRows(Sequence[Row]):
    """Some rows of a list, which are not copied."""

    def __init__(self, rows: "Sequence[Row] | kernel.SortedRows", numbers: Sequence[int]) -> None:
        self._rows, self._numbers = rows, numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Row]:
        return map(self._rows.__getitem__, self._numbers)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return [self._rows[number] for number in self._numbers[index]]
        return self._rows[self._numbers[index]]


class KernelRows(PickedRows):
    """All the rows that a walk has sorted."""

    def __init__(self, stored: kernel.SortedRows) -> None:
        super().__init__(stored, range(len(stored)))
        self.stored = stored

    def __contains__(self, row: Any) -> bool:
        place = bisect_left(self, row) if isinstance(row, tuple) else len(self)
        return self[place : place + 1] == [row]


def rows_as_text(rows: Sequence[Row], prefix: str, separator: str, suffix: str) -> Iterator[str]:
    """Each row as the prefix, its entries joined by the separator, and the suffix."""
    if isinstance(rows, KernelRows):
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            yield rows.stored.text(first, first + _ROWS_AT_ONCE, prefix, separator, suffix)
    else:
        for row in rows:
            yield prefix + separator.join(map(str, row)) + suffix


def rows_as_array(
    problem: Problem, rows: Sequence[Row], numbers: "Sequence[int] | Numbers"
) -> RowArray:
    """The rows with these numbers."""
    import numpy

    if isinstance(rows, KernelRows):
        return rows.stored.rows(numpy.asarray(numbers, dtype=numpy.int32))
    return array_of([rows[number] for number in numbers], problem.width + 1)
