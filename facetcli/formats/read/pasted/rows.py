"""The rows of a problem in pasted text: lists, tables and matrices, among titles and comments."""

import re
from collections.abc import Iterator
from itertools import count, takewhile, zip_longest

from facetcli.errors import InputError
from facetcli.formats.read.cells import (
    DELIMITERS,
    NO_VALUE,
    cells_of,
    delimiter_of,
    is_numeric,
    numbers_in,
    split,
    without_comment,
)
from facetcli.formats.read.collector import Collector
from facetcli.formats.read.free import PLAIN_NUMBERS, FreeRows
from facetcli.formats.read.header import ROLES, Header, has_only_headings, header_in, key_of
from facetcli.formats.read.ledger import INDEXED_VARIABLE, WORD, Ledger, Line
from facetcli.formats.read.pasted.columns import Columns, add_grid, add_with_its_problem
from facetcli.formats.read.pasted.layout import COMMENT, Layout
from facetcli.formats.read.pasted.matrices import PROMPT, as_typed, starts_a_matrix
from facetcli.formats.read.subject import mention_in
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION

_NUMBERED_ROW = regex(r'"?#[0-9]+"?[,;\t|]')
_OF_PROBLEMS = regex(r'(?:^|[,;\t])"?problem"?[,;\t]')
_HEADS_A_PART = regex(r"(?i)\W*(?:table|facets?|inequalities|equations|affine hull)\b")


def read(collector: Collector) -> None:
    collector.open(as_typed(collector.text))
    _Rows(collector).read()


