"""Points as people type them, as solvers write them, and as a program holds them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Rational as AnyRational, Real
from typing import Any, NamedTuple

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import (
    among_words,
    is_numeric,
    numbers_in,
    values_of,
    without_comment,
)
from facetcli.formats.read.decoding import cleaned
from facetcli.formats.read.header import BEARING, ROLES, key_of, pass_over_cell
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.pasted.layout import Grid, Layout
from facetcli.formats.read.pasted.matrices import PROMPT, as_typed, plain_numbers
from facetcli.formats.read.specified.records import (
    as_record,
    documents,
    grid_of,
    is_json,
    once_each,
)
from facetcli.formats.read.specified.solutions import is_a_solution, solutions
from facetcli.formats.read.variables import FROM_ZERO, variables_of
from facetcli.problems.base import Problem, exact
from facetcli.problems.rows import Rational

Cell = str | Rational  # text keeps its digits, which say how exact it is

_OF_LABELS = {"id", "name", "no", "nr", "index", "unnamed0", "label", "class", "note", "comment"}


class GivenPoint(NamedTuple):
    cells: Sequence[Cell]
    names: list[str] | None = None  # none if it has a value for each variable in turn
    place: str = ""  # in its file, if it has one
    notes: Sequence[str] = ()

    def by_name(self, rationalize: bool, notes: list[str]) -> dict[str, Rational]:
        if self.names is None:
            raise InputError("name the variables of the point, as in x=2.5 a=1")
        notes += self.notes
        return once_each(zip(self.names, values_of(self.cells, rationalize, notes), strict=True))

    def of(self, problem: Problem, rationalize: bool, notes: list[str]) -> list[Rational]:
        notes += self.notes
        values = values_of(self.cells, rationalize, notes)
        if self.names is None:
            if len(values) != problem.width:
                raise InputError(
                    f"a point of {problem} has {problem.width} entries, not {len(values)}; "
                    "or name those that are not 0, as in x3=1/2 x7=2"
                )
            return values
        variables = variables_of(problem)
        in_a_file = self.names if self.place else []  # typed, x0 is more likely a slip
        stem = next(filter(None, map(variables.stem_of, in_a_file)), "x")
        if is_from_zero := variables.has_index(in_a_file, 0):
            notes.append(FROM_ZERO.format(stem))
        places = (variables.position(name, stem, 1 - is_from_zero) for name in self.names)
        point = once_each(zip((variables.names[k] for k in places), values, strict=True))
        return [point.get(name, 0) for name in variables.names]


def given_point(
    point: str | Iterable[Any] | Mapping[str, Any], problem: Problem | None = None
) -> GivenPoint:
    """From text, or from numbers that may be floats. Names such as `flow.in` need the problem."""
    if isinstance(point, str):
        names, (cells,) = _typed(
            cleaned(point).replace("\n", " "), variables_of(problem).name_pattern
        )
        return GivenPoint(cells, names)
    if hasattr(point, "items"):  # a mapping, or a series of pandas
        pairs = list(point.items())
        names = [name for name, _ in pairs]
        is_named = all(isinstance(name, str) for name in names)
        if not is_named and isinstance(point, Mapping):
            raise InputError('the keys of a point are the names of variables, such as "x3"')
        return GivenPoint([_cell(value) for _, value in pairs], names if is_named else None)
    if not isinstance(point, Iterable):
        raise InputError(f"a point is text, a list of numbers or a mapping, not {quoted(point)}")
    return GivenPoint(list(map(_cell, point)))


def points_in(text: str, source: str, problem: Problem | None = None) -> list[GivenPoint]:
    """Those of a solver's file, of JSON, or of printed text, where they stand as rows would."""
    ledger = Ledger(source, text, variables_of(problem))
    with ledger.placing_errors():
        grids = (_of_json if is_json(text) else solutions if is_a_solution(text) else _printed)(
            ledger
        )
        found = [GivenPoint(row, names, ledger.place) for names, rows in grids for row in rows]
    if not found:
        raise InputError(f"{source}: there is no point in it")
    is_the_whole_file = len(found) == 1 and re.match(r'\s*(?:\{\s*"|array|\[\s*[-.0-9])', text)
    place = source if is_the_whole_file else found[0].place
    return [found[0]._replace(place=place, notes=ledger.notes), *found[1:]]


