"""A line as its cells, and a cell as an exact number."""

import csv
import re
from collections.abc import Sequence
from fractions import Fraction
from math import floor

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.numbers import Approximate, is_number, number
from facetcli.problems.rows import Rational
from facetcli.problems.tex import as_plain

DELIMITERS = ",;\t|"
NO_VALUE = "ERROR_OR_UNSAVED_FORMULA"  # it stands for such a cell of a workbook

_BRACKETS = str.maketrans(dict.fromkeys("()[]{}", " "))
_TIGHT_COMMA = regex(r"[^\s,],[^\s,]")
_LOOSE_SPACE = regex(r"[^\s,]\s++[^\s,]")
_ARRAY = regex(r"\s*array\((.*)\)\s*", re.DOTALL)
# Bars may frame a row, and set off its right-hand side: | 1 2 3 | 3 |
_BARRED = regex(
    r"\s*+\|?+\s*+([-0-9][-+0-9eE./,]*+[ \t][-+0-9eE./, \t]++)(?:\|\s*+([^\s|]++))?[\s|]*+"
)
_ERROR = regex(r"#(?:REF!|N/A|DIV/0!|VALUE!|NAME\?|NUM!|NULL!)")
_EMPHASIS = regex(r"(\*\*|`)(.+)\1")
_MONTH = r"(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|f[eé]v|avr|jui|ao[uû]|déc)"
_DATE = regex(
    rf"(\d{{1,2}}[-./ ]+{_MONTH}[a-zéû.]*([-./ ]+\d{{2,4}})?"
    rf"|{_MONTH}[a-zéû.]*[-./ ]+\d{{1,4}}(, \d{{4}})?"
    r"|\d{1,4}([-./])\d{1,2}\6\d{1,4}([ T][\d:]+( [AP]M)?)?|\d+月\d+日)",
    re.IGNORECASE,
)
_DECIMAL_COMMA = regex(r"[+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?")
_THOUSANDS = regex(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+")
_PLACES = regex(r"[.,]([0-9]+)(?:[eE]([+-]?[0-9]+))?$")
_EXACT_UP_TO = 25  # a decimal with so small a denominator is taken as meant
_MOST_PLACES = 12  # later digits of a float are noise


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


def filled_up(cells: list[str], count: int) -> list[str]:
    """The cells of a line, one for each of so many headings."""
    if any(cells[count:]):
        raise InputError(
            f"the row has {len(cells)} cells and the header {count}; "
            'a cell that holds the separator needs quotes, as in "C7,6"'
        )
    return cells[:count] + [""] * (count - len(cells))


def words_of(text: str) -> list[str]:
    words = text.split(maxsplit=limits.CELLS)
    limits.require_within(len(words), limits.CELLS, "the number of entries in a line")
    return words


def numbers_in(text: str) -> list[str]:
    """The cells of a list of numbers, whichever of the usual marks divides them."""
    array = _ARRAY.fullmatch(text)  # as numpy shows one
    text = (array[1] if array else text).strip(" ")
    if text[:1] in "([{":
        text = text.translate(_BRACKETS)
    if "|" in text and (barred := _BARRED.fullmatch(text)) and " " in barred[1].strip():
        return numbers_in(barred[1].strip()) + (["", barred[2]] if barred[2] else [])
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


def among_words(cells: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The cells before the first number, those from there to the last, and those after it."""
    numeric = [k for k, cell in enumerate(cells) if is_numeric(cell)]
    start, end = (numeric[0], numeric[-1] + 1) if numeric else (0, len(cells))
    return cells[:start], cells[start:end], cells[end:]


def without_comment(line: str) -> tuple[str, str]:
    """The text before a #, and the comment after it."""
    text, mark, comment = line.partition("#")
    if mark and (error := _ERROR.match(mark + comment)):
        raise InputError(f"{quoted(error[0])} is a spreadsheet's error, where a number may belong")
    return text, comment


def latex_cell(raw: str) -> str:
    return re.sub(r"^(-{1,2}|\+)\s*(?=[0-9.])", lambda sign: sign[1][0], as_plain(raw).strip())


def _without_markdown(cell: str) -> str:
    cell = cell.strip()
    if found := _EMPHASIS.fullmatch(cell):
        cell = found[2]
    return latex_cell(cell) if "$" in cell else cell


def unguarded(cell: str) -> str:
    """A cell without what keeps a spreadsheet from converting it: '1/3 or ="1/3"."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.removeprefix("'")


def is_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, though it may turn out to be a bad one."""
    text = unguarded(cell).replace("//", "/")  # as Julia writes a fraction
    return is_number(text) or (
        len(text) < 60 and bool(_DECIMAL_COMMA.fullmatch(text) or _DATE.fullmatch(text))
    )


def cell_value(cell: str) -> Rational:
    text = unguarded(cell).replace("//", "/")  # as Julia writes a fraction
    if len(text) < 60 and not text.isdigit() and not is_number(text):
        if _DATE.fullmatch(text):
            raise InputError(
                f"{quoted(text)} is a date: a spreadsheet has probably converted a fraction. "
                "Format the column as text and enter the fraction again"
            )
        if text == NO_VALUE:
            raise InputError("a cell holds an error such as #REF!, or a formula without its value")
        if text in ("...", "…", "⋮"):
            raise InputError(f"{quoted(text)} stands for entries that are left out; write them all")
        if _THOUSANDS.fullmatch(text):
            raise InputError(
                f"{quoted(text)} may be a decimal or have a thousands separator; "
                f"write {text.replace(',', '')} or use a decimal point"
            )
        if _DECIMAL_COMMA.fullmatch(text):
            text = text.replace(",", ".")
    return number(text)


def is_count(word: str, most_digits: int = 12) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= most_digits


def count_of(word: str, what: str = "a count") -> int:
    if not is_count(word):
        raise InputError(f"{what} must be a whole number, not {quoted(word)}")
    return int(word)


def values_of(
    cells: Sequence[str | Rational], rationalize: bool, notes: list[str]
) -> list[Rational]:
    """Those of some cells, of which any may be a number already."""
    values = [cell_value(cell) if isinstance(cell, str) else cell for cell in cells]
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    rounded = rationalized(texts, values) if rationalize else values
    if rounded != values:
        notes.append(note_on_rounding(texts, values, rounded))
    pairs = zip(texts, rounded, strict=True)
    return [Approximate(x) if text and "/" not in text and x % 1 else x for text, x in pairs]


def note_on_rounding(cells: Sequence[str], values: list[Rational], rounded: list[Rational]) -> str:
    changed = zip(cells, values, rounded, strict=True)
    changes = {cell: f"{cell} as {new}" for cell, old, new in changed if old != new}
    return f"took {', '.join(changes.values())}"


def rationalized(cells: Sequence[str], values: list[Rational]) -> list[Rational]:
    """For each decimal, the simplest fraction of which it is the rounding or the truncation.

    >>> cells = ["0.333", "-0.666", "0.15", "0.1429"]
    >>> [str(value) for value in rationalized(cells, list(map(Fraction, cells)))]
    ['1/3', '-2/3', '3/20', '1/7']
    """
    if all(value.denominator <= _EXACT_UP_TO for value in values):
        return values
    places = [found and len(found[1]) - int(found[2] or 0) for found in map(_PLACES.search, cells)]
    most = max(count or 0 for count in places)

    def simplest(value: Rational, count: int | None) -> Rational:
        if count is None or value.denominator <= _EXACT_UP_TO:
            return value
        # Among a program's long decimals, a short one has only lost its trailing zeros.
        unit = Fraction(1, 10) ** (_MOST_PLACES if most >= _MOST_PLACES else count)
        size = abs(Fraction(value))
        found = _simplest(max(size - unit / 2, Fraction(0)), size + unit * Fraction(99, 100))
        return found if value > 0 else -found

    return list(map(simplest, values, places))


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    whole = floor(low)
    if whole == low or whole + 1 <= high:
        return Fraction(whole + (whole < low))
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))
