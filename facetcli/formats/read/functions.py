"""A piecewise linear function from a file: its notation, or a table of its breakpoints."""

import csv
import re

from facetcli.errors import InputError, at
from facetcli.functions.function import Function, rational
from facetcli.problems.rows import Rational

_COLUMNS = ("x", "left", "value", "right")


def function_in(text: str) -> Function:
    """A table has the columns x and value, and left and right if the function jumps.

    >>> str(function_in("x,value\\n0,0\\n0.8,1\\n1,0"))
    '0:0 4/5:1 1:0'
    """
    numbered = enumerate((line.partition("#")[0] for line in text.splitlines()), 1)
    lines = {number: line for number, line in numbered if line.strip(' \t,;"')}
    if not lines:
        raise InputError("there is no breakpoint")
    (_, first), *rest = lines.items()
    if re.match(r"\s*[-+0-9./]+\s*:", first):
        return Function.of(" ".join(lines.values()))
    delimiter = next((mark for mark in "\t;," if mark in first), " ")

    def cells(line: str) -> list[str]:
        own = line.strip() if delimiter == " " else line
        (found,) = csv.reader([own], delimiter=delimiter, skipinitialspace=True)
        return [cell.strip() for cell in found]

    header = [name.lower() for name in cells(first)]
    used = [name for name in header if name in _COLUMNS]
    if not {"x", "value"} <= set(used) or len(set(used)) < len(used):
        raise InputError(
            "a table of a function starts with one heading each for the columns x and value, "
            "and for left and right if it jumps"
        )
    for name in header:
        if name not in _COLUMNS and re.search("left|right|lim", name):
            raise InputError(f"the limits must be headed left and right, not {name!r}")
    entries = []
    for number, line in rest:
        with at(f"line {number}"):
            entries.append(_entry(header, cells(line)))
    return Function.through(entries)


def _entry(header: list[str], cells: list[str]) -> list[Rational]:
    """A limit that is left empty is the value."""
    if any(cells[len(header) :]):
        raise InputError("there are more cells than headings")
    own = dict(zip(header, cells, strict=False))
    if not (own.get("x") and own.get("value")):
        raise InputError("x or the value is missing")
    return [rational(own.get(name) or own["value"]) for name in _COLUMNS]