def _of_json(ledger: Ledger) -> Iterator[Grid]:
    for document in documents(ledger):
        for number, point in enumerate(document if isinstance(document, list) else [document], 1):
            ledger.part = f"point {number}" if isinstance(document, list) else ""
            yield _without_labels(grid_of(as_record(point)), ledger)


def _printed(ledger: Ledger) -> Iterator[Grid]:
    # R starts each line of a vector with the place of its first entry.
    ledger.open(re.sub(r"(?m)^ *\[1\] |\n *\[(?!1\])[0-9]+\] ", " ", as_typed(ledger.text)))
    lines = (without_comment(line)[0] for line in ledger.lines())
    layout = Layout(ledger, ((ledger.span, line) for line in lines if line.strip(" \t,;")))
    variables, name = ledger.variables, ledger.variables.name_pattern

    def command(line: str) -> bool:
        return bool(PROMPT.match(line) and not re.search(r"[0-9]", PROMPT.sub("", line)))

    def header(line: str) -> bool:
        return not layout.has_started and layout.header(line, name)

    def typed(line: str) -> Grid:
        """As beside a row, words may stand beside a whole point. A variable is no such word."""
        names, (cells,) = _typed(line, name)
        before, numbers, after = among_words(cells)
        words = list(filter(None, before + after))
        has_a_variable = any(variables.find(word) is not None for word in words)
        if names or has_a_variable or len(numbers) != len(variables.names):
            return Grid(names, [cells])
        for word in words:
            ledger.pass_over(word)
        return Grid(None, [numbers])

    rules = (layout.decoration, command, layout.size, layout.column, header)
    for grid in layout.grids(*rules, layout.under_the_header, layout.matrix, typed):
        names, rows = _without_labels(grid, ledger) if layout.headings else grid
        yield Grid(names, ([cell + layout.exponent for cell in row] for row in rows))


def _without_labels(line: Grid, ledger: Ledger) -> Grid:
    """One line of a table, without the cells that cannot bear on its point.

    Where a variable has no column, as where a row has no rhs, a stray number may be meant for it.
    """
    if not line.header:
        return line
    header, (cells,), variables = line.header, line.rows, ledger.variables
    own = {k for k, h in enumerate(header) if variables.stem_of(h) or variables.find(h) is not None}
    is_whole = len(own) >= len(variables.names)
    for column, (key, cell) in enumerate(zip(map(key_of, header), cells, strict=True)):
        if not variables.names:  # then any name may be that of a variable
            bears = is_numeric(cell) or (key and key not in _OF_LABELS)
        else:
            is_stray = is_numeric(cell) and not is_whole
            bears = key not in _OF_LABELS and (key in ROLES or key in BEARING or is_stray)
        if bears:
            own.add(column)
        elif column not in own:
            pass_over_cell(header, column, cell, ledger)
    kept = sorted(own) or range(len(header))
    return Grid([header[k] for k in kept], [[cells[k] for k in kept]])


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return cleaned(value).strip()
    is_inexact = isinstance(value, Real | Decimal) and not isinstance(value, AnyRational)
    return str(value) if is_inexact else exact(value)


def _typed(text: str, name_pattern: str) -> Grid:
    """Numbers, or names with their values as in x3=1/2 and in the mappings that programs print."""
    text = plain_numbers(text)
    if not re.search("[=:>]", text):
        return Grid(None, [numbers_in(text)])
    name = rf"""(?:^\s*Dict\(|[\s,;{{\[]*+)["']?({name_pattern})["']?"""
    assignment = rf"{name}\s*+(?:=>|->|[=:])\s*+([^\s,;}})\]]+)[\s,;}})\]]*+"
    names, cells, unread = zip(*re.findall(f"(?s){assignment}|(.+)", text), strict=True)
    if unread[-1]:
        raise InputError(f"cannot read {quoted(unread[-1])}; write a point as x3=1/2 x7=2")
    return Grid(list(names), [list(cells)])
