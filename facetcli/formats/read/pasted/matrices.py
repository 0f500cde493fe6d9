"""Lists and matrices as Python, numpy, Sage, Julia, MATLAB and Mathematica print them."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.ledger import Ledger, Span
from facetcli.formats.read.variables import INDEX
from facetcli.patterns import regex

PROMPT = regex(
    r"[ \t]*+(?:>>>?|julia>|sage:|octave:[0-9]+>|i[0-9]+ :|(?:In |Out)\[[0-9]+\]:?=?)[ \t]*+"
)
# What these programs print above or below a matrix: its name, its size and type, or its scale.
PREAMBLE = regex(
    r"[A-Za-z_]\w* =(?: [0-9]+\*[0-9]+)?|1\.0+(?P<exponent>e[-+][0-9]+) +\*|o[0-9]+ : [A-Z].*"
    r"|[0-9]+(?:\*[0-9]+|-element) [A-Za-z][\w{}(),.: ]*(?:[:}]|matrix|vector|table|array)"
    r"|Dict\{.* entr(?:y|ies):|\[[0-9]+ rows x [0-9]+ columns\]|(?:(?:Name|Length): .*)?dtype: \w+"
)

_OPENING = regex(
    rf"(?:{PROMPT.pattern})?+\s*+(?:(?P<name>[A-Za-z_][\w.]*+)\s*+(?::?=|<-)\s*+)?"
    r"(?P<call>(?:[\w.]*(?:array|[mM]atrix|vector|tensor)\(\s*+(?:[A-Z]{2,3},\s*+)?"
    r"|matrix ?|(?:Rational|Int|Float|Vector|Any)[\w{}]*+)?)(?=[\[({])"
)
_WRAPPED_NUMBER = regex(
    r"(?:Fraction|Rational|mpq)\((-?[0-9]++),\s*+([0-9]++)\)|(?:np|numpy)\.\w++\(([-+0-9.eE]++)\)"
)
_NO_ENTRY = regex(
    r",\s*+(?:dtype=[\w.'\"<]++|shape=\([0-9, ]*+\))|[\w.]*(?:array|vector)(?=\()|[#%].*"
)
_GOES_ON = regex(r"^\s*(?:\.\.\.\.?:|\.\.\. (?=\s*[\[(]))")  # the prompt of a further line
_TOKEN = regex(r"[\[\](){};,\n]|[^\s\[\](){};,|]++")
_OF_A_ROW = regex(rf"[<>=]|An (?:ineq|eq)|HalfSpace|HyperPlane|(?<![A-Za-z.])[xy]{INDEX}")
_OF_THE_RHS = ("b", "rhs", "beq", "b_ub", "b_eq")
# A wide table in blocks of columns, as MATLAB, R and pandas print one.
_NUMBERS = r"\n++(?:[- ]*+[0-9][-+0-9eE./ ]*+\n)++"
_BLOCKS = regex(
    rf"(?m)^(?: *+Columns? 1\b.*{_NUMBERS}(?:\s*+Columns? (?!1\b)[0-9].*{_NUMBERS})++"
    r"|(?P<labelled> ++\[,1\].*\n(?: *+\[(?:[0-9]++,|,(?!1\])[0-9]++)\].*\n)++"
    r"|(?:  .*  \\\n(?:\S.*\n)++\n)++  .*\n(?:\S.*\n)++))"
)
_BETWEEN_BLOCKS = regex(r"(?m)^ *+(?:Columns? |\[,).*\n++|\n\n(?=  )")
# Macaulay2 puts a name and degrees before a matrix, and its size in the line above its type.
_OF_MACAULAY = regex(
    r"(?m)^(?:o[0-9]++ =| ) *+(?:\{[-0-9, ]++\} )?(?=\|)"
    r"|^ {9,}+[0-9]++ ++[0-9]++ *+(?=\no[0-9]++ : )"
)
_NESTED = r"(?:[^][(){}]|[\[({]%s[\])}])*+"
_ENCLOSED = regex(
    rf"(?m)^(?:{PROMPT.pattern})?+ *+(?:\w++ *+:?= *+)?(?:And)?"
    r"[\[({](%s)[\])}][;.]? *+$" % (_NESTED % (_NESTED % (_NESTED % "")))
)


def as_typed(text: str) -> str:
    r"""Printed text with each row on one line, and no frame around a list of inequalities.

    >>> as_typed("Columns 1 and 2\n1 2\nColumn 3\n3\n{x1 >= 1, x2 >= 1}").split("\n")
    ['1 2 3', '', '', '', 'x1 >= 1, x2 >= 1', '']
    """
    text = _BLOCKS.sub(_side_by_side, _OF_MACAULAY.sub("", text + "\n"))
    return _ENCLOSED.sub(
        lambda f: f[1].replace("'", "") if re.search("[<>]=", f[1]) else f[0], text
    )


def _side_by_side(found: re.Match[str]) -> str:
    blocks = [
        block.strip("\n").split("\n") for block in _BETWEEN_BLOCKS.split(found[0]) if block.strip()
    ]
    if len(set(map(len, blocks))) != 1:
        raise InputError("the blocks of columns do not all have the same number of rows")
    label = re.compile(r"^(?: *\[|\S)\S*" if found["labelled"] else "^")
    lines = [
        " ".join([first.rstrip(" \\"), *(label.sub("", part).strip(" \\") for part in others)])
        for first, *others in zip(*blocks, strict=True)
    ]
    return "\n".join(lines) + "\n" * (found[0].count("\n") + 1 - len(lines))


def plain_numbers(text: str) -> str:
    return _WRAPPED_NUMBER.sub(lambda found: found[3] or f"{found[1]}/{found[2]}", text)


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
        text = plain_numbers(_NO_ENTRY.sub("", line))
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
