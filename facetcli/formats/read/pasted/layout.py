"""The one pass over pasted text, which turns it into grids of cells and into statements.

A grid is a table or a matrix. A statement stands by itself, as `x1 + x2 <= 1` does. Each line goes
to the first rule that takes it. A reader of rows or of points lists its rules, and says what a grid
means. The rules here know shapes and no meanings, so any reader may list them.
"""

import re
from collections.abc import Callable, Iterable, Iterator

from facetcli.formats.read.cells import is_numeric
from facetcli.formats.read.ledger import Ledger, Line
from facetcli.formats.read.pasted.grids import Grid, NumberedColumns, is_transposed, transposed
from facetcli.formats.read.pasted.matrices import PREAMBLE, matrix_from, starts_a_matrix
from facetcli.formats.read.splitting import framed_cells, list_in
from facetcli.formats.read.statements import Statements

# It gives the grid that starts on the line, or else says whether it has dealt with the line.
Rule = Callable[[str], Grid | bool]

COMMENT = re.compile(r'"?(?:#|%|//)')

_EMPTY = re.compile(r"""[\s,;|"]*|[\s|:+]*[-=─_]{3}[-=─_\s|:+]*|[\s:-]*+\|[-=\s|:+]*+""")
_LINE_OF_X1 = re.compile(
    r'(?i)[ \t|"$\\*]*+(?:[xπρσξ]|[px]i|rho|sigma)_?\{?1\}?["$*]*+[,;|\t ][,;|\t "$]*+-?[0-9.\\]'
)
_ONE_LIST = re.compile(r"(?:array\()?\[[^\[\]=]*\]\)?")
_ABOVE_X1 = 6  # lines of a transposed table, at most


class Layout:
    def __init__(self, ledger: Ledger, lines: Iterable[Line]) -> None:
        self._ledger, self._lines, self._next = ledger, list(lines), 0
        self.has_started = False  # some grid or statement has
        self.numbered: NumberedColumns | None = None

    def grids(self, *rules: Rule) -> Iterator[Grid]:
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

    def statement(self, statements: Statements, line: str) -> bool:
        text, _, comment = line.partition("#")
        statements.add(text, comment.partition(";")[0].strip() or None)
        self.has_started = True
        return True

    def matrix(self, line: str) -> Grid | bool:
        is_one = starts_a_matrix(self._ledger.variables.as_numbered(line))
        return is_one and matrix_from(line, self.following(), self._ledger)

    def numbered_header(self, line: str) -> bool:
        if numbered := NumberedColumns.under(line, self.peek()):
            self.numbered, self.has_started = numbered, True
            self._ledger.settle()
        return numbered is not None

    def numbered_line(self, line: str) -> Grid | bool:
        return self.numbered is not None and Grid(None, [self.numbered.cells(line)])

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
            grid = Grid(None, [list_in(whole)])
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
