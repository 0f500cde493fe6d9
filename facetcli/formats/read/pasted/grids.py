"""Grids of cells, and the tables whose header is not a line of names at the top."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from facetcli.errors import InputError
from facetcli.formats.read.cells import is_numeric
from facetcli.formats.read.header import BEARING, ROLES, is_header, key_of
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.splitting import framed_cells
from facetcli.formats.read.variables import Variables

ROW_NUMBER = re.compile(r"\[?([0-9]{1,9}),?\]?")  # as R and pandas write it

_FIRST_NUMBERED = re.compile(r'[\s",;|]*+(?:(?:V|Var|Column ?)1|0)\b')


class Grid(NamedTuple):
    header: list[str] | None  # none if the columns have no names
    rows: Iterable[list[str]]  # as each is taken, the ledger's place becomes its own


def filled_up(cells: list[str], count: int) -> list[str]:
    """The cells of a line, one for each of so many headings."""
    if any(cells[count:]):
        raise InputError(
            f"the row has {len(cells)} cells and the header {count}; "
            'a cell that holds the separator needs quotes, as in "C7,6"'
        )
    return cells[:count] + [""] * (count - len(cells))


def is_transposed(lines: Sequence[list[str]], variables: Variables) -> bool:
    """Whether the first cells make a header, and the first variable has numbers after it."""
    firsts = [cells[0] for cells in lines]
    header = firsts if firsts and _is_a_heading(firsts[0], variables) else firsts[1:]
    if len(lines) < 2 or not is_header(header, variables):
        return False
    own = next((cells for cells in lines if is_header(cells[:1], variables)), [])
    return any(own[1:]) and all(is_numeric(cell) for cell in own[1:] if cell)


def transposed(lines: Sequence[list[str]], ledger: Ledger) -> Grid:
    """The table being read, which has a line for each variable and a column for each row."""
    first, *others = lines
    if len(first) < len(others[0]) and not is_header(first[:1], ledger.variables):
        first = ["", *first]  # it has no cell in the corner
    if not _is_a_heading(first[0], ledger.variables):
        first = ["id", *first[1:]]
    header, *columns = map(list, zip_longest(first, *others, fillvalue=""))

    def rows() -> Iterator[list[str]]:
        for number, cells in enumerate(columns, 2):
            ledger.part = f"line {ledger.span[0]} and on, column {number}"
            if any(cells):
                yield cells
        ledger.part = ""

    return Grid(header, rows())


def _is_a_heading(cell: str, variables: Variables) -> bool:
    key = key_of(cell)
    is_named = not variables.are_numbered and variables.find(cell) is not None
    return is_named or is_header([cell], variables) or key in ROLES or key in BEARING


class NumberedColumns:
    """Those that have no names, and to which R or pandas has given numbers."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._has_row_numbers: bool | None = None

    @classmethod
    def under(cls, line: str, next_line: str) -> "NumberedColumns | None":
        """Those that this line heads, if it does."""
        if not _FIRST_NUMBERED.match(line):
            return None
        cells, below = framed_cells(line), framed_cells(next_line)
        names = cells[1:] if not cells[0] else cells
        if any(_are_numbered(names, word, 1) for word in ("V", "Var", "Column", "Column ")):
            return cls(len(names))
        if len(names) < 2 or not _are_numbered(names, "", 0):
            return None
        if len(below) == len(names) + 1 and ROW_NUMBER.fullmatch(below[0]):
            return cls(len(names)) if not cells[0] or line[0].isspace() else None
        if len(names) > 2 and line.startswith("0,1,") and len(below) == len(names):
            raise InputError(
                "these may be the numbers that pandas gives to columns, or a row; "
                "write the file with header=False, or put this row further down"
            )
        return None

    def cells(self, line: str) -> list[str]:
        """Those of a line below the header, without the row's number."""
        cells = framed_cells(line)
        if self._has_row_numbers is None:
            self._has_row_numbers = len(cells) == self._count + 1
        if len(cells) != self._count + self._has_row_numbers:
            raise InputError(f"the row has {len(cells)} cells, which does not fit the header")
        return cells[self._has_row_numbers :]


def _are_numbered(names: list[str], word: str, first: int) -> bool:
    return bool(names) and all(name == f"{word}{k}" for k, name in enumerate(names, first))
