"""Lists and matrices as Python, numpy, Sage, Julia, MATLAB and Mathematica print them."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.ledger import Ledger, Span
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
_GOES_ON = re.compile(r"^\s*(?:\.\.\.\.?:|\.\.\. (?=\s*[\[(]))")  # the prompt of a further line
_TOKEN = re.compile(r"[\[\](){};,\n]|[^\s\[\](){};,]++")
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


def matrix_from(line: str, following: Iterator[str], ledger: Ledger) -> Iterator[list[str]]:
    """It starts on this line, and takes further ones until its brackets are closed."""
    opening = _OPENING.match(line)
    assert opening
    if (opening["name"] or "").lower() in _OF_THE_RHS:
        raise InputError(
            f"{opening['name']} looks like the right-hand sides; make them the matrix's last column"
        )
    lines = chain([line[opening.end() :]], (_GOES_ON.sub("", below) for below in following))
    return ledger.each(_rows(_tokens(lines, ledger), opening["call"].count("("), ledger))


def _tokens(lines: Iterable[str], ledger: Ledger) -> Iterator[str]:
    """The end of a line is one too, unless MATLAB's ... stands there."""
    for line in lines:
        ledger.span = (ledger.span[0], ledger.span[0])
        ledger.settle()
        if comment := re.search("[#%](.*)", line):
            ledger.note_comment(comment[1])
        text = _WRAPPED_NUMBER.sub(lambda f: f[3] or f"{f[1]}/{f[2]}", _NO_ENTRY.sub("", line))
        yield from _TOKEN.findall((text.strip() + "\n").removesuffix(" ...\n"))


def _rows(tokens: Iterator[str], depth: int, ledger: Ledger) -> list[tuple[Span, list[str]]]:
    """A row ends with its brackets or a semicolon, and in MATLAB and Julia with its line."""
    rows: list[tuple[Span, list[str]]] = []
    outermost, last = depth + 1, ""
    is_in_a_row = ends_with_line = False
    for token in tokens:
        if token == "\n" and not depth:
            break
        if token == "\n":
            if is_in_a_row and depth == outermost and last != ",":
                is_in_a_row, ends_with_line = False, True
            continue
        if token in "[({":
            if is_in_a_row:
                raise InputError("a list stands among the numbers of a row")
            depth += 1
            limits.require_within(depth, limits.NESTING, "the nesting of brackets")
        elif token == last == ",":
            raise InputError("an entry between two commas is empty; write 0 if it is 0")
        elif token in ("...", "…", "⋮", "⋱"):
            raise InputError("the program has left out part of this matrix; print all of it")
        elif not depth and token not in ",;":
            raise InputError(f"{quoted(token)} stands after the matrix")
        elif token in "])};":
            depth, is_in_a_row = depth - (token != ";"), False
        elif token != ",":
            rows += [] if is_in_a_row else [(ledger.span, [])]
            rows[-1][1].append(token.strip("'\""))
            is_in_a_row = True
            limits.require_within(len(rows[-1][1]), limits.CELLS, "the number of entries in a row")
        last = token
    if depth:
        raise InputError("a bracket is never closed, so the file may have been cut short")
    # A column is one row, and so is a list that numpy has wrapped.
    lengths = {len(row) for _, row in rows}
    if (lengths == {1} and ledger.width > 1) or (ends_with_line and len(lengths) > 1):
        return [(rows[0][0], [entry for _, row in rows for entry in row])]
    return rows
