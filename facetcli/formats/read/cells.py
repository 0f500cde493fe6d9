"""One cell of a table as an exact number, and what a rounded decimal may have stood for."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import floor

from facetcli.errors import InputError, quoted
from facetcli.problems.numbers import is_number, number
from facetcli.problems.rows import Rational

_MONTH = r"(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|f[eé]v|avr|jui|ao[uû]|déc)"
_DATE = re.compile(
    rf"(\d{{1,2}}[-./ ]+{_MONTH}[a-zéû.]*([-./ ]+\d{{2,4}})?"
    rf"|{_MONTH}[a-zéû.]*[-./ ]+\d{{1,4}}(, \d{{4}})?"
    r"|\d{1,4}([-./])\d{1,2}\6\d{1,4}([ T][\d:]+( [AP]M)?)?|\d+月\d+日)",
    re.IGNORECASE,
)
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+")
_PLACES = re.compile(r"[.,]([0-9]+)(?:[eE]([+-]?[0-9]+))?$")
_EXACT_UP_TO = 25  # a decimal with so small a denominator is taken as meant
_MOST_PLACES = 12  # later digits of a float are noise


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


def count_of(word: str) -> int:
    if not is_count(word):
        raise InputError(f"expected a count, not {quoted(word)}")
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
    return rounded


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
