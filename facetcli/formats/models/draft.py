"""A model as its file states it, and the way from there to a `Model`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.numbers import number
from facetcli.problems.own.model import Constraint, Model, Sense, Unknown
from facetcli.problems.rows import Rational

INFINITY = 10**30
_INFINITE_BOUND = 10**20  # as CPLEX and Pyomo have it
_RANGE_COLUMN = regex(r"~r_[0-9]+|(?:MPS_)?Rg.+")  # of GLPK, and of CPLEX and Gurobi
_NAMES_SHOWN = 5


class Objective(NamedTuple):
    coefficients: tuple[Rational, ...]  # one for each variable of the model
    constant: Rational
    is_maximised: bool
    is_sense_stated: bool  # an MPS file need not say, and is then minimised


class ModelFile(NamedTuple):
    model: Model
    objective: Objective | None  # none if no variable has a cost
    row_names: tuple[str, ...]  # of the model's constraints; a range gives NAME_lo and NAME_up
    notes: tuple[str, ...]


@dataclass
class Interval:
    """An end that is None is infinite."""

    lower: Rational | None = None
    upper: Rational | None = None

    def scaled(self, factor: Rational) -> "Interval":
        ends = [None if end is None else end * factor for end in (self.lower, self.upper)]
        return Interval(*(ends if factor > 0 else reversed(ends)))

    def narrow(self, other: "Interval") -> None:
        self.lower = max((e for e in (self.lower, other.lower) if e is not None), default=None)
        self.upper = min((e for e in (self.upper, other.upper) if e is not None), default=None)

    @property
    def only_value(self) -> Rational | None:
        return self.lower if self.lower == self.upper else None


@dataclass
class Column:
    bounds: Interval = field(default_factory=lambda: Interval(0))
    is_integer: bool = False
    stated: set[str] = field(default_factory=set)  # "lower" and "upper", once the file gives them


@dataclass
class DraftRow:
    name: str
    terms: dict[str, Rational]
    sides: Interval


class Draft:
    def __init__(self) -> None:
        self.columns: dict[str, Column] = {}
        self.rows: list[DraftRow] = []
        self.costs: dict[str, Rational] = {}
        self.constant: Rational = 0
        self.is_maximised: bool | None = None
        self.notes: list[str] = []
        self._noted: dict[str, dict[str, None]] = {}
        self._numbers: dict[str, Rational] = {}

    def note(self, words: str, name: str) -> None:
        """Each remark is made once, with all that it concerns."""
        self._noted.setdefault(words, {})[name] = None

    def number(self, text: str) -> Rational:
        if text not in self._numbers:
            value = self._numbers[text] = number(text)
            if meant := _rounded_from(value):
                words = "a decimal looks rounded, and is read exactly, so the points may differ"
                self.note(words, f"{text} for {meant}")
        return self._numbers[text]

    def column(self, name: str) -> Column:
        if name not in self.columns:
            self.columns[name] = Column()
        return self.columns[name]

    def bound(self, name: str, side: str, value: Rational) -> None:
        """Sets the "lower" or the "upper" one."""
        column, outward = self.column(name), value if side == "upper" else -value
        if outward <= -INFINITY:
            raise InputError(f"the {side} bound of {quoted(name)} is infinite on the wrong side")
        if _INFINITE_BOUND <= outward < INFINITY:
            self.note("a bound of 1e20 or more is read as infinite", name)
        end = None if outward >= _INFINITE_BOUND else value
        if side in column.stated and getattr(column.bounds, side) != end:
            self.note("a bound is given twice, and the last one counts", name)
        column.stated.add(side)
        setattr(column.bounds, side, end)

    def finished(self) -> ModelFile:
        for row in self.rows:
            row.terms = {name: value for name, value in row.terms.items() if value}
            self._drop_infinite_sides(row)
        self._take_out_ranges()
        self._take_out_bounds()
        self._take_out_constants()
        if not self.columns:
            raise InputError("the model has no variable")
        if not any(column.is_integer for column in self.columns.values()):
            self.notes.append("no variable is declared integer, so all are continuous")
        size = len(self.rows) * len(self.columns)
        limits.require_within(size, limits.MODEL_ENTRIES, "its rows times its columns")
        unknowns = tuple(
            Unknown(name, own.is_integer, _end(own.bounds.lower), _end(own.bounds.upper))
            for name, own in self.columns.items()
        )
        named = [pair for row in self.rows for pair in self._constraints(row)]
        model = Model(unknowns, tuple(constraint for _, constraint in named))
        costs, is_stated = self._dense(self.costs), self.is_maximised is not None
        objective = Objective(costs, _simplest(self.constant), bool(self.is_maximised), is_stated)
        notes = [f"{words}: {_listed(names)}" for words, names in self._noted.items()]
        names = tuple(name for name, _ in named)
        return ModelFile(model, objective if any(costs) else None, names, (*self.notes, *notes))

    def _drop_infinite_sides(self, row: DraftRow) -> None:
        for side, sign in (("lower", -1), ("upper", 1)):
            if abs(value := getattr(row.sides, side) or 0) >= INFINITY:
                if sign * value < 0:
                    raise InputError(f"the row {quoted(row.name)} is infinite on the wrong side")
                self.note("a row's side of 1e30 or more is read as infinite", row.name)
                setattr(row.sides, side, None)

    def _take_out_ranges(self) -> None:
        """Some writers state a range as an equation with a column of its own."""
        uses = Counter(name for row in self.rows for name in row.terms)
        for row in self.rows:
            for name in filter(_RANGE_COLUMN.fullmatch, list(row.terms)):
                column, value = self.columns[name], row.sides.only_value
                if value is None or column.is_integer or uses[name] > 1 or self.costs.get(name):
                    continue
                slack = self.columns.pop(name).bounds.scaled(-row.terms.pop(name))
                ends = (slack.lower, slack.upper)
                row.sides = Interval(*(None if end is None else value + end for end in ends))
                self.note("a continuous column that stands for a row's range is taken out", name)

    def _take_out_bounds(self) -> None:
        """A row with one variable is a bound, as it is in a line of text."""
        for row in self.rows:
            if len(row.terms) == 1:
                ((name, value),) = row.terms.items()
                self.columns[name].bounds.narrow(row.sides.scaled(1 / Fraction(value)))
        self.rows = [row for row in self.rows if len(row.terms) != 1]

    def _take_out_constants(self) -> None:
        used = {name for row in self.rows for name in row.terms}
        for name, column in list(self.columns.items()):
            value = column.bounds.only_value
            if value is not None and not column.is_integer and name not in used:
                del self.columns[name]
                self.constant += value * self.costs.get(name, 0)
                self.note("a fixed continuous column in no row is taken out, as a constant", name)

    def _constraints(self, row: DraftRow) -> Iterator[tuple[str, Constraint]]:
        sides: list[tuple[str, Sense, Rational | None]]
        sides = [("_lo", ">=", row.sides.lower), ("_up", "<=", row.sides.upper)]
        if row.sides.only_value is not None:
            sides = [("", "=", row.sides.only_value)]
        finite = [(mark, sense, end) for mark, sense, end in sides if end is not None]
        for mark, sense, end in finite:
            constraint = Constraint((*self._dense(row.terms), _simplest(end)), sense)
            yield row.name + mark * (len(finite) > 1), constraint

    def _dense(self, terms: dict[str, Rational]) -> tuple[Rational, ...]:
        return tuple(_simplest(terms.get(name, 0)) for name in self.columns)


def _rounded_from(value: Rational) -> Fraction | None:
    """The simple fraction, if any, from which a long decimal is too close to differ by design.

    >>> [str(_rounded_from(number(t))) for t in ("0.33333", "1.1000000000000001", "0.3125")]
    ['1/3', '11/10', 'None']
    """
    if value.denominator < 10**4:
        return None
    near = Fraction(value).limit_denominator(1000)
    gap = abs(near - value) * near.denominator**2 * 10**4
    return near if 0 < gap < 1 and gap < 3 * abs(near) else None


def _listed(names: Iterable[str]) -> str:
    shown = [quoted(name) for name in names]
    more = len(shown) - _NAMES_SHOWN
    return ", ".join(shown[:_NAMES_SHOWN]) + (f" and {more:,} more" if more > 0 else "")


def _simplest(value: Rational) -> Rational:
    return value.numerator if value.denominator == 1 else value


def _end(value: Rational | None) -> Rational | None:
    return None if value is None else _simplest(value)
