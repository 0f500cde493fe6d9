"""The one pass over pasted text, which finds its grids: tables and matrices.

Each line goes to the first rule that takes it. A reader of rows or of points lists its rules, and
says what a grid means. The rules here know shapes and no meanings, so any reader may list them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, takewhile, zip_longest
from typing import NamedTuple

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import (
    delimiter_of,
    filled_up,
    framed_cells,
    is_count,
    is_numeric,
    numbers_in,
    split,
)
from facetcli.formats.read.header import BEARING, ROLES, is_header, key_of, with_corner
from facetcli.formats.read.ledger import Ledger, Line
from facetcli.formats.read.pasted.matrices import PREAMBLE, matrix_from, starts_a_matrix
from facetcli.formats.read.variables import Variables
from facetcli.patterns import regex

COMMENT = regex(r'"?(?:#|%|//)')

_EMPTY = regex(r"""[\s,;|"]*|[\[\s|:+]*(?:[-=─]{3}|__)[-=─_\s|:+\]]*|[\s:-]*+\|[-=\s|:+]*+""")
_LINE_OF_X1 = regex(
    r'(?i)[ \t|"$\\*]*+(?:[xπρσξ]|[px]i|rho|sigma)_?\{?1\}?["$*]*+[,;|\t ][,;|\t "$]*+-?[0-9.\\]'
)
_ENTRY = (
    r"""[{|\s]*+(?:(?P<number>[0-9]++)(?:\s*+[,;:|]\s*+|\s++))?"""
    r"""(?:["']?(?P<name>%s)["']?(?:\s*+(?:=>|[=,;:|])\s*+|\s++))?(?P<value>[^\s,;=|}]++)[\s,;|}]*+"""
)
_HEADS_A_COLUMN = regex(r"[^0-9=]*+|(?:,|\|\s*+\|)\s*+0[\s|]*+")
_OTHER_HEADING = regex(r"|[^\W\d][^0-9=:]*+|Unnamed: [0-9]+")  # than a variable
_ABOVE_X1 = 6  # lines of a transposed table, at most


class Grid(NamedTuple):
    header: list[str] | None  # none if the columns have no names
    rows: Iterable[list[str]]  # as each is taken, the ledger's place becomes its own


