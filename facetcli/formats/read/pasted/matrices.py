"""Lists and matrices as Python, numpy, Sage, Julia, MATLAB and Mathematica print them."""

import re
from collections.abc import Iterator

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.ledger import Ledger, Span
from facetcli.formats.read.pasted.grids import Grid
from facetcli.formats.read.variables import INDEX

PROMPT = re.compile(r"\s*+(?:>>>?|julia>|sage:|octave:[0-9]+>|(?:In |Out)\[[0-9]+\]:?=?)\s*+")
# What these programs print above a matrix.
PREAMBLE = re.compile(
    r"[A-Za-z_]\w* =|[0-9]+(?:\*[0-9]+|-element) \w+(?:\{[\w{}, ]*\})?:|1\.0e[-+][0-9]+ \*"
    r"|\[[0-9]+ rows x [0-9]+ columns\]|\[,1\](?:\s++\[,[0-9]+\])*+"
)

_OPENING = re.compile(
    rf"(?:{PROMPT.pattern})?+\s*+(?:(?P<name>[A-Za-z_][\w.]*+)\s*+(?::?=|<-)\s*+)?"
    r"(?P<call>(?:[\w.]*(?:array|[mM]atrix|vector|tensor)\(\s*+(?:[A-Z]{2,3},\s*+)?"
    r"|(?:Rational|Int|Float|Vector|Any)[\w{}]*+)?)(?=[\[({])"
)
_WRAPPED_NUMBER = re.compile(
    r"(?:Fraction|Rational|mpq)\((-?[0-9]++),\s*+([0-9]++)\)|(?:np|numpy)\.\w++\(([-+0-9.eE]++)\)"
)
_NO_ENTRY = re.compile(
    r",\s*+(?:dtype=[\w.'\"<]++|shape=\([0-9, ]*+\))|[\w.]*(?:array|vector)(?=\()|[#%].*"
)
_TOKEN = re.compile(r"[\[\](){};,]|[^\s\[\](){};,]++")
_OF_A_ROW = re.compile(rf"[<>=]|An (?:ineq|eq)|(?<![A-Za-z.])[xy]{INDEX}")
_OF_THE_RHS = ("b", "rhs", "beq", "b_ub", "b_eq")


def starts_a_matrix(line: str) -> bool:
    """A single list of numbers on one line is none: it is a row like any other."""
    if not (opening := _OPENING.match(line)):
        return False
    rest = _NO_ENTRY.sub("", line[opening.end() :]).rstrip(" ;,.")
    if _OF_A_ROW.search(rest) or re.match(r"\[\s*,?[0-9]+,?\] ", rest):
        return False
    opened, closed = sum(map(rest.count, "[({")), sum(map(rest.count, "])}"))
    is_closed_list = rest.endswith(tuple("])}")) and (opened > 1 or ";" in rest)
    return bool(opening["name"] or opening["call"]) or opened > closed or is_closed_list


def matrix_from(line: str, following: Iterator[str], ledger: Ledger) -> Grid:
    """It starts on this line, and takes further ones until its brackets are closed."""
    opening = _OPENING.match(line)
    assert opening
    if (opening["name"] or "").lower() in _OF_THE_RHS:
        raise InputError(
            f"{opening['name']} looks like the right-hand sides; make them the matrix's last column"
        )
    matrix = _Matrix(ledger, depth=opening["call"].count("("))
    matrix.read(line[opening.end() :])
    while matrix.depth:
        if not (line := next(following, "")):
            raise InputError("a bracket is never closed, so the file may have been cut short")
        matrix.read(re.sub(r"^\s*(?:\.\.\.\.?:|\.\.\. (?=\s*[\[(]))", "", line))
    return Grid(None, ledger.each(matrix.rows()))


class _Matrix:
    """A row ends with its brackets or a semicolon, and in MATLAB and Julia with its line."""

    def __init__(self, ledger: Ledger, depth: int) -> None:
        self.depth, self._outermost = depth, depth + 1
        self._ledger = ledger
        self._rows: list[tuple[Span, list[str]]] = []
        self._row: list[str] = []
        self._start: Span = (0, 0)  # the line on which the row starts
        self._is_after_comma = False
        self._ends_with_line = False  # some row has

    def read(self, text: str) -> None:
        self._ledger.span = (self._ledger.span[0], self._ledger.span[0])
        self._ledger.settle()
        if (comment := re.search("[#%](.*)", text)) and self._ledger.is_row_like(comment[1]):
            self._ledger.note("taken as a comment, though it looks like a row")
        text = _WRAPPED_NUMBER.sub(lambda f: f[3] or f"{f[1]}/{f[2]}", _NO_ENTRY.sub("", text))
        goes_on = text.strip().endswith(" ...")
        for token in _TOKEN.findall(text.strip().removesuffix(" ...")):
            self._take(token)
        if self.depth == self._outermost and not (goes_on or self._is_after_comma):
            self._ends_with_line |= bool(self._row)
            self._end_row()

    def rows(self) -> list[tuple[Span, list[str]]]:
        """A column is one row, and so is a list that numpy has wrapped."""
        lengths = {len(row) for _, row in self._rows}
        is_a_column = lengths == {1} and self._ledger.width > 1
        if is_a_column or (self._ends_with_line and len(lengths) > 1):
            return [(self._rows[0][0], [entry for _, row in self._rows for entry in row])]
        return self._rows

    def _take(self, token: str) -> None:
        if token in "[({":
            if self._row:
                raise InputError("a list stands among the numbers of a row")
            self.depth += 1
            limits.require_within(self.depth, limits.NESTING, "the nesting of brackets")
        elif token in "])}":
            if not self.depth:
                raise InputError(f"{quoted(token)} closes no bracket")
            self.depth -= 1
            self._end_row()
        elif token == ";":
            self._end_row()
        elif token == ",":
            if self._is_after_comma:
                raise InputError("an entry between two commas is empty; write 0 if it is 0")
        elif token in ("...", "…", "⋮", "⋱"):
            raise InputError("the program has left out part of this matrix; print all of it")
        elif not self.depth:
            raise InputError(f"{quoted(token)} stands after the matrix")
        else:
            self._start = self._start if self._row else self._ledger.span
            self._row.append(token.strip("'\""))
            limits.require_within(len(self._row), limits.CELLS, "the number of entries in a row")
        self._is_after_comma = token == ","

    def _end_row(self) -> None:
        if self._row:
            self._rows.append((self._start, self._row))
            self._row = []
