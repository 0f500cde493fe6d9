"""The rows of a LaTeX document: in tables, in displays and in its sentences."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from facetcli import limits
from facetcli.formats.read.cells import is_numeric, latex_cell
from facetcli.formats.read.collector import Collector
from facetcli.formats.read.free import FreeRows
from facetcli.formats.read.header import is_header
from facetcli.formats.read.ledger import INDEXED_VARIABLE, WORD, Span
from facetcli.formats.read.pasted.columns import Columns, add_grid
from facetcli.formats.read.pasted.layout import is_transposed, transposed
from facetcli.formats.write.latex import subscripted
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION
from facetcli.problems.tex import GROUP, as_plain, without_noise

_WITH_ARGUMENTS = (
    r"tabular[xy]?|longtable|array|tabu|tblr|NiceTabular|alignat|alignedat|IEEEeqnarray"
)
_WITHOUT = r"align|aligned|flalign|eqnarray|gather|gathered|multline|split|equation|displaymath"
_WITHOUT += r"|math|dmath|d?cases|[pbBvV]?matrix|smallmatrix"
_OPTION = r"(?:\[[^\]]{0,20}\])?"
_MARK = regex(
    rf"(?P<row_end>\\\\\*?{_OPTION}|\\tabularnewline|\\cr\b)"
    rf"|(?P<begin>\\begin\{{(?P<kind>{_WITH_ARGUMENTS})\*?\}}{_OPTION}(?:{GROUP}){{0,2}}"
    rf"|\\begin\{{(?:{_WITHOUT})\*?\}}|\\\[)"
    rf"|(?P<end>\\end\{{(?:{_WITH_ARGUMENTS}|{_WITHOUT})\*?\}}|\\\])"
    r"|(?P<dollars>(?<![\\$])\$\$(?!\$))"
    rf"|\\(?:caption|(?:sub)*section|paragraph|title)\*?{_OPTION}(?P<title>{GROUP})"
    rf"|\\(?:begin|end)\{{\w+\*?\}}{_OPTION}|$"
)
_COMMENT = regex(r"(?<!\\)%")
_CELL_END = regex(r"(?<!\\)&")
_SPAN = regex(rf"\\multicolumn\{{([0-9]{{1,4}})\}}{GROUP}|\\multirow{GROUP}{GROUP}")
_INLINE = regex(r"\$([^$]++)\$|\\\((.+?)\\\)")
_SET_UP = regex(r"\s*\\(?:usepackage|documentclass|def|newcommand|setlength|expandafter)\b")
_MARKUP = regex(rf"\\[a-zA-Z]+\*?|{GROUP}|[\s{{}}]")
_OUR_EVIDENCE = regex(r"(?:valid|facet): the (?:feasible point|trivial bound) ")  # is no row
_OUR_CAPTION = regex(r"(?:\$.*|variables): [0-9,]+ (?:of|facet|row|orbit)")

_Kind = Literal["table", "display", "outside", "title", "comment", "break"]


class _Piece(NamedTuple):
    kind: _Kind
    span: Span
    text: str = ""


def read(collector: Collector) -> None:
    reader = _Reader(collector)
    for is_a_break, block in groupby(_pieces(collector), lambda piece: piece.kind == "break"):
        if not is_a_break:
            reader.read(list(block))


def _pieces(collector: Collector) -> Iterator[_Piece]:
    """The text as rows, titles and comments, with a break around each environment."""
    has_row_ends = "\\\\" in collector.text
    within: list[_Kind] = []
    parts: list[_Piece] = []  # of the row at hand
    comments: list[_Piece] = []  # that stand within it
    for whole in collector.lines():
        span, position = collector.span, 0
        collector.settle()  # each piece of it is accounted for in turn
        line, *comment = _COMMENT.split(re.sub(r"^\s*#", "%", whole), maxsplit=1)
        for mark in _MARK.finditer(line):
            if (text := without_noise(line[position : mark.start()])).strip():
                parts.append(_Piece(within[-1] if within else "outside", span, text))
            position = mark.end()
            if not mark[0]:  # the end of the line
                if comment and (not line.strip() or collector.is_row_like(comment[0])):
                    comments.append(_Piece("comment", span, comment[0]))
                if parts and _goes_on(parts[0], has_row_ends):
                    break
            yield from _row_of(parts) + comments
            parts, comments = [], []
            if mark["title"]:
                yield _Piece("title", span, mark["title"][1:-1])
            elif mark["begin"] or (mark["dollars"] and not within):
                within.append(
                    "table" if re.search("(?i)tab|tbl", mark["kind"] or "") else "display"
                )
                yield _Piece("break", span)
            elif mark["end"] or mark["dollars"]:
                del within[-1:]
                yield _Piece("break", span)
    yield from _row_of(parts) + comments


def _goes_on(start: _Piece, has_row_ends: bool) -> bool:
    """Whether the row that starts so may take further lines."""
    if _CELL_END.search(start.text):
        return has_row_ends or start.kind == "display"
    return start.kind != "outside"


def _row_of(parts: list[_Piece]) -> list[_Piece]:
    return [parts[0]._replace(text=" ".join(part.text for part in parts))] if parts else []


class _Reader:
    def __init__(self, collector: Collector) -> None:
        self._collector, self._free = collector, FreeRows(collector)
        self._columns: Columns | None = None
        self._has_started = False  # the table at hand
        self._is_ours = False  # it has the header that we write for an own problem

    def read(self, block: list[_Piece]) -> None:
        """The pieces of one environment, or of the text between two."""
        collector, self._columns, self._has_started = self._collector, None, False
        self._is_ours = False
        rows = [piece for piece in block if _CELL_END.search(piece.text)]
        is_turned = is_transposed([_cells(piece.text) for piece in rows[:8]], collector.variables)
        for piece in block:
            collector.span = piece.span
            if piece.kind == "comment":
                self._free.flush()
                collector.read_comment(piece.text)
            elif piece.kind == "title":
                self._read_title(piece.text)
            elif not is_turned or not _CELL_END.search(piece.text):
                self._read_row(piece)
            elif piece is rows[0]:
                collector.span = (rows[0].span[0], rows[-1].span[1])
                add_grid(transposed([_cells(row.text) for row in rows], collector), collector)
        self._free.flush()

    def _read_title(self, text: str) -> None:
        self._free.flush()
        if self._collector.subject.is_own and _OUR_CAPTION.search(text):
            return
        if not self._collector.subject.take_name(as_plain(text).strip()):
            self._collector.pass_over(text, "taken as a title")

    def _read_row(self, piece: _Piece) -> None:
        cells, variables = _cells(piece.text), self._collector.variables
        filled = list(filter(None, cells))
        if not "".join(filled).strip("()[]|.,"):
            return
        if self._is_our_header(cells):
            self._is_ours = True
        elif self._is_ours:
            self._free.add_cells(cells)
        elif len(cells) == 1 and piece.kind == "outside":
            self._read_outside(piece.text)
        elif len(filled) == 1 and not self._is_mathematics(filled[0]):
            if not (self._columns and self._columns.take_in(cells)):
                self._read_title(filled[0])
        elif (piece.kind != "display" or len(cells) > 2) and is_header(cells, variables):
            self._free.flush()
            self._columns = Columns(cells, self._collector)
        elif self._columns:
            if not self._columns.take_in(cells):
                self._columns.add(cells)
        elif len(filled) == 1 or self._is_a_sum(filled):
            self._add_sum(filled, piece)
        elif not self._has_started and not any(map(is_numeric, filled)):
            self._read_title(" ".join(filled))
        else:
            self._has_started = True
            self._free.add_cells(cells)

    def _is_our_header(self, cells: list[str]) -> bool:
        """That of an own problem, whose names may be any words. The rows then need no header."""
        if not self._collector.subject.is_own or "rhs" not in cells:
            return False
        names = [latex_cell(subscripted(name)) for name in self._collector.variables.names]
        return cells in ([*names, "", "rhs"], [*names, "", "rhs", "class"])

    def _is_a_sum(self, cells: list[str]) -> bool:
        return any(map(self._has_variable, cells)) or self._free.goes_on_in(cells[0])

    def _is_mathematics(self, text: str) -> bool:
        has_relation = RELATION.search(text) and not WORD.search(text)
        return bool(has_relation) or self._free.goes_on_in(text) or self._is_row(text)

    def _is_row(self, text: str) -> bool:
        has_words = WORD.search(self._collector.variables.as_numbered(text))
        return self._collector.is_row_like(text) or (self._has_variable(text) and not has_words)

    def _has_variable(self, text: str) -> bool:
        text = self._collector.variables.as_numbered(text)
        found = INDEXED_VARIABLE.search(text)
        return bool(found) and not is_numeric(text) and bool(re.search(r"[xy_+*]|[<>]=", text))

    def _is_words(self, cell: str) -> bool:
        if re.search(r"[<>=+]|^-|\\", cell) or self._has_variable(cell):
            return False
        return (
            bool(re.search(r"[^\W\d_]", cell)) and not is_numeric(cell) and cell not in ("x", "y")
        )

    def _add_sum(self, cells: list[str], piece: _Piece) -> None:
        """The cells hold one inequality or several, or pieces of them, perhaps between words."""
        self._has_started = True
        name = label = None
        is_numbered = len(cells) > 1 and piece.kind != "display" and _is_a_number(cells)
        if is_numbered or (len(cells) > 1 and self._is_words(cells[0])):
            name, *cells = cells
        if len(cells) > 1 and (self._is_words(cells[-1]) or _ends_in_text(piece.text)):
            *cells, label = cells
        for words in filter(None, (name, label)):
            if not _OUR_EVIDENCE.search(words):
                self._collector.know(words)
        # A cell that follows a whole inequality, and starts with no sign, starts another.
        text = "\t".join(cells) if len(RELATION.findall("".join(cells))) > 1 else " ".join(cells)
        self._free.add(f"{name.strip('():')}: {text}" if name else text, label)

    def _read_outside(self, text: str) -> None:
        collector, plain = self._collector, as_plain(text).strip()
        if _SET_UP.match(text) or not (_MARKUP.sub("", text) or self._has_variable(text)):
            collector.know(re.sub(r"\[[^\]]*\]", "", text))
            return
        formulas = [a or b for a, b in _INLINE.findall(text)]
        words = _INLINE.sub(" ", text)
        rows = [formula for formula in formulas if collector.is_row_like(formula)]
        rows = rows if collector.is_row_like(text) else []  # it may only state the problem
        if rows and (WORD.search(words) or len(rows) > 1):
            self._free.flush()
            for row in rows:
                text = text.replace(row, "…")
            if WORD.search(words) or collector.is_row_like(text):
                collector.pass_over(text)
            for row in rows:
                self._free.add(as_plain(row))
                self._free.flush()
        elif self._is_row(plain) or self._free.goes_on_in(plain):
            self._free.add(plain)
        else:
            self._free.flush()
            if not collector.subject.take_name(plain):
                collector.pass_over(text)


def _ends_in_text(row: str) -> bool:
    """Whether an inequality is followed by a last cell of text, such as `2slope; d=7`."""
    *_, formula, last = _CELL_END.split(row)
    is_text = "$" not in last and re.search(r"(?<!\\)\b\d?[a-z]{3}|;", last)
    return bool(is_text and formula.rstrip().endswith("$") and RELATION.search(as_plain(formula)))


def _is_a_number(cells: list[str]) -> bool:
    """Whether the first cell is that of the row, since the second holds a whole inequality."""
    return bool(re.fullmatch(r"\(?[0-9]+[.)]?", cells[0]) and RELATION.search(cells[1][1:]))


def _cells(row: str) -> list[str]:
    """Each as plain text, and an empty one for each further column that it spans."""
    cells = []
    for raw in _CELL_END.split(row, maxsplit=limits.CELLS):
        span = _SPAN.search(raw)
        cells += [latex_cell(_SPAN.sub("", raw))] + [""] * (int(span[1] or 1) - 1 if span else 0)
        limits.require_within(len(cells), limits.CELLS, "the number of cells in a row")
    return cells