class Layout:
    def __init__(self, ledger: Ledger, lines: Iterable[Line]) -> None:
        self._ledger, self._lines, self._next = ledger, list(lines), 0
        self.has_started = False  # some grid or row has
        self.exponent = ""  # of the factor that MATLAB has taken out of the numbers below
        self.headings: list[str] = []  # of the table at hand, if `header` has found one
        self._has_labels = False  # each line under them starts with one
        self._delimiter = ""  # of the headings, if they are names rather than numbers
        self._cells_in: Callable[[str], list[str]] = framed_cells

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

    def peek(self, skipped: int = 0) -> str:
        place = self._next + skipped
        return self._lines[place][1] if place < len(self._lines) else ""

    # Rules

    def decoration(self, line: str) -> bool:
        """Empty cells, a ruled line, or what a program prints around a matrix."""
        if preamble := PREAMBLE.fullmatch(line.strip()):
            self.exponent = preamble["exponent"] or ""
        if is_one := bool(preamble or _EMPTY.fullmatch(line.strip())):
            self._ledger.settle()
        return is_one

    def matrix(self, line: str) -> Grid | bool:
        is_one = starts_a_matrix(self._ledger.variables.as_numbered(line))
        return is_one and Grid(None, matrix_from(line, self.following(), self._ledger))

    def size(self, line: str) -> bool:
        """The counts of the rows and columns below, as 4ti2 writes them."""
        rows, columns, *_ = *line.split(None, 1), "", ""
        if (
            not is_count(rows)
            or columns.strip() != str(length := len(self.peek().split()))
            or length < 3
        ):
            return False
        if self._ledger.width == 2:
            self._ledger.note("taken as numbers like those below, though it may be their size")
            return False
        below = list(takewhile(lambda own: len(own.split()) == length, map(self.peek, count())))
        if len(below) != int(rows):
            raise InputError(f"this says that {rows} rows follow, but there are {len(below)}")
        self._ledger.settle()
        self.has_started = True
        return True

    def header(self, line: str, names: str = "") -> bool:
        """Columns that are headed 0, 1, ... or 1, 2, ... or V1, V2, ..., or else by such names."""
        self._cells_in = numbers_in if names and line.lstrip()[0] != "|" else framed_cells
        own = self._cells_in(line) or [""]
        cells = with_corner(own, line, self.peek())
        has_labels = key_of(cells[0]) in ("", "id", "index")
        headings = cells[has_labels:]
        others = [cell for cell in headings if not re.fullmatch(names, cell)]
        is_named = names and others != headings and all(map(_OTHER_HEADING.fullmatch, others))
        if not is_named and not cells[-1]:  # a separator ends the line
            del headings[-1:]
        numbers = [re.sub(r"^(?:V|X|Var|Column ?)(?=[1-9])", "", cell) for cell in headings]
        if not headings or not (is_named or (counts(numbers) and self.peek())):
            if cells != own and all(map(is_count, own)):
                raise InputError("these numbers seem to head the columns; call those x1, x2, ...")
            return False
        if counts(headings) and not has_labels and not _EMPTY.fullmatch(self.peek()):
            first, second = framed_cells(self.peek()), framed_cells(self.peek(1))
            is_counted = first[0] == "0" and (second[0] == "1" or line[0].isspace())
            has_labels = is_counted and len(first) == len(cells) + 1
            # A row may well be 1,2,3 or 0 1 2, but hardly 0,1,2. Nor is that a solver's point.
            is_unlikely = "." in self.peek() if names else cells[0] == "0" and line[:2] != "0 "
            if not has_labels and not (is_unlikely and len(cells) > 2):
                self._ledger.note("taken as numbers like those below, though it may head them")
                return False
            self._ledger.note(f"taken as the columns' numbers: {quoted(line.strip())}")
        self.headings, self._has_labels, self.has_started = headings, has_labels, True
        self._delimiter = delimiter_of(self._ledger.variables.as_numbered(line)) if is_named else ""
        self._ledger.settle()
        return True

    def under_the_header(self, line: str) -> Grid | bool:
        if not self.headings:
            return False
        count = len(self.headings) + self._has_labels
        cells = split(line, self._delimiter) if self._delimiter.strip(" ") else []
        if len(cells) != count or line.lstrip()[0] in "|([{":  # else text may hold other marks
            cells = self._cells_in(line)
        if len(cells) != count and (delimiter_of(line) == " " or any(cells[count:])):
            raise InputError(f"the line has {len(cells)} cells, which does not fit the header")
        row = filled_up(cells, count)[self._has_labels :]
        return Grid(self.headings if self._delimiter else None, [row])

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
        """All that is left, as one list, if each line has one value, perhaps after its name."""
        if self.has_started:
            return False
        lines = [line for _, line in self._lines[self._next - 1 :] if not _EMPTY.fullmatch(line)]
        has_footer = bool(PREAMBLE.fullmatch(lines[-1].strip()))
        has_heading = len(lines) > 1 and bool(_HEADS_A_COLUMN.fullmatch(lines[0]))
        has_a_spare = len(lines) - has_footer == self._ledger.width + 1
        has_heading |= has_a_spare and lines[0].strip("| \t") == "0"  # as pandas heads a column
        entry = re.compile(_ENTRY % self._ledger.variables.name_pattern)
        found = [entry.fullmatch(line) for line in lines[has_heading : len(lines) - has_footer]]
        if not found or not all(one and is_numeric(one["value"]) for one in found):
            return False
        numbers, names, values = map(
            list, zip(*(one.groups("") for one in found if one), strict=True)
        )
        is_counted = counts(numbers) and (has_footer or self._ledger.width != 2)
        if not all(names) and (any(names) or (any(numbers) and not is_counted)):
            return False
        if has_heading and "value" not in lines[0].lower():
            if len(found) == 1 and numbers[0] and names[0]:  # a line of a table, with a remark
                return False
            self._ledger.note(f"taken as a heading: {quoted(lines[0].strip())}")
        self._next, self._ledger.span = len(self._lines), (0, 0)
        return Grid(names if names[0] else None, [values])


def counts(cells: list[str]) -> bool:
    """Whether they are 0, 1, ... or 1, 2, ..."""
    first = 1 if cells[:1] == ["1"] else 0
    return len(cells) > 1 and all(cell == str(k) for k, cell in enumerate(cells, first))


def is_transposed(lines: Sequence[list[str]], variables: Variables) -> bool:
    """Whether the first cells make a header, and the first variable has numbers after it."""
    firsts = [cells[0] for cells in lines]
    header = firsts if firsts and _is_a_heading(firsts[0], variables) else firsts[1:]
    if len(lines) < 2 or not is_header(header, variables):
        return False
    if any(is_header([cell], variables) for cell in lines[0][1:]):  # the rows are called x1, ...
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
