"""A table as read: its rows in normal form, each with the place that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import lcm

from facetcli import limits
from facetcli.errors import InputError
from facetcli.formats.read.cells import cell_value, rationalized
from facetcli.formats.read.expression import Term, position_of
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Rational

_DENOMINATOR_BITS = int(limits.DENOMINATOR_DIGITS * 3.3219281)


@dataclass(frozen=True, slots=True)
class Entry:
    inequality: Inequality
    place: str = ""  # the file and the line
    id: str | None = None
    label: str | None = None  # as the file gives it
    hits: int | None = None
    rounded: Inequality | None = None  # what --rationalize would make of it, if that differs


@dataclass
class Table:
    """The rows of a file. `notes` says what was in the file but is no row."""

    entries: list[Entry] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # in order, also those without rows
    notes: list[str] = field(default_factory=list)


class Collector:
    """What the readers of all formats hand their rows to."""

    def __init__(self, source: str, given: Sequence[Problem], rationalize: bool) -> None:
        self.table = Table(problems=list(given))
        self.line = 0
        self.record = 0  # in a JSON list, whose lines are not known
        self.equations = 0  # that the file states and that hold
        self._source, self._given, self._rationalize = source, set(given), rationalize
        self._named = set(given)
        self._problem = given[0] if len(given) == 1 else None

    @property
    def place(self) -> str:
        if self.record:
            return f"{self._source}, record {self.record}"
        return f"{self._source}, line {self.line}" if self.line else self._source

    @property
    def knows_problem(self) -> bool:
        return self._problem is not None

    @property
    def was_told_problem(self) -> bool:
        return len(self._given) == 1

    @property
    def problem(self) -> Problem:
        if self._problem is None:
            raise InputError(
                "no problem is named for this row; give one as an argument, "
                "or put a line such as `# C7,6` or a column `problem` in the file"
            )
        return self._problem

    def use(self, problem: Problem) -> None:
        """The following rows belong to this problem."""
        if problem is self._problem:
            return
        if self._given and problem not in self._given:
            raise InputError(
                f"this names {problem}, but the command names {self.table.problems[0]}; "
                "a file that names its problems needs no problem argument"
            )
        if problem not in self._named:
            self._named.add(problem)
            self.table.problems.append(problem)
        self._problem = problem

    def note(self, text: str) -> None:
        self.table.notes.append(f"{self.place}: {text}")

    def add(
        self,
        cells: Sequence[str],
        sense: str | None = None,
        *,
        id: str | None = None,
        label: str | None = None,
        hits: int | None = None,
    ) -> None:
        """A row of numbers as text: the coefficients, then perhaps the right-hand side."""
        values = _values(cells)
        self._store(values, self._rounded(cells, values), sense, id, label, hits)

    def add_full(self, cells: Sequence[str], sense: str | None = None, **about: str | None) -> None:
        """A row whose last number is known to be the right-hand side."""
        if len(cells) != self.problem.width + 1:
            raise InputError(
                f"a row of {self.problem} has {self.problem.width} coefficients before its "
                f"right-hand side, not {len(cells) - 1}"
            )
        self.add(cells, sense, id=about.get("id"), label=about.get("label"))

    def add_terms(self, terms: Sequence[Term], sense: str | None, label: str | None = None) -> None:
        problem, cells = self.problem, [digits for _, _, digits in terms]
        values = _values(cells)
        if sense is None and any(name is None for name, _, _ in terms):
            raise InputError("a constant needs a relation: write >= or <= before it")

        def row_of(numbers: Sequence[Rational]) -> list[Rational]:
            row: list[Rational] = [0] * (problem.width + (sense is not None))
            for (name, sign, _), value in zip(terms, numbers, strict=True):
                row[position_of(name, problem) if name else -1] += sign * value
            return row

        rounded = self._rounded(cells, values)
        self._store(row_of(values), rounded and row_of(rounded), sense, None, label, None)

    def _rounded(self, cells: Sequence[str], values: list[Rational]) -> list[Rational] | None:
        if all(type(value) is int for value in values):
            return None
        rounded = list(map(rationalized, cells, values))
        changes = {
            cell: new for cell, old, new in zip(cells, values, rounded, strict=True) if old != new
        }
        if changes and self._rationalize:
            self.note("took " + ", ".join(f"{cell} as {new}" for cell, new in changes.items()))
        if changes and not self._rationalize and not _has_small_denominator(rounded):
            return None
        return _checked(rounded) if changes else None

    def _store(
        self,
        values: list[Rational],
        rounded: list[Rational] | None,
        sense: str | None,
        id: str | None,
        label: str | None,
        hits: int | None,
    ) -> None:
        if rounded and self._rationalize:
            values, rounded = rounded, None
        for side in (">=", "<=") if sense == "=" else (sense,):
            inequality = self.problem.inequality(values, side)
            if sense == "=" and not any(inequality.row):
                self.equations += 1
                return
            other = self.problem.inequality(rounded, side) if rounded else None
            self.table.entries.append(Entry(inequality, self.place, id, label, hits, other))


def _values(cells: Sequence[str]) -> list[Rational]:
    joined = "".join(cells)
    if len(joined) <= limits.DIGITS and joined.isascii() and joined.isdigit() and all(cells):
        return list(map(int, cells))
    return _checked([cell_value(cell) for cell in cells])


def _has_small_denominator(values: list[Rational]) -> bool:
    common = 1
    for denominator in {value.denominator for value in values}:
        common = lcm(common, denominator)
        if common.bit_length() > _DENOMINATOR_BITS:
            return False
    return True


def _checked(values: list[Rational]) -> list[Rational]:
    if not _has_small_denominator(values):
        what = "the count of digits in the row's common denominator"
        limits.require_within(limits.DENOMINATOR_DIGITS + 1, limits.DENOMINATOR_DIGITS, what)
    return values
