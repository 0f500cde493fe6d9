"""Lists of rows that stay in the kernel until they are read."""

from collections.abc import Iterator, Sequence
from typing import overload

from facetcli import kernel
from facetcli.problems.arrays import Numbers, RowArray, array_of
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row

_ROWS_AT_ONCE = 8192


class KernelRows(Sequence[Row]):
    def __init__(self, stored: kernel.SortedRows) -> None:
        self.stored = stored

    def __len__(self) -> int:
        return len(self.stored)

    def __iter__(self) -> Iterator[Row]:
        return map(self.stored.row, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return [self.stored.row(i) for i in range(len(self))[index]]
        return self.stored.row(range(len(self))[index])


class PickedRows(Sequence[Row]):
    """Some rows of a list, which are not copied."""

    def __init__(self, rows: Sequence[Row], numbers: Sequence[int]) -> None:
        self._rows, self._numbers = rows, numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Row]:
        return map(self._rows.__getitem__, self._numbers)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return [self._rows[number] for number in self._numbers[index]]
        return self._rows[self._numbers[index]]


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

    if not isinstance(rows, KernelRows):
        return array_of([rows[number] for number in numbers], problem.width + 1)
    entries = rows.stored.entries(numpy.asarray(numbers, dtype=numpy.uint32).tobytes())
    lines = numpy.frombuffer(entries, dtype=numpy.int32).reshape(-1, problem.width + 1)
    return lines.T.astype(numpy.int64, order="C")
