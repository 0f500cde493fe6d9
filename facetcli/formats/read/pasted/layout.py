"""The one pass over pasted text, which finds its grids: tables and matrices.

Each line goes to the first rule that takes it. A reader of rows or of points lists its rules, and
says what a grid means. The rules here know shapes and no meanings, so any reader may list them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from facetcli.errors import InputError
from facetcli.formats.read.cells import framed_cells, is_numeric, numbers_in
from facetcli.formats.read.header import BEARING, ROLES, is_header, key_of
from facetcli.formats.read.ledger import Ledger, Line
from facetcli.formats.read.pasted.matrices import PREAMBLE, matrix_from, starts_a_matrix
from facetcli.formats.read.variables import Variables

COMMENT = re.compile(r'"?(?:#|%|//)')
ROW_NUMBER = re.compile(r"\[?([0-9]{1,9}),?\]?")  # as R and pandas write it

_EMPTY = re.compile(r"""[\s,;|"]*|[\s|:+]*[-=─_]{3}[-=─_\s|:+]*|[\s:-]*+\|[-=\s|:+]*+""")
_LINE_OF_X1 = re.compile(
    r'(?i)[ \t|"$\\*]*+(?:[xπρσξ]|[px]i|rho|sigma)_?\{?1\}?["$*]*+[,;|\t ][,;|\t "$]*+-?[0-9.\\]'
)
_ONE_LIST = re.compile(r"(?:array\()?\[[^\[\]=]*\]\)?")
_ABOVE_X1 = 6  # lines of a transposed table, at most


class Grid(NamedTuple):
    header: list[str] | None  # none if the columns have no names
    rows: Iterable[list[str]]  # as each is taken, the ledger's place becomes its own


class Layout:
    def __init__(self, ledger: Ledger, lines: Iterable[Line]) -> None:
        self._ledger, self._lines, self._next = ledger, list(lines), 0
        self.has_started = False  # some grid or row has
        self.numbered = 0  # columns that have no names, but numbers from R or pandas
        self._length = 0  # of the lines under them, which may start with a number of their own

    def grids(self, *rules: Callable[[str], Grid | bool]) -> Iterator[Grid]:
        """A rule gives the grid that starts on a line, or says whether it has dealt with it."""
        for line in self.following():
            for rule in rules:
                if found := rule(line):
                    break
            else:
                self._ledger.pass_over(line)
            if isinstance(found, Grid):
                self.has_started = True
                yield found

    def following(self) -> Iterator[str]:
        """Takes the next lines, each of which is in turn what is being read."""
        while self._next < len(self._lines):
            self._ledger.span, line = self._lines[self._next]
            self._next += 1
            yield line

    def peek(self) -> str:
        return self._lines[self._next][1] if self._next < len(self._lines) else ""

    # Rules

    def decoration(self, line: str) -> bool:
        """Empty cells, a ruled line, or what a program prints around a matrix."""
        is_one = bool(_EMPTY.fullmatch(line.strip()) or PREAMBLE.fullmatch(line.strip()))
        if is_one:
            self._ledger.settle()
        return is_one

    def matrix(self, line: str) -> Grid | bool:
        is_one = starts_a_matrix(self._ledger.variables.as_numbered(line))
        return is_one and Grid(None, matrix_from(line, self.following(), self._ledger))

    def numbered_header(self, line: str) -> bool:
        if count := _numbered_columns(line, self.peek()):
            self.numbered, self._length, self.has_started = count, 0, True
            self._ledger.settle()
        return count > 0

    def numbered_line(self, line: str) -> Grid | bool:
        if not self.numbered:
            return False
        cells = framed_cells(line)
        self._length = self._length or len(cells)
        if len(cells) != self._length or len(cells) - self.numbered not in (0, 1):
            raise InputError(f"the row has {len(cells)} cells, which does not fit the header")
        return Grid(None, [cells[-self.numbered :]])

    def transposed_table(self, _: str) -> Grid | bool:
        start = end = self._next - 1
        variables, first_lines = self._ledger.variables, self._lines[start : start + _ABOVE_X1]
        if not any(_LINE_OF_X1.match(variables.as_numbered(line)) for _, line in first_lines):
            return False
        lines: list[list[str]] = []
        while end < len(self._lines) and not COMMENT.match(line := self._lines[end][1]):
            if not _EMPTY.fullmatch(line.strip()):
                cells = framed_cells(line)
                if len(lines) > 1 and len(cells) != len(lines[-1]):
                    break
                lines.append(cells)
            end += 1
        is_one_table = len(lines) > 1 and 0 <= len(lines[1]) - len(lines[0]) <= 1
        if not is_one_table or not is_transposed(lines, variables):
            return False
        self._next = end
        self._ledger.span = (self._ledger.span[0], self._lines[end - 1][0][1])
        return transposed(lines, self._ledger)

    def column(self, _: str) -> Grid | bool:
        """All that is left, as one list: it wraps, or has a value on each line, or a name too."""
        if self.has_started:
            return False
        lines = [line for _, line in self._lines[self._next - 1 :]]
        whole = " ".join(map(str.strip, lines))
        are_values = "," not in whole and all(is_numeric(line.strip()) for line in lines)
        if are_values or _ONE_LIST.fullmatch(whole):
            grid = Grid(None, [numbers_in(whole)])
        elif pairs := _pairs(lines, self._ledger.variables.name_pattern):
            grid = Grid([name for name, _ in pairs], [[value for _, value in pairs]])
        else:
            return False
        self._next, self._ledger.span = len(self._lines), (0, 0)
        return grid


def _pairs(lines: list[str], name_pattern: str) -> list[tuple[str, str]]:
    """The name and the value of each line, if all have just those."""
    pair = re.compile(rf'\s*+"?({name_pattern})"?(?:\s*+[=,;:]\s*+|\s++)([^\s,;=]+)[\s,;]*+')
    pairs = [(found[1], found[2]) if found else ("", "") for found in map(pair.fullmatch, lines)]
    if len(pairs) > 1 and pairs[0][1].lower() == "value":  # a header
        pairs.pop(0)
    return pairs if all(is_numeric(value) for _, value in pairs) else []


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


def _numbered_columns(line: str, next_line: str) -> int:
    """How many there are, if this line heads them with V1, V2, ... or with 0, 1, ..."""
    cells = framed_cells(line)
    names = cells if cells[0] else cells[1:]
    count = len(names)
    for word in ("V", "Var", "Column", "Column "):
        if names == [f"{word}{k + 1}" for k in range(count)]:
            return count
    if count < 2 or names != list(map(str, range(count))):
        return 0
    below = framed_cells(next_line)
    if count > 2 and line.startswith("0,1,") and len(below) == count:
        raise InputError(
            "these may be the numbers that pandas gives to columns, or a row; "
            "write the file with header=False, or put this row further down"
        )
    has_row_numbers = len(below) == count + 1 and ROW_NUMBER.fullmatch(below[0])
    return count if has_row_numbers and (not cells[0] or line[0].isspace()) else 0
