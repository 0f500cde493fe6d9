"""Rows in a user's own variables, for `cut`."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import (
    cell_value,
    cells_of,
    delimiter_of,
    filled_up,
    split,
    values_of,
)
from facetcli.formats.read.decoding import cleaned
from facetcli.formats.read.header import key_of
from facetcli.formats.read.ledger import Ledger, Span
from facetcli.formats.read.points import GivenPoint, given_point
from facetcli.formats.read.row_names import RowNames
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION, Term, statements_of
from facetcli.problems.numbers import Approximate
from facetcli.problems.rows import Rational

# Programs write an exponent with a sign, and most with two digits.
_DOUBTFUL_EXPONENT = regex(r"(.*)([eE](?:[0-9]+|[-+][0-9]))")
_NAMES = regex(r"(?:\[[^\]]*\]|[^\s,;])+")
_COLUMNS = {"row": "row", "continuous": "continuous", "point": "point", "id": "id", "name": "id"}


class OwnRow(NamedTuple):
    coefficients: dict[str, Rational]
    sense: str
    rhs: Rational
    notes: list[str]
    id: str | None = None
    place: str = ""
    continuous: tuple[str, ...] = ()  # as its file says
    point: GivenPoint | None = None


def names_in(text: str) -> list[str]:
    """Those in `s, t x[1,2]`."""
    return _NAMES.findall(text)


def own_row(text: str, rationalize: bool) -> OwnRow:
    id, row = RowNames().split(cleaned(text))
    (terms, sense), *others = statements_of(row)
    if sense is None or others or not any(term.name for term in terms):
        raise InputError('a row has variables and a relation, as in "x + 0.4 a - 0.7 s = 2.5"')
    notes = _notes_on_exponents(terms)
    values = values_of([term.digits for term in terms], rationalize, notes)
    sums: dict[str | None, Rational] = {}
    for term, value in zip(terms, values, strict=True):
        total = sums.get(term.name, 0) + term.factor * value
        sums[term.name] = Approximate(total) if isinstance(value, Approximate) else total
    coefficients = {name: value for name, value in sums.items() if name}
    return OwnRow(coefficients, sense, sums.get(None, 0), notes, id)


def own_rows_in(text: str, source: str, rationalize: bool, notes: list[str]) -> list[OwnRow]:
    """One row a line; or a table with a column `row` and perhaps `continuous`, `point` and `id`."""
    ledger, rows = Ledger(source, text), []
    with ledger.placing_errors():
        for cells in _records(ledger, notes):
            row = own_row(cells["row"], rationalize)
            row = row._replace(
                id=cells.get("id") or row.id or f"line {ledger.span[0]}",
                place=ledger.place,
                continuous=tuple(names_in(cells.get("continuous", ""))),
                point=given_point(cells["point"]) if cells.get("point") else None,
            )
            rows.append(row)
    if not rows:
        raise InputError(f"{source}: there is no row in it")
    return rows


def _records(ledger: Ledger, notes: list[str]) -> Iterator[dict[str, str]]:
    lines = (line for line in ledger.lines() if line.strip(' \t,;"')[:1] not in ("#", ""))
    first = next(lines, "")
    if RELATION.search(first) or "row" not in map(key_of, header := cells_of(first)):
        rows = _wrapped_rows(filter(None, chain([first], lines)), ledger)
        yield from ({"row": " ".join(parts)} for parts in ledger.each(rows))
        return
    roles = [_COLUMNS.get(key_of(cell), "") for cell in header]
    for cell, role in zip(header, roles, strict=True):
        if role and roles.count(role) > 1:
            raise InputError(f"the header has two columns for {role}")
        if cell and not role:
            notes.append(f"{ledger.source}: not read: the column {quoted(cell)}")
    delimiter = delimiter_of(first).replace(" ", "\t")  # a row has spaces in it
    for line in lines:
        yield dict(zip(roles, filled_up(split(line, delimiter), len(roles)), strict=True))


def _wrapped_rows(lines: Iterator[str], ledger: Ledger) -> list[tuple[Span, list[str]]]:
    """A row goes on, before or after a sign, until it has its relation."""
    rows: list[tuple[Span, list[str]]] = []
    above = ""
    for line in (whole.partition("#")[0].strip() for whole in lines):
        is_at_a_sign = line.startswith(tuple("+-<>=")) or above.endswith(("+", "-"))
        if not rows or not is_at_a_sign or RELATION.search(above):
            rows.append((ledger.span, []))
        rows[-1][1].append(above := line)
    return rows


def _notes_on_exponents(terms: list[Term]) -> list[str]:
    """In 0.5e1 the e1 may be a variable, and in 0.5e-2y the e."""
    notes, constants = [], sum(term.name is None for term in terms)
    for term in terms:
        if not (found := _DOUBTFUL_EXPONENT.fullmatch(term.digits)):
            continue
        advice = f"for a variable write {found[1]} {found[2]}"
        value = cell_value(term.digits)
        if term.name is None and constants > 1:
            raise InputError(
                f"{quoted(term.digits)} may be a number or hold a variable; "
                f"for the number write {value}, and {advice}"
            )
        notes.append(f"took {term.digits} as the number {value}; {advice}")
    return list(dict.fromkeys(notes))