class _Rows(Layout):
    """Adds the rules that need to know what a row of the problem looks like."""

    def __init__(self, collector: Collector) -> None:
        super().__init__(collector, _joined_lines(collector))
        self._collector, self._free = collector, FreeRows(collector)
        self._columns: Columns | None = None
        self._delimiter = ""  # of the columns; none if their header is a comment

    def read(self) -> None:
        rules = (
            self._plain_row,
            self.decoration,
            self._comment,
            self._rest_of_a_row,
            self._name_of_a_problem,
            self._table_of_own_problems,
            lambda line: not self._columns and self.transposed_table(line),
            self._header_of_columns,
            self.size,
            self._rest_of_the_header,
            self._title,
            self._in_the_columns,
            self.under_the_header,
            self.matrix,
            self._free_row,
        )
        for grid in self.grids(*rules):
            add_grid(grid, self._collector)
        self._free.flush()

    @property
    def _is_delimited(self) -> bool:
        return self._columns is not None and self._delimiter not in ("", " ")

    def _header_in(self, line: str) -> Header | None:
        return header_in(line, self._collector.variables, self.peek())

    # Rows

    def _plain_row(self, line: str) -> bool:
        """A short cut for the lines of a long list or table that can be nothing but rows."""
        if not self._columns:
            is_free = self.has_started and not self.headings
            is_plain = is_free and bool(PLAIN_NUMBERS.fullmatch(line.partition("#")[0]))
            return is_plain and self._free_row(line)
        cells = split(line, self._delimiter) if self._is_delimited and line[0].isalnum() else []
        if is_plain := self._columns.is_plainly_a_row(cells):
            self._columns.add(cells)
        return is_plain

    def _free_row(self, line: str) -> bool:
        text, comment = without_comment(line)
        self._free.add(text, comment.partition(";")[0].strip() or None)
        self.has_started = True
        return True

    def _rest_of_a_row(self, line: str) -> bool:
        if not self._columns and self._free.goes_on_in(line.strip()) and not PROMPT.match(line):
            return self._free_row(line)
        self._free.flush()
        return False

    def _in_the_columns(self, line: str) -> bool:
        if not (columns := self._columns):
            return False
        self.has_started, row = True, "" if self._is_delimited else without_comment(line)[0]
        if self._is_delimited:
            columns.add(split(line, self._delimiter))
        elif RELATION.search(row) and columns.is_in_order:
            self._free_row(line)
        elif RELATION.search(row) and not columns.fits(row.split()):
            raise InputError("a row with >= or <= needs its columns in order")
        elif self._delimiter:
            columns.add_spaced(line)
        else:
            columns.add(numbers_in(row))
        return True

    # Comments and titles

    def _comment(self, line: str) -> bool:
        line = line.strip()
        if not (mark := COMMENT.match(line)) or (self._is_delimited and _NUMBERED_ROW.match(line)):
            return False
        without_comment(line)  # #REF! is none
        if line[1:2] in DELIMITERS and self._header_in(line):  # its first column is called #
            return False
        self._free.flush()
        words, collector = line[mark.end() :], self._collector
        header = self._header_in(re.sub(r"^[#%\s]*(?:\w+:)?", "", words))
        if header and has_only_headings(header.cells, collector.variables):
            columns = Columns(header.cells, collector)
            self._columns, self._delimiter = None if columns.says_nothing else columns, ""
        elif not collector.subject.take_name(line):
            collector.read_comment(words)
        return True

    def _name_of_a_problem(self, line: str) -> bool:
        """Under a header, K3,1 is the start of a row rather than the name of a problem."""
        line = line.strip()
        is_a_row = self._is_delimited and self._delimiter in line and ": " not in line
        return not is_a_row and self._collector.subject.take_name(line)

    def _title(self, line: str) -> bool:
        """Words before the first row, or at the head of a further table."""
        text = self._collector.variables.as_numbered(line.strip())
        start = text.partition("#")[0]  # the words of a row's label do not make it a title
        if text == NO_VALUE or (NO_VALUE in text and INDEXED_VARIABLE.search(text)):
            return False  # it may be a row, or a header
        has_words = WORD.search(start) or mention_in(start) or PROMPT.match(text)
        if not has_words or starts_a_matrix(text):
            return False
        if self.has_started:
            cells = split(text, self._delimiter) if self._delimiter.strip(" ") else [text]
            heads = _HEADS_A_PART.match(text) or PROMPT.match(text) or self._header_in(self.peek())
            has_numbers = any(map(is_numeric, text.split()[2 if heads else 0 :]))
            if sum(map(bool, cells)) > 1 or has_numbers or not (heads or mention_in(text)):
                return False
        if self._collector.is_row_like(line.strip()):
            return False
        self._collector.pass_over(line, "taken as a title")
        return True

    # Headers

    def _header_of_columns(self, line: str) -> bool:
        is_wrapped = re.match(r"\s*(?:[-+] |[<>]=|\\[lg]e)", self.peek())
        header = None if is_wrapped else self._header_in(line)
        if not self.has_started or (header and not self._columns):
            if self.header(line):
                return True
            header = header or self._header_on_two_lines(line)
        if header:
            self._columns, self.headings = Columns(header.cells, self._collector), []
            self._delimiter, self.has_started = header.delimiter, True
        return header is not None

    def _table_of_own_problems(self, line: str) -> bool:
        """Each of its lines names a problem, and only that says which columns are variables."""
        if not _OF_PROBLEMS.search(line) or not {"problem", "rhs"} <= {*(header := cells_of(line))}:
            return False
        delimiter, column = delimiter_of(line), header.index("problem")
        below = takewhile(bool, map(self.peek, count())) if "sense" in header else [self.peek()]
        if not any("=" in "".join(split(own, delimiter)[column:][:1]) for own in below):
            return False
        self._collector.settle()
        while self.peek() and not _OF_PROBLEMS.search(self.peek()):
            if not (self.decoration(own := next(self.following())) or self._comment(own)):
                add_with_its_problem(header, split(own, delimiter), self._collector)
        self._columns, self.has_started = None, True
        return True

    def _header_on_two_lines(self, line: str) -> Header | None:
        """The line below names the variables, and this one some of the other columns."""
        below = self._header_in(self.peek())
        if not below or below.delimiter == " " or self._collector.is_row_like(line):
            return None
        pairs = list(zip_longest(split(line, below.delimiter), below.cells, fillvalue=""))
        under_roles = [lower for upper, lower in pairs if key_of(upper) in ROLES]
        if not under_roles or any(under_roles):
            return None
        self._collector.settle()
        next(self.following())
        return Header(below.delimiter, [lower or upper for upper, lower in pairs])

    def _rest_of_the_header(self, line: str) -> bool:
        if not self._columns:
            return False
        if self._is_delimited:
            return self._columns.take_in(split(line, self._delimiter))
        return line.strip() == "From" and self._columns.take_in([""])  # of "Tilt From"


def _joined_lines(ledger: Ledger) -> Iterator[Line]:
    """Lines, joined where a quoted cell runs on or a line ends in a backslash."""
    parts: list[str] = []
    quotes = first = 0
    for line in ledger.lines():
        if not parts and '"' not in line and line[-1] != "\\":
            yield ledger.span, line
            continue
        first = first if parts else ledger.span[0]
        if quotes or (re.search(r'(?:^|[,;\t|])"', line) and not line.startswith("#")):
            quotes = (quotes + line.count('"')) % 2
        continued = line.endswith(" \\")
        parts.append(line.removesuffix("\\") if continued else line)
        if not quotes and not continued:
            yield (first, ledger.span[1]), " ".join(parts)
            parts = []
    if parts:
        ledger.span = (first, first)
        raise InputError("a quote is never closed" if quotes else "the file ends after a backslash")
