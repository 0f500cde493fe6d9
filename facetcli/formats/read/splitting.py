"""A line as its cells."""

import csv
import re

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import is_numeric
from facetcli.formats.read.tex import as_plain

DELIMITERS = ",;\t|"

_BRACKETS = str.maketrans(dict.fromkeys("()[]{}", " "))
_TIGHT_COMMA = re.compile(r"[^\s,],[^\s,]")
_LOOSE_SPACE = re.compile(r"[^\s,]\s++[^\s,]")
_ARRAY = re.compile(r"\s*array\((.*)\)\s*", re.DOTALL)
_EMPHASIS = re.compile(r"(\*\*|`)(.+)\1")


def split(text: str, delimiter: str) -> list[str]:
    """The cells of one line, with quotes as in CSV."""
    limits.require_within(text.count(delimiter), limits.CELLS * 8, "the number of cells in a line")
    if '"' in text:
        csv.field_size_limit(limits.FILE_BYTES)
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=delimiter != " "))
        except csv.Error as error:
            raise InputError(f"cannot split the line into cells: {error}") from None
    else:
        cells = text.split(delimiter)
    return list(map(_without_markdown if delimiter == "|" else str.strip, cells))


def delimiter_of(line: str) -> str:
    """The one that a line has most of, or else a space."""
    delimiter = max(DELIMITERS, key=line.count)
    return delimiter if delimiter in line.strip() else " "


def cells_of(line: str, delimiter: str = "") -> list[str]:
    if (delimiter := delimiter or delimiter_of(line)) != " ":
        return split(line, delimiter)
    return list(filter(None, split(line.replace("\t", " "), " ")))


def framed_cells(line: str) -> list[str]:
    """Those of a line that may have a bar at each end, as in Markdown. There is at least one."""
    cells, is_framed = cells_of(line), delimiter_of(line) == line.strip()[:1] == "|"
    return (cells[1:-1] if is_framed else cells) or [""]


def words_of(text: str) -> list[str]:
    words = text.split(maxsplit=limits.CELLS)
    limits.require_within(len(words), limits.CELLS, "the number of entries in a line")
    return words


def numbers_in(text: str) -> list[str]:
    """The cells of a list of numbers, whichever of the usual marks divides them."""
    text = text.strip(" ")
    if text[:1] in "([{":
        text = text.translate(_BRACKETS)
    for delimiter in "|;\t":
        if delimiter in text.strip():
            cells = split(text, delimiter)
            # Tabs may only line up numbers that spaces divide as well.
            if delimiter != "\t" or not any(" " in c and is_numeric(c.split()[0]) for c in cells):
                return cells
    if "," not in text:
        return words_of(text)
    if _TIGHT_COMMA.search(text) and _LOOSE_SPACE.search(text) and not re.search("[a-zA-Z]", text):
        raise InputError(
            f"in {quoted(text)} a comma may divide numbers or be a decimal comma; "
            "use a decimal point, and one kind of separator"
        )
    return split(text, ",")


def list_in(text: str) -> list[str]:
    """The same, of a list that may be shown as numpy's array."""
    array = _ARRAY.fullmatch(text)
    return numbers_in(array[1] if array else text)


def latex_cell(raw: str) -> str:
    return re.sub(r"^(-{1,2}|\+)\s*(?=[0-9.])", lambda sign: sign[1][0], as_plain(raw).strip())


def _without_markdown(cell: str) -> str:
    cell = cell.strip()
    if found := _EMPHASIS.fullmatch(cell):
        cell = found[2]
    return latex_cell(cell) if "$" in cell else cell
