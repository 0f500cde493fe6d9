"""Points as people type them, as solvers write them, and as a program holds them."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Rational as AnyRational, Real
from typing import Any, NamedTuple

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import numbers_in, values_of
from facetcli.formats.read.decoding import cleaned
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.pasted.layout import Grid, Layout
from facetcli.formats.read.specified.records import DECODER
from facetcli.formats.read.variables import variables_of
from facetcli.problems.base import Problem, exact
from facetcli.problems.rows import Rational

Cell = str | Rational  # text keeps its digits, which say how exact it is


class GivenPoint(NamedTuple):
    cells: Sequence[Cell]
    names: list[str] | None = None  # none if it has a value for each variable in turn
    place: str = ""

    def by_name(self, rationalize: bool, notes: list[str]) -> dict[str, Rational]:
        if self.names is None:
            raise InputError("name the variables of the point, as in x=2.5 a=1")
        return _once_each(self.names, values_of(self.cells, rationalize, notes))

    def of(self, problem: Problem, rationalize: bool, notes: list[str]) -> list[Rational]:
        values = values_of(self.cells, rationalize, notes)
        if self.names is None:
            if len(values) != problem.width:
                raise InputError(
                    f"a point of {problem} has {problem.width} entries, not {len(values)}; "
                    "or name those that are not 0, as in x3=1/2 x7=2"
                )
            return values
        variables = variables_of(problem)
        point = _once_each([variables.names[variables.position(n)] for n in self.names], values)
        return [point.get(name, 0) for name in variables.names]


def _once_each(names: list[str], values: list[Rational]) -> dict[str, Rational]:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"the point gives {twice[0]} twice")
    return dict(zip(names, values, strict=True))


def given_point(
    point: str | Iterable[Any] | Mapping[str, Any], problem: Problem | None = None
) -> GivenPoint:
    """From text, or from numbers that may be floats. Names such as `flow.in` need the problem."""
    if isinstance(point, str):
        names, cells = _typed(cleaned(point).replace("\n", " "), variables_of(problem).name_pattern)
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
    """One point a line, perhaps under a header; or one value a line, perhaps with its name."""
    ledger = Ledger(source, text, variables_of(problem))
    with ledger.placing_errors():
        if re.match(r'\s*(?:\{\s*"|\[\s*[{\[])', text):
            return _of_json(text, source, problem)
        points = [
            GivenPoint(cells, grid.header, ledger.place)
            for grid in _grids(ledger)
            for cells in grid.rows
        ]
    if not points:
        raise InputError(f"{source}: there is no point in it")
    return points


def _grids(ledger: Ledger) -> Iterator[Grid]:
    lines = (line.partition("#")[0] for line in ledger.lines())
    layout = Layout(ledger, ((ledger.span, line) for line in lines if line.strip(" \t,;")))
    name = re.compile(ledger.variables.name_pattern)

    def table(line: str) -> Grid | bool:
        header = [] if layout.has_started or "=" in line else numbers_in(line)
        is_one = bool(header) and all(map(name.fullmatch, header))
        if is_one and not layout.peek():
            raise InputError("there is no point under this header")
        return is_one and Grid(header, (_under(header, below) for below in layout.following()))

    def typed(line: str) -> Grid:
        names, cells = _typed(line, name.pattern)
        return Grid(names, [cells])

    return layout.grids(layout.column, table, typed)


def _under(header: list[str], line: str) -> list[str]:
    if "=" in line or len(cells := numbers_in(line)) != len(header):
        raise InputError(f"the header has {len(header)} names, so a line needs as many numbers")
    return cells


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return cleaned(value).strip()
    is_inexact = isinstance(value, Real | Decimal) and not isinstance(value, AnyRational)
    return str(value) if is_inexact else exact(value)


def _typed(text: str, name_pattern: str) -> tuple[list[str] | None, list[str]]:
    """The names, if it has any, and the values."""
    if "=" not in text:
        return None, numbers_in(text)
    assignment = rf"[\s,;]*+({name_pattern})\s*+=\s*+([^\s,;]+)[\s,;]*+"
    names, cells, unread = zip(*re.findall(f"(?s){assignment}|(.+)", text), strict=True)
    if unread[-1]:
        raise InputError(f"cannot read {quoted(unread[-1])}; write a point as x3=1/2 x7=2")
    return list(names), list(cells)


def _of_json(text: str, source: str, problem: Problem | None) -> list[GivenPoint]:
    try:
        found = DECODER.decode(text)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    if isinstance(found, dict):
        return [given_point(found)._replace(place=source)]
    points = (given_point(one, problem) for one in found)
    return [one._replace(place=f"{source}, point {k}") for k, one in enumerate(points, 1)]
